"""Every setting, with its default and help. Each has a `URNMETA_*` variable."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self, TypeVar
from urllib.parse import urlsplit

from urnmeta.errors import InvalidInput

KIB, MIB, GIB = 2**10, 2**20, 2**30
LABELS = ("all", "official")
_T = TypeVar("_T")


def _setting(default: _T, help: str, least: float | None = None) -> _T:
    return field(default=default, metadata={"help": help, "least": least})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How the service runs and what it refuses. An empty string means "not set"."""

    data: str = _setting("", "Your own data folder, laid over the shipped registry.")
    labels: str = _setting("all", "Which labels to give: all, or official for no community's.")
    host: str = _setting("127.0.0.1", "Address to listen on.")
    port: int = _setting(8000, "Port to listen on.", 0)
    workers: int = _setting(1, "Server processes.", 1)
    base_url: str = _setting("", "Public URL of the service; it may have a path.")
    trusted_proxies: str = _setting(
        "", "Comma-separated addresses or networks whose X-Forwarded-* headers count."
    )
    access_log: str = _setting("", "File for the access log, or - for standard output.")
    cache_seconds: int = _setting(3600, "How long clients and proxies may keep an answer.", 0)
    client_seconds: float = _setting(75.0, "How long a silent or stalled client is kept.", 0.5)
    sparql_endpoint: str = _setting("", "Hand queries to this SPARQL endpoint.")
    query_processes: int = _setting(2, "Queries that one server process runs at once.", 1)
    max_urn_length: int = _setting(2048, "Longest URN, in characters.", 1)
    max_query_bytes: int = _setting(64 * KIB, "Longest query text.", 1)
    max_query_seconds: float = _setting(10.0, "Longest that a query may run.", 0.001)
    max_query_memory: int = _setting(GIB, "Most memory that a query may use, in bytes.", 1)
    max_result_bytes: int = _setting(256 * MIB, "Largest query result.", 1)
    max_reconcile_batch: int = _setting(50, "Most queries in one batch for /reconcile.", 1)
    max_upload_bytes: int = _setting(20 * MIB, "Largest upload.", 1)
    max_explain_seconds: float = _setting(
        30.0, "Longest that explaining an upload may take.", 0.001
    )
    max_explain_memory: int = _setting(768 * MIB, "Most memory for explaining an upload.", 1)
    max_expanded_bytes: int = _setting(8 * GIB, "Most that gzip or zip may unpack to.", 1)
    max_archive_entries: int = _setting(250_000, "Most files in an archive to explain.", 1)
    max_xml_depth: int = _setting(256, "Deepest nesting in a record.", 1)

    def __post_init__(self) -> None:
        for setting in fields(self):
            least = setting.metadata["least"]
            if least is not None and not getattr(self, setting.name) >= least:
                raise InvalidInput(f"The setting {setting.name} must be at least {least}.")
            if getattr(self, setting.name) == math.inf:
                raise InvalidInput(f"The setting {setting.name} must be a finite number.")
        if self.host.startswith("[") and self.host.endswith("]"):  # IPv6, as a URL has it.
            object.__setattr__(self, "host", self.host[1:-1])
        if self.labels not in LABELS:
            raise InvalidInput(f"The setting labels must be all or official, not {self.labels!r}.")
        if self.port > 65535:
            raise InvalidInput("The setting port must be at most 65535.")
        for name in ("base_url", "sparql_endpoint"):
            if (url := getattr(self, name)) and not _is_web_address(url):
                raise InvalidInput(f"The setting {name} must be an http or https URL: {url!r}.")
        if set(self.base_url) & set("?#"):
            raise InvalidInput("The setting base_url cannot have a query or a fragment.")

    @property
    def address(self) -> str:
        """Host and port as a URL has them."""
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        """The defaults, changed by whichever `URNMETA_*` variables are set."""
        values: dict[str, Any] = {}
        for setting in fields(cls):
            variable = f"URNMETA_{setting.name.upper()}"
            if text := environment.get(variable):
                kind: Any = type(setting.default)
                try:
                    values[setting.name] = kind(text)
                except ValueError:
                    raise InvalidInput(f"{variable} must be a number, not {text!r}.") from None
        return cls(**values)


def _is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        parts.port  # noqa: B018 - raises unless it is a port
    except ValueError:
        return False
    plain = url.isascii() and url.isprintable() and not set(url) & set(' <>"{}|\\^`')
    return plain and parts.scheme in ("http", "https") and bool(parts.hostname)
