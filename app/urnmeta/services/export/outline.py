"""An element with its coded values and all its parts, in one reader's language."""

from dataclasses import dataclass

from urnmeta.core.language import Preference, choose_text
from urnmeta.core.model import Element, Kind
from urnmeta.core.notation import full_notation, lineage_of
from urnmeta.core.resolver import documentation_url
from urnmeta.registry.snapshot import Snapshot

# No format nests so deep, but an operator's parents can, and JSON writers recurse.
_DEEPEST = 50


@dataclass(frozen=True, kw_only=True)
class OutlineValue:
    """A coded value. A blank is "#"."""

    code: str
    label: str | None
    language: str | None
    deprecated: bool


@dataclass(frozen=True, kw_only=True)
class Outline:
    """`notation` stands on its own, such as "245 $a", and `code` is that within its parent, "a".

    `label` and `language` are None where there is no label, and `repeatable` where no source says.
    `label_source` is the id of the format's source if the label is a community's.
    """

    urn: str
    kind: Kind
    notation: str
    code: str
    label: str | None
    language: str | None
    label_source: str | None
    documentation: str
    repeatable: bool | None
    deprecated: bool
    values: list[OutlineValue]
    parts: list["Outline"]


def outline(snapshot: Snapshot, urn: str, preference: Preference, base: str) -> Outline:
    """`base` is the URL of our own pages, for an element that has no other."""

    def of(lineage: list[Element]) -> Outline:
        element = lineage[0]
        own = snapshot.formats[element.format_code].language
        label, language = choose_text(element.labels, preference, own)
        values = []
        for value in element.values:
            text, tag = choose_text(value.labels, preference, own)
            values.append(
                OutlineValue(code=value.code, label=text, language=tag, deprecated=value.deprecated)
            )
        parts = snapshot.parts_of(element.urn) if len(lineage) < _DEEPEST else []
        return Outline(
            urn=element.urn,
            kind=element.kind,
            notation=full_notation(lineage),
            code=element.notation,
            label=label,
            language=language,
            label_source=element.label_sources.get(language or ""),
            documentation=documentation_url(snapshot, element.urn, preference, "full", base),
            repeatable=element.repeatable,
            deprecated=element.deprecated,
            values=values,
            parts=[of([part, *lineage]) for part in parts],
        )

    return of(lineage_of(urn, snapshot.element))
