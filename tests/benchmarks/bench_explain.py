"""Explaining many MARC records, against pymarc only reading them.

    python tests/benchmarks/bench_explain.py [--records 100000] [--form utf-8|marc-8|xml]

The records are made up, with as many fields as real ones and varied in which they have. Each
figure is of a whole process, start-up included. The exit code is 1 if a target is missed.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from pymarc import Field, Indicators, Record, Subfield, record_to_xml

MOST_RATIO, MOST_MEGABYTES, MOST_GROWTH = 1.5, 250, 1.1
FIELDS = {
    **{"020": "aqc", "035": "az", "040": "abecd", "041": "ah", "050": "ab", "082": "a2"},
    **{"100": "aqde", "245": "abnpc", "246": "iab", "250": "a", "264": "abc", "300": "abce"},
    **{"336": "ab2", "337": "ab2", "338": "ab2", "490": "av", "500": "a", "504": "a", "520": "a"},
    **{"600": "adtxv", "650": "axzyv20", "651": "axyv", "700": "adet4", "856": "uz3", "952": "abp"},
}
WORDS = ["history", "library", "of", "the", "northern", "river", "language", "music", "1984"]
READ = {
    "xml": "import pymarc, sys; pymarc.map_xml(lambda record: None, sys.argv[1])",
    "iso": "import pymarc, sys\nfor record in pymarc.MARCReader(open(sys.argv[1], 'rb')): pass",
}


def made_up_record(chance, number):
    record = Record(leader=f"00000n{chance.choice(['am', 'am', 'as', 'cm', 'gm'])} a2200000 i 4500")
    record.add_field(Field("001", data=str(number)))
    record.add_field(Field("008", data=f"240101s{1900 + number % 125}    fi {' ' * 11}000 0 fin d"))
    for tag, codes in FIELDS.items():
        for _ in range(1 if tag == "245" else chance.choice([0, 1, 1, 2])):
            chosen = [code for code in codes if code == codes[0] or chance.random() < 0.5]
            values = [Subfield(code, " ".join(chance.sample(WORDS, 3))) for code in chosen]
            record.add_field(Field(tag, Indicators(*chance.choices(" 01", k=2)), values))
    return record


def write_records(path, count, form):
    chance = random.Random(1)
    with path.open("wb") as file:
        file.write(b'<collection xmlns="http://www.loc.gov/MARC21/slim">' * (form == "xml"))
        for number in range(count):
            record = made_up_record(chance, number)
            if form != "marc-8" and number % 3 == 0:
                record["245"].add_subfield("b", "pääkaupunki")
            data = record_to_xml(record) if form == "xml" else record.as_marc()
            file.write(data[:9] + b" " + data[10:] if form == "marc-8" else data)
        file.write(b"</collection>" * (form == "xml"))


def measure(*arguments):
    """A Python process's output, CPU seconds and peak megabytes."""
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.PIPE)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return output, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def explain(path, count):
    output, seconds, megabytes = measure("-m", "urnmeta", "explain", path, "--json")
    assert json.loads(output)["records"] == count
    print(f"urnmeta explain {count:>9,} records {seconds:7.2f} s CPU {megabytes:5.0f} MB")
    return seconds, megabytes


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--form", choices=["utf-8", "marc-8", "xml"], default="utf-8")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small"), Path(folder, "large")
        write_records(small, options.records // 10, options.form)
        write_records(large, options.records, options.form)
        measure("-m", "urnmeta", "explain", small)  # This builds the snapshot if it is missing.
        _, least = explain(small, options.records // 10)
        seconds, megabytes = explain(large, options.records)
        _, reading, _ = measure("-c", READ["xml" if options.form == "xml" else "iso"], large)
        print(f"pymarc, reading {options.records:>9,} records {reading:7.2f} s CPU")
        print(
            f"{large.stat().st_size / 1e6:.0f} MB of {options.form}: {seconds / reading:.2f} times"
        )
    fast = seconds <= reading * MOST_RATIO
    return int(not fast or megabytes > min(MOST_MEGABYTES, least * MOST_GROWTH))


if __name__ == "__main__":
    sys.exit(main())
