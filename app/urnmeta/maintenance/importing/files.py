"""Import a file into a data folder, in the way that its content calls for."""

import re
from dataclasses import replace
from pathlib import Path

from urnmeta.core.crosswalk import Crosswalk
from urnmeta.core.model import Source
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.edit.submit import submit
from urnmeta.maintenance.edit.values import edtf_date, language_tag, plain_text, prefix_name
from urnmeta.maintenance.edit.view import PathName
from urnmeta.maintenance.importing.crosswalks import crosswalk_id, is_shipped, read_rules
from urnmeta.maintenance.importing.schemas import import_mappings, import_schema, reader_for
from urnmeta.maintenance.importing.sssom import read_sssom
from urnmeta.maintenance.sheets.names import registered_prefix
from urnmeta.maintenance.sheets.rows import RowReader
from urnmeta.maintenance.sheets.tables import find_tables, is_crosswalk
from urnmeta.registry.folder.facts import source_facts

MAX_FILE_BYTES = 128 * 2**20
# From here on progress is shown even where there is no terminal.
LONG_FILE_BYTES = 8 * 2**20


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
    crosswalk: str | None = None,
    owner: str | None = None,
    dry_run: bool = False,
) -> ChangeReport:
    """Import all of a file, or raise `InvalidInput` and change nothing.

    A spreadsheet (CSV, TSV, XLSX) amends elements, and adds new ones only with `mint`. `language`
    is for its rows that give none, and `encoding` for text that does not show its own.

    An XML Schema, RDF vocabulary or Avram file needs `prefix`, and takes the place of the last
    one imported under it. `record_type`, such as "bd", begins the names of Avram's fields.

    A sheet with the columns from and to, an SSSOM file or RDF mappings make a crosswalk. It takes
    the place of any with the name `crosswalk`, which by default is the file's.

    `owner` is whose crosswalk it is, or whose local elements those are that are not shipped.
    `edition` and `issued`, an EDTF date, are kept with the file's name among the format's sources.
    """
    path = Path(path)
    prefix = prefix_name(prefix) if prefix else None
    language = language_tag(language) if language else None
    name = plain_text(path.name.encode(errors="replace").decode())
    source = Source(name, name, "", plain_text(edition or ""), edtf_date(issued) if issued else "")
    owner = plain_text(owner or "")
    title = plain_text(crosswalk or "") or re.sub(r"(?i)(\.sssom)?\.\w+$", "", name) or name
    about = Crosswalk(crosswalk_id(title), "", "", title, owner, source.edition or source.issued)
    content = _read(path)
    sssom = read_sssom(content, encoding)
    reader = None if sssom else reader_for(path, content)
    if record_type and (reader != "avram" or not re.fullmatch("[a-z]+", record_type)):
        raise InvalidInput("A record type is lower-case letters such as bd, for an Avram file.")
    if crosswalk and reader in ("avram", "xml_schema"):
        raise InvalidInput("A crosswalk is a spreadsheet, an SSSOM file or RDF.")

    def import_tables(change: Change, under: str | None) -> None:
        text, page = (sssom.table, "utf-8") if sssom else (content, encoding)
        tables = find_tables(text, page, language, change.warnings)
        if all(map(is_crosswalk, tables)):
            _check_name(change, about, was_given=bool(crosswalk))
            if sssom:
                tables = list(map(sssom.renumbered, tables))
                read_rules(change, tables, sssom.describe(about), under, sssom.namespaces)
            else:
                read_rules(change, tables, about, under, {})
        elif any(map(is_crosswalk, tables)):
            raise InvalidInput("The workbook has both elements and a crosswalk. Save each apart.")
        elif crosswalk:
            raise InvalidInput("A crosswalk needs the columns from and to.")
        else:
            RowReader(change, under, language, mint, owner).read(tables)
            for code in {code_of(urn) for urn in change.cells} if edition or issued else ():
                _credit(change, "edited", code, source)

    def edit(change: Change) -> None:
        under = registered_prefix(change.before, prefix) if prefix else None
        if reader is None:
            import_tables(change, under)
        elif under:
            # By default the prefix names it, so that a newer file replaces its mappings too.
            named = about if crosswalk else replace(about, id=crosswalk_id(under))
            import_schema(change, reader, path, under, record_type or "", named)
            _credit(change, "imported", under, replace(source, id=f"schema{record_type or ''}"))
        elif crosswalk:
            import_mappings(change, path, about)
        else:
            raise InvalidInput(
                f"{name} is not a spreadsheet. To import a schema, give --prefix; "
                "for mappings in RDF, --crosswalk."
            )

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


def _check_name(change: Change, about: Crosswalk, was_given: bool) -> None:
    if is_shipped(about.id) and not was_given:
        raise InvalidInput(
            f"A shipped crosswalk is called {about.id}. Name yours with --crosswalk."
        )
    if is_shipped(about.id):
        change.warnings.append(f"This takes the place of the shipped crosswalk {about.id}.")


def _credit(change: Change, layer: str, prefix: str, source: Source) -> None:
    change.amend(layer, SCHEME + prefix, {**source_facts(source)})
