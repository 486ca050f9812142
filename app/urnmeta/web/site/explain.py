"""`/explain`: paste or drop a record, and read it annotated."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from flask import request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import RequestEntityTooLarge

from urnmeta.errors import InvalidInput, UrnmetaError
from urnmeta.services.explain.explanation import Node
from urnmeta.services.explain.marc.scheme import MARC_FORMATS
from urnmeta.services.explain.source import too_large
from urnmeta.web.problems import problem_of
from urnmeta.web.service import base_url, current_service, current_snapshot
from urnmeta.web.site.entries import entry_of
from urnmeta.web.site.migration import migration_view
from urnmeta.web.site.reader import current_reader
from urnmeta.web.site.rendering import render

# One finding aid can have a million lines, which is more than a browser can show.
SHOWN_ROWS = 2000
EXAMPLE = """\
100 1# $a Jansson, Tove, $d 1914-2001.
245 10 $a Trollvinter / $c Tove Jansson.
264 #1 $a Helsingfors : $b Schildt, $c 1957.
440 #0 $a Mumin
"""
_FORM_OVERHEAD = 4096
_NOT_KEPT = {"Cache-Control": "no-store"}


def explain_page() -> ResponseReturnValue:
    if request.method == "POST":
        return _explained()
    if "example" in request.args:
        return _page(EXAMPLE, "", **_explain(EXAMPLE.encode(), ""))
    return _page("", "")


def _explained() -> ResponseReturnValue:
    text = format = encoding = ""
    try:
        text, format, upload = _posted()
        if upload is None and not text.strip():
            raise InvalidInput("There is no record: paste one, or choose a file.")
        # The byte order mark overrules any encoding that pasted text still declares.
        content = text.encode("utf-8-sig") if upload is None else upload
        encoding = request.form.get("encoding", "").strip()
        outcome = _explain(content, format, encoding)
    except UrnmetaError as error:
        problem = problem_of(error)
        return _page(text, format, encoding=encoding, problem=problem), problem.status, _NOT_KEPT
    return _page(text, format, encoding=encoding, **outcome), _NOT_KEPT


def _posted() -> tuple[str, str, bytes | None]:
    """The pasted text, the MARC format chosen, and the uploaded file, which displaces the text."""
    limit = current_service().settings.max_upload_bytes
    request.max_content_length = request.max_form_memory_size = limit + _FORM_OVERHEAD
    try:
        form, file = request.form, request.files.get("file")
    except RequestEntityTooLarge:
        raise too_large("The upload", limit) from None
    text, upload = ("", file.read()) if file else (form.get("record", ""), None)
    if len(upload or text.encode()) > limit:
        raise too_large("The upload", limit)
    return text, form.get("format", ""), upload


def _explain(content: bytes, format: str, encoding: str = "") -> dict[str, Any]:
    from urnmeta.services.explain.upload import explain_upload  # Its parsers are slow to import.

    explanation = explain_upload(
        current_snapshot(),
        content,
        language=current_reader().languages,
        format=format or None,
        encoding=encoding or None,
        to=request.values.get("to"),
        settings=current_service().settings,
        base_url=base_url(),
    )
    rows = list(islice(_rows(explanation.first_record), SHOWN_ROWS + 1))
    return {"explanation": explanation, "rows": rows}


def _rows(nodes: Sequence[Node], depth: int = 0) -> Iterator[tuple[int, Node]]:
    for node in nodes:
        yield depth, node
        yield from _rows(node.children, depth + 1)


def _language_of_meaning(node: Node) -> str:
    """A coded value's label need not be in the language of its element's."""
    values = entry_of(node.urn or "").element.values
    labels = (label for value in values for label in value.labels.items())
    return next((language for language, text in labels if text == node.meaning), "")


def _page(text: str, format: str, **outcome: Any) -> str:
    return render(
        "explain.html",
        **{"explanation": None, "problem": None, "encoding": "", **outcome},
        text=text,
        chosen=format,
        marc_formats=[current_snapshot().formats[code] for code in MARC_FORMATS],
        language_of_meaning=_language_of_meaning,
        migration=migration_view(outcome.get("explanation")),
        shown_rows=SHOWN_ROWS,
        base_url=base_url(),
    )
