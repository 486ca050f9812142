"""Time `urnmeta import` on growing spreadsheets. The arguments, if any, are numbers of rows.

Each row mints an element with a label and a link, in a new data folder over the shipped registry.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def urnmeta(*arguments):
    """Seconds by the clock and of CPU, start-up included."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    command = [sys.executable, "-m", "urnmeta", *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    clock = time.perf_counter() - start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return clock, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_rows(path, numbers):
    rows = (f"e{n},de,Größe {n},https://example.org/de/{n}\n" for n in numbers)
    path.write_text("id,language,label,url\n" + "".join(rows), "utf-8")


def main(sizes):
    print("| Rows | Seconds | CPU seconds | CPU ms a row | Seconds for 10 more rows |")
    print("|---|---|---|---|---|")
    for size in sizes:
        with tempfile.TemporaryDirectory() as scratch:
            data, table = Path(scratch, "data"), Path(scratch, "rows.csv")
            names = ("--name", "Bench", "--agency", "Bench", "--homepage", "https://example.org/")
            urnmeta("register", "bench", *names, "--data", data)
            command = ("import", table, "--prefix", "bench", "--mint", "--data", data)
            write_rows(table, range(size))
            clock, cpu = urnmeta(*command)
            write_rows(table, range(size, size + 10))
            more, _ = urnmeta(*command)
        print(f"| {size:,} | {clock:.1f} | {cpu:.1f} | {1000 * cpu / size:.2f} | {more:.1f} |")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [10, 5_000, 25_000, 50_000])
