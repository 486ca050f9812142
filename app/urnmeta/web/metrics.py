"""Prometheus counters. With PROMETHEUS_MULTIPROC_DIR set, they add up over all workers."""

import os
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from prometheus_client import CollectorRegistry, Counter, generate_latest, multiprocess, values
from prometheus_client.core import GaugeMetricFamily

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"


def share_between_processes(folder: Path) -> None:
    """Keep counters made from now on in files there, whenever the library was imported."""
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = str(folder)
    values.ValueClass = values.get_value_class()  # type: ignore[no-untyped-call]


class Metrics:
    """Every label comes from the registry or the routing table, so their number is bounded."""

    def __init__(self) -> None:
        self._registry = CollectorRegistry()
        self._resolutions = Counter(
            "urnmeta_resolutions",
            "Requests for a URN, by format, language of the page chosen, and outcome.",
            ("format", "language", "outcome"),
            registry=self._registry,
        )
        self._requests = Counter(
            "urnmeta_requests",
            "All other requests, by route and status.",
            ("route", "status"),
            registry=self._registry,
        )
        self._increments: dict[tuple[str, str, str], Callable[[], None]] = {}

    def count_resolution(self, labels: tuple[str, str, str]) -> None:
        # Looking the labels up in the client library costs as much as the resolution itself.
        if (increment := self._increments.get(labels)) is None:
            increment = self._increments[labels] = self._resolutions.labels(*labels).inc
        increment()

    def count_request(self, route: str, status: int) -> None:
        self._requests.labels(route, status).inc()

    def exposition(self, failed_reload: dict[str, str] | None) -> bytes:
        counters = self._registry
        if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
            counters = CollectorRegistry()
            multiprocess.MultiProcessCollector(counters)  # type: ignore[no-untyped-call]
        gauge = GaugeMetricFamily("urnmeta_reload_failed", "Whether the last reload failed.")
        gauge.add_sample(gauge.name, failed_reload or {}, int(bool(failed_reload)))
        everything: Any = SimpleNamespace(collect=lambda: [*counters.collect(), gauge])
        return generate_latest(everything)
