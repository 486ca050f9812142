"""`/reconcile`, as a client of the Reconciliation Service API 0.2 uses it."""

import json

import pytest
from jsonschema import Draft7Validator
from referencing import Registry as Schemas
from referencing.jsonschema import DRAFT7

from urnmeta import Registry

TITLE = "urn:meta:marc-bd245-a"
EXTENSION = {
    "ids": [TITLE, "urn:meta:marc-bd999999", "not a URN"],
    "properties": [
        {"id": "label", "settings": {"lang": "fi"}},
        *({"id": name} for name in ("notation", "documentation", "to:mods")),
    ],
}


@pytest.fixture
def post(client):
    return lambda **fields: client.post(
        "/reconcile", data={name: json.dumps(value) for name, value in fields.items()}
    )


@pytest.fixture
def candidates(post):
    return lambda **query: post(queries={"q0": query}).json["q0"]["result"]


@pytest.fixture(scope="module")
def specification(shared):
    return shared / "conformance" / "reconciliation-0.2"


@pytest.fixture(scope="module")
def validate(specification):
    paths = (specification / "schemas").glob("*.json")
    schemas = {path.stem: json.loads(path.read_bytes()) for path in paths}
    known = Schemas().with_resources(
        (x["$id"], DRAFT7.create_resource(x)) for x in schemas.values()
    )
    return lambda name, answer: Draft7Validator(schemas[name], registry=known).validate(answer)


@pytest.mark.parametrize(
    ("schema", "path", "parameters", "member"),
    [
        ("manifest", "", {}, "defaultTypes"),
        ("reconciliation-result-batch", "", {"queries": '{"q": {"query": "title"}}'}, "q"),
        ("data-extension-response", "", {"extend": json.dumps(EXTENSION)}, "rows"),
        ("data-extension-property-proposal", "/properties", {"type": "marc"}, "properties"),
        ("suggest-entities-response", "/suggest/entity", {"prefix": "tit"}, "result"),
        ("suggest-types-response", "/suggest/type", {"prefix": "dub"}, "result"),
        ("suggest-properties-response", "/suggest/property", {"prefix": "mods"}, "result"),
    ],
)
def test_each_answer_follows_its_schema(client, validate, schema, path, parameters, member):
    answer = client.get(f"/reconcile{path}", query_string=parameters).json
    assert answer[member]
    validate(schema, answer)


def test_the_specifications_own_batches_are_answered(post, specification, validate):
    paths = list((specification / "examples" / "reconciliation-query-batch" / "valid").iterdir())
    assert paths
    for queries in (json.loads(path.read_bytes()) for path in paths):
        answer = post(queries=queries).json
        assert set(answer) == set(queries)
        validate("reconciliation-result-batch", answer)


@pytest.mark.parametrize(
    ("text", "type", "certain"),
    [
        ("dc.title[en_US]", None, "dc:elements1.1-title"),
        ("scientificName", "dw", "dw-scientificName"),
        ("Vernacular Name", "dw", "dw-vernacularName"),
        ("bib 245$a", "marc", "marc-bd245-a"),
        ("650 $a", "unimarc", None),
        ("264", "marc", "marc-bd264"),
        (21, "ukmarc", "ukmarc-bd021"),
        ("100", "marc", None),
        ("title", None, None),
        ("title", "dc", None),
        ("common name", "dw", None),
        ("vernaculr name", "dw", None),
        ("publisher", "marc", None),
        ("", None, None),
    ],
)
def test_only_a_certain_candidate_is_a_match(candidates, text, type, certain):
    found = candidates(query=text, type=type)
    assert [each["id"] for each in found if each["match"]] == [f"urn:meta:{certain}"] * bool(
        certain
    )


def test_a_limit_of_one_makes_no_candidate_certain(candidates):
    assert [each["match"] for each in candidates(query="title", limit=1)] == [False]


def test_scores_never_rise(candidates):
    scores = [each["score"] for each in candidates(query="edition", limit=25)]
    assert scores == sorted(scores, reverse=True)
    assert len(set(scores)) > 1


