"""`/search`. The script on other pages fetches it too, for search as you type."""

from dataclasses import replace

from flask import request

from urnmeta.services.find import search
from urnmeta.web.finder import whole_number
from urnmeta.web.service import current_snapshot
from urnmeta.web.site.entries import entry_of
from urnmeta.web.site.reader import current_reader
from urnmeta.web.site.rendering import render

SHOWN = 50


def search_page() -> str:
    snapshot = current_snapshot()
    text, code = request.args.get("q", "").strip(), request.args.get("format", "").lower()
    page = search.search_page(
        snapshot,
        text,
        language=current_reader().languages,
        format=code if text else None,
        limit=SHOWN,
        offset=whole_number("offset", 0),
    )
    return render(
        "search.html",
        text=text,
        code=code,
        formats=[snapshot.formats[each] for each in snapshot.codes if snapshot.count(each)],
        page=page,
        entries=[replace(entry_of(x.urn), matched=x.language or "") for x in page.results],
        step=SHOWN,
    )
