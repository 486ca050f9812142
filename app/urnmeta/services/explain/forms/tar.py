"""A folder of records in a tar archive, which mostly comes inside gzip."""

import tarfile
from collections.abc import Iterator
from functools import partial

from urnmeta.services.explain.archive.folder import Member, is_litter, read_members
from urnmeta.services.explain.expansion import DAMAGE, stream_of, until_damage
from urnmeta.services.explain.reading import Reading, Sure
from urnmeta.services.explain.source import Source


def sureness(source: Source) -> Sure:
    return Sure.CERTAIN if source.head[257:263] in (b"ustar\0", b"ustar ") else Sure.NO


def read(source: Source, reading: Reading) -> str:
    reading.expansion.check_layers(reading.depth)
    return f"{read_members(_members(source, reading), reading)}, packed in tar"


def _members(source: Source, reading: Reading) -> Iterator[Member]:
    try:
        with tarfile.open(fileobj=stream_of(source.read), mode="r|", errors="replace") as archive:
            for entry in archive:
                reading.expansion.add_entries(1)
                if entry.name.rpartition("/")[2] in ("meta.xml", "dublin_core.xml"):
                    reading.tally.warn(
                        "Each file was read by itself. To have a Darwin Core Archive or a DSpace "
                        "package read as one, pack it as zip."
                    )
                if entry.isfile() and not entry.issparse() and not is_litter(entry.name):
                    yield Member(entry.name, partial(_read_entry, archive, entry))
    except (*DAMAGE, ValueError) as error:
        reading.tally.warn(f"The archive is damaged or cut short, and was read so far ({error}).")


def _read_entry(archive: tarfile.TarFile, entry: tarfile.TarInfo, reading: Reading) -> str:
    file = archive.extractfile(entry)
    assert file
    return reading.read(until_damage(file.read, reading.tally.warn))