@pytest.mark.parametrize(
    ("narrowing", "codes"),
    [
        ({"type": ["mods", "dc"], "limit": 20}, {"mods", "dc"}),
        ({"properties": [{"pid": "format", "v": "Dublin Core"}]}, {"dc"}),
        ({"type": "Q5"}, set()),
        ({"type": ["mods", "dc"], "type_strict": "all"}, set()),
    ],
)
def test_types_and_the_property_format_narrow_the_candidates(candidates, narrowing, codes):
    assert {each["type"][0]["id"] for each in candidates(query="title", **narrowing)} == codes


def test_extension_gives_a_label_a_page_and_targets(post, snapshot):
    rows = post(extend=EXTENSION).json["rows"]
    assert rows[TITLE]["label"] == [{"str": snapshot.element(TITLE).labels["fi"]}]
    assert rows[TITLE]["notation"] == [{"str": "245 $a"}]
    assert rows[TITLE]["documentation"][0]["str"].endswith("/bd245.html")
    assert "urn:meta:mods-title" in [each["id"] for each in rows[TITLE]["to:mods"]]
    assert not any(rows["not a URN"].values())


def test_suggestions_go_on_from_the_cursor(client):
    first, later = (
        client.get(f"/reconcile/suggest/entity?prefix=tit&cursor={at}").json["result"]
        for at in (0, 4)
    )
    assert first[4:] == later[:6]


def test_the_manifests_addresses_work_and_its_preview_may_be_framed(client):
    manifest = client.get("/reconcile?lang=fi").json
    view, preview = (
        client.get(manifest[key]["url"].replace("{{id}}", TITLE)) for key in ("view", "preview")
    )
    assert (view.status_code, view.headers["X-Frame-Options"]) == (200, "DENY")
    assert "X-Frame-Options" not in preview.headers
    assert "frame-ancestors" not in preview.headers["Content-Security-Policy"]
    assert "vastuullisuusmerkintö" in preview.text


@pytest.mark.parametrize(
    ("form", "status", "cause"),
    [
        ({}, 400, "`queries` or `extend`"),
        ({"queries": "{"}, 400, "not valid JSON"),
        ({"queries": "[" * 9000}, 400, "not valid JSON"),
        ({"queries": "[]"}, 400, "must be an object"),
        ({"queries": '{"a": {}}'}, 400, "needs the member `query`"),
        ({"queries": '{"a": {"query": "x", "limit": NaN}}'}, 400, "`limit`"),
        ({"queries": '{"a": {"query": "x", "type": [1]}}'}, 400, "A type must be"),
        ({"queries": json.dumps({n: {"query": "x"} for n in range(51)})}, 413, "at most 50"),
        ({"queries": "x" * 70_000}, 413, "65536 bytes"),
        ({"extend": '{"ids": [], "properties": [{"id": "x"}]}'}, 400, "no property 'x'"),
        ({"extend": json.dumps({"ids": ["x"] * 501, "properties": []})}, 413, "at most 500"),
    ],
)
def test_a_bad_batch_is_refused_with_its_cause(client, form, status, cause):
    response = client.post("/reconcile", data=form)
    assert response.status_code == status
    assert cause in response.json["detail"]


def test_the_library_gives_what_the_route_does(post):
    queries = {"a": {"query": "author", "type": "dc"}}
    assert Registry().reconcile(queries) == post(queries=queries).json


def test_a_heading_with_a_slash_is_not_matched_as_a_path(candidates):
    assert not any(each["match"] for each in candidates(query="Place/Date", type="mods"))
    assert candidates(query="titleInfo/title", type="mods")[0]["match"]


@pytest.mark.parametrize("cell", [20, 20.0, "20.0", "20 "])
def test_a_tag_that_a_spreadsheet_took_for_a_number_is_still_a_tag(candidates, cell):
    assert candidates(query=cell, limit=None)[0]["id"] == "urn:meta:marc-bd020"


def test_the_address_may_end_in_a_slash(client):
    assert client.get("/reconcile/").json == client.get("/reconcile").json


@pytest.mark.parametrize("path", ["/reconcile?", "/reconcile/suggest/entity?prefix=tit&"])
def test_jsonp_wraps_the_answer_in_a_call_and_takes_only_a_name(client, path):
    response = client.get(f"{path}callback=jQuery1_2")
    assert response.mimetype == "text/javascript"
    assert response.text == f"/**/jQuery1_2({client.get(path).text});"
    assert client.get(f"{path}callback=f(1)").status_code == 400
