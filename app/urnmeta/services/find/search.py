"""Search over notations and the labels of all languages."""

from collections.abc import Iterator
from itertools import chain

from urnmeta.core.language import Preference, parse_accept_language
from urnmeta.core.resolver import unknown_format
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.errors import InvalidInput
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.build import SEARCH, shelves_of
from urnmeta.services.find.lookup import identified, split_format, tidy
from urnmeta.services.find.match import Match, match_of
from urnmeta.services.find.ranking import ranked

DEFAULT_LIMIT = 20
MAX_LIMIT = 200
# An element's URN, and the language of the label that matched; empty if none did.
_Found = tuple[str, str]


def search(
    snapshot: Snapshot,
    text: str,
    *,
    language: str | None = None,
    format: str | None = None,
    limit: int = DEFAULT_LIMIT,
) -> list[Match]:
    """The best matches for any text, identifiers that lookup takes included.

    `language` is a tag or an Accept-Language value, and `format` a format's code.
    """
    if not 1 <= limit <= MAX_LIMIT:
        raise InvalidInput(f"The limit must be from 1 to {MAX_LIMIT}.")
    code = (format or "").strip().lower()
    if code and code not in snapshot.codes:
        raise unknown_format(snapshot, tidy(code))
    preference = parse_accept_language(language)
    best: dict[str, str] = {}
    for urn, matched in _candidates(snapshot, tidy(text), code, preference):
        if code in ("", code_of(urn)):
            best.setdefault(urn, matched)
            if len(best) == limit:
                break
    return [match_of(snapshot, urn, preference, matched) for urn, matched in best.items()]


def _candidates(
    snapshot: Snapshot, text: str, code: str, preference: Preference
) -> Iterator[_Found]:
    """Best first, and lazily. An element may come more than once."""
    yield from ((urn, "") for urn in chain(identified(snapshot, text), _begun(snapshot, text)))
    yield from _by_words(snapshot, text, code, preference)
    named_code, rest = split_format(snapshot, text)
    if named_code and code in ("", named_code):
        yield from _by_words(snapshot, rest, named_code, preference)


def _begun(snapshot: Snapshot, text: str) -> Iterator[str]:
    """The URNs that begin with a URN that is still being typed."""
    if text.lower().startswith(SCHEME):
        query = (
            "SELECT urn FROM element WHERE urn COLLATE NOCASE BETWEEN ?1 AND ?1 || char(127)"
            " ORDER BY urn COLLATE NOCASE"
        )
        yield from (urn for (urn,) in snapshot.database(SEARCH).execute(query, (text,)))


def _by_words(snapshot: Snapshot, text: str, code: str, preference: Preference) -> Iterator[_Found]:
    shelves = [shelf for shelf in shelves_of(snapshot) if code in ("", shelf.code)]
    database = snapshot.database(SEARCH)
    for place, language in ranked(shelves, text, preference):
        row = database.execute("SELECT urn FROM element WHERE place = ?", (place,)).fetchone()
        yield row[0], language
