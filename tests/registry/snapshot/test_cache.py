import os
import tempfile

import pytest

from urnmeta.errors import Unavailable
from urnmeta.registry.snapshot import cache


def fill(folder):
    (folder / "file").write_text("whole")


def test_a_build_that_fails_leaves_nothing_to_be_mistaken_for_a_snapshot(tmp_path):
    def fail(folder):
        fill(folder)
        raise OSError("disk full")

    part = tmp_path / "version" / "part"
    with pytest.raises(OSError, match="disk full"):
        cache.ensure(part, fail)
    assert {path.name for path in part.parent.iterdir()} <= {"part.lock"}


def test_a_changed_file_is_built_again(tmp_path):
    part = cache.ensure(tmp_path / "version" / "part", fill)
    (part / "file").write_text("wrong")
    os.utime(part / "file", (0, 0))
    assert (cache.ensure(part, fill) / "file").read_text() == "whole"


def test_old_snapshots_are_pruned_unless_in_use(tmp_path):
    lease = cache.Lease(tmp_path / "0")
    for number in range(7):
        cache.ensure(tmp_path / str(number) / "part", fill)
        os.utime(tmp_path / str(number), (number, number))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["0", "4", "5", "6"]
    del lease


def test_a_temporary_cache_that_others_can_write_is_refused(tmp_path, monkeypatch):
    monkeypatch.delenv("URNMETA_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", os.devnull)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    cache.cache_root().chmod(0o777)
    with pytest.raises(Unavailable, match="URNMETA_CACHE"):
        cache.cache_root()
