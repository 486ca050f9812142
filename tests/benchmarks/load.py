"""Load from wrk on one core against a loopback server on another."""

import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.servers import Server

SERVER_CORE, CLIENT_CORE, *_ = sorted(os.sched_getaffinity(0))
# A shared host flips between two speeds within seconds. So rounds are short and many, and their
# mean is taken: a median lands on either speed.
SECONDS, ROUNDS = 1, 30
PINNED = ["taskset", "-c", str(SERVER_CORE)]

BROWSERS = [
    {
        "User-Agent": "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0",
        "Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
        "Accept-Encoding": "gzip, deflate, br, zstd",
    },
    {
        "User-Agent": "Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/140.0.0.0 Safari/537.36",
        "Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,"
        "image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7",
        "Accept-Encoding": "gzip, deflate, br, zstd",
        "Upgrade-Insecure-Requests": "1",
    },
    {"User-Agent": "curl/8.5.0", "Accept": "*/*"},
    {"User-Agent": "Java/1.8.0", "Accept": "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2"},
]
LANGUAGES = [
    "en-US,en;q=0.9",
    "fi-FI,fi;q=0.9,en-US;q=0.8,en;q=0.7",
    "sv-SE,sv;q=0.8,en-US;q=0.5,en;q=0.3",
    "de-DE,de;q=0.9,en;q=0.8",
    "fr-CA,fr;q=0.9",
    "pt-BR,pt;q=0.9",
    "zh-CN,zh;q=0.9",
    "nb-NO,nb;q=0.9,no;q=0.8,nn;q=0.7",
]
READERS = [browser | {"Accept-Language": tags} for browser in BROWSERS for tags in LANGUAGES]

_SCRIPT = """
local requests, place = {}, 0
function init(args)
  for line in io.lines(args[1]) do
    requests[#requests + 1] = line:gsub("\\t", "\\r\\n") .. "\\r\\n\\r\\n"
  end
end
function request()
  place = place % #requests + 1
  return requests[place]
end
"""


def pinned_urnmeta(**options):
    command = [*PINNED, sys.executable, "-m", "urnmeta", "serve", "--port", "{port}"]
    return Server("--workers", "1", command=command, **options)


def all_paths(snapshot):
    return [f"/{urn}" for code in snapshot.codes for urn in snapshot.urns(code)]


def wrk(port, script, *arguments, seconds=SECONDS, errors_expected=False):
    """(requests, requests a second). An answer that is an error spoils the run."""
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as lua:
        lua.write(script)
        lua.flush()
        command = ["taskset", "-c", str(CLIENT_CORE), "wrk", "-t1", "-c16", f"-d{seconds}"]
        command += ["-s", lua.name, f"http://127.0.0.1:{port}", "--", *map(str, arguments)]
        report = subprocess.check_output(command, text=True)
    assert errors_expected or "Non-2xx" not in report, report
    count = int(re.search(r"(\d+) requests in", report)[1])
    return count, float(re.search(r"Requests/sec:\s+([\d.]+)", report)[1])


def mean_rates(contenders):
    """For {name: (port, paths, header sets)}. Rounds alternate, so that drift hits all alike."""
    rates = {name: [] for name in contenders}
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(folder, str(place)) for place, name in enumerate(contenders)}
        for name, (port, paths, header_sets) in contenders.items():
            files[name].write_text(_requests(port, paths, header_sets))
            wrk(port, _SCRIPT, files[name], seconds=1)
        for _ in range(ROUNDS):
            for name, (port, _, _) in contenders.items():
                rates[name].append(wrk(port, _SCRIPT, files[name])[1])
    return {name: statistics.mean(figures) for name, figures in rates.items()}


def print_table(head, rows):
    for row in (head, ["---"] * len(head), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def _requests(port, paths, header_sets):
    chance = random.Random(1)
    lines = []
    for path in chance.choices(paths, k=100_000):
        headers = {"Host": f"127.0.0.1:{port}"} | chance.choice(header_sets)
        lines.append("\t".join([f"GET {path} HTTP/1.1", *map(": ".join, headers.items())]))
    return "\n".join(lines)
