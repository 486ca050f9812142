import pytest
from rdflib import Graph
from rdflib.compare import isomorphic

from urnmeta.core.model import Relation

FIELD = "urn:meta:marc-bd245"


def words(node):
    return " ".join(node.text_content().split())


def under(page, heading):
    return page.xpath(f"//h2[.='{heading}']/following-sibling::*[1]")[0]


def test_a_marc_field_reads_like_its_entry_in_the_manual(browse):
    page = browse(f"/about/{FIELD}")
    assert words(page.find(".//h1")) == "245 Title Statement"
    assert words(under(page, "Indicators")[0]).startswith("ind1 Title added entry 0 No added entry")
    subfields = [words(line) for line in under(page, "Subfields")]
    assert subfields[0] == "$a Title NR"
    assert subfields[-1] == "$8 Field link and sequence number R"


def test_material_blocks_stand_apart_from_the_common_positions(browse):
    page = browse("/about/urn:meta:marc-bd008")
    assert words(under(page, "Positions by material")[0]) == "008b Books"
    assert "Books" not in words(under(page, "Character positions"))


@pytest.mark.parametrize(
    ("name", "notation", "trail"),
    [
        ("marc-bd245-a", "245 $a", ["marc-bd245"]),
        ("marc-bdleader-06", "LDR/06", ["marc-bdleader"]),
        ("marc-bd008b-22", "008b/22", ["marc-bd008", "marc-bd008b"]),
    ],
)
def test_a_part_is_named_in_full_and_leads_up_to_its_field(browse, name, notation, trail):
    page = browse(f"/about/urn:meta:{name}")
    assert page.xpath("//h1/code/text()") == [notation]
    assert page.xpath("//nav[@class='trail']//a/@href")[2:] == [
        f"/about/urn:meta:{each}" for each in trail
    ]


def test_every_documentation_page_is_linked_and_the_readers_own_comes_first(browse, snapshot):
    page, links = browse(f"/about/{FIELD}", language="fi"), snapshot.links(FIELD)
    shown = page.xpath("//main//a[@hreflang]/@href")
    assert set(shown) == {link.url for link in links}
    assert shown[0] == next(link.url for link in links if link.language == "fi")


def test_a_withdrawn_element_links_to_its_successor(browse, snapshot):
    element = next(each for each in snapshot.elements() if each.deprecated and each.replaced_by)
    notice = browse(f"/about/{element.urn}").find_class("notice")[0]
    assert "withdrawn" in words(notice)
    assert notice.xpath(".//a/@href") == [f"/about/{urn}" for urn in element.replaced_by]


def test_a_mapping_shows_from_both_ends_with_its_publisher(browse, snapshot):
    mappings = snapshot.element("urn:meta:rda:m-P30156").mappings
    mapping = next(each for each in mappings if each.relation == Relation.ENCODED_IN)
    for here, there, heading in [
        (mapping.subject, mapping.object, "Can be recorded in"),
        (mapping.object, mapping.subject, "Can record"),
    ]:
        page = browse(f"/about/{here}")
        assert any(f"{heading} · {mapping.publisher}" in words(each) for each in page.iter("h3"))
        assert f"/about/{there}" in page.xpath("//ul[contains(@class, 'entries')]//a/@href")


def test_none_of_very_many_mappings_is_left_out(browse, snapshot):
    urn = "urn:meta:marc-bd500-a"
    subjects = {f"/about/{mapping.subject}" for mapping in snapshot.mappings_into(urn)}
    assert len(subjects) > 50
    links = browse(f"/about/{urn}").xpath("//a/@href")
    assert len(subjects & set(links)) < 300
    more = next(link for link in links if "mappings=all" in link)
    assert subjects <= set(browse(more.partition("#")[0]).xpath("//a/@href"))


def test_an_xml_element_shows_what_it_holds_and_where_it_occurs(browse):
    page = browse("/about/urn:meta:mods-titleInfo")
    assert "subTitle" in words(under(page, "May contain"))
    assert "relatedItem" in words(under(page, "May occur in"))


def test_every_label_states_its_language_and_direction(browse, snapshot):
    urn = "urn:meta:rda:m-P30156"
    labels = browse(f"/about/{urn}").xpath("//table//bdi")
    assert {label.get("lang"): label.text for label in labels} == snapshot.element(urn).labels
    assert [label.get("lang") for label in labels if label.get("dir") != "ltr"] == ["ar"]


def test_the_embedded_json_ld_is_the_elements_description(browse, client):
    embedded = browse(f"/about/{FIELD}").xpath("//script[@type='application/ld+json']")[0].text
    turtle = client.get(f"/data/{FIELD}.ttl").text
    assert isomorphic(Graph().parse(data=embedded, format="json-ld"), Graph().parse(data=turtle))


@pytest.mark.parametrize("spelling", ["URN:META:MARC-BD245", "urn%3Ameta%3Amarc-bd245"])
def test_other_spellings_show_the_canonical_urn(browse, spelling):
    page = browse(f"/about/{spelling}")
    assert page.get_element_by_id("urn").text == FIELD
    assert page.get_element_by_id("link").text == f"http://localhost/{FIELD}"


def test_an_rdf_client_is_sent_on_to_the_data(client):
    response = client.get(f"/about/{FIELD}", headers={"Accept": "text/turtle"})
    assert (response.status_code, response.location) == (303, f"http://localhost/data/{FIELD}.ttl")


def test_a_bare_prefix_leads_to_its_format(client):
    assert client.get("/about/urn:meta:dc:terms?lang=fi").location == "/formats/dc?lang=fi"


def listed(page, heading):
    links = page.xpath("//h3[normalize-space(text())=$h]/following::ul[1]//a/@href", h=heading)
    return [href.removeprefix("/about/urn:meta:") for href in links]


def test_the_hierarchy_is_shown_in_both_directions(browse):
    page = browse("/about/urn:meta:bf-KeyTitle")
    assert listed(page, "Subclass of") == ["bf-VariantTitle"]
    assert listed(page, "Further up") == ["bf-Title"]
    page = browse("/about/urn:meta:bf-Title")
    assert "bf-VariantTitle" in listed(page, "Has subclasses")
    assert "bf-mainTitle" in listed(page, "Domain of")
    assert listed(browse("/about/urn:meta:bf-hasInstance"), "Inverse") == ["bf-instanceOf"]


def test_a_suggested_range_is_no_range_and_nothing_is_listed_twice(browse):
    page = browse("/about/urn:meta:dc:terms-creator")
    assert (listed(page, "Range includes"), listed(page, "Range")) == (["dc:terms-Agent"], [])
    assert listed(page, "Subproperty of") == ["dc:elements1.1-creator", "dc:terms-contributor"]


def test_a_communitys_label_is_marked_with_its_source_and_licence(browse):
    page = browse("/about/urn:meta:marc-bd245?lang=de")
    assert "Koha" in page.find_class("head")[0].text_content()
    assert "GPL" in page.xpath("string(//td[bdi/@lang='de'])")
    assert "community" not in page.xpath("string(//td[bdi/@lang='en'])")
    assert page.xpath("//ul[contains(@class, 'manual')]//abbr[.='†']")


@pytest.mark.parametrize(("language", "marked"), [("de", True), ("en", False)])
@pytest.mark.parametrize(
    "path", ["/explain?example=1", "/reconcile/preview?id=urn:meta:marc-bd245"]
)
def test_other_pages_mark_a_communitys_label_too(client, path, language, marked):
    page = client.get(f"{path}&lang={language}", headers={"Accept": "text/html"}).text
    assert ("†</abbr>" in page) == marked
