"""DSpace's Simple Archive Format: a folder for each item, with a file for each schema."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from urnmeta.services.explain.archive.folder import Member
from urnmeta.services.explain.archive.zipped import Zipped
from urnmeta.services.explain.reading import Reading

_OTHER_SCHEMA = re.compile(r"metadata_[\w-]+\.xml")


def claim(zipped: Zipped) -> Iterator[Member]:
    folders = defaultdict(list)
    for name in zipped.unread:
        folder, _, last = name.rpartition("/")
        folders[folder].append((name, last))
    for first in zipped.called("dublin_core.xml"):
        files = folders[first.rpartition("/")[0]]
        names = [first, *(name for name, last in files if _OTHER_SCHEMA.fullmatch(last))]
        # What was deposited with the item may be metadata too, but of something else.
        deposited = any(last == "contents" for _, last in files)
        for name in dict(files) if deposited else names:
            zipped.unread.pop(name, None)
        yield Member(first, partial(_read_item, zipped, names))


def _read_item(zipped: Zipped, names: list[str], reading: Reading) -> str:
    written = zipped.read(names[0], reading)
    for name in names[1:]:
        reading.tally.reopen_record()
        zipped.read(name, reading)
    return written
