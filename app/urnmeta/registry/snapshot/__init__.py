"""The registry compiled into a cache, so that a process starts without parsing any RDF."""

from urnmeta.registry.snapshot.view import Snapshot

__all__ = ["Snapshot"]
