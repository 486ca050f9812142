import pytest

from tests.support.marc_sources import Harvest
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.declarations import FamilyDeclaration
from urnmeta.maintenance.harvest.readers import (
    evergreen_tooltips,
    finnish_marc,
    libris_marcmap,
    page_table,
)

FAMILIES = (
    FamilyDeclaration("fi", "Finnish", "fi", "concise", "https://fi.example/{page}.htm#{anchor}"),
    FamilyDeclaration("en", "English", pattern="https://en.example/{page}/{start}{tag}"),
)
FINNISH = """<?xml version="1.0" encoding="iso-8859-1"?><fields>
<controlfield tag="008" type="BK"><name>(BK) Kirjat</name><positions><position pos="22">
  <name>Yleisö</name><values><value code="j"><name>Lapset</name></value></values>
</position></positions></controlfield>
<datafield tag="060"><name>Luokka</name><description>Eräs <em>luokka</em>.</description>
  <indicators><indicator num="1"><description>Ohitus<br/> Montako.</description></indicator>
  </indicators><subfields>
  <subfield code="a"><name>Numero</name></subfield>
  <subfield code="b"><name>"Item"</name></subfield></subfields></datafield>
<datafield tag="509"><name>Kansallinen</name></datafield>
</fields>""".encode("latin-1")


@pytest.fixture
def marc(tmp_path):
    return Harvest(tmp_path, *FAMILIES).with_field_list()


def read_finnish(marc, files, **options):
    return marc.read(finnish_marc, files, family="fi", starts={"bib": "bd"}, **options)


def test_finnish_page_is_the_first_file_that_has_the_field(marc):
    read_finnish(marc, {"bib/0XX.xml": FINNISH, "bib/1XX.xml": FINNISH})
    assert marc.urls("bd060") == ["https://fi.example/bib/0XX.htm#060"]
    assert marc.urls("bd008b") == ["https://fi.example/bib/0XX.htm#BK"]


def test_finnish_names_reach_parts_and_values(marc):
    read_finnish(marc, {"bib/0XX.xml": FINNISH})
    labels = [marc[name].labels["fi"] for name in ("bd008b", "bd008b-22", "bd060-ind1", "bd060-a")]
    assert labels == ["Kirjat", "Yleisö", "Ohitus", "Numero"]
    assert marc.values("bd006b-05", "fi")["j"] == "Lapset"
    assert marc["bd060"].definitions == {"fi": "Eräs luokka."}


def test_national_fields_and_untranslated_or_wrong_names_are_left_out(marc):
    read_finnish(marc, {"bib/0XX.xml": FINNISH}, leave_out=["bd060-a"])
    assert not marc.names("bd509")
    assert set(marc["bd060-a"].labels) == set(marc["bd060-b"].labels) == {"en"}


def test_shared_subfields_are_read_from_the_web_page(marc):
    page = "<li><strong>‡a</strong> - Taso (ET)<br>Selitys</li>"
    read_finnish(marc, {"bib/681-683.htm": page})
    assert marc["bd682-a"].labels["fi"] == "Taso"


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("Nummer (US_LOCAL, används ej)", "Nummer"),
        ("Nummer OBSOLET", "Nummer"),
        ("Nummer [för maskiner]", "Nummer"),
        ("Nummer (se även annat)", "Nummer"),
        ("Nummer (ISBN)", "Nummer (ISBN)"),
    ],
)
def test_swedish_label_loses_its_usage_remark(marc, label, name):
    profile = {"bib": {"060": {"label_sv": label}, "fixprops": {}}}
    marc.read(libris_marcmap, {"map.json": profile}, starts={"bib": "bd"})
    assert marc["bd060"].labels["sv"] == name


@pytest.mark.parametrize("text", ["Cote&#160; Un code.", "Cote (R) Un code.", "Cote La sous-zone."])
def test_french_name_is_parted_from_its_definition(marc, text):
    subfield = f"<subfield code='a'><description>{text}</description></subfield>"
    tooltips = f"<fields><field tag='060'>{subfield}</field></fields>"
    marc.read(evergreen_tooltips, {"fr.xml": tooltips}, start="bd")
    assert marc["bd060-a"].labels["fr"] == "Cote"
    assert marc["bd060-a"].definitions["fr"] in ("Un code.", "La sous-zone.")


@pytest.mark.parametrize(
    ("reader", "content"),
    [(finnish_marc, "<html/>"), (evergreen_tooltips, "<fields>"), (libris_marcmap, {"auth": {}})],
)
def test_file_of_another_shape_is_refused_by_name(marc, reader, content):
    with pytest.raises(InvalidInput, match=r"bib/a\.xml"):
        marc.read(reader, {"bib/a.xml": content}, family="fi", start="bd", starts={"bib": "bd"})


def test_range_of_pages_covers_current_fields_that_are_not_skipped(marc):
    table = {"families": ["en"], "pages": {"p": "bd060-999 bd008b"}, "skip": "bd886"}
    marc.read(page_table, {}, tables=[table | {"same_as": True}])
    assert {name for name in marc.names() if marc.urls(name)} == {"bd060", "bd682", "bd008b"}
    assert marc["bd060"].same_as == ["https://en.example/p/bd060"]
    assert marc["bd008b"].same_as == []


def test_table_of_pages_that_names_no_element_is_refused(marc):
    with pytest.raises(InvalidInput, match="bd244"):
        marc.read(page_table, {}, tables=[{"families": ["en"], "pages": {"p": "bd244"}}])
