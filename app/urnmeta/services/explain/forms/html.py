"""Dublin Core in the `meta` and `link` elements of a web page."""

import re
from collections.abc import Mapping
from functools import cache

from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.reading import NotMetadata, Reading, Sure
from urnmeta.services.explain.source import Source
from urnmeta.services.explain.tally import Tally
from urnmeta.services.explain.xml.root import root_of
from urnmeta.services.explain.xml.vocabulary import USUAL_PREFIXES

_TERMS = USUAL_PREFIXES["dcterms"]
_ROOTS = ("html", "head", "meta", "link")
_NAME = re.compile(r"([\w-]+)[.:]([\w.-]+)")
_SHOWN_ATTRIBUTES = ("scheme", "lang", "xml:lang", "hreflang", "title")


def sureness(source: Source) -> Sure:
    root = root_of(source.head_text)
    is_page = root and (root.doctype.lower() == "html" or root.name.lower() in _ROOTS)
    return Sure.CERTAIN if is_page else Sure.NO


def read(source: Source, reading: Reading) -> str:
    from lxml import etree  # Slow to import.

    tally = reading.tally
    page = _Page(tally)
    # With a target no tree is built, so a page of any size or depth passes through.
    parser = etree.HTMLParser(target=page, huge_tree=True, encoding="utf-8")  # type: ignore[call-overload]
    for text in source.texts():
        parser.feed(text.encode(errors="replace"))
    parser.close()
    tally.end_record()
    if not tally.formats():
        raise NotMetadata("The page has no Dublin Core in meta or link elements.")
    return "HTML"


class _Page:
    """A target for lxml's parser."""

    def __init__(self, tally: Tally):
        self._tally = tally
        self._namespaces = {"dct": _TERMS, **USUAL_PREFIXES}
        self._find = cache(self._in_namespace)

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag == "meta":
            name = attributes.get("name") or attributes.get("property")
            if name and name.strip():
                self._add(name.strip(), attributes.get("content"), attributes)
        elif tag == "link":
            address = attributes.get("href", "").strip()
            for name in attributes.get("rel", "").split():
                if name.lower().startswith("schema."):
                    self._namespaces[name.lower().removeprefix("schema.")] = address
                elif _NAME.fullmatch(name):  # Other links are style sheets, icons and such.
                    self._add(name, address, attributes)

    def close(self) -> None:
        """lxml requires this of a target."""

    def _add(self, name: str, value: str | None, attributes: Mapping[str, str]) -> None:
        parts = _NAME.fullmatch(name)
        namespace = self._namespaces.get(parts[1].lower()) if parts else None
        entry = Entry(name, self._find(namespace, parts[2]) if parts and namespace else None)
        self._tally.count({entry: 1})
        if self._tally.showing:
            node = self._tally.show(self._tally.tree, entry, name, value)
            node.attributes = {k: attributes[k] for k in _SHOWN_ATTRIBUTES if k in attributes}

    def _in_namespace(self, namespace: str, name: str) -> str | None:
        """Letter case is free in HTML. The old DC.Date.Created is a refinement of its element."""
        element, _, qualifier = name.partition(".")
        if "purl.org/dc/" not in namespace.lower() and "dublincore.org" not in namespace:
            return self._tally.glossary.names.by_iri(namespace + name)
        schema = "dcterms" if "terms" in namespace.lower() else "dc"
        return self._tally.glossary.dublin_core.urn(schema, element, qualifier)
