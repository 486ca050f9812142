"""Redirects and descriptions a second, beside Apache, nginx and Bioregistry."""

import tempfile
from contextlib import ExitStack
from pathlib import Path

from tests.benchmarks import rivals
from tests.benchmarks.load import (
    PINNED,
    READERS,
    all_paths,
    mean_rates,
    pinned_urnmeta,
    print_table,
)
from tests.support.processes import children, resident_megabytes
from tests.support.servers import GUNICORN, Server
from urnmeta.registry.snapshot import Snapshot

TURTLE = {"Accept": "text/turtle, application/x-turtle, */*;q=0.1", "User-Agent": "rdflib"}
JSON_LD = {"Accept": "application/ld+json, application/json;q=0.8", "Accept-Encoding": "gzip"}


def main():
    snapshot = Snapshot.open()
    paths = all_paths(snapshot)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)
        bioregistry, curies = rivals.bioregistry()
        servers = (
            pinned_urnmeta(),
            Server("urnmeta.wsgi:app", command=[*PINNED, *GUNICORN]),
            rivals.apache(folder),
            rivals.nginx(folder, snapshot),
            bioregistry,
        )
        ours, plain, apache, nginx, _ = map(stack.enter_context, servers)
        curies = [path for path in curies if bioregistry.get(path).status in (302, 303, 307)]
        rates = mean_rates(
            {
                "`urnmeta serve`, redirects": (ours.port, paths, READERS),
                "`urnmeta serve`, Turtle": (ours.port, paths, [TURTLE]),
                "`urnmeta serve`, JSON-LD": (ours.port, paths, [JSON_LD]),
                "`gunicorn urnmeta.wsgi:app`, redirects": (plain.port, paths, READERS),
                "Apache, `.htaccess`": (apache.port, paths, READERS),
                "nginx, `map`": (nginx.port, paths, READERS),
                "Bioregistry": (bioregistry.port, curies, READERS),
            }
        )
        for path in ("/", "/search?q=title", "/about/urn:meta:marc-bd245", "/formats/rda"):
            assert ours.get(path, {"Accept": "text/html"}).status == 200
        memory = resident_megabytes(children(ours.process.pid)[0])
    redirects, apache = rates["`urnmeta serve`, redirects"], rates["Apache, `.htaccess`"]
    rows = [(n, f"{r:,.0f}", f"{r / apache:.2f}", f"{r / redirects:.2f}") for n, r in rates.items()]
    print_table(("Server", "Answers a second", "Times Apache", "Of our redirects"), rows)
    print(f"\n{len(paths):,} URNs. The worker's resident memory afterwards: {memory:.0f} MB.")


if __name__ == "__main__":
    main()
