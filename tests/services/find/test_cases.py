"""What people type. `FINDING_CASES=other.tsv` runs another file in place of the two here.

fresh.tsv is model-labelled, and was written without sight of the word list.
"""

import csv
import os
from pathlib import Path

import pytest

from urnmeta.core.urn import SCHEME
from urnmeta.services.find.everyday import read_word_list
from urnmeta.services.find.search import search
from urnmeta.services.find.words import fold


def cases():
    other = os.environ.get("FINDING_CASES")
    for path in [Path(other)] if other else sorted(Path(__file__).parent.glob("*.tsv")):
        rows = path.read_text("utf-8-sig").splitlines()
        yield from csv.DictReader(rows, delimiter="\t", quoting=csv.QUOTE_NONE)


@pytest.mark.parametrize("case", list(cases()), ids=lambda case: f"{case['route']} {case['text']}")
def test_a_right_answer_is_among_the_first(client, case):
    parameters = {"q" if case["route"] == "search" else "id": case["text"], "lang": case["lang"]}
    results = client.get(f"/api/{case['route']}", query_string=parameters).json["results"]
    first = [result["urn"] for result in results[: int(case["top"])]]
    assert set(first) & set(case["expect"].split()), first


@pytest.fixture(scope="module")
def phrases(snapshot):
    return list(read_word_list(snapshot.inputs.root))


def test_every_urn_of_the_word_list_is_a_current_element(snapshot, phrases):
    elements = {urn: snapshot.element(urn) for urn in {u for each in phrases for u in each.urns}}
    assert len(elements) > 1000
    assert [urn for urn, element in elements.items() if not element or element.deprecated] == []


def test_every_phrase_of_the_word_list_has_words_and_elements(phrases):
    assert [each for each in phrases if not (fold(each.text) and each.urns)] == []


def test_the_word_list_covers_every_format_of_any_size(snapshot, phrases):
    covered = {urn[len(SCHEME) :].split("-")[0].split(":")[0] for x in phrases for urn in x.urns}
    assert {code for code in snapshot.codes if snapshot.count(code) > 10} <= covered


def test_a_listed_phrase_finds_its_likeliest_element(snapshot, phrases):
    for phrase in phrases[::29]:
        found = search(snapshot, phrase.text, language=phrase.language, limit=30)
        assert phrase.urns[0] in [match.urn for match in found], phrase.text
