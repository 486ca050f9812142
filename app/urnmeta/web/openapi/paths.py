"""Every route, by the group under which tools list it. A test holds this to the URL map."""

from urnmeta.core.media import HTML, JSON, JSON_LD, RDF_MEDIA, TURTLE
from urnmeta.core.model import VIEWS
from urnmeta.services.explain.marc.scheme import MARC_FORMATS
from urnmeta.services.find.search import MAX_LIMIT
from urnmeta.services.sparql.query import SPREADSHEET, TABLE_MEDIA
from urnmeta.web.answers import OFFERS
from urnmeta.web.openapi.crosswalks import CROSSWALKS, TARGET
from urnmeta.web.openapi.operation import content, in_path, in_query, operation
from urnmeta.web.openapi.reconcile import RECONCILIATION
from urnmeta.web.openapi.schemas import TEXT, Json, list_of, record


def _like(*examples: str) -> Json:
    return TEXT | {"examples": list(examples)}


_URN = in_path(
    "urn",
    "A URN:META. Its colons may be percent-encoded.",
    _like("urn:meta:marc-bd245", "urn:meta:dc:terms-title")
    | {"pattern": "^[Uu][Rr][Nn]:[Mm][Ee][Tt][Aa]:"},
)
_CODE = in_path("code", "A format code.", _like("mods"))
_EXTENSION = in_path("extension", "The syntax.", {"enum": [m.extension for m in RDF_MEDIA]})
_LANG = in_query("lang", "A BCP 47 tag, which overrides Accept-Language.", _like("fi"))
_SEARCH = [
    in_query("q", "A label, a notation, or whatever lookup takes.", _like("245$a", "title")),
    in_query("format", "Only elements of the format with this code.", _like("marc")),
    in_query("offset", "How many results to pass over.", {"type": "integer", "minimum": 0}),
    _LANG,
]
_FROM_ONE = {"type": "integer", "minimum": 1}
_LIMIT = in_query("limit", "The most results to give.", _FROM_ONE | {"maximum": MAX_LIMIT})
_MARC_FORMAT = {"enum": list(MARC_FORMATS)}
_RECORD = _like("245 10 $a Trollvinter / $c Tove Jansson.")
_FILE = TEXT | {"format": "binary"}
_QUERY = _like("SELECT ?label { <urn:meta:marc-bd245> rdfs:label ?label }")
_QUERY_OPTIONS = [
    in_query("default-graph-uri", "Graphs that replace FROM.", list_of(TEXT)),
    in_query("named-graph-uri", "Graphs that replace FROM NAMED.", list_of(TEXT)),
    in_query(
        "format",
        "The result's format, for clients that cannot set Accept.",
        _like(*(media.name for media in (*TABLE_MEDIA, SPREADSHEET, *RDF_MEDIA))),
    ),
]
_PAGE = content(HTML)
_RDF_OR_TEXT = content(*RDF_MEDIA, "text/plain")
_RESULTS = content(*TABLE_MEDIA, *RDF_MEDIA, HTML)
_BAD_URN = (400, 404, 414)
_ENCODING = _like("windows-1251")
_BAD_QUERY = (400, 406, 413, 422, 503)
_BAD_UPLOAD = (400, 404, 413, 422, 503)
_FILE_STATUSES = (206, 304, 416)

