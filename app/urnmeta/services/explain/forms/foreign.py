"""Files that cannot be explained, so that the refusal can say what they are."""

import re

from urnmeta.services.explain.marc.record import unregistered
from urnmeta.services.explain.reading import NotMetadata, Reading, Sure
from urnmeta.services.explain.source import Source

_MAGIC = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF8": "an image",
    b"II*\0": "an image",
    b"MM\0*": "an image",
    b"\xfd7zXZ": "compressed with xz. Unpack it first",
    b"BZh91": "compressed with bzip2. Unpack it first",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard. Unpack it first",
    b"7z\xbc\xaf": "a 7-Zip archive. Unpack it first",
    b"Rar!\x1a": "a RAR archive. Unpack it first",
    b"\xd0\xcf\x11\xe0": "an old Office document. Save a table as XLSX or CSV",
}
_PICA_TAG = r"[012]\d\d[A-Z@](?:/\d{2,3})?"
_UNREGISTERED = {
    # The tape form, the diskette form, Catmandu's JSON, and lines with a title in 331 and no codes.
    "MAB2": re.compile(
        r"\A\s*\d{5}[a-z]M2\.0\d{7}.{7}\d{3}|^### ?[\d -]{5}[a-z]M2\.0"
        r'|\[\s*"331",\s*".?",\s*"_"'
        r"|\A(?!(?s:.*)^245)(?s:.*)^331 [^\W\d][^$‡|\n]*$(?s:.*)^(?:359|41[02]|425)[ a]\w",
        re.M,
    ),
    # PICA+ as lines, normalised or as JSON, and Pica3 with its tags of four digits.
    "PICA": re.compile(
        rf"(?:^|\x1e)[012]\d\d@(?:/\d\d)? ?[$\x1fƒ]\w"
        rf"|\A\s*0\d\d[A-Z] [$ƒ]\w.*\s*\Z"
        rf"|(?:^|\x1e){_PICA_TAG} [$\x1fƒ]\w.*\s*{_PICA_TAG} [$\x1fƒ]\w"
        rf'|\A\s*(?:\{{.{{0,200}}?)?\[[\s\[]*"{_PICA_TAG}"\s*,'
        r"|^0500 [A-Z][a-z]{1,3}\s*$|^1100 \d{4}\b(?s:.*)^4000 \S",
        re.M,
    ),
}


def sureness(source: Source) -> Sure:
    return Sure.CERTAIN if _what(source) or _format(source) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    if what := _what(source):
        raise NotMetadata(f"The file is {what}.")
    if name := _format(source):
        raise unregistered(name)
    raise NotMetadata(
        "The file is not metadata that urnmeta can explain. It reads MARC (ISO 2709, XML, JSON or "
        "lines), XML and RDF in the registered formats, Dublin Core in HTML, and tables of Dublin "
        "Core or Darwin Core, also in gzip or zip."
    )


def _what(source: Source) -> str | None:
    known = next((what for magic, what in _MAGIC.items() if source.head.startswith(magic)), None)
    return known or (None if source.head_text.strip() else "empty")


def _format(source: Source) -> str | None:
    head = source.head_text[:4000]
    return next((name for name, sign in _UNREGISTERED.items() if sign.search(head)), None)
