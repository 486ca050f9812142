import pytest

from tests.support.crosswalks import write_folder
from urnmeta import Registry, Settings, create_app


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return write_folder(tmp_path_factory.mktemp("data"))


@pytest.fixture(scope="session")
def registry(folder):
    return Registry(folder)


@pytest.fixture(scope="session")
def own_client(folder):
    return create_app(Settings(data=folder)).test_client()
