import csv

import pytest

from urnmeta.core.notation import full_notation, lineage_of
from urnmeta.services.find.lookup import lookup
from urnmeta.services.find.match import Match

FINNISH_PAGE = "https://marc21.kansalliskirjasto.fi/bib/20X-24X.htm"


@pytest.fixture
def names(snapshot):
    return lambda text: [match.urn.removeprefix("urn:meta:") for match in lookup(snapshot, text)]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        *[(text, "marc-bd245") for text in ("245", "=245", "245 10", "245$", "bd245", " 245\n")],
        *[
            (text, "marc-bd245-a")
            for text in (
                *("245$a", "245 $a", "245$A", "245|a", "245 ‡a", "245 ǂa", "245*a", "245a"),
                *("245 a", "245.a", "245_a", "245-a", "24510$a", "245 1# $a", "245 10 a"),
                *("=245  10$aTitle /", "245 10 $a Title", "MARC 21 245$a", "marc21:245$a"),
            )
        ],
        ("260##$a", "marc-bd260-a"),
        (r"=260  \\$aOulu", "marc-bd260-a"),
        ("300/c", "marc-bd300-c"),
        ("773t", "marc-bd773-t"),
        ("650 _0", "marc-bd650"),
        ("650 #7 $2", "marc-bd650-2"),
        ("245/6", "marc-bd245-6"),
        ("245 ind1", "marc-bd245-ind1"),
        ("245/i2", "marc-bd245-ind2"),
        ("LDR", "marc-bdleader"),
        *[(text, "marc-bdleader-06") for text in ("LDR/06", "ldr/6", "Leader/06", "000/06")],
        *[(text, "marc-bd008-35-37") for text in ("008/35-37", "008/35–37", "008/36")],
        ("008/22", "marc-bd008b-22"),
        ("008v/22", "marc-bd008v-22"),
        ("008b", "marc-bd008b"),
        ("007a/01", "marc-bd007a-01"),
        ("ad100$a", "marc-ad100-a"),
        ("UNIMARC 200$a", "unimarc-bd200-a"),
        ("unimarc 100$a/22-24", "unimarc-bd100-a-22-24"),
        ("danMARC2 245*æ", "danmarc2-bd245-ae"),
        ("imarc 600$oy", "imarc-bd600-oy"),
        ("intermarc 245", "imarc-bd245"),
        *[(text, "marc-hd852") for text in ("852 holdings", "MARC 21 holdings field 852")],
        ("authority record 100 $d", "marc-ad100-d"),
        ("200 (UNIMARC)", "unimarc-bd200"),
        *[(text, "marc-bd245-c") for text in ("subfield c of 245", "field 245, subfield $c")],
        ("245 osakenttä b", "marc-bd245-b"),
        ("245 second indicator", "marc-bd245-ind2"),
        ("008 positions 35-37", "marc-bd008-35-37"),
        *[(text, "marc-bdleader-06") for text in ("leader byte 6", "LDR[6]")],
        ("008[7-10]", "marc-bd008-07-10"),
    ],
)
def test_marc_as_cataloguers_write_it(names, text, first):
    assert names(text)[0] == first


@pytest.mark.parametrize(
    ("text", "first"),
    [
        *[(text, "245-a") for text in ("245[0]$a", "245$a[0-#]", "245_10$a", "245$a/0-2")],
        ("245$a-c", "245-a 245-b 245-c"),
        ("245^2", "245-ind2"),
        ("020$c{?020$a}", "020-c"),
        (r"008/35-37{LDR/6=\t}", "008-35-37"),
        ("008/35-38", "008-35-37 008-38"),
        ("007[0]/1", "007a-01"),
        ("6..$a", "600-a 610-a"),
        ("1.0", "100 110 130"),
    ],
)
def test_marcspec(names, text, first):
    expected = [f"marc-bd{name}" for name in first.split()]
    assert names(text)[: len(expected)] == expected


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ('//datafield[@tag="650"]/subfield[@code="a" or @code="x"]', "650-a 650-x"),
        ("/m:record/m:datafield[@ind1='1'][@tag=100]", "100"),
        ("datafield[@tag='245']/@ind2", "245-ind2"),
        ("*[local-name()='controlfield'][@tag='001']/text()", "001"),
        ("substring(marc:controlfield[@tag='008'],36,3)", "008-35-37"),
        ("/record/leader", "leader"),
    ],
)
def test_a_path_in_marcxml_is_the_field_that_it_selects(names, text, first):
    expected = [f"marc-bd{name}" for name in first.split()]
    assert names(text)[: len(expected)] == expected


