"""From what a row calls an element to its URN, which may be one to mint."""

import re
from urllib.parse import quote, unquote

from urnmeta.core.model import Kind
from urnmeta.core.resolver import identify, unknown_format
from urnmeta.core.urn import SCHEME, Urn, prefix_of
from urnmeta.errors import InvalidInput, UnknownElement, UnknownFormat
from urnmeta.maintenance.edit.values import plain_text, shown
from urnmeta.maintenance.edit.view import View, ignores_case
from urnmeta.maintenance.sheets.marc_names import MarcNames
from urnmeta.registry.folder.facts import KIND, Facts
from urnmeta.settings import Settings


class Names:
    """Names are whole URNs, or meta-strings under `prefix`. `minted` holds the new URNs."""

    def __init__(self, view: View, prefix: str | None):
        self._view = view
        self._prefix = prefix
        self._folded: dict[str, str] = {}
        self._marc = MarcNames(view)
        self.minted: set[str] = set()

    def find(self, name: str, beside: str | None = None) -> str:
        """An existing or just minted URN. A bare name has the prefix of the URN `beside`."""
        urn = self._parse(name, prefix_of(beside) if beside else self._prefix)
        if urn.canonical in self.minted:
            return urn.canonical
        try:
            return self._folded.get(urn.canonical.lower()) or identify(self._view, urn)
        except UnknownElement:
            self._refuse_bare_tag(urn)
            raise

    def find_all(self, names: str, beside: str) -> list[str]:
        """One name or, unless that has them in it, several between commas or semicolons."""
        try:
            return [self.find(names, beside)]
        except UnknownElement:
            return [self.find(name, beside) for name in re.findall("[^,;]+", names) or [names]]

    def find_or_mint(self, name: str) -> str:
        try:
            return self.find(name)
        except UnknownElement:
            urn = self._parse(name, self._prefix)
        prefix = registered_prefix(self._view, urn.prefix)
        canonical = f"{SCHEME}{prefix}-{urn.meta_string}"
        if len(canonical) > (limit := Settings.max_urn_length):
            raise InvalidInput(f"The URN is longer than the limit of {limit:,} characters.")
        # In the case that a later release would ship it in, so that the two are one element.
        if ignores_case(self._view.shipped, prefix):
            canonical = Urn.parse(canonical.lower()).canonical
        self._marc.refuse_slip(canonical)
        if ignores_case(self._view, prefix):
            self._folded[canonical.lower()] = canonical
        self.minted.add(canonical)
        return canonical

    def first_facts(self, urn: str) -> Facts:
        """What a minted URN says of its element. In a MARC format it has a field's place in it."""
        plain = Kind.TERM, unquote(urn.partition("-")[2]), ""
        kind, notation, parent = self._marc.place_of(urn) or plain
        if parent and parent not in self.minted and parent not in self._view:
            raise InvalidInput(f"{urn} would be a part of {parent}, which does not exist.")
        return {KIND: kind.value, ("notation", notation): notation, ("parent", ""): parent}

    def _refuse_bare_tag(self, urn: Urn) -> None:
        """Cataloguers write 245, and Excel makes 8 of 008. Neither may be minted for ever."""
        tag, hyphen, part = urn.meta_string.partition("-")
        meant = f"{SCHEME}{urn.prefix}-bd{tag.zfill(3)}{hyphen}{part}"
        if tag.isdecimal() and meant in self._view:
            raise InvalidInput(
                f"{shown(urn.meta_string)} lacks the letters of its record type, as in {meant}."
            )

    def _parse(self, name: str, prefix: str | None) -> Urn:
        name = plain_text(name).removeprefix("<").removesuffix(">")
        if not name.lower().startswith("urn:"):
            if not prefix:
                raise InvalidInput(f"{shown(name)} is not a URN. Write it whole, or give --prefix.")
            escaped = "".join(c if c.isascii() else quote(c) for c in name)
            name = f"{SCHEME}{prefix}-{escaped}"
        urn = Urn.parse(name)
        if str(urn) != urn.canonical:
            raise InvalidInput(f"{shown(name)} has a ? or # part, which an element's URN cannot.")
        return urn


def registered_prefix(view: View, prefix: str) -> str:
    """The prefix under which elements are minted, which for an alias is the one it stands for."""
    if format := view.formats.get(prefix):
        return format.alias_of or prefix
    near = unknown_format(view, prefix).suggestions
    raise UnknownFormat(f"The prefix {prefix} is not registered. See `urnmeta register`.", near)
