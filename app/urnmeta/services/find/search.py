"""Search over notations, the labels of all languages, coded values and everyday words."""

import re
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from urnmeta.core.language import Preference, parse_accept_language
from urnmeta.core.resolver import unknown_format
from urnmeta.errors import InvalidInput
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.answer import Answer, answer
from urnmeta.services.find.lookup import tidy
from urnmeta.services.find.match import Match, match_of
from urnmeta.services.find.ranking import Hit, Searcher
from urnmeta.services.find.words import fold, spellings

DEFAULT_LIMIT = 20
MAX_LIMIT = 200


@dataclass(frozen=True, slots=True)
class SearchPage:
    """Some results of a search, from the one at `offset`, out of `total`.

    `did_you_mean` is the text without its typing slips, if it had any. Its results are included.
    """

    results: list[Match]
    total: int
    offset: int
    did_you_mean: str | None

    def as_json(self) -> dict[str, Any]:
        return {
            "results": [match.as_json() for match in self.results],
            "total": self.total,
            "offset": self.offset,
            "did_you_mean": self.did_you_mean,
        }


def search(snapshot: Snapshot, text: str, **options: Any) -> list[Match]:
    return search_page(snapshot, text, **options).results


def search_page(
    snapshot: Snapshot,
    text: str,
    *,
    language: str | None = None,
    format: str | None = None,
    limit: int = DEFAULT_LIMIT,
    offset: int = 0,
) -> SearchPage:
    """The best matches for any text, identifiers that lookup takes included.

    `language` is a tag or an Accept-Language value, and `format` a format's code.
    """
    if not 1 <= limit <= MAX_LIMIT:
        raise InvalidInput(f"The limit must be from 1 to {MAX_LIMIT}.")
    if offset < 0:
        raise InvalidInput("The offset must be 0 or more.")
    preference = parse_accept_language(language)
    found = answer(Searcher(snapshot, preference), text, format_code(snapshot, format))
    total = len(found.urns)
    hits = islice(found.hits(), offset, offset + limit) if offset < total else ()
    matches = [match_for(snapshot, hit, preference) for hit in hits]
    return SearchPage(matches, total, offset, _as_written(snapshot, found))


def format_code(snapshot: Snapshot, format: str | None) -> str:
    code = (format or "").strip().lower()
    if code and code not in snapshot.codes:
        raise unknown_format(snapshot, tidy(code))
    return code


def match_for(snapshot: Snapshot, hit: Hit, preference: Preference) -> Match:
    match = match_of(snapshot, hit.urn, preference, hit.language)
    if not (why := hit.why):
        return match
    if why.kind == "notation" and fold(match.label or why.text) in spellings(why.text):
        return match  # The notation is what is shown, or as good as.
    if why.urn:
        other = match_of(snapshot, why.urn, preference, why.language or "")
        why = replace(why, text=other.label or other.notation, language=other.language)
    return replace(match, why=why)


def _as_written(snapshot: Snapshot, found: Answer) -> str | None:
    """The correction, with the accents that its words have in the lines that it found."""
    if not found.correction:
        return None
    written: dict[str, str] = {}
    for hit in islice(found.hits(), 5):
        element = snapshot.element(hit.urn)
        label = element.labels.get(hit.language, "") if element else ""
        for word in re.findall(r"\w+", hit.why.text if hit.why else label):
            written.setdefault(fold(word), word.lower())
    return " ".join(written.get(word, word) for word in found.correction.split())
