"""Search over the whole shipped registry. Fails if the 95th percentile is 20 ms or more."""

import random
import statistics
import string
import sys
import time

from tests.benchmarks.load import print_table
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.everyday import read_word_list
from urnmeta.settings import Settings
from urnmeta.web.app import create_app

TARGET_MS = 20
COMMON_WORDS = (
    *("title", "date", "name", "note", "has", "of", "is of", "de la", "number", "subject"),
    *("work of", "nimeke", "vastuullisuus", "createur", "titel", "has a b c", "of the is"),
)


def with_slip(text, chance):
    """One letter is left out, doubled, changed, or swapped with the next."""
    at = chance.randrange(len(text) - 1)
    this, following = text[at : at + 2]
    changed = chance.choice(string.ascii_lowercase)
    slips = (following, this * 2 + following, changed + following, following + this)
    return text[:at] + chance.choice(slips) + text[at + 2 :]


def queries(snapshot, chance):
    elements = list(snapshot.elements())
    labels = [item for element in elements for item in element.labels.items()]
    asian = [text for tag, text in labels if tag[:2] in ("zh", "ja", "ko", "th")]
    typed = [text for _, text in chance.sample(labels, 300)]
    urls = [link.url for element in elements for link in element.links]
    everyday = [phrase.text for phrase in read_word_list(snapshot.inputs.root)]
    whole = [text for text in (*typed[:150], *chance.sample(everyday, 150)) if len(text) > 4]
    letters = string.ascii_lowercase
    return {
        "One letter": list(letters) * 4,
        "Two letters": ["".join(chance.choices(letters, k=2)) for _ in range(200)],
        "Common words": list(COMMON_WORDS) * 6,
        "Labels, partly typed": [text[: chance.randint(1, len(text))] for text in typed],
        "Everyday words": chance.sample(everyday, 100),
        "Slips": [with_slip(text, chance) for text in whole],
        "Scripts without spaces": [text[1:3] or text for text in chance.sample(asian, 100)],
        "MARC": [f"{chance.randrange(900):03}{chance.choice(['', '$a'])}" for _ in range(100)],
        "URLs": chance.sample(urls, 100),
    }


def milliseconds(client, text, chance):
    """One request through the whole application, without the network."""
    parameters = {
        "q": text,
        "lang": chance.choice(["en", "fi", "sv", "zh-CN"]),
        "format": chance.choice(["", "", "", "marc", "rda"]),
    }
    started = time.perf_counter()
    response = client.get("/api/search", query_string=parameters)
    elapsed = time.perf_counter() - started
    assert response.status_code == 200, text
    return elapsed * 1000


def percentile_95(times):
    return statistics.quantiles(times, n=20)[-1]


def main():
    chance = random.Random(1)
    kinds = queries(Snapshot.open(), chance)
    client = create_app(Settings()).test_client()
    milliseconds(client, "wraming up", chance)
    times = {kind: [milliseconds(client, q, chance) for q in kinds[kind]] for kind in kinds}
    times["All"] = [each for kind in times.values() for each in kind]
    figures = (statistics.median, percentile_95, max)
    rows = [(kind, len(ms), *(f"{f(ms):.1f} ms" for f in figures)) for kind, ms in times.items()]
    print_table(("Queries", "Count", "Median", "95th percentile", "Slowest"), rows)
    if percentile_95(times["All"]) >= TARGET_MS:
        sys.exit(f"The 95th percentile is not under {TARGET_MS} ms.")


if __name__ == "__main__":
    main()
