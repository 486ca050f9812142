"""Compact JSON-LD for one description, written straight from the context.

PyLD needs milliseconds for each element, which is minutes for the registry. A test holds this
writer to the graph that PyLD reads from its output.
"""

import json
from typing import Any

from urnmeta.registry.graph.terms import UM, Description, Object, Statements, Text, abbreviate


class JsonLdWriter:
    def __init__(self, context: dict[str, Any]):
        self._terms = {
            definition["@id"]: (name, definition.get("@container"), definition.get("@type"))
            for name, definition in context.items()
            if isinstance(definition, dict)
        }
        # What was made of the statements that pages share. Holding them keeps each id theirs.
        self._pages: dict[int, tuple[Statements, dict[str, Any]]] = {}

    def write_body(self, description: Description) -> str:
        """The document after its context: the first subject, with what it refers to nested."""
        root, *_ = description
        waiting = dict(description)
        document = self._node(root, waiting)
        if waiting:
            document["@included"] = [self._node(iri, {iri: waiting[iri]}) for iri in waiting]
        return _dumps(document)[1:] + "\n"

    def _node(self, subject: str, waiting: Description) -> dict[str, Any]:
        node: dict[str, Any] = {"@id": subject}
        statements = waiting.pop(subject)
        if page := self._pages.get(id(statements)):
            return node | page[1]
        for predicate, objects in statements.items():
            if predicate == "rdf:type":
                types = [_short(str(iri)) for iri in objects]
                node["@type"] = types if len(types) > 1 else types[0]
                continue
            name, container, coercion = self._terms.get(predicate, (predicate, None, None))
            if container == "@language":
                texts = (text for text in objects if isinstance(text, Text))
                node[name] = {text.language.lower(): text.value for text in texts}
            else:
                plain = coercion == "@id"
                values = objects if plain else [self._value(o, coercion, waiting) for o in objects]
                node[name] = values if container or len(values) > 1 else values[0]
        if "um:view" in statements:
            self._pages[id(statements)] = statements, {k: node[k] for k in node if k != "@id"}
        return node

    def _value(self, item: Object, coercion: str | None, waiting: Description) -> Any:
        if isinstance(item, Text):
            return item.value
        if not isinstance(item, str):
            return item
        if coercion is None:
            return self._node(item, waiting) if item in waiting else {"@id": item}
        return _short(item) if coercion == "@vocab" else item


def document_head(context: dict[str, Any]) -> str:
    """What goes before each body, so that no client has to fetch the context."""
    return f'{{"@context":{_dumps(context)},'


def _short(iri: str) -> str:
    return f"um:{iri[len(UM) :]}" if iri.startswith(UM) else abbreviate(iri)


_dumps = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode
