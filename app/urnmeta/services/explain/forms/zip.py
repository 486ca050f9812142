"""A zip archive: a workbook, a package, or a folder of records."""

import zipfile
from functools import partial
from typing import IO

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.archive import darwin_core, dspace
from urnmeta.services.explain.archive.folder import Member, read_members
from urnmeta.services.explain.archive.zipped import Zipped
from urnmeta.services.explain.expansion import DAMAGE
from urnmeta.services.explain.reading import NotMetadata, Reading, Sure
from urnmeta.services.explain.source import Source
from urnmeta.services.explain.table.headings import read_workbook

# These have Dublin Core inside, but it is not what their owner wants explained.
_DOCUMENTS = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "xl/workbook.bin": "a binary Excel workbook. Save it as XLSX or CSV",
    "META-INF/container.xml": "an EPUB book. Unpack it, and explain its .opf file",
    "mimetype": "an OpenDocument file. Save a table as XLSX or CSV",
}


def sureness(source: Source) -> Sure:
    return Sure.CERTAIN if source.head.startswith((b"PK\x03\x04", b"PK\x05\x06")) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    expansion = reading.expansion
    expansion.check_layers(reading.depth)
    # A zip is read from its end, so one that comes out of another archive has to be held whole.
    with source.whole("An archive") if reading.depth else source.file() as file:
        expansion.packed += 0 if reading.depth else file.seek(0, 2)
        with _open(file) as archive:
            expansion.add_entries(len(archive.infolist()))
            # zipfile never gives more bytes than an entry declares.
            expansion.add_bytes(sum(entry.file_size for entry in archive.infolist()))
            zipped = Zipped(archive)
            if "xl/workbook.xml" in zipped:
                return read_workbook(file, reading.tally)
            for name, what in _DOCUMENTS.items():
                if name in zipped:
                    raise NotMetadata(f"The file is {what}.")
            members = [*darwin_core.claim(zipped, reading), *dspace.claim(zipped)]
            members += [Member(name, partial(zipped.read, name)) for name in zipped.unread]
            return f"{read_members(members, reading)}, packed in zip"


def _open(file: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except (*DAMAGE, NotImplementedError, ValueError):
        raise InvalidInput(
            "The file is a zip archive or a workbook, but it is damaged or cut short."
        ) from None
