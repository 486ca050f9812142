"""The documented queries through HTTP, beside rdflib's engine on the same triples."""

import signal
import statistics
import time
from urllib.parse import urlencode

from rdflib import Dataset, URIRef

from tests.benchmarks.load import print_table
from tests.support.servers import Server
from urnmeta.registry.graph.terms import PREFIXES, format_iri
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.sparql.examples import EXAMPLES

PATIENCE = 20


def milliseconds(work):
    started = time.perf_counter()
    work()
    return (time.perf_counter() - started) * 1000


def ours(server, text):
    def ask():
        assert server.get("/sparql?" + urlencode({"query": text})).status == 200

    return statistics.median(milliseconds(ask) for _ in range(21))


def theirs(dataset, text):
    """The best of three, or the time at which it was given up."""

    def give_up(*_):
        raise KeyboardInterrupt  # rdflib swallows ordinary exceptions inside expressions.

    signal.signal(signal.SIGALRM, give_up)
    times = []
    try:
        for _ in range(3):
            signal.alarm(PATIENCE)
            times.append(milliseconds(lambda: list(dataset.query(text, initNs=PREFIXES))))
    except KeyboardInterrupt:
        times.append(PATIENCE * 1000)
    signal.alarm(0)
    return min(times)


def main():
    with Server() as server:
        served = [ours(server, example.text) for example in EXAMPLES]
    snapshot, dataset = Snapshot.open(), Dataset(default_union=True)
    for code in snapshot.codes:
        dataset.graph(URIRef(format_iri(code))).parse(snapshot.graph_files()[code])
    rows = []
    for example, quick in zip(EXAMPLES, served, strict=True):
        slow = theirs(dataset, example.text)
        over = "over " * (slow >= PATIENCE * 1000)
        rows.append((example.title, f"{quick:.1f}", f"{over}{slow:,.0f}"))
    print_table(("Query", "urnmeta, ms", "rdflib, ms"), rows)


if __name__ == "__main__":
    main()
