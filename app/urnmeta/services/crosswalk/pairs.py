"""Which crosswalks a question is about, and what to say when there is none."""

import re
from collections.abc import Collection, Iterable

from urnmeta.core.urn import initial_parts, prefix_of
from urnmeta.errors import NotFound, UnknownFormat
from urnmeta.registry.rule_index import Listing, listings
from urnmeta.registry.snapshot import Snapshot


def format_prefix(snapshot: Snapshot, text: str) -> str:
    """The format code or sub-namespace for a spelling such as "BF", "BIBFRAME" or "dcterms"."""
    wanted = _squeezed(text)
    for format in snapshot.formats.values():
        if wanted in (_squeezed(format.prefix), _squeezed(format.name)) and wanted:
            return format.alias_of or format.prefix
    targets = sorted({each.target for each in listings(snapshot)})
    raise UnknownFormat(
        f"No format has the code {text[:40]!r}. Crosswalks lead to: {', '.join(targets) or 'none'}."
    )


def _squeezed(name: str) -> str:
    return re.sub(r"[\s:_-]", "", name.lower())


def between(snapshot: Snapshot, source: str, to: str) -> list[Listing]:
    """From a format code to the format of the prefix `to`; to any if that is empty."""
    code = to.partition(":")[0]
    return [each for each in listings(snapshot, source) if code in ("", each.target)]


def pair(snapshot: Snapshot, source: str, target: str) -> list[Listing]:
    """The crosswalks between two formats, of which there is at least one."""
    source, target = (format_prefix(snapshot, each).partition(":")[0] for each in (source, target))
    if found := between(snapshot, source, target):
        return found
    raise no_crosswalk(snapshot, [source], target)


def leads_to(target: str, to: str) -> bool:
    """Whether a rule's target, if it has one, is under the prefix `to`, if one is given."""
    return not (target and to) or to in initial_parts(prefix_of(target))


def no_crosswalk(snapshot: Snapshot, sources: Collection[str], to: str = "") -> NotFound:
    every = listings(snapshot)
    ends = (f" from {' or '.join(sources)}" if sources else "") + (to and f" to {to}")
    message = f"There is no crosswalk{ends}."
    if own := [each for each in every if each.source in sources]:
        message += f" From there: {_pairs(own)}."
    if others := [each for each in every if each.source not in sources]:
        message += f" {'Others' if own else 'There are'}: {_pairs(others)}."
    return NotFound(f"{message} None is inverted or chained.")


def _pairs(crosswalks: Iterable[Listing]) -> str:
    return ", ".join(dict.fromkeys(f"{each.source} to {each.target}" for each in crosswalks))


def credit(listing: Listing) -> list[str]:
    """Sentences that say whose crosswalk it is, and on what terms."""
    named = (listing.title or listing.id, listing.publisher, listing.edition)
    licence = listing.licence and f"Licence: {listing.licence}."
    lines = (", ".join(filter(None, named)) + ".", listing.notice, licence, listing.url)
    return [line for line in lines if line]


def short_name(snapshot: Snapshot, prefix: str) -> str:
    """ "MODS" for "Metadata Object Description Schema (MODS)"."""
    name = snapshot.formats[prefix].name if prefix in snapshot.formats else ""
    return (found[1] if (found := re.search(r"\((\w+)\)$", name)) else name) or prefix
