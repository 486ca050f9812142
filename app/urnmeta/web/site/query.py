"""`/sparql` for browsers: an editor, the examples, and a result as a linked table."""

from typing import Any
from urllib.parse import urlencode

from flask.typing import ResponseReturnValue
from pyoxigraph import RdfFormat, parse

from urnmeta.errors import InvalidQuery, UrnmetaError
from urnmeta.registry.graph.terms import abbreviate
from urnmeta.services.sparql.examples import EXAMPLES
from urnmeta.services.sparql.prefixes import PREFIXES
from urnmeta.services.sparql.results import QueryResult, read_result
from urnmeta.web.problems import problem_of
from urnmeta.web.service import current_service, current_snapshot
from urnmeta.web.site.rendering import render
from urnmeta.web.sparql_request import request_parameters, requested_query

SHOWN_ROWS = 1000
# Servers and proxies refuse a longer query string, so a longer query is sent by POST.
LONGEST_ADDRESS = 3500
_DATASET = ("default-graph-uri", "named-graph-uri")


def query_page() -> ResponseReturnValue:
    try:
        query = requested_query()
        if query is None:
            return _page("")
        engine, snapshot = current_service().engine, current_snapshot()
        result = read_result(engine, snapshot, query, max_rows=SHOWN_ROWS)
    except UrnmetaError as error:
        text = request_parameters().get("query", [""])[0]
        problem = problem_of(error)
        page = _page(text, problem=problem, fault=_fault(text, error))
        return page, problem.status, {"Cache-Control": "no-store", **problem.headers}
    return _page(query.text, result=result, shown=_shown(result), downloads=query.downloads)


def _page(text: str, **outcome: Any) -> str:
    dataset = [(name, iri) for name in _DATASET for iri in request_parameters().get(name, ())]
    parameters = [("query", text), *dataset]
    return render(
        "query.html",
        **{"result": None, "problem": None, "fault": None, **outcome},
        text=text,
        dataset=dataset,
        parameters=parameters,
        fits_address=len(urlencode(parameters)) <= LONGEST_ADDRESS,
        longest_address=LONGEST_ADDRESS,
        examples=EXAMPLES,
        prefixes=PREFIXES,
        abbreviate=abbreviate,
    )


def _shown(result: QueryResult) -> int:
    """Fewer than `SHOWN_ROWS` are kept where they are very long."""
    return len(result.terms or list(parse(result.turtle or "", RdfFormat.TURTLE, lenient=True)))


def _fault(text: str, error: UrnmetaError) -> dict[str, Any] | None:
    """The line at fault, and the place in the editor, which counts in UTF-16 units."""
    lines = text.replace("\r\n", "\n").split("\n")
    if not isinstance(error, InvalidQuery) or not error.line or error.line > len(lines):
        return None
    line, column = lines[error.line - 1], error.column or 1
    before = "\n".join([*lines[: error.line - 1], line[: column - 1]])
    place = len(before.encode("utf-16-le", "surrogatepass")) // 2
    return {"number": error.line, "line": line, "column": column, "place": place}
