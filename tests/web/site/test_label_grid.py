import lxml.html


def test_the_formats_page_draws_official_and_community_labels_by_language(client):
    page = lxml.html.fromstring(client.get("/formats", headers={"Accept": "text/html"}).text)
    [grid] = page.find_class("label-grid")
    column = grid.xpath("thead//a/text()").index("marc")

    def bars(language):
        cell = grid.xpath("tbody/tr[th = $language]/td", language=language)[column]
        return {r.get("class") for r in cell.iter("rect") if float(r.get("width"))} - {"track"}

    assert bars("English") == {"labels"}
    assert bars("French") == {"labels", "community"}
    assert bars("German") == {"community"}
    assert bars("Danish") == set()
    assert "Koha community · GPL 3" in page.text_content()
