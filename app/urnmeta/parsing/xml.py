"""Other people's XML as a stream of events, going on after a fault where that is possible.

Expat, given no handler that opens anything, cannot fetch a DTD or an entity. Unlike libxml2 it
says at which byte it stopped, which is what lets reading resume at the next record.
"""

import re
from collections.abc import Iterable, Iterator
from html.entities import html5
from typing import Any, Protocol
from xml.parsers import expat

from urnmeta.errors import InvalidInput

_SECOND_ROOT = expat.errors.codes[expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT]
_DECLARATION = re.compile(rb"(?:\xef\xbb\xbf)?<\?xml\s[^<>\n]*>")
_REFERENCE = re.compile(rb"&([^\s&;<]{1,200});")
_MOST_EXPANDED = 2**23
_STRAY = "a character that is not allowed there, such as a bare & or <"
# Stands around the documents of a file that has several, one after another.
_OUTER = "urnmeta.outer"


class Handler(Protocol):
    """Names are as written, with their prefixes; `xmlns` attributes are among the others."""

    def start(self, name: str, attributes: dict[str, str]) -> None: ...

    def end(self, name: str) -> None:
        """An end that matches no start is to be ignored."""

    def text(self, text: str) -> None: ...

    def warn(self, text: str) -> None: ...

    def fault(self, reason: str) -> tuple[list[str], str] | None:
        """Where to go on: the elements that stay open, and the name of the next one to read."""


def read_xml(texts: Iterable[str], handler: Handler) -> None:
    reader = _Reader(handler)
    for block in _blocks(texts):
        reader.feed(_DECLARATION.sub(b"", block.encode(errors="replace")))
    reader.close()


def _blocks(texts: Iterable[str]) -> Iterator[str]:
    """Blocks that end before a tag, so that a search for one never misses it."""
    rest = ""
    for text in texts:
        text = rest + text
        cut = text.rfind("<")
        cut = cut if cut > 0 else len(text)
        yield text[:cut]
        rest = text[cut:]
    yield rest


class _Reader:
    def __init__(self, handler: Handler):
        self._handler = handler
        self._line = 1
        self._entities: dict[bytes, bytes] = {}
        self._expanded = 0
        self._piece = b""
        self._sought: re.Pattern[bytes] | None = None
        self._stopped = False
        self._outer = False
        self._begin([])

    def feed(self, data: bytes) -> None:
        position = 0
        while position < len(data) and not self._stopped:
            if self._sought:
                found = self._sought.search(data, position)
                self._sought = None if found else self._sought
                reached = found.start() if found else len(data)
                self._line += data.count(b"\n", position, reached)
                position = reached
            else:
                # Small pieces first, so that a run of faults does not copy the block for each.
                cut = data.find(b"<", position + max(1024, self._fed))
                position += self._parse(data[position : cut if cut > 0 else len(data)])

    def close(self) -> None:
        if not self._sought and not self._stopped:
            try:
                self._parser.Parse(f"</{_OUTER}>" if self._outer else "", True)
            except expat.ExpatError:
                self._handler.fault(f"the XML ends early, at line {self._line}.")

    def _parse(self, piece: bytes) -> int:
        """How many bytes are done with."""
        self._piece, done = piece, len(piece)
        self._check_expansion()
        try:
            self._parser.Parse(piece)
        except expat.ExpatError as error:
            done = max(self._parser.ErrorByteIndex - self._fed, 0)
            self._line += piece.count(b"\n", 0, done)
            # A fault at the very first byte would otherwise be met again for ever.
            done = done or int(self._parser.ErrorByteIndex <= self._opening)
            self._recover(error)
        else:
            self._fed += done
            self._line += piece.count(b"\n")
        return done

    def _recover(self, error: expat.ExpatError) -> None:
        if error.code == _SECOND_ROOT and not self._outer:
            self._outer = True
            self._begin([])
            return
        problem = expat.ErrorString(error.code).replace("not well-formed (invalid token)", _STRAY)
        place = self._handler.fault(f"the XML is not well-formed at line {self._line}: {problem}.")
        if place is None:
            self._stopped = True
            return
        still_open, name = place
        self._begin(still_open)
        self._sought = re.compile(b"<" + re.escape(name.encode()) + rb"[\s/>]")

    def _begin(self, still_open: list[str]) -> None:
        parser: Any = expat.ParserCreate("utf-8")
        # With this, an entity that only an unread DTD defines is skipped and not a fault.
        parser.UseForeignDTD(True)
        opening = "".join(f"<{name}>" for name in [_OUTER] * self._outer + still_open).encode()
        parser.Parse(opening)
        parser.buffer_text = parser.specified_attributes = True
        parser.StartElementHandler = self._handler.start
        parser.EndElementHandler = self._handler.end
        parser.CharacterDataHandler = self._handler.text
        parser.SkippedEntityHandler = self._skipped
        parser.ExternalEntityRefHandler = self._external
        parser.EntityDeclHandler = self._declared
        parser.EndDoctypeDeclHandler = self._check_entities
        self._parser = parser
        self._fed = self._opening = len(opening)
        self._entities.clear()

    def _skipped(self, name: str, is_parameter: bool) -> None:
        if not is_parameter:
            if f"{name};" not in html5:
                self._handler.warn(f"The entity &{name}; is not defined in the file itself.")
            self._handler.text(html5.get(f"{name};", f"&{name};"))

    def _external(self, _context: str, _base: str, address: str, _public: str) -> int:
        self._handler.warn(f"The external entity {address[:200]} was not opened.")
        return 1

    def _declared(self, name: str, is_parameter: bool, value: str | None, *_: str) -> None:
        if value is not None and not is_parameter:
            self._entities[name.encode()] = value.encode()

    def _check_entities(self) -> None:
        for value in self._entities.values():
            if any(name in self._entities for name in _REFERENCE.findall(value)):
                raise InvalidInput("The file defines XML entities in terms of one another.")
        self._check_expansion()

    def _check_expansion(self) -> None:
        if self._entities:
            names = _REFERENCE.findall(self._piece)
            self._expanded += sum(len(self._entities.get(name, b"")) for name in names)
            if self._expanded > _MOST_EXPANDED:
                raise InvalidInput("The file's XML entities expand to more than 8 MiB.")
