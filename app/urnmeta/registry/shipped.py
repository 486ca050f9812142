"""Where vocab/, shapes/ and data/ are: inside the wheel, or at the top of a checkout."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def shipped_root() -> Path:
    """The folder that holds the three. `URNMETA_SHIPPED` swaps in another, for development."""
    if other := os.environ.get("URNMETA_SHIPPED"):
        return Path(other)
    packaged = _PACKAGE / "_shipped"
    return packaged if packaged.is_dir() else _PACKAGE.parents[1]


def registry_files(root: Path) -> list[Path]:
    """The files that make up the shipped registry. A later one restates a format in full."""
    return [root / "vocab" / "formats.ttl", *sorted((root / "data").glob("*.ttl"))]
