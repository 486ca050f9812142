import os
from contextlib import ExitStack, closing

import pytest

from tests.support.small_registry import write_small_registry
from tests.support.sparql import MockEndpoint, engines_under
from urnmeta.core.model import Element, Kind, Link
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.sparql.engine import Engine
from urnmeta.services.sparql.query import Query
from urnmeta.services.sparql.results import read_result
from urnmeta.settings import Settings


@pytest.fixture(scope="session")
def small_root(tmp_path_factory):
    """Two elements in two formats. They share a page, so its triples are in both graphs."""
    page = Link("https://example.org/both", "fi")
    labels = {"en": "Title Statement", "fi": "Nimeke- ja vastuullisuusmerkintö"}
    elements = [
        Element("urn:meta:marc-bd245", Kind.FIELD, notations=["245"], labels=labels, links=[page]),
        Element("urn:meta:mods-title", Kind.XML_ELEMENT, notations=["title"], links=[page]),
    ]
    return write_small_registry(tmp_path_factory.mktemp("small"), elements)


@pytest.fixture(scope="module")
def small_environment(small_root, tmp_path_factory):
    """The small registry with a cache that the module's tests may damage."""
    cache = tmp_path_factory.mktemp("cache")
    return {"URNMETA_SHIPPED": str(small_root), "URNMETA_CACHE": str(cache)}


@pytest.fixture(scope="module")
def small(small_environment):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in small_environment.items():
            patch.setenv(name, value)
        return Snapshot.open()


@pytest.fixture(scope="module")
def ask(small):
    """ask(text, default_graphs, named_graphs), on one engine with the default limits."""
    with closing(Engine(Settings())) as engine:
        yield lambda *query: read_result(engine, small, Query(*query))


@pytest.fixture
def ask_with(small):
    """ask_with(max_query_seconds=1) gives an `ask` on a new engine, which is its `.engine`."""
    with ExitStack() as stack:

        def make(**settings):
            def ask(*query):
                return read_result(ask.engine, small, Query(*query))

            ask.engine = stack.enter_context(closing(Engine(Settings(**settings))))
            return ask

        yield make


@pytest.fixture
def engines():
    """engines() gives the engine processes that this test has started."""
    before = engines_under(os.getpid())
    return lambda: engines_under(os.getpid()) - before


@pytest.fixture(scope="session")
def listening():
    with MockEndpoint() as endpoint:
        yield endpoint


@pytest.fixture
def mock(listening):
    listening.reset()
    return listening
