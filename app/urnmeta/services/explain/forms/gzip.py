"""A file of any form, compressed with gzip."""

import gzip
from contextlib import suppress
from dataclasses import replace

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.expansion import DAMAGE, Expansion, stream_of, until_damage
from urnmeta.services.explain.reading import NotMetadata, Reading, Sure
from urnmeta.services.explain.source import Source


def sureness(source: Source) -> Sure:
    return Sure.CERTAIN if source.head.startswith(b"\x1f\x8b") else Sure.NO


def read(source: Source, reading: Reading) -> str:
    expansion, damage = reading.expansion, list[str]()
    expansion.check_layers(reading.depth)
    if measured := source.can_seek:
        _measure(source, expansion)

    def packed(size: int) -> bytes:
        block = source.read(size)
        expansion.packed += 0 if measured or reading.depth else len(block)
        return block

    def unpacked(size: int) -> bytes:
        block = file.read1(size)
        expansion.add_bytes(0 if measured else len(block))
        return block

    with gzip.GzipFile(fileobj=stream_of(packed), mode="rb") as file:
        inner = replace(reading, depth=reading.depth + 1)
        try:
            written = inner.read(until_damage(unpacked, damage.append))
        except InvalidInput as error:
            if damage:
                raise InvalidInput(f"{damage[0]} {error}") from None
            if isinstance(error, NotMetadata):
                raise NotMetadata(f"Inside the gzip: {error}") from None
            raise
    for text in damage:
        reading.tally.warn(text)
    return f"{written}, compressed with gzip"


def _measure(source: Source, expansion: Expansion) -> None:
    """gzip does not state its size. Unpacking alone is quick, and spares a long wait for a no."""
    with source.file() as packed:
        packed.seek(0)
        with suppress(*DAMAGE), gzip.GzipFile(fileobj=packed, mode="rb") as file:
            while block := file.read1(2**20):
                expansion.packed = packed.tell()
                expansion.add_bytes(len(block))
        packed.seek(len(source.head))
