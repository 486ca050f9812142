"""Counts by context and word of progress, for those who ask."""

import io
from collections import Counter

import pytest

from tests.support.records import BASE, METS, MODS, TABLE, book, explained, field, zipped
from urnmeta.services.explain.explain import explain
from urnmeta.services.explain.explanation import Use
from urnmeta.settings import Settings

PUBLISHED, PRINTED = field("264", " 1", "aOslo", "bPax"), field("264", " 3", "bTrykk", "bBind")
MARC = book(PUBLISHED).as_marc() * 30 + book(PRINTED, kind="as").as_marc()
TITLES = f'<mods {MODS}><titleInfo type="uniform" ID="a"><title>A</title></titleInfo></mods>'


def read(snapshot, content, **options):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    return explain(snapshot, stream, settings=Settings(), base_url=BASE, **options)


def test_a_subfield_is_counted_by_indicators_material_and_the_codes_beside_it(snapshot):
    urn = "urn:meta:marc-bd264-b"
    uses = [use for use in read(snapshot, MARC, in_context=True).uses if use.urn == urn]
    assert uses == [Use(urn, "#1", "am", 30, "ab"), Use(urn, "#3", "as", 2, "b")]


def test_an_xml_element_is_counted_by_its_path(snapshot):
    title = read(snapshot, TITLES, in_context=True).uses[-1]
    assert title.path == ("mods", 'titleInfo type="uniform"', "title")


@pytest.mark.parametrize(
    "content",
    [MARC, METS, TABLE, zipped({"a": MARC, "b": TITLES})],
    ids=["marc", "xml", "csv", "zip"],
)
def test_the_uses_of_an_element_add_up_to_its_count(snapshot, content):
    result, totals = read(snapshot, content, in_context=True), Counter()
    for use in result.uses:
        totals[use.urn] += use.count
    assert totals == {each.urn: each.count for each in result.elements}


def test_contexts_are_not_gathered_unasked(snapshot):
    assert explained(snapshot, MARC).uses == ()


def test_progress_is_told_across_the_files_of_an_archive(snapshot):
    told, rows = [], "scientificName\n" + "Larus\n" * 1200
    read(snapshot, zipped({"a.csv": rows, "b.csv": rows}), progress=told.append)
    assert told == [1000, 2000]
