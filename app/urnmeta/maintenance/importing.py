"""Import a spreadsheet or a schema into a data folder."""

import re
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from urnmeta.core.model import Kind, Source
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.names import registered_prefix
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.edit.rows import RowReader
from urnmeta.maintenance.edit.sheets import find_tables
from urnmeta.maintenance.edit.sources import replace_imported
from urnmeta.maintenance.edit.submit import submit
from urnmeta.maintenance.edit.values import edtf_date, language_tag, plain_text, prefix_name
from urnmeta.maintenance.edit.view import PathName
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.registry.folder.facts import source_facts

MAX_FILE_BYTES = 128 * 2**20
# From here on progress is shown even where there is no terminal.
LONG_FILE_BYTES = 8 * 2**20
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx")
_SCHEMA_ROOT = re.compile(r"<(?:[\w.-]+:)?schema\s[^>]*/2001/XMLSchema")


def import_file(
    data: PathName,
    path: PathName,
    *,
    prefix: str | None = None,
    mint: bool = False,
    language: str | None = None,
    encoding: str | None = None,
    record_type: str | None = None,
    edition: str | None = None,
    issued: str | None = None,
    dry_run: bool = False,
) -> ChangeReport:
    """Import all of a file, or raise `InvalidInput` and change nothing.

    A spreadsheet (CSV, TSV, XLSX) amends elements, and adds new ones only with `mint`. `language`
    is for its rows that give none, and `encoding` for text that does not show its own.

    An XML Schema, RDF vocabulary or Avram file needs `prefix`, and takes the place of the last
    one imported under it. `record_type`, such as "bd", begins the names of Avram's fields.

    `edition` and `issued`, an EDTF date, are kept with the file's name among the format's sources.
    """
    path = Path(path)
    prefix = prefix_name(prefix) if prefix else None
    language = language_tag(language) if language else None
    name = plain_text(path.name.encode(errors="replace").decode())
    source = Source(name, name, "", plain_text(edition or ""), edtf_date(issued) if issued else "")
    content = _read(path)
    reader = _reader_for(path, content)
    if record_type and (reader != "avram" or not re.fullmatch("[a-z]+", record_type)):
        raise InvalidInput("A record type is lower-case letters such as bd, for an Avram file.")

    def edit(change: Change) -> None:
        under = registered_prefix(change.before, prefix) if prefix else None
        if reader is None:
            tables = find_tables(content, encoding, language, change.warnings)
            RowReader(change, under, language, mint).read(tables)
            for code in {code_of(urn) for urn in change.cells} if edition or issued else ():
                _credit(change, "edited", code, source)
        elif under:
            _import_schema(change, reader, path, under, record_type or "")
            _credit(change, "imported", under, replace(source, id=f"schema{record_type or ''}"))
        else:
            raise InvalidInput(f"{name} is not a spreadsheet. To import a schema, give --prefix.")

    return submit(data, f"import {name}", edit, dry_run, is_long=len(content) > LONG_FILE_BYTES)


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InvalidInput(f"Cannot read {path}: {error.strerror}.") from None
    if len(content) > MAX_FILE_BYTES:
        raise InvalidInput(f"{path} is past the limit of {MAX_FILE_BYTES // 2**20} MiB.")
    if not content.strip():
        raise InvalidInput(f"{path} is empty.")
    return content


def _reader_for(path: Path, content: bytes) -> str | None:
    """The name of the harvest reader for a file, or None if it can only be a table."""
    if path.suffix.lower() in _TABLE_SUFFIXES or content.startswith(b"PK\x03\x04"):
        return None
    from urnmeta.parsing.rdf import sniff_rdf  # Slow to import.

    # Markup is ASCII, so dropping all else reads it in UTF-8 and UTF-16 alike.
    head = content[: 2**17].replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    if head.startswith("<") and _SCHEMA_ROOT.search(head):
        return "xml_schema"
    if head.startswith("{") and b'"fields"' in content.replace(b"\0", b"") and "@id" not in head:
        return "avram"
    if sniff_rdf(content):
        return "rdf_vocabulary"
    # These readers can best say what is wrong with other XML and JSON.
    return {"<": "xml_schema", "{": "avram"}.get(head[:1])


def _import_schema(change: Change, reader: str, path: Path, prefix: str, record_type: str) -> None:
    if reader == "avram" and not record_type:
        shipped = change.before.shipped.elements(prefix)
        if field := next((element for element in shipped if element.kind == Kind.FIELD), None):
            raise InvalidInput(
                f"Fields of {prefix} have URNs such as {field.urn}. Give the letters before the "
                "tag with --record-type, such as bd for bibliographic records."
            )
    draft = Draft(prefix.partition(":")[0])
    reading = Reading(path.parent, (path.name,), {"prefix": prefix, "start": record_type})
    import_module(f"urnmeta.maintenance.harvest.readers.{reader}").read(reading, draft)
    replace_imported(change, f"{SCHEME}{prefix}-{record_type}", draft.elements)


def _credit(change: Change, layer: str, prefix: str, source: Source) -> None:
    change.amend(layer, SCHEME + prefix, {**source_facts(source)})
