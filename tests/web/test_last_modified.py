import shutil
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import pytest

from urnmeta import Settings, create_app, import_file
from urnmeta.registry.snapshot.inputs import MODIFIED

TURTLE = {"Accept": "text/turtle"}
PATH = "/urn:meta:dc:terms-title"


def test_the_shipped_date_is_that_of_the_shipped_data(snapshot):
    _, version = (snapshot.inputs.root / MODIFIED).read_text().split()
    now = datetime.now(UTC).isoformat(timespec="seconds")
    assert version == snapshot.version, f"Write this in {MODIFIED}: {now} {snapshot.version}"


@pytest.mark.parametrize("path", [PATH, f"/data{PATH}.jsonld"])
def test_an_unchanged_description_is_not_sent_again(client, path):
    since = {"If-Modified-Since": client.get(path, headers=TURTLE).headers["Last-Modified"]}
    assert client.get(path, headers=TURTLE | since).status_code == 304
    assert client.get(path, headers=TURTLE | since | {"If-None-Match": '"x"'}).status_code == 200


def test_replicas_agree_on_the_date_of_an_import(client, tmp_path):
    before = client.get(PATH, headers=TURTLE).headers["Last-Modified"]
    (tmp_path / "se.csv").write_text(f"urn,language,label\n{PATH[1:]},se,Namma\n")
    import_file(tmp_path / "one", tmp_path / "se.csv")
    shutil.copytree(tmp_path / "one", tmp_path / "two", copy_function=shutil.copyfile)
    one, two = (
        create_app(Settings(data=str(tmp_path / name)))
        .test_client()
        .get(PATH, headers=TURTLE | {"If-Modified-Since": before})
        for name in ("one", "two")
    )
    assert (one.status_code, two.status_code) == (200, 200)
    assert one.last_modified == two.last_modified > parsedate_to_datetime(before)
