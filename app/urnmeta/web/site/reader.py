"""Who is reading: the language of the interface, and the languages wanted for labels."""

import gettext
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from pathlib import Path

from flask import g, request

from urnmeta.core.language import (
    Preference,
    canonical_tag,
    choose_language,
    choose_text,
    reader_preference,
)

# Each is named in its own language, as the switch shows it.
INTERFACES = {"en": "English", "fi": "Suomi", "sv": "Svenska"}
CATALOGUES = Path(__file__).with_name("locale")


@dataclass(frozen=True)
class Reader:
    """`chosen` is the tag in `?lang=`, if any. It need not be a language of the interface."""

    interface: str
    chosen: str
    preference: Preference

    @property
    def languages(self) -> str:
        """The preference as an Accept-Language value, which search and explain take."""
        return self.chosen or request.headers.get("Accept-Language", "")

    def choose(self, texts: Mapping[str, str], own: str = "en") -> tuple[str, str]:
        """The best of some texts and its language; both are empty if there is none."""
        text, language = choose_text(texts, self.preference, own)
        return text or "", language or ""


def current_reader() -> Reader:
    if "reader" not in g:
        browser = reader_preference(request.headers.get("Accept-Language", ""))
        named = reader_preference(request.args.get("lang", "")).wanted
        chosen = tuple(tag for tag in named if tag != "*")[:1]
        either = Preference(chosen + browser.wanted, () if chosen else browser.refused)
        g.reader = Reader(
            interface=choose_language(either, INTERFACES) or "en",
            chosen=canonical_tag(chosen[0]) if chosen else "",
            preference=Preference(chosen) if chosen else browser,
        )
    reader: Reader = g.reader
    return reader


def _(message: str) -> str:
    """A message in the reader's language."""
    return translations(current_reader().interface).gettext(message)


@cache
def translations(language: str) -> gettext.NullTranslations:
    """Compiled from the .po file on first use, so that there is no .mo file to go stale."""
    if language == "en":
        return gettext.NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = BytesIO()
    with (CATALOGUES / f"{language}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
