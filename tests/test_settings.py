import pytest

from urnmeta.errors import InvalidInput
from urnmeta.settings import Settings


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("MAX_QUERY_SECONDS", "inf"),
        ("MAX_QUERY_SECONDS", "nan"),
        ("BASE_URL", "https://example.org:port/"),
        ("BASE_URL", "https://example.org/{path}/"),
    ],
)
def test_a_value_that_cannot_work_is_refused_by_name(variable, value):
    with pytest.raises(InvalidInput, match=variable.lower()):
        Settings.from_environment({f"URNMETA_{variable}": value})


@pytest.mark.parametrize("host", ["::1", "[::1]"])
def test_an_ipv6_host_may_have_brackets(host):
    assert Settings(host=host).address == "[::1]:8000"