_RESOLUTION = {
    "GET /{urn}": operation(
        "resolve",
        "An element: its documentation in the reader's language, or its description, by Accept.",
        content(*(media for media in OFFERS if media is not HTML)),
        (303, 304, 307, 406, *_BAD_URN),
        [_URN, _LANG, in_query("view", "How much the page should say.", {"enum": list(VIEWS)})],
    ),
    "GET /data/{urn}.{extension}": operation(
        "describe",
        "An element's description in one RDF syntax.",
        content(*RDF_MEDIA),
        (304, *_BAD_URN),
        [_URN, _EXTENSION],
    ),
    "GET /api/elements/{urn}": operation(
        "outline",
        "An element with its coded values and all its parts, in the reader's language.",
        content(json="Outline"),
        (304, *_BAD_URN),
        [_URN, _LANG],
    ),
    "GET /formats": operation(
        "listFormats",
        "The format codes, with their agencies and resolvers.",
        content(HTML, *RDF_MEDIA, json="Formats"),
        (304, 406),
        [_LANG],
    ),
    "GET /formats/{code}": operation(
        "getFormat",
        "One format, with its sources and gaps.",
        content(HTML, *RDF_MEDIA, json="Format"),
        (304, 404, 406),
        [
            _CODE,
            _LANG,
            in_query("section", "In HTML, the sub-namespace or MARC record type to list."),
            in_query("page", "In HTML, the page of elements.", _FROM_ONE),
        ],
    ),
}

_FINDING = {
    "GET /api/search": operation(
        "search",
        "Elements by label, notation or everyday word, best first.",
        content(json="SearchPage"),
        (304, 400, 404),
        [*_SEARCH, _LIMIT],
    ),
    "GET /api/lookup": operation(
        "lookup",
        "The elements that another identifier stands for, best first.",
        content(json="Matches"),
        (304, 400, 404),
        [in_query("id", "A URL, a prefixed name, an XPath or a MARC tag.", _like("LDR/06")), _LANG],
    ),
    "POST /api/explain": operation(
        "explain",
        "Every element in a file of records, named and linked.",
        content(json="Explanation"),
        _BAD_UPLOAD,
        [
            _LANG,
            in_query("format", "Which MARC the file is in.", _MARC_FORMAT),
            in_query("encoding", "Of a file that is not Unicode.", _ENCODING),
            in_query("to", "Add a report of what converting to this format would lose.", TARGET),
        ],
        {
            "application/octet-stream": {"schema": _FILE},
            "text/plain": {"schema": _RECORD},
            "multipart/form-data": {"schema": record({"file": _FILE})},
        },
    ),
    "GET /sparql": operation(
        "query",
        "The result of a SPARQL query; without one, the service description or the query page.",
        _RESULTS,
        (304, *_BAD_QUERY),
        [in_query("query", "A SPARQL 1.1 query.", _QUERY), *_QUERY_OPTIONS],
    ),
    "POST /sparql": operation(
        "queryByPost",
        "The result of a SPARQL query. Updates are refused.",
        _RESULTS,
        (415, *_BAD_QUERY),
        _QUERY_OPTIONS,
        {
            "application/x-www-form-urlencoded": {"schema": record({"query": _QUERY})},
            "application/sparql-query": {"schema": _QUERY},
        },
    ),
}

_DATA = {
    "GET /vocab": operation("vocabulary", "The ontology.", content(*RDF_MEDIA, HTML), (304, 406)),
    "GET /vocab.{extension}": operation(
        "vocabularyFile",
        "The ontology in one syntax.",
        content(*RDF_MEDIA),
        (304, 404),
        [_EXTENSION],
    ),
    "GET /shapes": operation("shapes", "The SHACL shapes.", _RDF_OR_TEXT, (304, 406)),
    "GET /context.jsonld": operation("context", "The JSON-LD context.", content(JSON_LD), [304]),
    "GET /.well-known/void": operation("void", "The dataset in VoID.", _RDF_OR_TEXT, (304, 406)),
    "GET /dump/{code}.ttl": operation(
        "dumpFormat", "One format's graph.", content(TURTLE), (404, *_FILE_STATUSES), [_CODE]
    ),
    "GET /dump/{code}.csv": operation(
        "dumpTable",
        "One format for a spreadsheet.",
        content("text/csv"),
        (304, 404),
        [_CODE, _LANG],
    ),
    "GET /dump/{code}.avram.json": operation(
        "dumpAvram",
        "One type of record of a MARC-like format, as an Avram schema.",
        content(JSON),
        (304, 404),
        [_CODE | {"schema": _like("ukmarc")}, in_query("type", "Of record.", _like("bd")), _LANG],
    ),
    "GET /dump/all.nq.gz": operation(
        "dumpAll", "All graphs as gzipped N-Quads.", content("application/gzip"), _FILE_STATUSES
    ),
}


