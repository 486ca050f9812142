"""Explain a file of records: tell its kind, read it, and gather what was found."""

import re
from itertools import chain
from typing import IO

from urnmeta.errors import InvalidInput
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.explain.darwin_core import Columns, read_darwin_core
from urnmeta.services.explain.detect import Syntax, detect
from urnmeta.services.explain.explanation import Explanation
from urnmeta.services.explain.glossary import Glossary
from urnmeta.services.explain.html import read_html
from urnmeta.services.explain.marc.content import MarcContent
from urnmeta.services.explain.marc.in_json import read_marc_json
from urnmeta.services.explain.marc.iso2709 import read_iso2709
from urnmeta.services.explain.marc.lines import read_marc_lines
from urnmeta.services.explain.marc.scheme import MARC_FORMATS, spelled_code
from urnmeta.services.explain.source import ENCODING_HINT, Source
from urnmeta.services.explain.tally import Tally
from urnmeta.services.explain.xml.walk import read_xml_records
from urnmeta.settings import Settings

_BARE_FIELDS = re.compile(r"\s*<(?:\w+:)?(?:leader|controlfield|datafield)[\s>]")
_NOT_METADATA = (
    "The file is not metadata that urnmeta can explain. It reads MARC (ISO 2709, XML, JSON or "
    "lines), XML and RDF in the registered formats, Dublin Core in HTML, and Darwin Core tables."
)


def explain(
    snapshot: Snapshot,
    stream: IO[bytes],
    *,
    language: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    settings: Settings,
    base_url: str,
) -> Explanation:
    """Name and link every element that a file uses.

    `language` is a tag or an Accept-Language value. `format` picks one of `MARC_FORMATS`, which
    cannot be told apart for certain by their content. `encoding` is that of a file which is not
    Unicode. Elements without an outside page are linked under `base_url`.
    Raises `InvalidInput` or `LimitExceeded` if the file cannot be explained.
    """
    tally = Tally(Glossary(snapshot, language, base_url))
    marc = MarcContent(tally, marc_format(format) if format else None)
    source = Source(stream, settings.max_upload_bytes, tally.warn, encoding)
    match syntax := detect(source):
        case Syntax.ISO_2709 | Syntax.MARC_JSON | Syntax.MARC_LINES:
            described = _explain_marc(syntax, source, marc, tally)
        case Syntax.XML:
            described = _explain_xml(source, marc, tally, settings)
        case Syntax.HTML:
            read_html(source.texts(), tally)
            described = _found(
                tally, "HTML", "The page has no Dublin Core in meta or link elements."
            )
        case Syntax.TEXT | Syntax.WORKBOOK:
            described = _explain_table(syntax, source, tally)
        case _:
            described = _explain_rdf(syntax, source, tally, settings)
    if marc.format and not marc.titles():
        tally.note(f"The format {marc.format} was not used, since the file holds no MARC.")
    return tally.explanation(described)


def marc_format(text: str) -> str:
    """The code of a MARC format, from any usual spelling of it."""
    code = spelled_code(text)
    if code not in MARC_FORMATS:
        raise InvalidInput(
            f"The format must be one of {', '.join(MARC_FORMATS)}, not {text[:40]!r}. "
            "All others are recognised from the content."
        )
    return code


def _explain_marc(syntax: Syntax, source: Source, marc: MarcContent, tally: Tally) -> str:
    if syntax is Syntax.ISO_2709:
        read_iso2709(source.blocks(), marc, tally, source.named_encoding)
        written = "ISO 2709"
    elif syntax is Syntax.MARC_JSON:
        read_marc_json(source.texts(), marc, tally, source.limit)
        written = "JSON"
    else:
        read_marc_lines(source.lines(), marc, tally)
        written = "lines of text"
    marc.flush()
    if tally.number == 1:
        raise InvalidInput(_NOT_METADATA)
    return f"{marc.titles()} in {written}"


def _explain_xml(source: Source, marc: MarcContent, tally: Tally, settings: Settings) -> str:
    # Fields that were cut out of a MARCXML record get one around them.
    before, after = ("<record>", "</record>") if _BARE_FIELDS.match(source.head_text) else ("", "")
    vocabulary = read_xml_records(chain([before], source.texts(), [after]), marc, tally, settings)
    marc.flush()
    codes = [code for code in tally.formats() if code not in (*MARC_FORMATS, "marcxml")]
    names = [marc.titles(), *map(tally.glossary.format_name, codes), *vocabulary.awaited]
    around = next(iter(vocabulary.wrappers), "MARCXML" if "marcxml" in tally.formats() else "XML")
    if any(names):
        return f"{', '.join(filter(None, names))} in {around}"
    if tally.records and not vocabulary.wrappers and not tally.formats():
        root = tally.tree[0].name[:100] if tally.tree else "record"
        raise InvalidInput(f"The file is XML (<{root}>), but in none of the registered formats.")
    return around[0].upper() + around[1:]


def _explain_rdf(syntax: Syntax, source: Source, tally: Tally, settings: Settings) -> str:
    from urnmeta.services.explain.rdf import SYNTAXES, read_rdf  # Slow to import.

    read_rdf(source.whole_text("RDF"), syntax.value, tally, settings.max_xml_depth)
    refusal = "The file is RDF, but uses no property or class of a registered format."
    return _found(tally, SYNTAXES[syntax.value], refusal)


def _explain_table(syntax: Syntax, source: Source, tally: Tally) -> str:
    columns, encoding = Columns(tally.glossary.names), source.named_encoding
    if syntax is Syntax.TEXT:
        if not columns.occur_in(source.head_text):
            raise InvalidInput(_NOT_METADATA)
        if source.encoding is None:
            encoding = "latin-1"
            tally.warn(
                f"The file is not UTF-8. It was read as Latin-1, so letters may be wrong. "
                f"{ENCODING_HINT}"
            )
    with source.file() as file:
        read_darwin_core(file, columns, encoding, tally)
    return _found(tally, "a table", _NOT_METADATA)


def _found(tally: Tally, written: str, refusal: str) -> str:
    if not tally.formats():
        raise InvalidInput(refusal)
    return f"{tally.format_names()} in {written}"
