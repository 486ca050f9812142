from html import escape

import pytest

from tests.support.records import (
    BASE,
    DC,
    METS,
    MODS,
    OAI,
    book,
    counts,
    explained,
    marcxml,
    node,
    nodes,
    unknown,
)
from urnmeta.errors import InvalidInput
from urnmeta.services.explain import tally

SRU = 'xmlns="http://www.loc.gov/zing/srw/"'


def mods(title, declaration=MODS):
    return f"<mods {declaration}><titleInfo><title>{title}</title></titleInfo></mods>"


def oai(*metadata):
    header = "<header><identifier>oai:x</identifier></header>"
    records = (
        f"<record>{header}{each and f'<metadata>{each}</metadata>'}</record>" for each in metadata
    )
    return f"<OAI-PMH {OAI}><ListRecords>\n" + "\n".join(records) + "</ListRecords></OAI-PMH>"


@pytest.mark.parametrize(
    ("namespace", "root", "name", "urn"),
    [
        ("http://www.loc.gov/mods/v3", "mods", "genre", "mods-genre"),
        ("http://www.loc.gov/mods/", "mods", "genre", "mods-genre"),
        ("https://www.loc.gov/mods/v3/", "mods", "genre", "mods-genre"),
        ("", "mods", "genre", "mods-genre"),
        ("http://purl.org/dc/elements/1.1/", "title", "date", "dc:elements1.1-date"),
        ("http://purl.org/dc/elements/1.0/", "Title", "Date", "dc:elements1.1-date"),
        ("http://purl.org/dc/terms/", "title", "issued", "dc:terms-issued"),
        ("urn:isbn:1-931666-22-9", "ead", "unittitle", "ead:2002-unittitle"),
        ("", "ead", "unittitle", "ead:2002-unittitle"),
        ("http://ead3.archivists.org/schema/", "ead", "unittitle", "ead:3-unittitle"),
        ("http://www.lido-schema.org", "lido", "titleSet", "lido-titleSet"),
        ("ddi:codebook:2_5", "codeBook", "titl", "ddi:codebook-titl"),
        ("http://www.icpsr.umich.edu/DDI", "codeBook", "titl", "ddi:codebook-titl"),
        ("ddi:reusable:3_2", "Citation", "Label", "ddi:lifecycle:reusable-Label"),
        ("http://www.loc.gov/premis/v3", "object", "size", "premis-size"),
        ("info:lc/xmlns/premis-v2", "object", "size", "premis-size"),
        ("http://www.loc.gov/standards/premis/v1", "object", "size", "premis-size"),
        ("http://www.loc.gov/mix/v20", "mix", "imageWidth", "mix-imageWidth"),
        ("http://www.loc.gov/mix/", "mix", "ImageWidth", "mix-imageWidth"),
        ("info:lc/xmlns/textMD-v3", "textMD", "charset", "textmd-charset"),
        ("", "textMD", "charset", "textmd-charset"),
        ("http://www.loc.gov/audioMD/", "AUDIOMD", "bitsPerSample", "audiomd-bitsPerSample"),
        ("http://www.loc.gov/videoMD/", "VIDEOMD", "frameRate", "videomd-frameRate"),
        ("http://rs.tdwg.org/dwc/terms/", "Taxon", "genus", "dw-genus"),
    ],
)
def test_the_namespace_picks_the_format(snapshot, namespace, root, name, urn):
    result = explained(snapshot, f'<{root} xmlns="{namespace}"><{name}> a\n b </{name}></{root}>')
    assert node(result, urn).value == "a b"
    assert (result.records, result.unknown) == (1, ())


def test_a_namesake_in_another_namespace_is_not_guessed(snapshot):
    text = f'<mods {MODS}><title xmlns="urn:x"/><title xmlns=""/><Genre/></mods>'
    assert unknown(explained(snapshot, text)) == {"title": 2, "Genre": 1}


def test_an_element_without_an_outside_page_links_to_ours(snapshot):
    result = explained(snapshot, '<size xmlns="http://www.loc.gov/premis/v3">1</size>')
    assert result.elements[0].documentation == f"{BASE}about/urn:meta:premis-size"


def test_attributes_and_mixed_text_are_shown(snapshot):
    result = explained(snapshot, '<ead><p id="x">One <emph>two</emph> three</p></ead>')
    paragraph = node(result, "ead:2002-p")
    assert (paragraph.value, paragraph.attributes) == ("One … three", {"id": "x"})


def test_oai_pmh_shows_its_first_record_that_was_not_deleted(snapshot):
    result = explained(snapshot, oai("", mods("First"), mods("Second")))
    assert [each.value for each in nodes(result.first_record) if each.name == "title"] == ["First"]
    assert (result.records, counts(result)["mods-title"], result.unknown) == (3, 2, ())
    assert {each.name: each.count for each in result.wrappers}["header"] == 3


