"""deploy/w3id.htaccess in a real Apache. Its redirects are read, never followed."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest

from tests.support.checkout import ROOT
from tests.support.servers import Server

APACHE = shutil.which("apache2", path=f"{os.environ['PATH']}:/usr/sbin")
CONFIGURATION = """
ServerName localhost
PidFile pid
ErrorLog errors
DefaultRuntimeDir .
LoadModule mpm_event_module /usr/lib/apache2/modules/mod_mpm_event.so
LoadModule authz_core_module /usr/lib/apache2/modules/mod_authz_core.so
LoadModule rewrite_module /usr/lib/apache2/modules/mod_rewrite.so
DocumentRoot .
<Directory />
    AllowOverride All
</Directory>
"""
pytestmark = pytest.mark.skipif(not APACHE and not os.getenv("CI"), reason="needs apache2")


@pytest.fixture(scope="module")
def w3id():
    # Started by root, Apache reads as another user, whom pytest's own folders keep out.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "urnmeta").mkdir()
        shutil.copy(ROOT / "deploy" / "w3id.htaccess", folder / "urnmeta" / ".htaccess")
        (folder / "httpd.conf").write_text(CONFIGURATION)
        command = [APACHE, "-X", "-d", name, "-f", "httpd.conf", "-c", "Listen 127.0.0.1:{port}"]
        with Server(command=command, probe="/urnmeta/") as apache:
            yield apache


@pytest.mark.parametrize(
    "path",
    [
        *("", "vocab", "vocab.ttl", "shapes", "format/dc:terms?lang=fi", "format/bf/source/bflc"),
        *("mappings/rda/encodedIn/marc", "value/marc-bd264-ind1/code-%23"),
        *("value/marc-bd008b-22/code-%7C", "value/marc-hd008-08-11/code-%5Byymm%5D"),
    ],
)
def test_one_rule_leads_to_the_same_path_on_the_service(w3id, client, path):
    reply = w3id.get(f"/urnmeta/{path}")
    assert (reply.status, reply.headers["Location"]) == (302, f"https://urnmeta.example.org/{path}")
    assert client.get(f"/{path}").status_code in (200, 303)
