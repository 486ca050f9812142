"""A shipped registry small enough to compile in a blink, for tests that make many snapshots."""

import shutil

from tests.support.checkout import ROOT
from urnmeta.registry.graph.describe import describe_all
from urnmeta.registry.graph.turtle import write_turtle


def write_small_registry(root, elements):
    """Fill `root`, for URNMETA_SHIPPED, with the real model and only these elements."""
    for name in ("vocab", "shapes"):
        shutil.copytree(ROOT / name, root / name, dirs_exist_ok=True)
    (root / "data").mkdir(exist_ok=True)
    (root / "data" / "small.ttl").write_text(write_turtle(describe_all((), elements)), "utf-8")
    return root
