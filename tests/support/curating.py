"""A small shipped registry and a data folder over it, for the tests of curation."""

import pytest

from tests.support.small_registry import write_small_registry
from urnmeta.core.model import Element, Kind, Link
from urnmeta.maintenance.edit.register import register
from urnmeta.maintenance.importing import import_file
from urnmeta.registry.folder.ledger import entry_for, write_ledger
from urnmeta.registry.folder.state import HISTORY
from urnmeta.registry.snapshot.inputs import Inputs

MARC = "urn:meta:marc-"
TITLE = f"{MARC}bd245"
LOC = "https://loc.example/marc/"
OLD_SITE = "http://www.kb.se/katalogisering/Formathandboken/"


def field(tag, label, **facts):
    links = [
        Link(f"{LOC}{tag}.html", "en"),
        Link(f"{LOC}concise/{tag}.html", "en", "concise"),
        Link(f"{OLD_SITE}#{tag}", "sv", "concise"),
    ]
    facts = {"links": links, "same_as": [f"{LOC}{tag}.html"], **facts}
    return Element(f"{MARC}bd{tag}", Kind.FIELD, [tag], {"en": label}, **facts)


def shipped_elements():
    return [
        field("008", "Fixed-Length Data Elements"),
        field("100", "Main Entry - Personal Name"),
        field("245", "Title Statement"),
        field("300", "Physical Description"),
        field("440", "Series Statement", deprecated=True),
        Element(f"{TITLE}-a", Kind.SUBFIELD, ["a"], {"en": "Title"}, parent=TITLE),
        Element("urn:meta:dc:elements1.1-title", Kind.PROPERTY, ["title"], {"en": "Title"}),
        Element("urn:meta:unimarc-bd200", Kind.FIELD, ["200"], {"en": "Title"}),
    ]


def schema(*names):
    """An XML Schema in which each element may hold the next."""
    inner = ""
    for name in reversed(names):
        content = f"<xs:complexType><xs:sequence>{inner}</xs:sequence></xs:complexType>"
        inner = f'<xs:element name="{name}">{content}</xs:element>'
    return (
        '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" '
        f'targetNamespace="https://example.org/ns">{inner}</xs:schema>'
    )


class Desk:
    """An operator's working folder. `data` is the data folder in it."""

    def __init__(self, folder, monkeypatch):
        self.folder = folder
        self.data = folder / "registry"
        self.ship(shipped_elements())
        monkeypatch.setenv("URNMETA_SHIPPED", str(folder / "shipped"))
        monkeypatch.setenv("URNMETA_CACHE", str(folder / "cache"))

    def ship(self, elements):
        """Make these the shipped elements, as an upgrade of the package would."""
        root = write_small_registry(self.folder / "shipped", elements)
        ledger = {element.urn: entry_for(element, "en") for element in elements}
        (root / "data" / "ledger").mkdir(exist_ok=True)
        (root / "data" / "ledger" / "small.tsv").write_bytes(write_ledger(ledger))
        return root

    def write(self, content, name="rows.csv"):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def take(self, content, name="rows.csv", **options):
        return import_file(self.data, self.write(content, name), **options)

    def register(self, prefix="demo", **options):
        names = {"name": "Demo", "agency": "Demo Board", "homepage": "https://example.org/"}
        return register(self.data, prefix, **(names | options))

    def catalogue(self):
        """The registry as a server would load it."""
        return Inputs.read(self.data).load()

    def element(self, urn):
        return self.catalogue().elements[urn]

    def files(self):
        """What the folder holds, less its history, whose names have the time in them."""
        paths = sorted(p for p in self.data.rglob("*") if p.is_file() and p.parent.name != HISTORY)
        return {str(path.relative_to(self.data)): path.read_text("utf-8") for path in paths}


@pytest.fixture
def desk(tmp_path, monkeypatch):
    return Desk(tmp_path, monkeypatch)
