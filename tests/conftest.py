"""Fixtures for the whole suite."""

import os

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from tests.support.checkout import ROOT
from tests.support.servers import Server
from urnmeta.cli import main
from urnmeta.registry.snapshot import Snapshot
from urnmeta.settings import Settings
from urnmeta.web.app import create_app

_quiet = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=150, **_quiet)
settings.register_profile("long", max_examples=20_000, **_quiet)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))

# The developer's own settings and snapshots stay out of the tests, and the other way round.
for _name in [name for name in os.environ if name.startswith("URNMETA_")]:
    del os.environ[_name]
os.environ["URNMETA_CACHE"] = str(ROOT / "build" / "test-cache")


@pytest.fixture(scope="session")
def shared():
    """The agencies' files, sample records and W3C tests, which are not ours to commit."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs third-party files in ../shared")
    return folder


@pytest.fixture(scope="session", autouse=True)
def snapshot():
    """The shipped registry. Holding it keeps the many small ones from crowding it out."""
    return Snapshot.open()


@pytest.fixture(scope="session")
def client(snapshot):
    return create_app(Settings()).test_client()


@pytest.fixture(scope="session")
def server():
    """A real `urnmeta serve` with the shipped registry."""
    with Server() as running:
        yield running


@pytest.fixture
def run():
    """Run the command in this process: run("resolve", urn).stdout."""

    def invoke(*arguments, **options):
        arguments = [str(argument) for argument in arguments]
        return CliRunner().invoke(main, arguments, catch_exceptions=False, **options)

    return invoke
