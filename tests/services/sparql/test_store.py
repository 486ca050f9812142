import os
import shutil

import pyoxigraph as ox
import pytest

from urnmeta.errors import InvalidQuery, Unavailable
from urnmeta.registry.graph.terms import ONTOLOGY, format_iri
from urnmeta.registry.snapshot.dump import named_graphs
from urnmeta.services.sparql import loader, store
from urnmeta.services.sparql.store import STORE, write_store

MARC, MODS = format_iri("marc"), format_iri("mods")
LANGUAGE = "<https://example.org/both> dcterms:language ?language"
NOTATIONS = "{ ?element skos:notation ?n } ORDER BY ?n"


def test_a_triple_in_two_graphs_is_one_answer_in_the_default_graph(ask):
    assert ask(f"SELECT * {{ {LANGUAGE} }}").rows == [{"language": "fi"}]
    graphs = ask(f"SELECT ?g {{ GRAPH ?g {{ {LANGUAGE} }} }} ORDER BY ?g").rows
    assert graphs == [{"g": MARC}, {"g": MODS}]


def test_every_format_has_a_named_graph(ask, small):
    graphs = {row["g"] for row in ask("SELECT ?g { GRAPH ?g {} }").rows}
    assert graphs == {*map(format_iri, small.codes), ONTOLOGY}


def test_from_narrows_the_default_graph(ask):
    assert ask(f"SELECT ?n FROM <{MODS}> {NOTATIONS}").rows == [{"n": "title"}]


def test_dataset_parameters_replace_from(ask):
    assert ask(f"SELECT ?n FROM <{MODS}> {NOTATIONS}", (MARC, MARC)).rows == [{"n": "245"}]
    assert ask(f"SELECT ?n FROM <{MODS}> {NOTATIONS}", (), (MARC,)).rows == []


def test_a_graph_name_that_is_no_iri_is_refused(ask):
    with pytest.raises(InvalidQuery, match="absolute IRI: 'marc'"):
        ask("ASK {}", ("marc",))


def test_querying_leaves_the_files_as_they_were(ask_with, small):
    def listing():
        return {path.name: path.stat().st_mtime_ns for path in small.part(STORE).iterdir()}

    before, ask = listing(), ask_with()
    assert ask("ASK { ?s ?p ?o }").boolean
    ask.engine.close()
    assert listing() == before


def _delete(folder):
    shutil.rmtree(folder)


def _truncate(folder):
    for path in folder.glob("*.sst"):
        path.write_bytes(b"")


def _rot(folder, length=None):
    """Damage that leaves sizes and times alone, so that only reading finds it."""
    for path in folder.glob("*.sst"):
        status = path.stat()
        with path.open("r+b") as file:
            file.write(bytes(length or status.st_size))
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def _rot_one_block(folder):
    _rot(folder, 64)


@pytest.mark.parametrize("warm", [False, True], ids=["new engine", "running engine"])
@pytest.mark.parametrize("damage", [_delete, _truncate, _rot, _rot_one_block])
def test_a_damaged_store_is_rebuilt(ask_with, small, damage, warm):
    everything = "SELECT * { ?s ?p ?o } ORDER BY ?s ?p ?o"
    expected, ask = ask_with()(everything).rows, ask_with(max_query_memory=2**25)
    if warm:
        ask("ASK {}")
    damage(small.part(STORE))
    assert ask(everything).rows == expected
    assert small.has_part(STORE, thorough=True)


def test_a_failed_build_says_why(tmp_path):
    with pytest.raises(Unavailable, match=r"could not be built: .*missing\.ttl"):
        write_store({MARC: tmp_path / "missing.ttl"}, tmp_path / "store")


def test_a_store_that_is_loaded_in_batches_lacks_nothing(small, tmp_path, monkeypatch):
    graphs = named_graphs(small)
    monkeypatch.setattr(loader, "_BATCH", 100)
    monkeypatch.setattr(loader, "_SLICE", 100)
    monkeypatch.setattr(store, "_in_a_child", lambda job, *arguments: job(*arguments))
    write_store(graphs, tmp_path)
    expected = {
        ox.Quad(*quad.triple, graph)
        for name, path in graphs.items()
        for quad in ox.parse(path=path)
        for graph in (ox.NamedNode(name), ox.DefaultGraph())[: 1 if name == ONTOLOGY else 2]
    }
    assert len(expected) > 3 * 100
    assert set(ox.Store.read_only(str(tmp_path))) == expected
