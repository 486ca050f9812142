"""data/ is what its list of sources gives, and the list is enough to reproduce it."""

import re
import shutil

import pytest

from tests.support.harvesting import Checkout, contents
from tests.support.small_registry import ROOT
from urnmeta.maintenance.harvest.crosswalks import declarations as crosswalks
from urnmeta.maintenance.harvest.declarations import declared_codes, read_declaration
from urnmeta.maintenance.harvest.run import harvest

SOURCES = ROOT / "data" / "sources"
DECLARATIONS = [read_declaration(SOURCES, code) for code in declared_codes(SOURCES)]
FILES = {f for each in DECLARATIONS if each.shipped for s in each.sources for f in s.files}
CROSSWALKS = map(crosswalks.read_declaration, crosswalks.declared_crosswalks(ROOT).values())
FILES |= {file for each in CROSSWALKS for file in each.files}


def test_every_format_code_has_a_declaration(snapshot):
    assert declared_codes(SOURCES) == snapshot.codes


def test_every_file_has_one_address_and_one_checksum():
    assert len({file.path for file in FILES}) == len(FILES)
    for file in FILES:
        assert file.url.startswith("https://"), file.path
        assert re.fullmatch("[0-9a-f]{64}", file.sha256), file.path


def test_the_declared_files_alone_reproduce_the_data_byte_for_byte(shared, tmp_path, monkeypatch):
    checkout = Checkout(tmp_path, monkeypatch)
    shutil.copytree(ROOT / "data", checkout.data, dirs_exist_ok=True)
    for file in FILES:
        (checkout.sources / file.path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(shared / "sources" / file.path, checkout.sources / file.path)
    report = harvest(source=checkout.sources)
    shipped = contents(ROOT / "data")
    assert [name for name, new in checkout.state().items() if new != shipped.get(name)] == []
    assert {f"{each.code}.ttl" for each in report.formats} == {
        n for n in shipped if n.endswith(".ttl")
    }
    assert report.other_editions == ()
    assert [erratum for each in report.crosswalks for erratum in each.stale_errata] == []
    assert [erratum for each in report.formats for erratum in each.stale_errata] == []


@pytest.mark.parametrize(
    ("name", "label", "parent", "page"),
    [
        ("ddi:codebook-titl", "Title", "titlStmt", "codebook_xsd/elements/titl.html"),
        (
            "ddi:lifecycle:physicaldataproductncubeinline-DataItem",
            None,
            "NCubeInstance",
            "physicaldataproduct_ncube_inline_xsd/elements/DataItem.html",
        ),
        ("ead:2002-unittitle", "Title of the Unit", "did", "tglib/elements/unittitle.html"),
        ("ead:3-unittitle", "Title of the Unit", "did", "EAD3-TL-eng.html#elem-unittitle"),
        ("lido-titleSet", "Title Set", "titleWrap", "lido-v1.1.html#titleSet"),
        ("mods-titleInfo", None, "subject", "userguide/titleinfo.html"),
        ("mods-displayDate", None, "originInfo", "userguide/origininfo.html#displayDate"),
        ("textmd-charset", None, "character_info", "index.html#element_charset"),
        ("premis-objectIdentifier", None, "object", None),
        ("mix-imageWidth", None, "BasicImageCharacteristics", None),
    ],
)
def test_xml_elements_say_what_their_schemas_do(snapshot, name, label, parent, page):
    element = snapshot.element(f"urn:meta:{name}")
    assert element.official_labels.get("en") == label
    assert f"urn:meta:{name.partition('-')[0]}-{parent}" in element.possible_parents
    assert [link.url.endswith(page) for link in element.links] == ([True] if page else [])


def test_ddi_deprecates_two_elements_but_not_those_with_a_deprecated_attribute(snapshot):
    deprecated = {element.notation for element in snapshot.elements("ddi") if element.deprecated}
    assert deprecated == {"ExtLink", "Link"}
