import io
import pickle

import pytest

import urnmeta
from urnmeta import Registry, Settings, Urn


@pytest.fixture(scope="module")
def registry():
    return Registry()


def test_a_record_is_explained_from_a_path_bytes_or_a_stream(registry, tmp_path):
    record = b"245 10 $a Kalevala"
    path = tmp_path / "record.txt"
    path.write_bytes(record)
    first, *others = (registry.explain(f) for f in (record, path, str(path), io.BytesIO(record)))
    assert "urn:meta:marc-bd245-a" in {used.urn for used in first.elements}
    assert others == [first] * 3


def test_mappings_go_both_ways(registry):
    relations = {m.relation for m in registry.mappings(Urn("rda:m", "P30156"))}
    assert relations == {urnmeta.Relation.ENCODED_IN, urnmeta.Relation.SUB_PROPERTY_OF}
    assert "urn:meta:rda:m-P30156" in {
        m.subject for m in registry.mappings("urn:meta:marc-bd245-a")
    }


def test_counts_agree(registry):
    counted = {row.code: row.elements for row in registry.coverage()}
    assert counted["dc"] == len(list(registry.elements("DC"))) == 129
    assert list(counted) == [f.prefix for f in registry.formats() if not f.is_sub_namespace]


def test_what_a_caller_changes_stays_its_own(registry):
    registry.formats()[0].name = "changed"
    registry.element("urn:meta:marc-bd245").labels.clear()
    assert registry.formats()[0].name != "changed"
    assert registry.search("title statement", format="marc")[0].urn == "urn:meta:marc-bd245"


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda r: r.resolve("marc-bd245"), urnmeta.InvalidUrn),
        (lambda r: r.resolve("urn:meta:marc-" + "x" * 3000), urnmeta.LimitExceeded),
        (lambda r: r.resolve("urn:meta:marc-bd245", view="long"), urnmeta.InvalidInput),
        (lambda r: r.describe("urn:meta:marc-bd245", syntax="pdf"), urnmeta.InvalidInput),
        (lambda r: r.element("urn:meta:marc-bd244"), urnmeta.UnknownElement),
        (lambda r: r.elements("nosuch"), urnmeta.UnknownFormat),
        (lambda r: r.query("SELECT"), urnmeta.InvalidQuery),
        (lambda r: Settings.from_environment({"URNMETA_PORT": "http"}), urnmeta.InvalidInput),
    ],
)
def test_errors_have_their_class_and_can_cross_to_another_process(registry, call, error):
    with pytest.raises(error) as caught:
        call(registry)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy), vars(copy)) == (error, str(caught.value), vars(caught.value))
