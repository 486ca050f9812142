"""Where a redirect may lead. A public site must not steer the checker into a private network."""

import asyncio
import socket
from collections.abc import Collection
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from aiohttp.abc import AbstractResolver, ResolveResult
from aiohttp.resolver import ThreadedResolver

_NAT64 = ip_network("64:ff9b::/96")


def may_redirect(source: Collection[str], target: Collection[str]) -> bool:
    """Whether a host with the IP addresses `source` may send us to one with those of `target`.

    A source whose addresses are unknown, as behind a proxy, counts as public.
    """
    from_inside = bool(source) and not any(map(_is_public, source))
    return from_inside or all(map(_is_public, target))


def _is_public(text: str) -> bool:
    address = ip_address(text)
    if isinstance(address, IPv6Address):
        if address.is_site_local:
            return False
        translated = IPv4Address(address.packed[-4:]) if address in _NAT64 else None
        address = address.ipv4_mapped or address.sixtofour or translated or address
    return address.is_global and not address.is_multicast


class AddressBook(AbstractResolver):
    """Looks each name up once, so that the address that was judged is the one connected to."""

    def __init__(self) -> None:
        self._resolver = ThreadedResolver()
        self._lookups: dict[str, asyncio.Task[list[ResolveResult]]] = {}

    async def addresses(self, host: str) -> list[str]:
        """Empty if the name is not found."""
        # A look-up can fail for an IPv6 address that a connection would still reach.
        with suppress(ValueError):
            return [str(ip_address(host))]
        try:
            return [found["host"] for found in await self.resolve(host)]
        except (OSError, UnicodeError):
            return []

    async def resolve(
        self, host: str, port: int = 0, family: socket.AddressFamily = socket.AF_UNSPEC
    ) -> list[ResolveResult]:
        if host not in self._lookups:
            lookup = self._resolver.resolve(host, 0, socket.AF_UNSPEC)
            self._lookups[host] = asyncio.create_task(lookup)
        return [{**found, "port": port} for found in await asyncio.shield(self._lookups[host])]

    async def close(self) -> None:
        await self._resolver.close()
