import pytest
from hypothesis import given
from hypothesis import strategies as st

from urnmeta.core.model import Element
from urnmeta.errors import InvalidData
from urnmeta.registry.folder.ledger import Entry, read_ledger, reconcile, unresolved, write_ledger

URN = "urn:meta:marc-hd023"


def reading(label, deprecated=False):
    return {URN: Element(URN, labels={"en": label}, deprecated=deprecated)}


def after(*readings):
    result = reconcile({}, {}, {})
    for new in readings:
        result = reconcile(result.elements, new, result.ledger)
    return result


def test_a_new_element_enters_the_ledger():
    result = after(reading("Film Number"))
    assert (result.added, result.ledger) == ([URN], {URN: Entry(False, "en", "Film Number")})


def test_an_element_that_vanishes_is_withdrawn_and_kept():
    result = after(reading("Film Number"), {})
    assert result.withdrawn == [URN]
    assert result.elements == reading("Film Number", deprecated=True)
    assert after(reading("Film Number"), {}, {}).withdrawn == []


def test_a_withdrawn_urn_may_return_with_its_meaning():
    assert not after(reading("Film Number"), {}, reading("Film-number.")).ledger[URN].withdrawn


def test_a_withdrawn_urn_cannot_return_with_another_meaning():
    with pytest.raises(InvalidData, match=r'withdrawn as "Film Number".*"Cluster ISSN"'):
        after(reading("Film Number"), {}, reading("Cluster ISSN"))


def test_relabelling_while_withdrawn_is_no_way_round():
    with pytest.raises(InvalidData, match="Film Number"):
        after(reading("Film Number"), {}, reading("Cluster ISSN", True), reading("Cluster ISSN"))


def test_a_changed_label_is_listed_for_review():
    [change] = after(reading("Film Number"), reading("Cluster ISSN")).relabelled
    assert str(change) == f'{URN}: "Film Number" is now "Cluster ISSN"'


def test_a_urn_that_only_the_ledger_has_is_a_fault():
    ledger = after(reading("Film Number")).ledger
    assert (unresolved(ledger, set()), unresolved(ledger, {URN})) == ([URN], [])
    with pytest.raises(InvalidData, match="would not resolve"):
        reconcile({}, {}, ledger)


@given(st.text(), st.booleans())
def test_any_label_survives_the_file(label, withdrawn):
    ledger = {URN: Entry(withdrawn, "en", label)}
    assert read_ledger(write_ledger(ledger), "ledger.tsv") == ledger
