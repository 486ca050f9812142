import pytest

from tests.support.marc_sources import Harvest
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.readers import successor_table


@pytest.fixture
def marc(tmp_path):
    return Harvest(tmp_path).with_field_list()


def test_an_obsolete_field_gets_its_successors(marc):
    marc.read(successor_table, {}, successors={"x-bd503": ["x-bd060", "x-bd682"]})
    assert marc["bd503"].replaced_by == ["urn:meta:x-bd060", "urn:meta:x-bd682"]


@pytest.mark.parametrize(
    ("table", "fault"),
    [({"x-bd503": ["x-bd999"]}, "names x-bd999"), ({"x-bd060": ["x-bd682"]}, "is current")],
)
def test_an_unknown_successor_and_a_current_predecessor_are_refused(marc, table, fault):
    with pytest.raises(InvalidInput, match=fault):
        marc.read(successor_table, {}, successors=table)
