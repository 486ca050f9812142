"""Translations in compact JSON-LD whose nodes hold language maps, as the RDA Registry has them.

The files are read as plain JSON, which needs no context and is many times faster.

Options:
    label        the key of a node's labels
    definitions  the keys of its definitions
    links        a family of links to add in each language that has a label but no link
"""

from collections.abc import Iterator
from typing import Any

from urnmeta.core.model import Element
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers import _rdf_terms
from urnmeta.maintenance.harvest.readers._documents import json_object


def read(reading: Reading, draft: Draft) -> int:
    before = _rdf_terms.count_labels(draft)
    elements = _rdf_terms.by_iri(draft.elements)
    for path in reading.paths:
        for iri, node in _nodes(reading, path).items():
            if iri in elements:
                _translate(elements[iri], node, reading, draft)
            elif _rdf_terms.split_iri(iri)[1]:
                draft.unplaced.append((iri, "the translated term is not an element"))
    return _rdf_terms.count_labels(draft) - before


def _nodes(reading: Reading, path: str) -> dict[str, dict[str, Any]]:
    document = json_object(reading, path)
    try:
        return {str(node["@id"]): node for node in document["@graph"]}
    except (LookupError, TypeError):
        raise InvalidInput(f"{path} is not JSON-LD with a @graph of identified nodes.") from None


def _translate(element: Element, node: dict[str, Any], reading: Reading, draft: Draft) -> None:
    for language, label in _texts(node, reading.options["label"]):
        _rdf_terms.set_label(element, language, label)
    for key in reading.options.get("definitions", ()):
        for language, definition in _texts(node, key):
            set_text(element.definitions, language, definition)
    linked = {link.language for link in element.links}
    _rdf_terms.add_pages(element, element.labels.keys() - linked, reading, draft)


def _texts(node: dict[str, Any], key: str) -> Iterator[tuple[str, str]]:
    texts = node.get(key) or {}
    if not isinstance(texts, dict):
        raise InvalidInput(f"The {key} of {node['@id']} is not a language map.")
    for language, value in texts.items():
        for text in value if isinstance(value, list) else [value]:
            if isinstance(text, str):
                yield language, _mended(text)


def _mended(text: str) -> str:
    """Undo UTF-8 that was read as Windows-1252, as some of RDA's Catalan was.

    >>> _mended("tÃ© com a color"), _mended("té com a color")
    ('té com a color', 'té com a color')
    """
    try:
        return text.encode("windows-1252").decode()
    except UnicodeError:
        return text