def test_marc_without_a_namespace_is_found_inside_a_wrapper(snapshot):
    result = explained(snapshot, oai(*[marcxml([book()], "")] * 2))
    assert (result.records, counts(result)["marc-bd245"]) == (2, 2)
    assert result.format == "MARC 21 bibliographic in OAI-PMH"


@pytest.mark.parametrize("pack", [str, escape, "<![CDATA[{}]]>".format])
def test_sru_records_are_explained_however_they_are_packed(snapshot, pack):
    inner = (mods("One"), "<mods><title></mods>" if pack is not str else "&", mods("Three"))
    records = "".join(f"<record><recordData>{pack(each)}</recordData></record>" for each in inner)
    result = explained(
        snapshot,
        f"<searchRetrieveResponse {SRU}><records>{records}</records></searchRetrieveResponse>",
    )
    assert (result.records, counts(result)["mods-title"]) == (2, 2)
    assert [each.number for each in result.broken] == [2]
    assert node(result, "mods-title").value == "One"


def test_mets_sections_are_explained_each_in_its_own_format(snapshot):
    result = explained(snapshot, METS)
    assert [(s.mdtype, s.language, s.pid, s.formats) for s in result.sections] == [
        ("DC", "fi", "urn:example:1", ("dc",)),
        ("EN15744", None, None, ()),
        ("TEXTMD", None, None, ("textmd",)),
    ]
    assert [note for note in result.notes if "MDTYPE" in note] == [
        "The registry has no elements for the MDTYPE EN15744."
    ]
    assert unknown(result) == {"film": 1}


def test_onix_says_how_to_load_it(snapshot):
    text = '<ONIXMessage xmlns="http://ns.editeur.org/onix/3.0/reference"><Product/></ONIXMessage>'
    result = explained(snapshot, text)
    assert result.warnings == (snapshot.formats["onix"].notice,)
    assert unknown(result) == {"ONIXMessage": 1, "Product": 1}


def test_a_broken_first_record_gives_way_to_the_next(snapshot):
    result = explained(snapshot, oai(mods("A & B"), mods("Second"), mods("<b>"), mods("Last")))
    assert [(each.number, each.reason.split(":")[0]) for each in result.broken] == [
        (1, "the XML is not well-formed at line 2"),
        (3, "the XML is not well-formed at line 4"),
    ]
    assert [each.value for each in nodes(result.first_record) if each.name == "title"] == ["Second"]
    assert counts(result)["mods-title"] == 2


def test_a_file_that_was_cut_short_keeps_its_whole_records(snapshot):
    result = explained(snapshot, oai(mods("One"), mods("Two"))[:-70])
    assert (result.records, [each.number for each in result.broken]) == (1, [2])


def test_one_record_that_is_not_well_formed_is_refused_with_its_line(snapshot):
    with pytest.raises(InvalidInput, match="line 3: mismatched tag"):
        explained(snapshot, "\n\n" + mods("<b>"))


def test_documents_one_after_another_are_records(snapshot):
    result = explained(snapshot, f'<?xml version="1.0"?>\n{mods("A")}\n' * 300)
    assert (result.records, result.warnings) == (300, ())


def test_a_fragment_without_its_declarations_is_one_record(snapshot):
    result = explained(snapshot, "<dc:title>A</dc:title>\n<dc:creator>B</dc:creator>")
    assert [each.value for each in result.first_record] == ["A", "B"]
    assert (result.records, result.recognised) == (1, 1)


@pytest.mark.parametrize(
    ("declared", "actual"),
    [
        ("UTF-8", "utf-8-sig"),
        ("UTF-8", "utf-16"),
        ("UTF-16", "utf-8"),
        ("UTF-8", "cp1252"),
        ("ISO-8859-1", "latin-1"),
        ("ISO-8859-1", "utf-8"),
        ("macintosh", "mac-roman"),
        ("nonsense", "utf-8"),
    ],
)
def test_the_encoding_is_found_whatever_is_declared(snapshot, declared, actual):
    text = f'\n<?xml version="1.0" encoding="{declared}"?>{mods("Seitsemän")}'
    assert node(explained(snapshot, text.encode(actual)), "mods-title").value == "Seitsemän"


def test_entities_of_the_file_itself_and_of_html_are_expanded(snapshot):
    text = '<!DOCTYPE ead [<!ENTITY us "Our archive">]><ead><p>&us; &eacute; &odd;</p></ead>'
    result = explained(snapshot, text)
    assert node(result, "ead:2002-p").value == "Our archive é &odd;"
    assert result.warnings == ("The entity &odd; is not defined in the file itself.",)


def test_a_record_too_large_to_show_is_counted_whole_and_says_so(snapshot, monkeypatch):
    monkeypatch.setattr(tally, "MAX_SHOWN", 10)
    result = explained(snapshot, f"<d {DC}>{'<dc:date>1</dc:date> ' * 30}</d>")
    assert len(list(nodes(result.first_record))) == 10
    assert counts(result) == {"dc:elements1.1-date": 30}
    assert "first 10 elements" in result.warnings[0]
