"""A URN that was ever withdrawn takes no new meaning."""

import shutil
import subprocess
from contextlib import suppress

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from tests.support.curating import MARC, field, shipped_elements
from urnmeta import validate
from urnmeta.errors import InvalidData, InvalidInput
from urnmeta.maintenance.edit.sources import submit_harvest
from urnmeta.maintenance.edit.undo import undo
from urnmeta.maintenance.edit.view import View
from urnmeta.registry.folder.state import read_folder

SHELF = f"{MARC}bd990"


@pytest.fixture(autouse=True)
def without_shapes(monkeypatch):
    # The shapes have no say in this, and would take nine tenths of the time.
    monkeypatch.setattr("urnmeta.maintenance.edit.checks.check_catalogue", lambda *_: [])


def say(desk, label="", status="", language="en", urn=SHELF):
    return desk.take(f"urn,language,label,status\n{urn},{language},{label},{status}\n", mint=True)


def vocabulary(label, language="en", deprecated=False):
    text = "@prefix : <http://www.w3.org/2000/01/rdf-schema#> . <https://x.example/K> a :Class ."
    if label:
        text += f'<https://x.example/A> a :Class ; :label "{label}"@{language} ; '
        text += f"<http://www.w3.org/2002/07/owl#deprecated> {str(deprecated).lower()} ."
    return text


@pytest.mark.parametrize("restored", [False, True])
@pytest.mark.parametrize(
    ("label", "language"),
    [
        ("(remove)", "en"),
        ("(hide)", "en"),
        ("Purchase Price", "en"),
        ("Purchase Price", "en-US"),
        ("Kaufpreis", "de"),
        ("(remove)", "de"),
    ],
)
def test_the_labels_of_a_withdrawn_element_stay(desk, restored, label, language):
    rows = f"{SHELF},en,Shelf Mark,withdrawn\n{SHELF},de,Signatur,\n"
    desk.take(f"urn,language,label,status\n{rows}", mint=True)
    if restored:
        say(desk, status="current")
    with pytest.raises(InvalidData, match=r"Row 2.* was withdrawn as .(Shelf Mark|Signatur)"):
        say(desk, label, language=language)


def test_a_shipped_obsolete_element_keeps_its_label_but_not_a_wrong_translation(desk):
    urn = f"{MARC}bd440"
    say(desk, "Sarja", language="fi", urn=urn)
    assert say(desk, "Sarjamerkintö", language="fi", urn=urn).changed
    say(desk, status="current", urn=urn)
    for label in ("(hide)", "Purchase Price"):
        with pytest.raises(InvalidData, match='withdrawn as "Series Statement"'):
            say(desk, label, urn=urn)


@pytest.mark.parametrize("translated", [False, True])
def test_hiding_a_shipped_label_before_withdrawing_does_not_free_the_urn(desk, translated):
    urn = f"{MARC}bd300"
    if translated:
        say(desk, "Ulkoasutiedot", language="fi", urn=urn)
    say(desk, "(hide)", urn=urn)
    say(desk, status="withdrawn", urn=urn)
    with pytest.raises(InvalidData, match='withdrawn as "Physical Description"'):
        say(desk, "Purchase Price", "current", urn=urn)
    say(desk, "(remove)", "current", urn=urn)
    assert desk.element(urn).labels["en"] == "Physical Description"


def test_a_harvest_cannot_reword_an_obsolete_element_and_then_bring_it_back(desk):
    def harvest(deprecated):
        others = [e for e in shipped_elements() if e.format_code == "marc" and not e.deprecated]
        elements = [*others, field("440", "Purchase Price", deprecated=deprecated)]
        harvested = (desk.catalogue().formats["marc"], {e.urn: e for e in elements})
        return submit_harvest(desk.data, [harvested])

    assert harvest(deprecated=True).review
    with pytest.raises(InvalidData, match='withdrawn as "Series Statement"'):
        harvest(deprecated=False)
    with pytest.raises(InvalidData, match='withdrawn as "Series Statement"'):
        say(desk, status="current", urn=f"{MARC}bd440")


def test_another_language_cannot_stand_in_for_a_label_that_is_gone(desk):
    say(desk, "Shelf Mark")
    say(desk, "(remove)")
    say(desk, status="withdrawn")
    with pytest.raises(InvalidData, match='withdrawn as "Shelf Mark"'):
        say(desk, "Kaufpreis", "current", "de")


def test_a_new_identifier_of_a_withdrawn_element_is_shown_for_review(desk):
    say(desk, "Shelf Mark", "withdrawn")
    [line] = desk.take(f"urn,same_as\n{SHELF},https://id.example/price\n").review
    assert line.startswith(f'{SHELF}: withdrawn as "Shelf Mark", it now has the same_as')


