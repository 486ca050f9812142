"""The registry compiled into a cache, so that a process starts without parsing any RDF."""

from urnmeta.registry.snapshot.parts import Part
from urnmeta.registry.snapshot.view import GRAPHS, INDEX, Snapshot

__all__ = ["GRAPHS", "INDEX", "Part", "Snapshot"]
