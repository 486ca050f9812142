"""Dublin Core in the `meta` and `link` elements of a web page."""

import re
from collections.abc import Iterable, Mapping
from functools import cache

from lxml import etree

from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.tally import Tally
from urnmeta.services.explain.xml.vocabulary import USUAL_PREFIXES
from urnmeta.services.find.refinements import refinement

_TERMS = USUAL_PREFIXES["dcterms"]
_NAME = re.compile(r"([\w-]+)[.:]([\w.-]+)")
_SHOWN_ATTRIBUTES = ("scheme", "lang", "xml:lang", "hreflang", "title")


def read_html(texts: Iterable[str], tally: Tally) -> None:
    page = _Page(tally)
    # With a target no tree is built, so a page of any size or depth passes through.
    parser = etree.HTMLParser(target=page, huge_tree=True, encoding="utf-8")  # type: ignore[call-overload]
    for text in texts:
        parser.feed(text.encode(errors="replace"))
    parser.close()
    tally.end_record()


class _Page:
    """A target for lxml's parser."""

    def __init__(self, tally: Tally):
        self._tally = tally
        self._namespaces = {"dct": _TERMS, **USUAL_PREFIXES}
        # In this order a property such as license outranks a class that differs only in case.
        self._terms = {urn.lower(): urn for urn in tally.glossary.snapshot.urns("dc")}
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
        own = "terms" if "terms" in namespace.lower() else "elements1.1"
        refined = refinement(element, qualifier)
        return self._property("terms", refined) if refined else self._property(own, element)

    def _property(self, vocabulary: str, name: str) -> str | None:
        return self._terms.get(f"urn:meta:dc:{vocabulary}-{name.lower()}")