def test_validate_sees_that_one_branch_withdrew_what_another_relabelled(desk):
    def git(*arguments):
        command = ["git", "-c", "user.name=T", "-c", "user.email=t@example.org", *arguments]
        subprocess.run(command, cwd=desk.data, check=True, capture_output=True)

    def commit(**row):
        say(desk, **{"urn": f"{MARC}bd300"} | row)
        git("add", "-A")
        git("commit", "-m", "Change")

    say(desk, "Name", urn=f"{MARC}bd100")
    git("init", "-b", "main")
    commit(label="Title", urn=f"{MARC}bd245")
    git("branch", "other")
    commit(status="withdrawn")
    git("switch", "other")
    commit(label="Purchase Price")
    git("merge", "main")
    [warning] = [each for each in validate(desk.data).warnings if each.focus == f"{MARC}bd300"]
    assert 'withdrawn as "Physical Description"' in warning.message
    with pytest.raises(InvalidData, match='withdrawn as "Physical Description"'):
        say(desk, status="current", urn=f"{MARC}bd300")
    undo(desk.data)
    assert desk.element(f"{MARC}bd300").labels == {"en": "Physical Description"}


def test_what_cannot_be_judged_is_shown_for_review(desk):
    say(desk, "Shelf Mark")
    assert say(desk, "(remove)").review == (f'{SHELF}: "Shelf Mark" is removed',)
    assert say(desk, "Call No.").review == (f'{SHELF}: "Shelf Mark" is now "Call No."',)
    say(desk, status="withdrawn")
    [line] = say(desk, "Prix", language="fr").review
    assert line == f'{SHELF}: withdrawn as "Call No.", it now has the label "Prix"'


def test_a_vocabulary_that_rewords_an_obsolete_term_is_taken_without_that(desk):
    desk.register()
    desk.take(vocabulary("Shelf Mark", deprecated=True), "v.ttl", prefix="demo")
    report = desk.take(vocabulary("Price", deprecated=True), "v.ttl", prefix="demo")
    assert "new label was not taken" in report.warnings[0]
    assert desk.element("urn:meta:demo-A").labels == {"en": "Shelf Mark"}


def test_no_series_of_imports_gives_a_withdrawn_urn_a_new_meaning(desk):
    desk.register()
    start, urn = shutil.copytree(desk.data, desk.folder / "start"), "urn:meta:demo-A"
    meanings = ["Shelf Mark", "Purchase Price"]
    languages = st.sampled_from(["en", "en", "de"])
    restorations = []

    class Operator(RuleBasedStateMachine):
        @initialize(by_sheet=st.booleans(), turns=st.sampled_from([2, 1, 0]))
        def mint(self, by_sheet, turns):
            shutil.rmtree(desk.data)
            shutil.copytree(start, desk.data)
            self.frozen, self.had = None, set()
            if by_sheet:
                self.attempt(say, desk, meanings[0], urn=urn)
            else:
                self.attempt(desk.take, vocabulary(meanings[0]), "v.ttl", prefix="demo")
            for status in ("withdrawn", "current")[:turns]:
                self.attempt(say, desk, status=status, urn=urn)

        @rule(status=st.sampled_from(["withdrawn", "current"]))
        def set_status(self, status):
            self.attempt(say, desk, status=status, urn=urn)

        @rule(
            label=st.sampled_from([*reversed(meanings), "(remove)", "(hide)"]),
            status=st.sampled_from(["", "", "withdrawn", "current"]),
            language=languages,
        )
        def import_row(self, label, status, language):
            self.attempt(say, desk, label, status, language, urn)

        @rule(
            label=st.sampled_from([*reversed(meanings), ""]),
            language=languages,
            deprecated=st.booleans(),
        )
        def import_vocabulary(self, **term):
            self.attempt(desk.take, vocabulary(**term), "v.ttl", prefix="demo")

        @rule()
        def take_back(self):
            self.attempt(undo, desk.data)

        def attempt(self, action, *arguments, **options):
            with suppress(InvalidInput):
                action(*arguments, **options)
            element = View.of(read_folder(desk.data)).element(urn)
            assert element, "a minted URN resolves for ever"
            labels = set(element.labels.items())
            if self.frozen and action is undo:
                assert labels <= self.had
                self.frozen = labels
            elif self.frozen:
                assert self.frozen <= labels
                restorations.append(not element.deprecated)
            elif element.deprecated:
                self.frozen = labels
            self.had |= labels

    examples = max(30, settings().max_examples // 20)
    run_state_machine_as_test(
        Operator,
        settings=settings(max_examples=examples, stateful_step_count=8),
    )
    assert any(restorations)
