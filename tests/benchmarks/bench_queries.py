"""The documented queries through HTTP, beside rdflib's engine on the same triples."""

import signal
import statistics
import time
from urllib.parse import urlencode

from rdflib import Dataset, URIRef
from rdflib.plugins import sparql

from tests.benchmarks.load import print_table
from tests.support.servers import Server
from urnmeta.registry.graph.terms import ONTOLOGY
from urnmeta.registry.snapshot import Snapshot
from urnmeta.registry.snapshot.dump import named_graphs
from urnmeta.services.sparql.examples import EXAMPLES
from urnmeta.services.sparql.prefixes import PREFIXES

PATIENCE = 20
_COUNT = """SELECT ?f ?g (COUNT(*) AS ?n) {{
    {} . ?b um:format ?g FILTER (LANG(?l) = "en") }} GROUP BY ?f ?g"""
# One question in two orders. They are too slow to ask many times, or to ask of rdflib.
ORDERS = {
    "Mappings by format, mappings first": "?a um:encodedIn ?b . ?a um:format ?f ; rdfs:label ?l",
    "The same, labels first": "?a um:format ?f ; rdfs:label ?l ; um:encodedIn ?b",
}


def milliseconds(work):
    started = time.perf_counter()
    work()
    return (time.perf_counter() - started) * 1000


def ours(server, text, times=21):
    def ask():
        assert server.get("/sparql?" + urlencode({"query": text})).status == 200

    return statistics.median(milliseconds(ask) for _ in range(times))


def theirs(dataset, text):
    """The best of three, or the time at which it was given up."""

    def give_up(*_):
        raise KeyboardInterrupt  # rdflib swallows ordinary exceptions inside expressions.

    signal.signal(signal.SIGALRM, give_up)
    # rdflib keeps one prefix for a namespace, and we have several for some.
    used = {name: iri for name, iri in PREFIXES.items() if f"{name}:" in text}
    times = []
    try:
        for _ in range(3):
            signal.alarm(PATIENCE)
            times.append(milliseconds(lambda: list(dataset.query(text, initNs=used))))
    except KeyboardInterrupt:
        times.append(PATIENCE * 1000)
    signal.alarm(0)
    return min(times)


def main():
    sparql.SPARQL_LOAD_GRAPHS = False  # Or rdflib would fetch a FROM graph that it lacks.
    with Server("--max-query-seconds", "120") as server:
        served = [ours(server, example.text) for example in EXAMPLES]
        orders = {title: ours(server, _COUNT.format(ORDERS[title]), 3) for title in ORDERS}
    snapshot, dataset = Snapshot.open(), Dataset(default_union=True)
    for name, path in named_graphs(snapshot).items():
        if name != ONTOLOGY:
            dataset.graph(URIRef(name)).parse(path)
    rows = []
    for example, quick in zip(EXAMPLES, served, strict=True):
        slow = theirs(dataset, example.text)
        over = "over " * (slow >= PATIENCE * 1000)
        rows.append((example.title, f"{quick:.1f}", f"{over}{slow:,.0f}"))
    rows += [(title, f"{quick:,.0f}", "not measured") for title, quick in orders.items()]
    print_table(("Query", "urnmeta, ms", "rdflib, ms"), rows)


if __name__ == "__main__":
    main()
