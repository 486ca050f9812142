"""Compiling, starting and redirects, for the shipped registry and for ten times as much."""

import os
import re
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from tests.benchmarks.bench_start import MARC, command, first_start, megabytes
from tests.benchmarks.load import READERS, all_paths, mean_rates, pinned_urnmeta, print_table
from tests.support.processes import children, resident_megabytes
from urnmeta.registry.shipped import shipped_root
from urnmeta.registry.snapshot import Snapshot

_CODE = re.compile(rb'(urn:meta:|urnmeta/(?:format|value)/|um:prefix ")([a-z0-9]+)')
_LINKSET = re.compile(rb"(urnmeta/mappings/[a-z0-9]+)(/\w+/[a-z0-9]+)")
# A crosswalk's name and formats, and the codes that begin a rule's source and its target.
_HEAD = re.compile(rb"^(#(?:id|source|target)\t[a-z0-9]+)", re.MULTILINE)
_ENDS = re.compile(rb"(^|\tconverted\t)([a-z0-9]+)(?=[:-])", re.MULTILINE)
# One short start can fall wholly into a shared host's quick spell, which a long one cannot.
_TURNS = (["Shipped"] * 3 + ["Ten times"]) * 2 + ["Shipped"] * 3


def tenfold(root):
    """The shipped registry, and nine copies of it under other format codes."""
    shipped = shipped_root()
    for name in ("vocab", "shapes", "data"):
        shutil.copytree(shipped / name, root / name)
    patterns = "vocab/formats.ttl", "data/*.ttl", "data/community/*.tsv", "data/crosswalks/*.tsv"
    for copy in (b"x%d" % number for number in range(1, 10)):
        for path in (path for pattern in patterns for path in shipped.glob(pattern)):
            if path.parent.name == "crosswalks":
                text = _ENDS.sub(rb"\1\2" + copy, _HEAD.sub(rb"\1" + copy, path.read_bytes()))
            else:
                text = _CODE.sub(rb"\1\2" + copy, path.read_bytes())
                text = _LINKSET.sub(rb"\1%b\2%b" % (copy, copy), text)
            suffix = "" if path.stem == "formats" else copy.decode()
            name = re.sub("^[a-z0-9]+", rf"\g<0>{suffix}", path.name)
            with (root / path.parent.relative_to(shipped) / name).open("ab") as file:
                file.write(text)
    return root


def seconds_to_resolve(env):
    started = time.monotonic()
    command(env, "resolve", MARC)
    return time.monotonic() - started


def from_nothing(env):
    shutil.rmtree(env["URNMETA_CACHE"], ignore_errors=True)
    times, cpu, largest = first_start(env, (f"/{MARC}", "/readyz"))
    return *times, cpu, largest


def measure(env, starts):
    first, ready, cpu, largest = map(statistics.mean, zip(*starts, strict=True))
    later = statistics.median(first_start(env, [f"/{MARC}"])[0][0] for _ in range(3))
    resolving = statistics.median(seconds_to_resolve(env) for _ in range(9))
    os.environ.update(env)
    paths = all_paths(Snapshot.open())
    return paths, {
        "Elements": len(paths),
        "Empty cache to first redirect, s": first,
        "Empty cache to everything ready, s": ready,
        "CPU time of all processes until then, s": cpu,
        "Largest process while compiling, MB": largest,
        "Size of the cache, MB": megabytes(env["URNMETA_CACHE"]),
        "Later start to first redirect, s": later,
        "`urnmeta resolve`, s": resolving,
    }


def main():
    with tempfile.TemporaryDirectory() as folder:
        roots = {"Shipped": shipped_root(), "Ten times": tenfold(Path(folder, "tenfold"))}
        envs = {
            name: {"URNMETA_SHIPPED": str(root), "URNMETA_CACHE": f"{folder}/{name}"}
            for name, root in roots.items()
        }
        paths, figures, starts = {}, {}, {name: [] for name in envs}
        for name in _TURNS:
            starts[name].append(from_nothing(envs[name]))
        for name, env in envs.items():
            paths[name], figures[name] = measure(env, starts[name])
        servers = {name: pinned_urnmeta(env=env) for name, env in envs.items()}
        with servers["Shipped"], servers["Ten times"]:
            rates = mean_rates({n: (servers[n].port, paths[n], READERS) for n in servers})
            for name, server in servers.items():
                memory = resident_megabytes(children(server.process.pid)[0])
                figures[name]["Redirects a second"] = rates[name]
                figures[name]["Worker's resident memory, MB"] = memory
    rows = []
    for row, one in figures["Shipped"].items():
        ten = figures["Ten times"][row]
        rows.append(
            (row, *(f"{x:,.{2 if one < 100 else 0}f}" for x in (one, ten)), f"{ten / one:.1f}")
        )
    print_table(("", *figures, "Ratio"), rows)


if __name__ == "__main__":
    main()
