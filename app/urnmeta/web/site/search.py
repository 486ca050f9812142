"""`/search`. The script on other pages fetches it too, for search as you type."""

from dataclasses import replace

from flask import request

from urnmeta.services.find.search import search
from urnmeta.web.service import current_snapshot
from urnmeta.web.site.entries import entry_of
from urnmeta.web.site.reader import current_reader
from urnmeta.web.site.rendering import render

SHOWN = 50


def search_page() -> str:
    snapshot = current_snapshot()
    text, code = request.args.get("q", "").strip(), request.args.get("format", "").lower()
    wanted = current_reader().languages
    matches = search(snapshot, text, language=wanted, format=code, limit=SHOWN + 1) if text else []
    found = [replace(entry_of(match.urn), matched=match.language or "") for match in matches]
    return render(
        "search.html",
        text=text,
        code=code,
        formats=[snapshot.formats[each] for each in snapshot.codes if snapshot.count(each)],
        entries=found[:SHOWN],
        more=len(found) > SHOWN,
    )
