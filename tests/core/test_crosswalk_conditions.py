import pytest

from urnmeta.core.crosswalk import holds

RECORD = {"ind1": ["#"], "ind2": ["1"], "value": ["||"], "$t": [], "$x": ["Maps"], "338 $a": []}


@pytest.mark.parametrize(
    ("condition", "verdict"),
    [
        ("", True),
        ("ind2 = 0|1 and ind1 = #", True),
        ("ind2 != 1", False),
        ("value = fill", True),
        ("$t|$x present", True),
        ("$t|$x absent", False),
        ("338 $a absent", True),
        ("leader/06 = a", None),
        ("ind2 = 1 and see row", None),
        ("see row and ind2 = 2", False),
        ('type="translated"', None),
    ],
)
def test_a_condition_holds_fails_or_cannot_be_told(condition, verdict):
    assert holds(condition, RECORD.get) is verdict
