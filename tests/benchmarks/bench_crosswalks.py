"""`/api/map` over elements drawn at random, and what `--to` adds to explaining 100,000 records."""

import json
import os
import random
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.benchmarks.bench_explain import measure, write_records
from tests.benchmarks.load import SERVER_CORE, print_table
from urnmeta import Registry, Settings, create_app

MOST_MS, MOST_ADDED = 5, 0.2
RECORDS, DISTINCT = 100_000, 20_000


def map_milliseconds(client, **parameters):
    """One request through the whole application, without the network."""
    started = time.perf_counter()
    assert client.get("/api/map", query_string=parameters).status_code == 200, parameters
    return (time.perf_counter() - started) * 1000


def time_map():
    chance, registry = random.Random(1), Registry()
    marc = [
        each.urn for each in registry.elements("marc") if each.urn.startswith("urn:meta:marc-bd")
    ]
    others = [each.urn for code in ("bf", "dc", "mods", "rda") for each in registry.elements(code)]
    kinds = {
        "MARC, to one format": [
            {"id": urn, "to": chance.choice(["bf", "mods", "dc"])}
            for urn in chance.sample(marc, 400)
        ],
        "MARC, to all": [{"id": urn} for urn in chance.sample(marc, 400)],
        "Other formats, to all": [{"id": urn} for urn in chance.sample(others, 400)],
    }
    client = create_app(Settings()).test_client()
    map_milliseconds(client, id="245$a")
    rows, medians = [], []
    for kind, questions in kinds.items():
        times = [map_milliseconds(client, **each) for each in questions]
        medians.append(statistics.median(times))
        rows.append(
            (kind, f"{medians[-1]:.1f} ms", f"{statistics.quantiles(times, n=20)[-1]:.1f} ms")
        )
    print_table(("/api/map", "Median", "95th percentile"), rows)
    return max(medians) < MOST_MS


def time_report():
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small"), Path(folder, "large")
        # Making records up takes longer than explaining them.
        write_records(small, DISTINCT, "utf-8")
        large.write_bytes(small.read_bytes() * (RECORDS // DISTINCT))
        command = ("-m", "urnmeta", "explain", "--json")
        measure(*command, small, "--to", "bf")  # This builds what the cache lacks.

        def cpu_seconds(to):
            os.sched_setaffinity(0, [SERVER_CORE])  # Of this thread, and so of its child.
            output, cpu, _ = measure(*command, large, "--to", to)
            answer = json.loads(output)
            assert (answer["records"], "migration" in answer) == (RECORDS, bool(to))
            return cpu

        # At once on one core, so that a change in the host's speed hits both alike.
        with ThreadPoolExecutor(2) as threads:
            rounds = [list(threads.map(cpu_seconds, ("", "bf"))) for _ in range(3)]
    plain, report = map(statistics.mean, zip(*rounds, strict=True))
    row = (f"{RECORDS:,}", f"{plain:.1f} s", f"{report:.1f} s", f"{report / plain - 1:+.0%}")
    print_table(("Records", "explain, CPU", "with --to bf", "Added"), [row])
    return report / plain - 1 < MOST_ADDED


if __name__ == "__main__" and not all([time_map(), time_report()]):
    sys.exit(f"The targets are a median under {MOST_MS} ms, and under {MOST_ADDED:.0%} added.")
