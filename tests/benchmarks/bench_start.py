"""A first start and a one-row import, beside the first release on the same machine."""

import http.client
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from tests.benchmarks.load import print_table
from tests.support.checkout import ROOT
from tests.support.servers import Server, wait_for

RELEASED = "1f6b2ac"
ROUNDS = 2
MARC, RDA = "urn:meta:marc-bd245", "urn:meta:rda:m-P30156"
# The dearest kind of row: it is in the largest format, and its page might be anyone's.
ROW = f"urn,language,label,url\n{RDA},is,aðaltitill,https://docs.example/is/P30156\n"
QUERY = f'SELECT ?l {{ <{RDA}> rdfs:label ?l FILTER (LANG(?l) = "is") }}'
# Each figure with its unit, and the most that it may be of the release's.
FIGURES = {
    "Empty cache to first redirect": ("s", 0.33),
    "Empty cache to a redirect in the largest format": ("s", None),
    "Empty cache to everything ready": ("s", 1.25),
    "The same, and the N-Quads dump, which is now made on request": ("s", None),
    "CPU time of all processes until then": ("s", None),
    "Size of the cache": ("MB", 1.1),
    "`resolve`, `search` and `query` after a one-row import": ("s", 0.25),
    "Growth of the cache for that row": ("MB", 0.25),
    "Largest process while compiling": ("MB", 0.7),
}


def megabytes(folder):
    """A file with several hard links takes its room once."""
    files = {(status := path.stat()).st_ino: status.st_size for path in Path(folder).rglob("*")}
    return sum(files.values()) / 1e6


def first_start(env, probes):
    """Seconds until each probe has answered; then the CPU seconds, and the largest process."""

    def answers(probe):
        with suppress(OSError, http.client.HTTPException):
            return server.get(probe, method="HEAD").status < 400

    started, server = time.monotonic(), Server(env=env).start()
    try:
        times = []
        for probe in probes:
            # Seldom enough for the asking to cost the server next to nothing.
            wait_for(lambda probe=probe: answers(probe) or time.sleep(0.08), probe, 3600)
            times.append(time.monotonic() - started)
        server.process.terminate()
        *_, used = os.wait4(server.process.pid, 0)  # It counts the server's descendants too.
    finally:
        server.stop()
    return times, used.ru_utime + used.ru_stime, used.ru_maxrss * 1024 / 1e6


def command(env, *arguments):
    line = [sys.executable, "-m", "urnmeta", *map(str, arguments)]
    return subprocess.run(line, env=os.environ | env, check=True, capture_output=True).stdout


def measure(tree, ready):
    """In the order of `FIGURES`."""
    with tempfile.TemporaryDirectory() as name:
        cache, data, row = (Path(name, each) for each in ("cache", "data", "row.csv"))
        env = {"PYTHONPATH": str(tree / "app"), "URNMETA_CACHE": str(cache)}
        command(env, "serve", "--help")  # Neither is to pay for compiling its bytecode.
        times, cpu, largest = first_start(env, (f"/{MARC}", f"/{RDA}", ready, "/dump/all.nq.gz"))
        size = megabytes(cache)
        row.write_text(ROW, "utf-8")
        command(env, "import", row, "--data", data)
        started = time.monotonic()
        for expected, *arguments in (
            ("docs.example", "resolve", RDA, "--lang", "is"),
            (RDA, "search", "aðaltitill"),
            ("aðaltitill", "query", QUERY),
        ):
            assert expected.encode() in command(env, *arguments, "--data", data)
        return *times, cpu, size, time.monotonic() - started, megabytes(cache) - size, largest


def main():
    with tempfile.TemporaryDirectory() as released:
        archive = subprocess.check_output(["git", "archive", RELEASED], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", released], input=archive, check=True)
        trees = (Path(released), "/healthz"), (ROOT, "/readyz")
        rounds = [[measure(*tree) for tree in trees] for _ in range(ROUNDS)]
    best = [map(min, zip(*runs, strict=True)) for runs in zip(*rounds, strict=True)]
    rows = [
        (name, f"{old:,.1f} {unit}", f"{new:,.1f} {unit}", f"{new / old:.2f}", most or "")
        for (name, (unit, most)), old, new in zip(FIGURES.items(), *best, strict=True)
    ]
    print_table(("", RELEASED, "Now", "Ratio", "At most"), rows)


if __name__ == "__main__":
    main()
