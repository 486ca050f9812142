"""POST /api/explain."""

from io import BytesIO

from flask import Blueprint, Response, jsonify, request
from werkzeug.formparser import FormDataParser

from urnmeta.core.language import TAG, canonical_tag
from urnmeta.errors import InvalidInput
from urnmeta.services.explain.source import too_large
from urnmeta.settings import Settings
from urnmeta.web.service import base_url, current_service, current_snapshot

blueprint = Blueprint("explain", __name__)

# Room for the boundaries, headers and other fields of a form.
_FORM_OVERHEAD = 2**14


@blueprint.post("/api/explain")
def explain_file() -> Response:
    from urnmeta.services.explain.upload import explain_upload  # Its parsers are slow to import.

    settings = current_service().settings
    language = canonical_tag(request.args.get("lang", "").strip()[:64])
    if language and not TAG.fullmatch(language):
        raise InvalidInput(f"lang must be a language tag such as fi or pt-BR, not {language!r}.")
    explanation = explain_upload(
        current_snapshot(),
        _uploaded_file(settings),
        language=language or request.headers.get("Accept-Language"),
        format=request.args.get("format"),
        encoding=request.args.get("encoding"),
        to=request.args.get("to"),
        settings=settings,
        base_url=base_url(),
    )
    response = jsonify(explanation.as_json())
    response.headers["Cache-Control"] = "no-store"
    return response


def _uploaded_file(settings: Settings) -> bytes:
    """The body, whatever its type claims, or the file of a multipart form. Only in memory."""
    limit, multipart = settings.max_upload_bytes, request.mimetype == "multipart/form-data"
    body = _body(limit + multipart * _FORM_OVERHEAD, limit)
    content = _part(body) if multipart else body
    if len(content) > limit:
        raise too_large("The upload", limit)
    return content


def _body(most: int, limit: int) -> bytes:
    if (request.content_length or 0) > most:
        raise too_large("The upload", limit)
    body = bytearray()
    while block := request.stream.read(2**16):  # A chunked body does not say how long it is.
        body += block
        if len(body) > most:
            raise too_large("The upload", limit)
    return bytes(body)


def _part(body: bytes) -> bytes:
    parser = FormDataParser(lambda *_, **__: BytesIO(), max_form_parts=100, silent=False)
    try:
        _, form, files = parser.parse(
            BytesIO(body), request.mimetype, len(body), dict(request.mimetype_params)
        )
    except ValueError as error:
        raise InvalidInput(f"The multipart form cannot be read: {error}") from None
    contents = [content for _, file in files.items(multi=True) if (content := file.read())]
    contents = contents or [text.encode() for text in form.values() if text]
    if len(contents) != 1:
        raise InvalidInput(f"The form must hold one file to explain, not {len(contents)}.")
    return bytes(contents[0])
