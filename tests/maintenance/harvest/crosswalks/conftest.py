import io

import openpyxl
import pytest
from openpyxl.styles import Font

from tests.support.checkout import ROOT
from urnmeta.core.crosswalk import Crosswalk
from urnmeta.core.model import Element
from urnmeta.maintenance.harvest.crosswalks.build import build_crosswalk
from urnmeta.maintenance.harvest.crosswalks.declarations import Correction, Declaration
from urnmeta.maintenance.harvest.declarations import SourceFile
from urnmeta.registry.graph.load import load_catalogue, parse_turtle


@pytest.fixture(scope="session")
def elements():
    """Readers ask only whether a URN exists, and for the parents of MODS elements."""
    ledgers = (path.read_text("utf-8") for path in (ROOT / "data" / "ledger").glob("*.tsv"))
    urns = [line.partition("\t")[0] for text in ledgers for line in text.splitlines()[1:]]
    mods = load_catalogue(parse_turtle((ROOT / "data" / "mods.ttl").read_bytes(), "mods"))
    return {urn: Element(urn) for urn in urns} | mods.elements


class Harvest:
    def __init__(self, crosswalk, report):
        self.rules, self.report = crosswalk.rules, report

    def of(self, name):
        """An element's rules, each as "target or outcome, path [condition] {sets}"."""
        return [_brief(rule) for rule in self.rules if rule.source == f"urn:meta:{name}"]


def _brief(rule):
    end = rule.path or rule.target.removeprefix("urn:meta:") or rule.outcome
    parts = {"{} > ": rule.source_path, "{}": end, " [{}]": rule.condition, " {{{}}}": rule.sets}
    return "".join(form.format(text) for form, text in parts.items() if text)


@pytest.fixture
def read(elements, tmp_path):
    """Run a reader on one file: a text, or the rows of a sheet, where "~" strikes a cell out."""

    def read(reader, content, name="table", corrections=(), prose=False, **options):
        (tmp_path / name).write_bytes(
            content.encode() if isinstance(content, str) else _book(content)
        )
        declaration = Declaration(
            Crosswalk("a-b", "a", "b"),
            reader,
            (SourceFile(name),),
            tuple(Correction(*each) for each in corrections),
            options=options,
        )
        return Harvest(*build_crosswalk(declaration, tmp_path, elements, prose))

    return read


def _book(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for number, row in enumerate(rows, 1):
        for column, text in enumerate(row, 1):
            cell = book.active.cell(number, column, text.removeprefix("~"))
            cell.font = Font(strike=text.startswith("~"))
    book.save(file)
    return file.getvalue()
