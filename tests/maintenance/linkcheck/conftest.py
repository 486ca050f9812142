import os

import pytest

from tests.support.mock_sites import Site
from tests.support.small_registry import write_small_registry
from urnmeta.core.model import Element, Link
from urnmeta.maintenance.linkcheck.check import check_links


@pytest.fixture(autouse=True)
def ship(tmp_path, monkeypatch):
    """Ship only these elements. It starts empty, so that no test can check the real links."""
    monkeypatch.setenv("URNMETA_SHIPPED", str(write_small_registry(tmp_path / "shipped", [])))
    monkeypatch.setenv("URNMETA_CACHE", str(tmp_path / "cache"))
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    return lambda elements: write_small_registry(tmp_path / "shipped", elements)


@pytest.fixture
def ship_links(ship):
    """Ship urn:meta:mods-e0, -e1 and so on, with one of these links each."""

    def with_links(urls):
        ship(
            Element(f"urn:meta:mods-e{n}", notations=[f"e{n}"], labels={"en": "Name"}, links=[link])
            for n, link in enumerate(Link(url, "en") for url in urls)
        )

    return with_links


@pytest.fixture
def check(ship_links):
    """Ship these links and check them, with no pause to speak of."""

    def checked(urls, **options):
        ship_links(urls)
        return check_links(**{"rate": 1000} | options)

    return checked


@pytest.fixture
def site():
    """Start a site. Each is a host of its own, unless it is given another's address."""
    started = []

    def start(routes, address=None, **options):
        started.append(Site(address or f"127.0.0.{len(started) + 1}", routes, **options))
        return started[-1]

    yield start
    for each in started:
        each.stop()


@pytest.fixture
def data(tmp_path):
    return tmp_path / "data"
