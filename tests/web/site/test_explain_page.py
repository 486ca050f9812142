from io import BytesIO

import pytest

from urnmeta.settings import Settings
from urnmeta.web.app import create_app


def rows(page, table=0):
    body = page.find_class("record")[table].find("tbody")
    return [[" ".join(cell.text_content().split()) for cell in row] for row in body]


def marcxml(*titles):
    field = '<datafield tag="245" ind1="0" ind2="0"><subfield code="a">{}</subfield></datafield>'
    records = "".join(f"<record>{field.format(title)}</record>" for title in titles)
    return f'<collection xmlns="http://www.loc.gov/MARC21/slim">{records}</collection>'


def test_the_example_is_explained_in_the_readers_language(browse):
    href = browse("/explain?lang=fi").xpath("//main//a[contains(@href, 'example')]/@href")[0]
    page = browse(href)
    assert ["$a", "Päänimeke", "Trollvinter /", "urn:meta:marc-bd245-a"] in rows(page)
    assert "kansalliskirjasto.fi" in page.xpath("//a[.='Päänimeke']/@href")[0]


def test_a_coded_value_is_spelled_out_and_states_its_language(browse):
    page = browse("/explain?lang=fi", data={"record": "100 1# $a Jansson, Tove"})
    (meaning,) = page.xpath("//td[@class='content']/span/bdi")
    assert (meaning.text, meaning.get("lang")) == ("Nimen osien järjestys käänteinen", "fi")


def test_withdrawn_local_and_unknown_elements_are_flagged(browse):
    page = browse("/explain", data={"record": "440 #0 $a Series\n288 ## $a ?\n952 ## $a Shelf"})
    meanings = {name: meaning for name, meaning, *_ in rows(page)}
    assert "Withdrawn" in meanings["440"]
    assert (meanings["288"], meanings["952"]) == ("Not in the registry", "Local")


def test_the_chosen_marc_format_is_used_and_stays_chosen(browse):
    page = browse("/explain", data={"record": "200 1# $a Titre", "format": "unimarc"})
    assert "/about/urn:meta:unimarc-bd200-a" in page.xpath("//table//a/@href")
    assert page.xpath("//option[@selected]/@value") == ["unimarc"]


def test_a_file_of_many_records_shows_the_first_and_counts_over_all(browse):
    upload = BytesIO(marcxml("One", "Two", "Three").encode()), "records.xml"
    page = browse("/explain", data={"record": "left over from before", "file": upload})
    assert [row[2] for row in rows(page) if row[0] == "$a"] == ["One"]
    assert ["245 $a", "3"] in [row[::2] for row in rows(page, 1)]


def test_pasted_xml_is_read_as_text_whatever_encoding_it_declares(browse):
    record = '<?xml version="1.0" encoding="ISO-8859-1"?>' + marcxml("Åland")
    assert "Åland" in [row[2] for row in rows(browse("/explain", data={"record": record}))]


def test_a_very_long_record_says_that_it_is_cut(browse):
    notes = "<note>x</note>" * 2100
    record = f'<mods xmlns="http://www.loc.gov/mods/v3">{notes}</mods>'
    page = browse("/explain", data={"record": record})
    assert len(rows(page)) == 2000
    assert "Only the first 2,000 lines are shown" in page.text_content()
    assert ["note", "2,100"] in [row[::2] for row in rows(page, 1)]


@pytest.mark.parametrize("text", ["Dear Sir, this is a letter.", " "])
def test_what_is_not_a_record_is_refused_and_stays_in_the_form(browse, text):
    page = browse("/explain", 400, data={"record": text})
    assert page.get_element_by_id("result").get("role") == "alert"
    assert page.get_element_by_id("record").text.endswith(text)


@pytest.mark.parametrize("size", [1500, 50_000])
def test_a_record_over_the_limit_is_refused_by_name(size):
    client = create_app(Settings(max_upload_bytes=1000)).test_client()
    response = client.post("/explain", data={"record": "245 10 $a " + "x" * size})
    assert response.status_code == 413
    assert "max_upload_bytes" in response.text


def test_no_cache_may_keep_a_record(client):
    response = client.post("/explain", data={"record": "245 10 $a Private"})
    assert (response.status_code, response.headers["Cache-Control"]) == (200, "no-store")
