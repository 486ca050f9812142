"""What is built for what, and that nobody notices when it is lost."""

import os
import shutil

import pytest

from tests.support.curating import TITLE, Desk
from urnmeta import Registry
from urnmeta.core.model import Element
from urnmeta.errors import InvalidData
from urnmeta.registry.shipped import shipped_root
from urnmeta.registry.snapshot import DESCRIPTIONS, INDEX, Snapshot
from urnmeta.registry.snapshot.inputs import Inputs
from urnmeta.registry.snapshot.prepare import prepare

LABEL = f"urn,language,label\n{TITLE},fi,Nimeke\n"


@pytest.fixture
def desk(tmp_path, monkeypatch):
    return Desk(tmp_path, monkeypatch)


def built(cache):
    return {path.name for path in (cache / "parts").iterdir() if path.is_dir()}


def kinds(names):
    return {name.rpartition("-")[0] for name in names}


def test_a_first_resolve_compiles_one_format(tmp_path, monkeypatch):
    monkeypatch.setenv("URNMETA_CACHE", str(tmp_path))
    assert Registry().resolve("urn:meta:mods-titleInfo").startswith("http")
    assert kinds(built(tmp_path)) == {"survey-all", "index-mods"}


def test_a_folder_builds_no_shipped_piece_again(desk):
    def use(data):
        registry = Registry(data)
        return registry.describe(TITLE), registry.query(
            f"SELECT ?l {{<{TITLE}> rdfs:label ?l}}"
        ).rows

    use(None)
    before = built(desk.folder / "cache")
    desk.take(LABEL)
    description, rows = use(desk.data)
    assert "Nimeke" in description and {"l": "Nimeke"} in rows
    new = built(desk.folder / "cache") - before
    assert {name.split("-")[1] for name in new} == {"all", "folder"}
    assert Snapshot.open(desk.data).changed == {TITLE, f"{TITLE}-a"}
    (store,) = (desk.folder / "cache" / "parts" / n for n in new if n.startswith("store"))
    assert any(path.stat().st_nlink == 2 for path in store.glob("*.sst"))


def test_a_new_edition_of_one_format_keeps_the_pieces_of_the_others(tmp_path, monkeypatch):
    root, cache = tmp_path / "shipped", tmp_path / "cache"
    shutil.copytree(shipped_root() / "vocab", root / "vocab")
    (root / "data").mkdir()
    for code in ("marcxml", "textmd"):
        shutil.copy(shipped_root() / "data" / f"{code}.ttl", root / "data")
    monkeypatch.setenv("URNMETA_SHIPPED", str(root))
    monkeypatch.setenv("URNMETA_CACHE", str(cache))
    Snapshot.open().warm()
    before = built(cache)
    with (root / "data" / "textmd.ttl").open("a") as file:
        file.write("\n<urn:meta:textmd-new> a um:Element .\n")
    (snapshot := Snapshot.open()).warm()
    assert snapshot.element("urn:meta:textmd-new") == Element("urn:meta:textmd-new")
    assert kinds(built(cache) - before) == {"survey-all", "index-textmd", "descriptions-textmd"}


def _files(cache):
    return [path for path in (cache / "parts").glob("*/*") if path.name != "seal.json"]


def _truncate(cache):
    for path in _files(cache):
        os.truncate(path, path.stat().st_size // 2)


def _rot(cache):
    """Damage that leaves sizes and times alone, so that only reading finds it."""
    for path in _files(cache):
        status = path.stat()
        path.write_bytes(bytes(status.st_size))
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


@pytest.mark.parametrize("opened", [False, True], ids=["new registry", "open registry"])
@pytest.mark.parametrize("damage", [shutil.rmtree, _truncate, _rot])
def test_a_library_user_does_not_notice_a_lost_cache(desk, damage, opened):
    def answers(registry):
        urns = TITLE, "urn:meta:unimarc-bd200"
        return [(registry.resolve(u), registry.element(u), registry.describe(u)) for u in urns]

    desk.take(LABEL)
    expected, registry = answers(Registry(desk.data)), Registry(desk.data)
    registry.describe(TITLE)
    damage(desk.folder / "cache")
    assert answers(registry if opened else Registry(desk.data)) == expected


def test_preparing_builds_elsewhere_and_tells_of_each_part(desk, capfd):
    snapshot = Snapshot(Inputs.read())
    assert not snapshot.is_ready(INDEX) and not (desk.folder / "cache" / "parts").exists()
    prepare(snapshot, [INDEX, DESCRIPTIONS])
    assert snapshot.is_ready(INDEX) and snapshot.is_ready(DESCRIPTIONS)
    assert "built the descriptions (2 of 2" in capfd.readouterr().err


def test_preparing_refuses_a_folder_that_is_not_valid(desk):
    desk.take(LABEL)
    with (desk.data / "marc.edited.tsv").open("a") as file:
        file.write(f"{TITLE}\tparent\t\turn:meta:marc-none\n")
    with pytest.raises(InvalidData, match="parent is not an element"):
        prepare(Snapshot(Inputs.read(desk.data)), [])
