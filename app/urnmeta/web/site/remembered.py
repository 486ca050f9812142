"""Results that take a pass over the registry, kept for as long as its snapshot is served."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

from urnmeta.registry.snapshot import Snapshot

_T = TypeVar("_T")


def per_format(compute: Callable[[Snapshot, str], _T]) -> Callable[[Snapshot, str], _T]:
    """Unlike `functools.cache`, this lets go of a snapshot that a reload has replaced."""
    results: WeakKeyDictionary[Snapshot, dict[str, _T]] = WeakKeyDictionary()

    @wraps(compute)
    def remembered(snapshot: Snapshot, code: str) -> _T:
        by_code = results.setdefault(snapshot, {})
        if code not in by_code:
            by_code[code] = compute(snapshot, code)
        return by_code[code]

    return remembered
