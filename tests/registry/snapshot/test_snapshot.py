import pytest

from tests.support.small_registry import write_small_registry
from urnmeta.core.model import Element
from urnmeta.errors import Unavailable
from urnmeta.registry.graph.load import parse_turtle
from urnmeta.registry.snapshot import Snapshot


def test_files_that_change_under_a_snapshot_are_not_built_into_it(tmp_path, monkeypatch):
    monkeypatch.setenv("URNMETA_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv(
        "URNMETA_SHIPPED", str(write_small_registry(tmp_path, [Element("urn:meta:mods-old")]))
    )
    snapshot = Snapshot.open()
    write_small_registry(tmp_path, [Element("urn:meta:mods-new")])
    with pytest.raises(Unavailable, match="Restart"):
        snapshot.graph_files()


@pytest.mark.parametrize("code", ["dc", "finmarc", "onix"])
def test_a_formats_graph_has_its_prefixes_and_the_elements_of_its_index(snapshot, code):
    graph = parse_turtle(snapshot.graph_file(code).read_bytes(), code)
    assert [node for node in graph if node.startswith("urn:")] == snapshot.urns(code)
    prefixes = {each["um:prefix"][0].value for each in graph.values() if "um:prefix" in each}
    assert prefixes == {prefix for prefix in snapshot.formats if prefix.split(":")[0] == code}


def test_no_shipped_element_has_a_parent_in_another_piece(snapshot):
    for piece in snapshot.pieces():
        assert set(piece.family.parts) <= set(piece.pages)
