"""Start-up, memory and redirects, for the shipped registry and for ten times as much."""

import os
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.load import READERS, all_paths, median_rates, pinned_urnmeta, print_table
from tests.support.processes import children, resident_megabytes
from tests.support.servers import Server
from urnmeta.registry.shipped import shipped_root
from urnmeta.registry.snapshot import Snapshot

_CODE = re.compile(rb'(urn:meta:|urnmeta/(?:format|value)/|um:prefix ")([a-z0-9]+)')
_LINKSET = re.compile(rb"(urnmeta/mappings/[a-z0-9]+)(/\w+/[a-z0-9]+)")


def tenfold(root):
    """The shipped registry, and nine copies of it under other format codes."""
    shipped = shipped_root()
    for name in ("vocab", "shapes", "data"):
        shutil.copytree(shipped / name, root / name)
    for copy in range(1, 10):
        for path in (shipped / "vocab" / "formats.ttl", *(shipped / "data").glob("*.ttl")):
            text = _CODE.sub(rb"\1\2x%d" % copy, path.read_bytes())
            text = _LINKSET.sub(rb"\1x%d\2x%d" % (copy, copy), text)
            name = "vocab/formats" if path.stem == "formats" else f"data/{path.stem}x{copy}"
            with (root / f"{name}.ttl").open("ab") as file:
                file.write(text)
    return root


def seconds_to_start(env):
    started = time.monotonic()
    with Server(env=env):
        return time.monotonic() - started


def seconds_to_resolve(env):
    command = [Path(sys.executable).with_name("urnmeta"), "resolve", "urn:meta:marc-bd245"]
    started = time.monotonic()
    subprocess.run(command, env=os.environ | env, check=True, capture_output=True)
    return time.monotonic() - started


def measure(env):
    first = seconds_to_start(env)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000
    os.environ.update(env)
    paths = all_paths(Snapshot.open())
    resolving = statistics.median(seconds_to_resolve(env) for _ in range(9))
    files = Path(env["URNMETA_CACHE"]).rglob("*")
    return paths, {
        "Elements": f"{len(paths):,}",
        "First start": f"{first:.1f} s",
        "Largest process while compiling": f"{peak:,.0f} MB",
        "Snapshot on disk": f"{sum(path.stat().st_size for path in files) / 1e6:,.0f} MB",
        "Later start": f"{statistics.median(seconds_to_start(env) for _ in range(3)):.2f} s",
        "`urnmeta resolve`": f"{resolving:.2f} s",
    }


def main():
    with tempfile.TemporaryDirectory() as folder:
        roots = {"Shipped": shipped_root(), "Ten times": tenfold(Path(folder, "tenfold"))}
        envs = {
            name: {"URNMETA_SHIPPED": str(root), "URNMETA_CACHE": f"{folder}/{name}"}
            for name, root in roots.items()
        }
        paths, figures = {}, {}
        for name, env in envs.items():
            paths[name], figures[name] = measure(env)
        servers = {name: pinned_urnmeta(env=env) for name, env in envs.items()}
        with servers["Shipped"], servers["Ten times"]:
            rates = median_rates({n: (servers[n].port, paths[n], READERS) for n in servers})
            for name, server in servers.items():
                memory = resident_megabytes(children(server.process.pid)[0])
                figures[name]["Redirects a second"] = f"{rates[name]:,.0f}"
                figures[name]["Worker's resident memory"] = f"{memory:.0f} MB"
    rows = [(row, *(column[row] for column in figures.values())) for row in figures["Shipped"]]
    print_table(("", *figures), rows)


if __name__ == "__main__":
    main()
