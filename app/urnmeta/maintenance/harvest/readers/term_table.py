"""A table with a row for each term of an RDF vocabulary, or for its translations.

Options:
    iri             how to form the term's IRI, with column names in braces
    expand          a regular expression `curie` and its replacement `to`, applied to that
    namespaces      the URN prefix of each namespace; without it no new elements are made
    labels          a regular expression for the names of label columns; its group, if it has
                    one, is the language, which is otherwise English
    definitions     the same for definitions
    relations       the same for each of `broader`, `domains`, `ranges` and `inverses`, whose
                    cells name other terms
    type            the column that holds the term's class, by name or IRI
    deprecated      the `column` and `value` that mark a deprecated term
    links           a family of links to add, in each of `link_languages` that the row has a
                    label in; English unless given
"""

import re
from collections.abc import Mapping

from urnmeta.core.language import canonical_tag
from urnmeta.core.model import Element, Kind
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers import _rdf_terms
from urnmeta.maintenance.harvest.readers._documents import expanded, iri_of, read_rows

_KINDS = {
    "class": Kind.CLASS,
    "property": Kind.PROPERTY,
    "datatype": Kind.DATATYPE,
    "vocabularyencodingscheme": Kind.ENCODING_SCHEME,
    "concept": Kind.TERM,
}


def read(reading: Reading, draft: Draft) -> int:
    options = reading.options
    needed = [options["type"]] if "type" in options else []
    needed += [options["deprecated"]["column"]] if "deprecated" in options else []
    elements = _rdf_terms.by_iri(draft.elements)
    placed = []
    for row in read_rows(reading, needed):
        iri = iri_of(row, reading)
        if element := elements.get(iri) or _add_term(iri, row, reading, draft):
            _add_texts(element, row, reading, draft)
            placed.append((element, row))
        else:
            draft.unplaced.append((iri, "the term is not an element of this format"))
    _add_relations(placed, reading, draft)
    return len(placed)


def _add_relations(
    placed: list[tuple[Element, dict[str, str]]], reading: Reading, draft: Draft
) -> None:
    targets = _rdf_terms.by_iri(draft.elements)
    for attribute, pattern in reading.options.get("relations", {}).items():
        for element, row in placed:
            for cell in (row[column] for column in row if re.fullmatch(pattern, column)):
                target = targets.get(expanded(cell, reading))
                _rdf_terms.relate(element, attribute, target)
                if cell and not target:
                    draft.unplaced.append((f"{element.urn} {cell}", "the target is not an element"))


def _add_term(iri: str, row: Mapping[str, str], reading: Reading, draft: Draft) -> Element | None:
    options = reading.options
    namespace, name = _rdf_terms.split_iri(iri)
    if namespace not in options.get("namespaces", {}):
        return None
    type = row[options["type"]] if "type" in options else "concept"
    kind = _KINDS.get(_rdf_terms.split_iri(type)[1].lower())
    if kind is None:
        raise InvalidInput(f"{iri} has the unknown type {type!r}.")
    element = draft.add(
        options["namespaces"][namespace], _rdf_terms.meta_string_of(name), kind, name
    )
    element.same_as = [iri]
    if sign := options.get("deprecated"):
        element.deprecated = row[sign["column"]].lower() == sign["value"].lower()
    return element


def _add_texts(element: Element, row: Mapping[str, str], reading: Reading, draft: Draft) -> None:
    labels = _by_language(row, reading.options["labels"])
    if not labels:
        raise InvalidInput(f"No column is named like {reading.options['labels']!r}.")
    for language, label in labels.items():
        # A bare number has strayed from another column, as in RDA's P50425.
        if not label.isdigit():
            _rdf_terms.set_label(element, language, label)
    if pattern := reading.options.get("definitions"):
        for language, definition in _by_language(row, pattern).items():
            set_text(element.definitions, language, definition)
    languages = reading.options.get("link_languages", ["en"])
    _rdf_terms.add_pages(element, filter(labels.get, languages), reading, draft)


def _by_language(row: Mapping[str, str], pattern: str) -> dict[str, str]:
    return {
        canonical_tag(match[1] if match.groups() else "en"): text
        for column, text in row.items()
        if (match := re.fullmatch(pattern, column))
    }
