"""Two replicas behind a real nginx, configured by deploy/nginx.conf."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.support.checkout import ROOT
from tests.support.servers import Server

NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
URN = "/urn:meta:marc-bd245"
pytestmark = pytest.mark.skipif(not NGINX and not os.getenv("CI"), reason="needs nginx")


def write_configuration(folder, site):
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; pid {folder}/pid; events {{}}http {{ access_log off; {scratch}\n{site} }}"
    )


@pytest.mark.skipif(not os.access("/var/cache", os.W_OK), reason="nginx -t makes its cache folder")
def test_nginx_takes_the_file_as_it_is(tmp_path):
    site = (ROOT / "deploy" / "nginx.conf").read_text()
    write_configuration(tmp_path, site)
    cache = Path(re.search(r"proxy_cache_path (\S+)", site)[1])
    existed = cache.exists()
    subprocess.run([NGINX, "-t", "-e", "stderr", "-c", tmp_path / "nginx.conf"], check=True)
    if not existed:
        cache.rmdir()


@pytest.fixture(scope="module")
def cluster():
    site = (ROOT / "deploy" / "nginx.conf").read_text()
    replicas = [Server("--trusted-proxies", "127.0.0.1") for _ in range(2)]
    with tempfile.TemporaryDirectory() as name, replicas[0], replicas[1]:
        folder = Path(name)
        folder.chmod(0o755)  # nginx's workers are another user.
        proxy = Server(command=[NGINX, "-e", "stderr", "-c", folder / "nginx.conf"])
        for documented, server in {8000: replicas[0], 8001: replicas[1], 8080: proxy}.items():
            site = site.replace(f":{documented};", f":{server.port};")
        write_configuration(folder, site.replace("/var/cache", name))
        with proxy:
            yield proxy, replicas


def test_the_cache_keeps_languages_and_formats_apart(cluster):
    proxy, (replica, _) = cluster
    variants = [{}, {"Accept-Language": "fi"}, {"Accept-Language": "sv"}, {"Accept": "text/turtle"}]
    for expected in ("MISS", "HIT"):
        for headers in variants:
            cached, direct = proxy.get(URN, headers), replica.get(URN, headers)
            assert cached.headers["X-Cache"] == expected
            assert (cached.headers["Location"], cached.body) == (
                direct.headers["Location"],
                direct.body,
            )


def test_replicas_give_the_same_tags(cluster):
    replies = [replica.get(f"/data{URN}.ttl") for replica in cluster[1]]
    assert replies[0].headers["ETag"] == replies[1].headers["ETag"]


def test_own_links_lead_back_to_the_proxy_whatever_the_client_claims(cluster):
    proxy, _ = cluster
    claims = {"X-Forwarded-Host": "made-up.example", "X-Forwarded-Prefix": "/made-up"}
    assert proxy.get("/urn:meta:marc", claims).headers["Location"] == f"{proxy.url}/formats/marc"


def test_a_long_query_passes_through(cluster):
    assert cluster[0].get("/sparql?query=ASK{}" + "%20" * 60_000).json()["boolean"] is True


def test_losing_a_replica_loses_no_request(cluster):
    proxy, (_, replica) = cluster
    replica.process.terminate()
    replica.process.wait()
    assert {proxy.get(f"{URN}?=n={n}").status for n in range(10)} == {303}
