import os
import shutil
import tempfile

import pytest

from urnmeta.errors import Unavailable
from urnmeta.registry.snapshot import cache


def fill(folder):
    (folder / "file").write_text("whole")


def test_a_build_that_fails_leaves_nothing_to_be_mistaken_for_a_part(tmp_path):
    def fail(folder):
        fill(folder)
        raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        cache.ensure(tmp_path / "part", fail)
    assert {path.name for path in tmp_path.iterdir()} <= {"part.lock"}


def test_what_a_killed_build_left_is_cleared_away(tmp_path):
    (tmp_path / "part.draft0").mkdir()
    cache.ensure(tmp_path / "part", fill)
    assert [path.name for path in tmp_path.iterdir() if path.is_dir()] == ["part"]


def test_a_changed_file_is_built_again(tmp_path):
    cache.ensure(part := tmp_path / "part", fill)
    (part / "file").write_text("wrong")
    os.utime(part / "file", (0, 0))
    cache.ensure(part, fill)
    assert (part / "file").read_text() == "whole"


def test_a_build_begins_again_if_the_cache_is_deleted_under_it(tmp_path):
    deletions = [tmp_path / "cache"]

    def interrupted(folder):
        if deletions:
            shutil.rmtree(deletions.pop())
        fill(folder)

    cache.ensure(part := tmp_path / "cache" / "part", interrupted)
    assert cache.is_intact(part)


def test_parts_go_with_the_last_old_snapshot_that_is_not_in_use(tmp_path, monkeypatch):
    monkeypatch.setenv("URNMETA_CACHE", str(tmp_path))
    held = cache.Cache("0")
    for number in range(7):
        each = cache.Cache(str(number))
        for name in (str(number), "shared" if number in (1, 5) else str(number)):
            each.keep(name)
            cache.ensure(each.folder(name), fill)
        os.utime(tmp_path / "snapshots" / str(number), (number, number))
    held.prune()
    parts = sorted(path.name for path in (tmp_path / "parts").iterdir() if path.is_dir())
    assert parts == ["0", "4", "5", "6", "shared"]


def test_a_temporary_cache_that_others_can_write_is_refused(tmp_path, monkeypatch):
    monkeypatch.delenv("URNMETA_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", os.devnull)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    cache.cache_root().chmod(0o777)
    with pytest.raises(Unavailable, match="URNMETA_CACHE"):
        cache.cache_root()
