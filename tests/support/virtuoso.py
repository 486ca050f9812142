"""A Virtuoso of one's own on loopback, set up and loaded as docs/sparql.md says."""

import re
import subprocess
from contextlib import contextmanager, suppress

from tests.support.checkout import ROOT
from tests.support.servers import fetch, free_port, wait_for

_PAGE = ROOT / "docs" / "sparql.md"


def _documented(language):
    return re.search(rf"```{language}\n(.*?)```", _PAGE.read_text("utf-8"), re.DOTALL)[1]


@contextmanager
def running_virtuoso(folder, dump, max_rows):
    """Yields the URL of the endpoint. `dump` is the content of /dump/all.nq.gz."""
    sql_port, http_port = free_port(), free_port()
    settings = _documented("ini").replace(":1111", f":{sql_port}").replace(":8890", f":{http_port}")
    (folder / "virtuoso.ini").write_text(re.sub(r"(?<=MaxRows = )\d+", str(max_rows), settings))
    (folder / "load.sql").write_text(_documented("sql"))
    (folder / "all.nq.gz").write_bytes(dump)
    quiet = {"cwd": folder, "stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL}
    process = subprocess.Popen(["virtuoso-t", "+foreground"], stderr=subprocess.DEVNULL, **quiet)

    def answers():
        assert process.poll() is None, (folder / "virtuoso.log").read_text()
        with suppress(OSError):
            return fetch(http_port, "/sparql?query=ASK%7B%7D").status == 200

    try:
        wait_for(answers, "Virtuoso")
        login = [f"127.0.0.1:{sql_port}", "dba", "dba"]
        subprocess.run(["isql-vt", *login, "load.sql"], check=True, **quiet)
        yield f"http://127.0.0.1:{http_port}/sparql"
    finally:
        process.kill()
        process.wait()
