from urllib.parse import urlencode

from urnmeta.services.sparql.examples import EXAMPLES


def asking(query):
    return "/sparql?" + urlencode({"query": query})


def test_each_documented_example_is_a_link_that_runs_it(browse):
    links = browse("/sparql").find_class("facts")[0].findall(".//a")
    assert [link.text for link in links] == [example.title for example in EXAMPLES]
    page = browse(links[0].get("href"))
    assert page.get_element_by_id("query").text.strip() == EXAMPLES[0].text.strip()
    assert page.xpath("//table[@class='answers']/tbody/tr")


def test_only_iris_that_lead_somewhere_become_links(browse):
    iris = (
        "<urn:meta:marc-bd245> um:Element <https://w3id.org/urnmeta/format/dc> "
        "<https://example.org/> <urn:meta:marc-bd999x> <javascript:alert(1)> <urn:isbn:1>"
    )
    table = browse(asking(f"SELECT ?x {{ VALUES ?x {{ {iris} }} }}")).find_class("answers")[0]
    assert len(table.findall(".//td")) == 7
    assert table.xpath(".//a/@href") == [
        "/about/urn:meta:marc-bd245",
        "/vocab#Element",
        "/formats/dc",
        "https://example.org/",
    ]


def test_a_long_result_says_how_much_of_it_is_shown(browse):
    page = browse(asking("SELECT ?e { ?e a um:Element } LIMIT 1234"))
    assert len(page.xpath("//table[@class='answers']/tbody/tr")) == 1000
    summary = " ".join(page.find_class("summary")[0].text_content().split())
    assert summary.startswith("1,234 rows. The first 1,000 are shown")


def test_ask_and_describe_have_answers_and_downloads_of_their_own(browse):
    asked = browse(asking("ASK { <urn:meta:marc-bd245> a um:Subfield }"))
    assert asked.xpath("//div[@class='summary']//strong/text()") == ["No"]
    described = browse(asking("DESCRIBE <urn:meta:marc-bd245>"))
    assert "Title Statement" in described.find_class("listing")[0].text
    assert "are shown" not in described.text_content()
    assert "turtle" in described.xpath("//button[@name='format']/@value")


def test_a_syntax_error_is_shown_at_its_position(browse):
    page = browse(asking("SELECT * {\n  ?s ?p ?o .\n  ?s ?p }"), 400)
    assert page.get_element_by_id("result").find(".//strong").text.startswith("Line 3, column ")
    assert page.find_class("fault")[0].text_content().strip() == "?s ?p }"


def test_a_refused_query_stays_in_the_editor(browse):
    page = browse("/sparql", 400, data={"query": "DROP ALL"})
    assert "read-only" in page.get_element_by_id("result").text_content()
    assert page.get_element_by_id("query").text.strip() == "DROP ALL"


def test_a_query_too_long_for_an_address_is_downloaded_by_post(browse):
    page = browse("/sparql", data={"query": "ASK {}" + " " * 9000})
    assert page.xpath("//div[@class='summary']/form/@method") == ["post"]
    assert "Link to this query" not in page.text_content()


def test_a_table_has_a_download_for_spreadsheets_and_says_why(browse):
    page = browse(asking("SELECT ('=1+1' AS ?x) {}"))
    assert page.xpath("//button[@name='format']/@value")[-3:] == ["csv", "tsv", "spreadsheet"]
    assert "a spreadsheet would calculate" in page.text_content()
