"""`/search`. The script on other pages fetches it too, for search as you type."""

from dataclasses import replace

from flask import request

from urnmeta.web.service import current_snapshot
from urnmeta.web.site.entries import Entry, entry_of
from urnmeta.web.site.reader import current_reader
from urnmeta.web.site.rendering import render

SHOWN = 50


def search_page() -> str:
    snapshot = current_snapshot()
    text, code = request.args.get("q", "").strip(), request.args.get("format", "").lower()
    found = _found(text, code) if text else []
    return render(
        "search.html",
        text=text,
        code=code,
        formats=[snapshot.formats[each] for each in snapshot.codes if snapshot.count(each)],
        entries=found[:SHOWN],
        more=len(found) > SHOWN,
    )


def _found(text: str, code: str) -> list[Entry]:
    from urnmeta.services.find.search import search

    languages = current_reader().languages
    matches = search(
        current_snapshot(), text, language=languages, format=code or None, limit=SHOWN + 1
    )
    return [replace(entry_of(match.urn), matched=match.language or "") for match in matches]
