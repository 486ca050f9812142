"""The file being explained: its beginning, to tell what it is, and then all of it, once."""

import codecs
import io
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import IO

from urnmeta.errors import InvalidInput, LimitExceeded
from urnmeta.parsing.text import detect_encoding

_BLOCK = 2**20
_DECLARED = re.compile(
    rb"""<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)|<meta\b[^>]{0,200}charset=["']?([\w.-]+)""",
    re.IGNORECASE,
)
# What a browser puts above XML, and what is therefore copied with it.
_BROWSER_NOTICE = re.compile(rb"\A(\xef\xbb\xbf)?(\s*This XML file does not appear[^<]{0,200})")
ENCODING_HINT = "The encoding option names another, such as windows-1251."
_LINE_END = re.compile(r"\r\n?|\n")
_NOT_ASCII = bytes(range(128, 256))


def spelled_size(size: int) -> str:
    if size % 2**30 == 0:
        return f"{size // 2**30} GiB"
    return f"{size / 2**20:g} MiB" if size % 2**18 == 0 else f"{size:,} bytes"


def too_large(what: str, limit: int) -> LimitExceeded:
    size = spelled_size(limit)
    message = f"{what} is larger than the limit of {size} (the setting max_upload_bytes)."
    return LimitExceeded(message, "max_upload_bytes")


class Source:
    """`limit` is the most that may be held in memory at once."""

    def __init__(
        self, stream: IO[bytes], limit: int, warn: Callable[[str], None], encoding: str | None
    ):
        self.limit = limit
        self.named_encoding = code_page(encoding) if encoding else None
        if encoding and not self.named_encoding:
            raise InvalidInput(
                f"{encoding[:40]!r} is not a code page, such as windows-1250 or shift_jis. "
                "Unicode is recognised without being named."
            )
        self._stream = stream
        self._warn = warn
        head = bytearray()
        while len(head) < _BLOCK and (block := stream.read(_BLOCK - len(head))):
            head += block
        self.head = _BROWSER_NOTICE.sub(lambda m: (m[1] or b"") + b" " * len(m[2]), bytes(head))
        self._unread = io.BytesIO(self.head)

    @cached_property
    def encoding(self) -> str | None:
        """Judged by the beginning; None where that leaves a doubt."""
        sample = self.head
        if len(sample) == _BLOCK and b"\0" not in sample[:4096]:
            sample = sample.rstrip(_NOT_ASCII)  # The last character may be cut in two.
        try:
            found = detect_encoding(io.BytesIO(sample))
        except InvalidInput:
            found = None
        if self.named_encoding and (found == "utf-8" or not (found or "").startswith("utf")):
            return self.named_encoding
        # Editors save as Unicode and leave the declaration as it was, so the bytes come first.
        if found and found.startswith("utf") and (found != "utf-8" or not sample.isascii()):
            return found
        return _declared(sample) or found

    @cached_property
    def head_text(self) -> str:
        return self.head.decode(self.encoding or "utf-8", "replace").lstrip("\ufeff")

    @cached_property
    def first_lines(self) -> list[str]:
        """Up to forty that are not empty."""
        lines = _LINE_END.split(self.head_text[:20_000].replace("\xa0", " "))
        return [line for line in lines if line.strip()][:40]

    def read(self, size: int) -> bytes:
        return self._unread.read(size) or self._stream.read(size)

    def blocks(self) -> Iterator[bytes]:
        while block := self.read(_BLOCK):
            yield block

    def texts(self) -> Iterator[str]:
        """Stray bytes spoil a value but not the elements, so they earn only a warning."""
        encoding = self.encoding or "utf-8"
        decoder = codecs.getincrementaldecoder(encoding)()
        for block in self.blocks():
            state = decoder.getstate()
            try:
                text = decoder.decode(block)
            except UnicodeDecodeError:
                name = encoding.removesuffix("-sig").upper()
                self._warn(f"Some bytes are not {name} and are shown as �. {ENCODING_HINT}")
                decoder.errors = "replace"
                decoder.setstate(state)
                text = decoder.decode(block)
            yield text.lstrip("\ufeff")

    def lines(self, end: str = "") -> Iterator[str]:
        """Each has `end` in place of its own."""
        rest = ""
        for text in self.texts():
            text = rest + text
            held = "\r" if text.endswith("\r") else ""  # Its line feed may be in the next block.
            *whole, rest = _LINE_END.split(text.removesuffix(held))
            yield from [line + end for line in whole] if end else whole
            rest += held
            if len(rest) > self.limit:
                raise too_large("A line", self.limit)
        yield rest.removesuffix("\r")

    def whole_text(self, what: str) -> str:
        texts, size = [], 0
        for text in self.texts():
            texts.append(text)
            if (size := size + len(text)) > self.limit:
                raise too_large(f"{what} has to be read whole, and this file", self.limit)
        return "".join(texts)

    def whole(self, what: str) -> IO[bytes]:
        copy = io.BytesIO()
        for block in self.blocks():
            copy.write(block)
            if copy.tell() > self.limit:
                raise too_large(f"{what} inside another has to be held whole, and this", self.limit)
        return copy

    @property
    def can_seek(self) -> bool:
        return self._stream.seekable() and self._stream.tell() == len(self.head)

    @contextmanager
    def file(self) -> Iterator[IO[bytes]]:
        """For readers that seek. What comes from a pipe goes to a nameless temporary file."""
        if self.can_seek:
            yield self._stream
            return
        with tempfile.TemporaryFile() as copy:
            copy.write(self.head)
            shutil.copyfileobj(self._stream, copy)
            yield copy


def _declared(head: bytes) -> str | None:
    """The code page that an XML or HTML file names."""
    found = _DECLARED.search(head, 0, 4096)
    codec = code_page((found[1] or found[2]).decode()) if found else None
    return None if codec in ("utf-8", "ascii") else codec


def code_page(name: str) -> str | None:
    """The codec of this name, if it leaves ASCII as it is."""
    probe = "<a b='\\u'>+-"
    try:
        codec = codecs.lookup(name).name
        readable = probe.encode().decode(codec) == probe and codec != "idna"
    except (LookupError, ValueError):
        return None
    # As in browsers: files that say Latin-1 often hold the quotation marks of Windows.
    return {"iso8859-1": "cp1252"}.get(codec, codec) if readable else None