def test_a_bare_tag_lists_marc_21_bibliographic_first_even_if_obsolete(names):
    assert names("100")[:3] == ["marc-bd100", "marc-ad100", "marc-ci100"]
    assert {"unimarc-bd100", "imarc-ad100"} <= set(names("100"))
    assert names("440")[0] == "marc-bd440"


@pytest.mark.parametrize("text", ["245$c$a", "245ca", "245$ca", "245 10 $c Someone $a Something"])
def test_several_subfields_keep_their_order(names, text):
    assert names(text)[:2] == ["marc-bd245-c", "marc-bd245-a"]


@pytest.mark.parametrize(
    ("text", "only"),
    [
        ("dcterms:title", "dc:terms-title"),
        ("dct:title", "dc:terms-title"),
        ("DCTERMS.isPartOf", "dc:terms-isPartOf"),
        ("DC.Title", "dc:elements1.1-title"),
        ("<dc:title>", "dc:elements1.1-title"),
        ("DC.Date.Created", "dc:terms-created"),
        ("dcmitype:Text", "dc:dcmitype-Text"),
        ("rdam:P30156", "rda:m-P30156"),
        ("rdamd:P30156", "rda:m-P30156"),
        ("P30156", "rda:m-P30156"),
        ("bf:Title", "bf-Title"),
        ("bf:title", "bf-title"),
        ("bflc:marcKey", "bf:lc-marcKey"),
        ("dwc:scientificName", "dw-scientificName"),
        ("ead3:unittitle", "ead:3-unittitle"),
        ("{http://www.loc.gov/mods/v3}titleInfo", "mods-titleInfo"),
        ("http://www.loc.gov/mods/v3#titleInfo", "mods-titleInfo"),
        ("{http://purl.org/dc/terms/}title", "dc:terms-title"),
        ("<https://purl.org/dc/terms/title>", "dc:terms-title"),
        ("https://example.org/spec/#http://purl.org/dc/terms/title", "dc:terms-title"),
        ("https://id.loc.gov/ontologies/bibframe/Title", "bf-Title"),
        ("https://www.rdaregistry.info/Elements/m/object/P30135", "rda:m-P30135"),
        ("http://rdaregistry.info/Elements/m/datatype/P30156", "rda:m-P30156"),
        ("https://rdaregistry.info/Elements/m/?language=xx#P30156", "rda:m-P30156"),
        ("loc.gov/marc/bibliographic/concise/bd245.html", "marc-bd245"),
        ("HTTP://WWW.LOC.GOV/marc/bibliographic/bd245.html?utm_source=x#top", "marc-bd245"),
        (f"{FINNISH_PAGE}#245", "marc-bd245"),
        ("/mods/name[@type='personal']/namePart[not(@type)]", "mods-namePart"),
        ("//mods:originInfo/mods:dateIssued/text()", "mods-dateIssued"),
        ("ns2:titleInfo/ns2:title", "mods-title"),
        ("mods:name[role/roleTerm[.='a/b']]/@type", "mods-name"),
        ("/ead/eadheader/filedesc/titlestmt/titleproper", "ead:2002-titleproper"),
        ("codeBook/stdyDscr/citation/titlStmt/titl", "ddi:codebook-titl"),
        ("oai_dc:dc/dc:title", "dc:elements1.1-title"),
        ("marc:record/marc:datafield", "marcxml-datafield"),
        (".//{http://www.loc.gov/mods/v3}subject/{http://www.loc.gov/mods/v3}topic", "mods-topic"),
        ("dc.description.abstract[]", "dc:terms-abstract"),
        ("Dublin Core: Date Created", "dc:terms-created"),
        ("Darwin Core:scientificName", "dw-scientificName"),
        ("rdam:carrierType.en", "rda:m-P30001"),
        ("rdamd:titleProper", "rda:m-P30156"),
        ("http://rdaregistry.info/Elements/w/authorAgent.en", "rda:w-P10061"),
        ("URN:META:MARC-BD245?+lang=fi", "marc-bd245"),
        ("urn:meta:marc:bd245", "marc-bd245"),
        ("urn:meta:dc:elements-title", "dc:elements1.1-title"),
        ("urn:meta:dc:terms-TITLE", "dc:terms-title"),
        ("marc-bd245-a", "marc-bd245-a"),
        ("https://example.org/urn/urn%3Ameta%3Amarc-bd245?lang=fi", "marc-bd245"),
        ("https://example.org/about/urn:meta:dc:elements1.1-title", "dc:elements1.1-title"),
        ("https://example.org/data/urn:meta:marc-bd245.jsonld", "marc-bd245"),
    ],
)
def test_an_identifier_of_one_element_gives_only_that(names, text, only):
    assert names(text) == [only]


