"""Run by .ci/check-install with an installed urnmeta and none of the test dependencies."""

import subprocess
import sys
from pathlib import Path

import urnmeta
from tests.support.examples import EXAMPLES
from tests.support.servers import Server

assert Path(urnmeta.__file__).is_relative_to(sys.prefix), "this is the checkout, not the install"
command = Path(sys.executable).with_name("urnmeta")
with Server(command=[command, "serve", "--port", "{port}"]) as server:
    finnish = server.get("/urn:meta:marc-bd245", {"Accept-Language": "fi"}).headers["Location"]
    assert finnish == "https://marc21.kansalliskirjasto.fi/bib/20X-24X.htm#245", finnish
    for name in EXAMPLES.split():
        assert server.get(f"/urn:meta:{name}").status == 303, name
    pages = "/ /about/urn:meta:marc-bd245 /search?q=title /explain /sparql /vocab /shapes"
    for path in (*pages.split(), "/openapi.json", "/sparql?query=ASK{}&format=json"):
        reply = server.get(path, {"Accept": "text/html", "Accept-Language": "fi"})
        assert reply.status == 200, (path, reply.status, server.log)
# Help imports every command, so a dependency that only the tests bring would show here.
subprocess.run([command, "--help"], check=True, capture_output=True)
record = "245 10 $a Seitsemän veljestä".encode()
assert b"marc-bd245-a" in subprocess.check_output([command, "explain", "-"], input=record)
print(f"The installed package serves all {len(EXAMPLES.split())} example URNs.")
