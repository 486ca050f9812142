"""Turtle with one value a line, in the description's own order, so that diffs are readable.

The RDF libraries' writers put all values of a predicate on one line or reorder them, and are too
slow to prepare an answer for every element at start-up.
"""

from functools import lru_cache
from json.encoder import encode_basestring

from urnmeta.registry.graph.terms import PREFIXES, UM, Date, Description, Object, Text, abbreviate

HEADER = "".join(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in PREFIXES.items())
_ABBREVIATED = (UM, PREFIXES["void"], PREFIXES["rdfs"])


def write_turtle(description: Description) -> str:
    return HEADER + write_turtle_body(description)


def write_turtle_body(description: Description) -> str:
    """The statements alone, which need the prefix declarations of `HEADER`."""
    blocks = []
    for subject, statements in description.items():
        lines = [
            ("a " + ", ".join(map(_term, objects)))
            if predicate == "rdf:type"
            else (_verb(predicate) + ",\n        ".join(map(_term, objects)))
            for predicate, objects in statements.items()
        ]
        if lines:
            blocks.append(f"\n<{subject}>\n    " + " ;\n    ".join(lines) + " .\n")
    return "".join(blocks)


@lru_cache(maxsize=256)
def _verb(predicate: str) -> str:
    return f"<{predicate}> " if "/" in predicate else f"{predicate} "


def _term(item: Object) -> str:
    if isinstance(item, str):
        return _name(item) if item.startswith(_ABBREVIATED) else f"<{item}>"
    if isinstance(item, Text):
        # Every escape that JSON uses in a string means the same in Turtle.
        quoted = encode_basestring(item.value)
        if type(item) is Date:
            return f"{quoted}^^xsd:{'dateTime' if 'T' in item.value else 'date'}"
        # Lower case, as the query engine and PyLD give it, so that every format agrees.
        return f"{quoted}@{item.language.lower()}" if item.language else quoted
    return str(item).lower()


@lru_cache(maxsize=256)
def _name(iri: str) -> str:
    name = abbreviate(iri)
    return name if name.partition(":")[2].isalnum() else f"<{iri}>"
