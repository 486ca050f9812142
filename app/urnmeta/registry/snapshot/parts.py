"""What is built from a snapshot and cached with it."""

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

_PACKAGE = Path(__file__).resolve().parents[2]
_REGISTRY_CODE = ("core/model.py", "core/resolver.py", "registry/**/*.py")


class Part(NamedTuple):
    """`build(snapshot, folder)` fills an empty folder.

    `code` has patterns for the package's source files whose change makes a built copy stale.
    """

    name: str
    title: str
    build: Callable[[Any, Path], None]
    code: tuple[str, ...] = ()


@cache
def code_digest(patterns: tuple[str, ...]) -> int:
    paths = (path for each in (*_REGISTRY_CODE, *patterns) for path in sorted(_PACKAGE.glob(each)))
    return zlib.crc32(b"".join(path.read_bytes() for path in paths))
