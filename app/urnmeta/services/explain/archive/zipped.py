"""The files of a zip archive, by name."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.archive.folder import is_litter
from urnmeta.services.explain.expansion import DAMAGE, until_damage
from urnmeta.services.explain.reading import Reading


class Zipped:
    """`unread` are the names that no package has claimed, in the archive's order."""

    def __init__(self, archive: zipfile.ZipFile):
        self._archive = archive
        named = ((entry.filename.replace("\\", "/"), entry) for entry in archive.infolist())
        self._entries = {
            name.removeprefix("./"): entry
            for name, entry in named
            if not name.endswith("/") and not is_litter(name)
        }
        self.unread = dict.fromkeys(self._entries)

    def __contains__(self, name: str) -> bool:
        return name in self._entries

    def called(self, last: str) -> list[str]:
        """The files of this name, in any folder."""
        return [name for name in self.unread if name.rpartition("/")[2].lower() == last]

    @contextmanager
    def open(self, name: str, reading: Reading) -> Iterator[IO[bytes]]:
        entry = self._entries[name]
        if entry.flag_bits & 1:
            raise InvalidInput("It has a password. Unpack it first.")
        # zipfile unpacks the other methods with no bound on memory, or not at all.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InvalidInput("It is compressed by another method than Deflate. Unpack it first.")
        try:
            file = self._archive.open(entry)
        except (*DAMAGE, NotImplementedError, ValueError) as error:
            raise InvalidInput(f"It is damaged ({error}).") from None
        with file:
            yield until_damage(file.read, reading.tally.warn)

    def read(self, name: str, reading: Reading) -> str:
        with self.open(name, reading) as stream:
            return reading.read(stream)
