"""What persistent identifiers are usually served by, each pinned to the server's core."""

import json
import subprocess

from tests.benchmarks.load import PINNED
from tests.support.checkout import ROOT
from tests.support.servers import Server
from urnmeta.core.language import Preference
from urnmeta.core.resolver import documentation_url

BIOREGISTRY = ROOT / ".venv" / "bioregistry" / "bin" / "python"

_APACHE = """
ServerName 127.0.0.1
Listen 127.0.0.1:{port}
PidFile {folder}/apache.pid
ErrorLog /dev/stderr
LoadModule mpm_event_module /usr/lib/apache2/modules/mod_mpm_event.so
LoadModule authz_core_module /usr/lib/apache2/modules/mod_authz_core.so
LoadModule rewrite_module /usr/lib/apache2/modules/mod_rewrite.so
MaxKeepAliveRequests 0
DocumentRoot {folder}
<Directory {folder}>
    AllowOverride All
    Options FollowSymLinks
</Directory>
"""
# Far fewer rules than the registry would need, which is to Apache's advantage.
_HTACCESS = r"""
RewriteEngine on
RewriteCond %{HTTP_ACCEPT} text/turtle
RewriteRule ^(urn:meta:.+)$ /data/$1.ttl [R=303,L]
RewriteCond %{HTTP:Accept-Language} ^fi
RewriteRule ^urn:meta:marc-bd(\d+) https://docs.example/fi/bib.htm#$1 [R=303,NE,L]
RewriteRule ^urn:meta:marc-(\w+) https://docs.example/marc/$1.html [R=303,L]
RewriteRule ^urn:meta:dc:terms-(.+)$ https://docs.example/terms/$1 [R=303,L]
RewriteRule ^(urn:meta:.+)$ /about/$1 [R=303,L]
"""
_NGINX = """
daemon off;
pid {folder}/nginx.pid;
events {{}}
http {{
    access_log off;
    keepalive_requests 100000000;
    map_hash_max_size 262144;
    map_hash_bucket_size 512;
    map $uri $target {{ default /about$uri; {pairs} }}
    server {{
        listen 127.0.0.1:{port};
        location = /readyz {{ return 200; }}
        location / {{ return 303 $target; }}
    }}
}}
"""


def apache(folder):
    server = Server(command=[*PINNED, "apache2", "-DFOREGROUND", "-f", folder / "apache.conf"])
    (folder / "apache.conf").write_text(_APACHE.format(port=server.port, folder=folder))
    (folder / ".htaccess").write_text(_HTACCESS)
    (folder / "readyz").touch()
    return server


def nginx(folder, snapshot):
    """One URL an element, with no negotiation at all."""
    server = Server(command=[*PINNED, "nginx", "-e", "stderr", "-c", folder / "nginx.conf"])
    # A map ignores case, so names that differ only by case share an entry.
    targets = {
        urn.lower(): documentation_url(snapshot, urn, Preference(), "full", "/")
        for code in snapshot.codes
        for urn in snapshot.urns(code)
    }
    pairs = "\n".join(f'"/{urn}" "{url.replace("$", "%24")}";' for urn, url in targets.items())
    (folder / "nginx.conf").write_text(_NGINX.format(port=server.port, folder=folder, pairs=pairs))
    return server


def bioregistry():
    """Its server, and its own example identifiers as paths."""
    program = (
        "import bioregistry as b, json;"
        "print(json.dumps([f'/{r.prefix}:{r.get_example()}' for r in b.resources()"
        " if (r.get_example() or '').isalnum() and r.get_uri_format()]))"
    )
    paths = json.loads(subprocess.check_output([BIOREGISTRY, "-c", program]))
    command = [*PINNED, BIOREGISTRY, "-m", "uvicorn", "bioregistry.app.wsgi:app"]
    return Server("--port", "{port}", "--no-access-log", command=command, probe=paths[0]), paths
