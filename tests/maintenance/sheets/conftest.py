from tests.support.curating import desk  # noqa: F401 - a fixture
