"""Addresses of our own pages, which carry a chosen language along."""

import zlib
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from flask import request, url_for

from urnmeta.core.media import Media
from urnmeta.core.urn import SCHEME
from urnmeta.registry.graph.terms import BASE, UM
from urnmeta.web.service import base_url, current_snapshot
from urnmeta.web.site.reader import current_reader

STATIC = Path(__file__).with_name("static")


def page_url(endpoint: str, **values: Any) -> str:
    """Like `url_for`, but empty values are left out."""
    values.setdefault("lang", current_reader().chosen)
    return url_for(endpoint, **{name: value for name, value in values.items() if value})


def element_url(urn: str, **values: Any) -> str:
    return page_url("site.element_page", name=urn, **values)


def format_url(prefix: str, **values: Any) -> str:
    return page_url("documents.format", code=prefix.partition(":")[0], **values)


def data_url(urn: str, media: Media) -> str:
    return f"{base_url()}data/{urn}.{media.extension}"


def resolver_url(urn: str) -> str:
    """The address to cite, which sends each reader to their own language."""
    return base_url() + urn


def url_in_language(language: str) -> str:
    """This same page for a reader of another language, as a query for the browser to apply."""
    kept = [(name, value) for name, value in request.args.items(multi=True) if name != "lang"]
    return "?" + urlencode([*kept, ("lang", language)])


def static_url(name: str) -> str:
    """The checksum makes a browser drop its copy when an upgrade changes the file."""
    return url_for("site.static_file", name=name, v=_checksum(name))


def iri_url(iri: str) -> str | None:
    """Where a click on an IRI leads: our page about it, else the IRI if it is a web address."""
    snapshot = current_snapshot()
    if iri.startswith(SCHEME):
        if snapshot.pages(iri) is not None:
            return element_url(iri)
        prefix = iri.removeprefix(SCHEME)
        return format_url(prefix) if prefix in snapshot.formats else None
    if iri.startswith(UM):
        return page_url("documents.vocab", _anchor=iri.removeprefix(UM))
    if iri.startswith(BASE):  # That address is not registered, so it would be a dead link.
        prefix = iri.removeprefix(f"{BASE}format/").partition("/")[0]
        own = base_url() + iri.removeprefix(BASE)
        return format_url(prefix) if prefix in snapshot.formats else own
    return iri if iri.lower().startswith(("http://", "https://")) else None


@cache
def _checksum(name: str) -> str:
    return f"{zlib.crc32((STATIC / name).read_bytes()):08x}"
