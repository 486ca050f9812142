"""A shipped registry small enough to compile in a blink, for tests that make many snapshots."""

import shutil
from pathlib import Path

from urnmeta.graph.describe import describe_all
from urnmeta.graph.turtle import write_turtle

ROOT = Path(__file__).parents[2]


def write_small_registry(root, elements):
    """Fill `root`, for URNMETA_SHIPPED, with the real model and only these elements."""
    for name in ("vocab", "shapes"):
        shutil.copytree(ROOT / name, root / name, dirs_exist_ok=True)
    (root / "data").mkdir(exist_ok=True)
    (root / "data" / "small.ttl").write_text(write_turtle(describe_all((), elements)), "utf-8")
    return root
