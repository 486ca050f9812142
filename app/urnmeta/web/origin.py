"""Our own public address: `base_url`, else what a trusted proxy says, else the request's host."""

import re
from collections.abc import Iterable
from functools import lru_cache
from ipaddress import IPv6Address, ip_address, ip_network
from typing import NamedTuple
from urllib.parse import unquote, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from urnmeta.errors import InvalidInput
from urnmeta.settings import Settings
from urnmeta.web.answers import Headers

_HOST = re.compile(r"(?:[A-Za-z0-9._-]{1,253}|\[[0-9A-Fa-f:.]{2,45}\])(?::[0-9]{1,5})?")
_PREFIX = re.compile(r"(?:/[A-Za-z0-9._~-]+){0,8}")
_DEFAULT_PORT = {"http": ":80", "https": ":443"}


class Origin(NamedTuple):
    scheme: str
    host: str
    path: str
    url: str


class Origins:
    def __init__(self, settings: Settings):
        parts = urlsplit(settings.base_url)
        path = parts.path.rstrip("/")
        self._fixed = parts.netloc and _origin(parts.scheme, "", path, parts.netloc)
        self._fallback = settings.address
        try:
            names = settings.trusted_proxies.replace(",", " ").split()
            self._proxies = [ip_network(name, strict=False) for name in names]
        except ValueError as error:
            raise InvalidInput(f"The setting trusted_proxies is not valid: {error}.") from None
        self.trusts = lru_cache(maxsize=256)(self._trusts)

    def of(self, scheme: str, peer: str, headers: Headers, mount: str = "") -> Origin:
        if self._fixed:
            return self._fixed
        host = headers.get(b"host", b"").decode("latin-1")
        if self._proxies and self.trusts(peer):
            said = _last(headers, b"x-forwarded-proto").lower()
            scheme = said if said in _DEFAULT_PORT else scheme
            host = _last(headers, b"x-forwarded-host") or host
            prefix = _last(headers, b"x-forwarded-prefix").rstrip("/")
            mount = prefix if prefix and _PREFIX.fullmatch(prefix) else mount
        return _origin(scheme, host if len(host) < 260 else "", mount, self._fallback)

    def client(self, peer: str, forwarded_for: str) -> str:
        """The nearest address in the chain that is not one of our proxies."""
        chain = [address.strip() for address in forwarded_for.split(",") if address.strip()]
        while chain and self.trusts(peer):
            peer = chain.pop()[:45]
        return peer

    def wrap(self, application: WSGIApplication) -> WSGIApplication:
        """Make the application see itself at its public address."""

        def at_origin(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
            origin = self.of(
                environ["wsgi.url_scheme"],
                environ.get("REMOTE_ADDR", ""),
                headers_of(environ),
                environ.get("SCRIPT_NAME", ""),
            )
            mount = unquote(origin.path, "latin-1")
            # A proxy may or may not strip the base URL's path; both work.
            if not environ.get("SCRIPT_NAME") and f"{environ['PATH_INFO']}/".startswith(
                mount + "/"
            ):
                environ["PATH_INFO"] = environ["PATH_INFO"][len(mount) :] or "/"
            environ["SCRIPT_NAME"] = mount
            environ["HTTP_HOST"], environ["wsgi.url_scheme"] = origin.host, origin.scheme
            environ["urnmeta.base_url"] = origin.url
            return application(environ, start_response)

        return at_origin

    def _trusts(self, peer: str) -> bool:
        try:
            address = ip_address(peer.removeprefix("::ffff:"))
        except ValueError:
            return False
        return any(address in network for network in self._proxies)


def headers_of(environ: WSGIEnvironment) -> Headers:
    return {
        name[5:].lower().replace("_", "-").encode(): value.encode("latin-1", "replace")
        for name, value in environ.items()
        if name.startswith("HTTP_")
    }


def _is_host(host: str) -> bool:
    """Whether it can go into a URL as it is."""
    if not _HOST.fullmatch(host):
        return False
    if host[0] == "[":
        try:
            IPv6Address(host[1 : host.index("]")])
        except ValueError:
            return False
    return True


@lru_cache(maxsize=64)
def _origin(scheme: str, host: str, path: str, fallback: str) -> Origin:
    host = host if _is_host(host) else fallback
    host = host.lower().removesuffix(_DEFAULT_PORT.get(scheme, ""))
    return Origin(scheme, host, path, f"{scheme}://{host}{path}/")


def _last(headers: Headers, name: bytes) -> str:
    """The value that our own proxy added; earlier ones came from the client."""
    return headers.get(name, b"").decode("latin-1").rpartition(",")[2].strip()
