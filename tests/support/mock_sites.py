"""Web sites on loopback that answer as a test tells them to, and note what they were asked."""

import socket
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

PROSE = "<p>" + "This field holds the title of the resource. " * 50 + "</p>"


def reply(status=200, body="", **headers):
    """A route. `Retry_After=1` is the header Retry-After."""
    content = body.encode() if isinstance(body, str) else body

    def send(handler):
        handler.send_response(status)
        for name, value in ({"Content_Type": "text/html"} | headers).items():
            handler.send_header(name.replace("_", "-"), str(value))
        handler.send_header("Content-Length", str(len(content)))
        handler.end_headers()
        handler.wfile.write(content)

    return send


def page(*anchors, extra=""):
    headings = "".join(f'<h2 id="{anchor}">Field</h2>' for anchor in anchors)
    return reply(body=f"<!doctype html><title>Manual</title>{headings}{PROSE}{extra}")


def redirect(status, location):
    return reply(status, Location=location)


def in_turn(*routes):
    """One route for each request, and the last one from then on."""
    waiting = list(routes)
    return lambda handler: (waiting.pop(0) if len(waiting) > 1 else waiting[0])(handler)


def drip(start):
    """Sends `start`, and then a byte at a time for as long as the client listens."""

    def send(handler):
        handler.wfile.write(start)
        while not handler.server.closed.wait(0.02):
            handler.wfile.write(b"x")

    return send


def hang_up(handler):
    handler.close_connection = True


def closed_port():
    """The URL of a loopback port that nothing listens on."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.9", 0))
        return f"http://127.0.0.9:{probe.getsockname()[1]}"


@dataclass
class Asked:
    path: str
    headers: dict
    time: float


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        site = self.server
        robots = self.path.endswith("/robots.txt")
        log = site.asked_for_robots if robots else site.asked
        log.append(Asked(self.path, dict(self.headers), time.monotonic()))
        site.routes.get(self.path, site.robots if robots else site.otherwise)(self)

    def handle(self):
        with suppress(OSError):  # The checker is meant to hang up on some routes.
            super().handle()

    def log_message(self, *arguments):
        pass


class Site(ThreadingHTTPServer):
    """`routes` maps a path to a route, and `otherwise` answers the rest. Both can be changed.

    So can `robots`, the route of robots.txt, whose requests are noted apart.
    """

    def __init__(self, address, routes, tls=None):
        self.routes, self.otherwise = routes, reply(404, "<h1>Not Found</h1>")
        self.robots, self.asked_for_robots = reply(404), []
        self.asked, self.closed = [], threading.Event()
        super().__init__((address, 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://{address}:{self.socket.getsockname()[1]}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def server_bind(self):
        """Without the look-up of the address's name that HTTPServer makes."""
        self.socket.bind(self.server_address)

    @property
    def paths(self):
        return [request.path for request in self.asked]

    def urls(self, *paths):
        return [self.url + path for path in paths or self.routes]

    def stop(self):
        self.closed.set()
        self.shutdown()
        self.server_close()