def test_a_name_that_is_also_a_citation_gives_both(names):
    assert {"marc-bdleader", "marcxml-leader"} <= set(names("leader"))


def test_a_page_without_an_anchor_gives_all_that_it_documents(names):
    assert {"marc-bd210", "marc-bd245"} <= set(names(FINNISH_PAGE))


@pytest.mark.parametrize(
    "text",
    [
        *("", "245$y$w", "2450", "245 title", "nope:title", "bf:titleInfo", "urn:meta:marc-bd2"),
        *(f"{FINNISH_PAGE}#999", "https://www.loc.gov/", "http://[", "Title Statement"),
        *("foo/title", "titleInfo/nope", "rdam:nope.en", "example.org/title", "unimarc 245"),
    ],
)
def test_nothing_is_guessed(names, text):
    assert [name for name in names(text) if name.startswith(("marc-", "bf", "dc", "mods"))] == []


def test_every_kind_of_link_identifier_and_notation_leads_back_to_its_element(snapshot):
    tried = 0
    for element in list(snapshot.elements())[::23]:
        notation = full_notation(lineage_of(element.urn, snapshot.element))
        urls = [*element.same_as, *element.narrower_matches[:1], *(x.url for x in element.links)]
        for text in (*urls, *([notation] if len(element.notation) > 2 or element.parent else [])):
            assert element.urn in [match.urn for match in lookup(snapshot, text)], text
            tried += 1
    assert tried > 2000


def test_a_match_says_where_it_belongs_in_the_readers_language(snapshot):
    assert lookup(snapshot, "008/35-37", language="fi-FI, en;q=0.5")[0] == Match(
        urn="urn:meta:marc-bd008-35-37",
        label="Kieli",
        language="fi",
        format="marc",
        notation="008/35-37",
        context=f"Bibliographic, 008 {snapshot.element('urn:meta:marc-bd008').labels['fi']}",
        deprecated=False,
    )


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("//*[@tag='245']/*[@code='a']", "marc-bd245-a"),
        *[
            (text, "mods-title")
            for text in ("titleInfo / title", "titleInfo > title", "titleInfo/title/")
        ],
        ("(//mods:title)[1]", "mods-title"),
        ("//mods:identifier[@type='a]b']", "mods-identifier"),
        ("dc_date_issued", "dc:terms-issued"),
        ("dcterms:title @fi ^^literal", "dc:terms-title"),
        ("rdaa:placeGoverned.en", "rda:a-P50425"),
    ],
)
def test_paths_and_names_as_manuals_and_other_programs_write_them(names, text, first):
    assert names(text)[0] == first


def test_every_lexical_alias_of_rda_gives_an_element_that_has_it(names, shared):
    bearers = {}
    for path in (shared / "sources" / "rdf" / "RDA" / "csv").glob("rda?.csv"):
        with path.open(encoding="utf-8-sig", newline="") as file:
            for row in csv.DictReader(file):
                name = "rda:" + row["*uri"].removeprefix("rda").replace(":", "-")
                bearers.setdefault(row["lexicalAlias_en"], []).append([name])
    bearers.pop("", None)
    assert len(bearers) > 4000
    assert {alias: own for alias, own in bearers.items() if names(alias)[:1] not in own} == {}
