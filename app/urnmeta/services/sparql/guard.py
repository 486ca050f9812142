"""Refuse SERVICE, which would make the engine fetch from an address of the client's choosing.

A second tokenizer would sooner or later disagree with the engine's, which takes `1SERVICE<a>{}`.
So the engine's own parser reads a copy in which the word is respelled everywhere. In a literal,
IRI, name or comment that changes nothing; as a keyword it no longer parses.
"""

import random
import re

from urnmeta.errors import InvalidQuery
from urnmeta.services.sparql.syntax import check_syntax, reach, syntax_error

_WORD = re.compile("service", re.IGNORECASE | re.ASCII)
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4})|\\U(000[0-9A-Fa-f]{5})")
_REFUSAL = "SERVICE is refused: a query can only read this registry."


def refuse_service(text: str) -> None:
    """For text that the local engine is about to run."""
    if _WORD.search(text):
        _check(text)


def check_for_other_store(text: str) -> None:
    """Let only a valid query through, and one that has no SERVICE as other parsers read it."""
    _check(text)
    # Some decode escapes before all else, as SPARQL 1.1 says; some end comments at LF alone.
    decoded = _ESCAPE.sub(lambda found: chr(int(found[1] or found[2], 16)), text)
    readings = {decoded, text.replace("\r", " "), decoded.replace("\r", " ")} - {text}
    for reading in filter(_WORD.search, readings):
        try:
            check_syntax(_defused(reading))
        except (SyntaxError, UnicodeError):
            raise InvalidQuery(
                f"{_REFUSAL} Escapes or bare carriage returns could make the word a keyword here."
            ) from None


def _check(text: str) -> None:
    defused = _defused(text)
    try:
        check_syntax(defused)
    except SyntaxError as error:
        if reach(text) > reach(defused):
            raise InvalidQuery(_REFUSAL) from None
        raise syntax_error(text, error) from None
    except RuntimeError:  # It parsed, but calls an unknown function. Name that as it was written.
        check_syntax(text)


def _defused(text: str) -> str:
    """The new spelling is nowhere in the text, so that names that differed still differ."""
    folded = text.lower()
    while (word := "s" + "".join(random.choices("ghjkmpqvwxyz", k=5)) + "e") in folded:
        pass

    def respell(found: re.Match[str]) -> str:
        pairs = zip(found[0], word, strict=True)
        return "".join(new.upper() if old.isupper() else new for old, new in pairs)

    return _WORD.sub(respell, text)
