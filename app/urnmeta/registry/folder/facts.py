"""An element or a format as separate facts, so that an operator can state some and not others.

The property names are the data folder's format and can never change, whatever the model's do.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from urnmeta.core.language import TAG, canonical_tag
from urnmeta.core.model import (
    VIEWS,
    CodedValue,
    Element,
    Format,
    Kind,
    Link,
    LinkFamily,
    Mapping,
    Relation,
    Source,
)
from urnmeta.registry.folder.ledger import STATUSES

# A property and a key, such as ("label", "de"), hold one value. An empty value means "none".
Slot: TypeAlias = tuple[str, str]
Facts: TypeAlias = dict[Slot, str]

KIND, STATUS = ("kind", ""), ("status", "")
PARENT, REPLACED_BY = ("parent", ""), ("replaced_by", "")
OWNER = ("owner", "")
ASCII_URL = re.compile(r"(?i:https?)://(?![/?#])[A-Za-z0-9\-._~:/?#\[\]@!$&'()*+,;=%]+")

# Properties with any number of values, to which each layer adds. Each value is its own key.
_ELEMENT_SETS = {
    "notation": "notations",
    "possible_parent": "possible_parents",
    "xml_namespace": "xml_namespaces",
    "same_as": "same_as",
    "narrower_match": "narrower_matches",
    "broader": "broader",
    "domain": "domains",
    "range": "ranges",
    "domain_includes": "domain_includes",
    "range_includes": "range_includes",
    "inverse": "inverses",
}
SETS = frozenset({*_ELEMENT_SETS, "gap"})
_FORMAT_TEXTS = (
    *("name", "agency", "homepage", "category", "language"),
    *("resolver", "alias_of", "notice", "edition"),
)
_SOURCE_TEXTS = ("title", "publisher", "edition", "issued", "licence", "url")


class _Rule(NamedTuple):
    """Patterns for a key and a value that can be read into the model. The shapes do the rest."""

    key: str = ""
    value: str = "(?s).*"
    wanted: str = "no key"


_LANGUAGE = f"(?P<language>{TAG.pattern})"
_TEXT = _Rule(_LANGUAGE, wanted="a language such as pt-BR as its key")
_FLAG = _Rule(value="true|false|", wanted="no key, and true or false")
_NAMED = _Rule(".+", wanted="a name as its key")
_COUNT = _Rule(".+", "[0-9]{1,18}", "a name as its key, and a number")
_ELEMENT_RULES = dict.fromkeys([*_ELEMENT_SETS, "parent", "replaced_by", "owner"], _Rule()) | {
    "kind": _Rule(value="|".join(Kind), wanted=f"no key, and one of {', '.join(Kind)}"),
    "status": _Rule(value="|".join(STATUSES), wanted="no key, and current or withdrawn"),
    "repeatable": _FLAG,
    "label": _TEXT,
    "definition": _TEXT,
    "link": _Rule(
        f"{_LANGUAGE} ({'|'.join(VIEWS)})",
        f"({ASCII_URL.pattern})?",
        'a key such as "de full", and an http or https URL in ASCII without spaces',
    ),
    "value": _Rule(".+", "|".join(STATUSES), "a code as its key, and current or withdrawn"),
    "value_label": _Rule(f"{_LANGUAGE} .+", wanted="a language and a code as its key"),
    "mapping": _Rule(rf"({'|'.join(Relation)}) \S+", wanted="a relation and a URN as its key"),
}
_FORMAT_RULES = {
    **dict.fromkeys([*_FORMAT_TEXTS, "gap"], _Rule()),
    **{f"source_{name}": _NAMED for name in _SOURCE_TEXTS},
    **{f"links_{name}": _NAMED for name in ("title", "languages", "pattern")},
    "links_seen": _COUNT,
    "links_patterned": _COUNT,
    "ignore_case": _FLAG,
    "resolver": _Rule(value=f"({ASCII_URL.pattern})?", wanted="no key, and a URL in ASCII"),
}
# Version 1 of the folder has these properties and no others.
FIRST_PROPERTIES = frozenset(
    """kind status label definition link parent replaced_by repeatable notation xml_namespace
    same_as narrower_match possible_parent value value_label mapping name agency edition notice
    homepage resolver language ignore_case category alias_of gap source_title source_publisher
    source_edition source_issued source_licence source_url links_title links_pattern
    links_languages links_seen links_patterned""".split()  # noqa: SIM905
)


def is_format(subject: str) -> bool:
    """Facts about a format have its bare prefix, such as urn:meta:marc, as their subject."""
    return "-" not in subject


def language_in(slot: Slot) -> str:
    """The language that a fact is in, or "" if it holds in all."""
    name, key = slot
    return key.partition(" ")[0] if name in ("label", "definition", "link", "value_label") else ""


def fact_fault(subject: str, name: str, key: str, value: str) -> str | None:
    """What is wrong with a fact that was read from a file, if anything."""
    rule = (_FORMAT_RULES if is_format(subject) else _ELEMENT_RULES).get(name)
    if rule is None:
        return f"{name!r} is not a property of {subject}"
    values = _values_under(rule, key)
    return None if values and values.fullmatch(value) else f"{name} takes {rule.wanted}"


@lru_cache(maxsize=1024)
def _values_under(rule: _Rule, key: str) -> re.Pattern[str] | None:
    """None if the key itself is wrong."""
    keyed = re.fullmatch(rule.key, key)
    language = keyed.groupdict().get("language", "") if keyed else ""
    return re.compile(rule.value) if keyed and language == canonical_tag(language) else None


def element_facts(element: Element | None) -> Facts:
    """With None, what holds of a new element until something else is stated."""
    if element is None:
        return {STATUS: "current"}
    facts = {
        KIND: element.kind.value,
        STATUS: STATUSES[element.deprecated],
        REPLACED_BY: " ".join(sorted(element.replaced_by)),
        PARENT: element.parent or "",
        OWNER: element.owner,
        ("repeatable", ""): "" if element.repeatable is None else str(element.repeatable).lower(),
    }
    for name, attribute in _ELEMENT_SETS.items():
        facts |= {(name, value): value for value in getattr(element, attribute)}
    facts |= {("label", tag): text for tag, text in element.official_labels.items()}
    facts |= {("definition", tag): text for tag, text in element.definitions.items()}
    facts |= {("link", f"{link.language} {link.view}"): link.url for link in element.links}
    facts |= {("mapping", f"{m.relation} {m.object}"): m.publisher for m in element.mappings}
    for coded in element.values:
        facts["value", coded.code] = STATUSES[coded.deprecated]
        facts |= {("value_label", f"{t} {coded.code}"): text for t, text in coded.labels.items()}
    return dict(_stated(facts))


def element_from(urn: str, facts: Facts) -> Element:
    element = Element(urn)
    values: dict[str, CodedValue] = {}
    for (name, key), value in sorted(_stated(facts)):
        first, _, rest = key.partition(" ")
        match name:
            case "kind":
                element.kind = Kind(value)
            case "status":
                element.deprecated = value == "withdrawn"
            case "replaced_by":
                element.replaced_by = value.split()
            case "parent":
                element.parent = value
            case "owner":
                element.local, element.owner = True, value
            case "repeatable":
                element.repeatable = value == "true"
            case "label":
                element.labels[key] = value
            case "definition":
                element.definitions[key] = value
            case "link":
                element.links.append(Link(value, first, rest))
            case "mapping":
                element.mappings.append(Mapping(urn, Relation(first), rest, value))
            case "value":
                values[key] = CodedValue(key, deprecated=value == "withdrawn")
            case "value_label":
                values.setdefault(rest, CodedValue(rest)).labels[first] = value
            case _:
                getattr(element, _ELEMENT_SETS[name]).append(value)
    element.values = list(values.values())
    element.notations.sort(key=lambda notation: not urn.endswith(f"-{notation}"))
    return element


def format_facts(format: Format | None) -> Facts:
    if format is None:
        return {}
    facts = {(name, ""): getattr(format, name) for name in _FORMAT_TEXTS}
    facts["ignore_case", ""] = "true" if format.ignore_case else ""
    facts |= {("gap", gap): gap for gap in format.gaps}
    for source in format.sources:
        facts |= source_facts(source)
    for family in format.link_families:
        facts["links_title", family.id] = family.title
        facts["links_languages", family.id] = " ".join(family.languages)
        facts["links_pattern", family.id] = family.pattern
        facts["links_seen", family.id] = str(family.seen)
        facts["links_patterned", family.id] = str(family.patterned)
    return dict(_stated(facts))


def source_facts(source: Source) -> Facts:
    return {(f"source_{name}", source.id): getattr(source, name) for name in _SOURCE_TEXTS}


def format_from(prefix: str, facts: Facts) -> Format:
    format = Format(prefix)
    sources: dict[str, Source] = {}
    families: dict[str, LinkFamily] = {}
    for (name, key), value in sorted(_stated(facts)):
        group, _, attribute = name.partition("_")
        if group == "source":
            setattr(sources.setdefault(key, Source(key)), attribute, value)
        elif group == "links":
            read: Any = {"languages": str.split, "seen": int, "patterned": int}.get(attribute, str)
            setattr(families.setdefault(key, LinkFamily(key)), attribute, read(value))
        elif name == "gap":
            format.gaps.append(value)
        else:
            setattr(format, name, value == "true" if name == "ignore_case" else value)
    format.sources = [sources[key] for key in sorted(sources)]
    format.link_families = [families[key] for key in sorted(families)]
    return format


def _stated(facts: Facts) -> Iterator[tuple[Slot, str]]:
    return (fact for fact in facts.items() if fact[1])
