"""Queries that misbehave, stand-ins for other endpoints, and a look at engine processes."""

import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlencode

from tests.support.processes import descendants
from tests.support.servers import wait_for


def values(name, count=100):
    return f"VALUES ?{name} {{ {' '.join(map(str, range(count)))} }}"


# Ten thousand million steps in next to no memory, whatever the store holds.
RUNAWAY = (
    "ASK { "
    + " FILTER EXISTS { ".join(map(values, "abcde"))
    + " FILTER (?a + ?b + ?c + ?d + ?e < 0) } } } } }"
)
TOO_DEEP = "ASK { FILTER " + "(" * 20_000 + "1" + ")" * 20_000 + " }"


def path_of(query, **parameters):
    return "/sparql?" + urlencode({"query": query, **parameters}, doseq=True)


class MockEndpoint(ThreadingHTTPServer):
    """A server on loopback that notes each request, and answers with `reply`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/sparql"
        self.reset()

    def reset(self):
        self.requests = []
        self.reply(b'{"head": {"vars": []}, "results": {"bindings": [{}]}}')

    def reply(self, body, media_type="application/sparql-results+json", status=200, headers=()):
        """With None for the body, it stays silent until the client hangs up."""
        length = {"Content-Length": len(body or b"")}
        self.answer = status, {"Content-Type": media_type, **length, **dict(headers)}, body

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append(parse_qs(sent.decode() or self.path.partition("?")[2]))
        status, headers, body = self.server.answer
        with suppress(ConnectionError):
            if body is None:
                self.rfile.read()
                return
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

    do_GET = do_POST

    def log_message(self, *_):
        pass


def engines_under(ancestor):
    """The live engine processes that descend from a process."""
    return {pid for pid in descendants(ancestor) if "sparql.child" in _about(pid, "cmdline")}


def wait_until_working(pids, count=1):
    """Those of `pids()` that have used more processor time than starting up takes."""

    def working():
        busy = [pid for pid in pids() if _clock_ticks(pid) > 30]
        return busy if len(busy) >= count else None

    return wait_for(working, "a query to be running")


def _clock_ticks(pid):
    fields = _about(pid, "stat").rpartition(")")[2].split()
    return int(fields[11]) if fields else 0


def _about(pid, name):
    with suppress(OSError):
        return Path(f"/proc/{pid}/{name}").read_text()
    return ""