def _coined(name: str, what: str, /, **examples: str) -> Json:
    parameters = [in_path(key, "As in the IRI.", _like(text)) for key, text in examples.items()]
    summary = f"{what}, at the path of its IRI. A browser is sent on to a page."
    return operation(name, summary, content(*RDF_MEDIA), (303, 304, 404, 406), parameters)


_COINED = {
    "GET /format/{prefix}": _coined("format", "A format or sub-namespace", prefix="dc:terms"),
    "GET /format/{prefix}/source/{id}": _coined("source", "A source", prefix="bf", id="bflc"),
    "GET /format/{prefix}/links/{id}": _coined(
        "linkFamily", "A family of links", prefix="bf", id="bflc-classes"
    ),
    "GET /crosswalk/{id}": _coined("crosswalkGraph", "A crosswalk", id="dc-mods"),
    "GET /crosswalk/{id}/{rule}": _coined("rule", "A crosswalk's rule", id="dc-mods", rule="0"),
    "GET /value/{name}": _coined("value", "A coded value", name="marc-bd245-ind1/code-0"),
    "GET /mappings/{code}/{relation}/{target}": _coined(
        "linkset", "A linkset", code="dc", relation="subPropertyOf", target="dc"
    ),
}

_PAGES = {
    "GET /": operation("homePage", "The home page.", _PAGE, [304], [_LANG]),
    "GET /search": operation("searchPage", "The search page.", _PAGE, (304, 400, 404), _SEARCH),
    "GET /about/{urn}": operation(
        "elementPage",
        "An element's page. A client that prefers RDF is sent on to the data.",
        _PAGE,
        (303, 304, *_BAD_URN),
        [_URN, _LANG, in_query("mappings", "With `all`, even the longest lists are shown.")],
    ),
    "GET /explain": operation(
        "explainPage",
        "The form for a record.",
        _PAGE,
        [304],
        [_LANG, in_query("example", "If present, a sample record is explained.")],
    ),
    "POST /explain": operation(
        "explainedPage",
        "A pasted or uploaded record, annotated.",
        _PAGE,
        _BAD_UPLOAD,
        [_LANG],
        {
            "multipart/form-data": {
                "schema": record(
                    {},
                    {
                        "record": _RECORD,
                        "file": _FILE,
                        "format": _MARC_FORMAT,
                        "encoding": _ENCODING,
                        "to": TARGET,
                    },
                )
            }
        },
    ),
    "GET /static/{name}": operation(
        "staticFile",
        "A style sheet, script or icon of the site.",
        content("text/css", "text/javascript", "image/svg+xml"),
        (404, *_FILE_STATUSES),
        [in_path("name", "The file's name.", _like("site.css", "site.js", "icon.svg"))],
    ),
    "GET /robots.txt": operation("robots", "Rules for crawlers.", content("text/plain"), [304]),
}

_OPERATIONS = {
    "GET /healthz": operation("health", "The state of the service.", content(json="Health")),
    "GET /readyz": operation("ready", "Whether everything is compiled.", content(JSON), [503]),
    "GET /metrics": operation("metrics", "Counters for Prometheus.", content("text/plain")),
    "GET /openapi.json": operation("openapi", "This document.", content(JSON), [304]),
}

GROUPS = {
    "Resolution": _RESOLUTION,
    "Search and query": _FINDING,
    "Reconciliation": RECONCILIATION,
    "Crosswalks": CROSSWALKS,
    "Model and bulk data": _DATA,
    "The registry's own IRIs": _COINED,
    "Pages": _PAGES,
    "Operations": _OPERATIONS,
}
