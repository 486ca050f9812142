"""The registry compiled into a cache, so that a process starts without parsing any RDF."""

from urnmeta.registry.snapshot.parts import Part
from urnmeta.registry.snapshot.piece import INDEX, Piece
from urnmeta.registry.snapshot.storage import save, writing
from urnmeta.registry.snapshot.view import DESCRIPTIONS, Snapshot

__all__ = ["DESCRIPTIONS", "INDEX", "Part", "Piece", "Snapshot", "save", "writing"]
