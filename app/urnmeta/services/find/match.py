"""An element as a result of search or lookup."""

from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import Any

from urnmeta.core.language import Preference, choose_text
from urnmeta.core.notation import RECORD_TYPES, full_notation, lineage_of, record_type
from urnmeta.core.resolver import registered
from urnmeta.core.urn import code_of, prefix_of
from urnmeta.registry.snapshot import Snapshot


@dataclass(frozen=True, slots=True)
class Reason:
    """Why a search found an element, where that is not its label.

    `kind` says what `text` is: an everyday "word", a coded "value", a "notation", "initials", the
    label of the "field" that it is part of, or that of the element `urn` across a "crosswalk".
    """

    kind: str
    text: str
    language: str | None = None
    urn: str | None = None


@dataclass(frozen=True, slots=True)
class Match:
    """A result. `label` and `language` are None where the element has no label.

    `format` is the format's code. `notation` stands on its own, such as "245 $a". `context` tells
    namesakes apart, such as "Bibliographic, 245 Title Statement", and may be empty.
    `label_source` names the source of a community label.
    """

    urn: str
    label: str | None
    language: str | None
    format: str
    notation: str
    context: str
    deprecated: bool
    label_source: str | None = None
    why: Reason | None = None

    @property
    def notes(self) -> list[str]:
        """What to show beside the label, in English."""
        notes = (
            self.context,
            "withdrawn" if self.deprecated else "",
            "community label" if self.label_source else "",
            f"{self.why.kind}: {self.why.text}" if self.why else "",
        )
        return list(filter(None, notes))

    def as_json(self) -> dict[str, Any]:
        """`label_source` and `why` are left out where there is none."""
        optional = ("label_source", "why")
        return {key: value for key, value in asdict(self).items() if value or key not in optional}


def match_of(snapshot: Snapshot, urn: str, preference: Preference, language: str = "") -> Match:
    """The element, with its label in `language` or else in the reader's."""
    lineage = lineage_of(urn, snapshot.element)
    element = lineage[0]
    own = snapshot.formats[element.format_code].language
    context = [_section(snapshot, urn)]
    if len(lineage) > 1:
        parent_label = lineage[1].labels.get(_chosen(tuple(lineage[1].labels), preference, own))
        context.append(f"{full_notation(lineage[1:])} {parent_label or ''}".rstrip())
    tag = language or _chosen(tuple(element.labels), preference, own)
    return Match(
        urn,
        label=element.labels.get(tag),
        language=tag or None,
        format=element.format_code,
        notation=full_notation(lineage),
        context=", ".join(filter(None, context)),
        deprecated=element.deprecated,
        label_source=element.label_sources.get(tag),
    )


@lru_cache(maxsize=1 << 15)
def standing(urn: str) -> tuple[int, str, int]:
    """Among equals, the formats that the registration itself names elements of come first."""
    code, kind = code_of(urn), record_type(urn)
    place = list(RECORD_TYPES).index(kind) if kind else 0
    return {"marc": 0, "dc": 1}.get(code, 2), code, place


@lru_cache(maxsize=1024)
def _chosen(languages: tuple[str, ...], preference: Preference, own: str) -> str:
    """Few sets of languages occur, and choosing among thirty is slow."""
    return choose_text(dict.fromkeys(languages, ""), preference, own)[1] or ""


def _section(snapshot: Snapshot, urn: str) -> str:
    prefix = prefix_of(urn)
    if ":" not in prefix:
        return RECORD_TYPES.get(record_type(urn), "")
    nearest = registered(snapshot, prefix)[0]
    return f"{nearest.name} {prefix[len(nearest.prefix) + 1 :]}".rstrip()
