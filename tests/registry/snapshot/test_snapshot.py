import pytest

from tests.support.small_registry import write_small_registry
from urnmeta.core.model import Catalogue, Element
from urnmeta.errors import Unavailable
from urnmeta.registry.graph.load import load_catalogue, parse_turtle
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


def test_the_graphs_and_the_index_hold_the_same_registry(snapshot):
    merged = Catalogue()
    for code, path in snapshot.graph_files().items():
        part = load_catalogue(parse_turtle(path.read_bytes(), code))
        assert list(part.elements) == snapshot.urns(code)
        merged.formats |= part.formats
    assert merged.formats == snapshot.formats
