import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from urnmeta.core.urn import Urn, initial_parts
from urnmeta.errors import InvalidUrn

ALNUM = string.ascii_letters + string.digits
pchars = st.sampled_from([*ALNUM, *"-._~!$&'()*+,;=:@", "%2f", "%C3", "%aB"])
segments = st.text(ALNUM, min_size=1, max_size=5)
prefixes = st.lists(segments, min_size=1, max_size=3).map(":".join)
paths = st.builds(
    lambda first, rest: first + "".join(rest), pchars, st.lists(pchars | st.just("/"), max_size=8)
)
components = st.none() | paths
urns = st.builds(Urn, prefixes, paths, components, components, components | st.just(""))


@given(urns)
def test_text_round_trips_with_its_components(urn):
    again = Urn.parse(str(urn))
    assert (again, str(again)) == (urn, str(urn))
    assert again.r_component == urn.r_component
    assert again.q_component == urn.q_component
    assert again.f_component == urn.f_component


@given(urns, components)
def test_prefix_case_and_components_do_not_count(urn, r_component):
    text = f"URN:Meta:{urn.prefix.upper()}-{urn.meta_string}"
    other = Urn.parse(text + (f"?+{r_component}" if r_component else ""))
    assert other == urn
    assert hash(other) == hash(urn)
    assert other.canonical == urn.canonical


@given(prefixes, st.text(string.ascii_letters, min_size=1))
def test_meta_string_case_counts(prefix, name):
    assert Urn(prefix, name) != Urn(prefix, name.swapcase())


@given(st.text() | st.text("urnmetaURN:-?+=#%/. 1é\n").map("urn:meta:".__add__))
def test_any_text_parses_or_points_at_its_fault(text):
    try:
        urn = Urn.parse(text)
    except InvalidUrn as error:
        assert 0 <= error.position <= len(text)
        assert error.correction is None or Urn.parse(error.correction)
    else:
        assert str(urn).lower() == text.lower()


def test_escapes_ignore_case_but_are_not_decoded():
    assert Urn.parse("urn:meta:a-%c3%a5") == Urn.parse("urn:meta:a-%C3%A5")
    assert Urn.parse("urn:meta:a-%41") != Urn.parse("urn:meta:a-A")


def test_the_first_hyphen_ends_the_prefix():
    urn = Urn.parse("urn:meta:dc:elements1.1-ISO639-2?+a?b?=c?+d#e")
    assert (urn.format_code, urn.prefix, urn.meta_string) == ("dc", "dc:elements1.1", "ISO639-2")
    assert (urn.r_component, urn.q_component, urn.f_component) == ("a?b", "c?+d", "e")


@pytest.mark.parametrize(
    ("text", "position", "said", "correction"),
    [
        ("urn:isbn:1", 4, "urn:meta:", None),
        (" urn:meta:a-b", 0, "urn:meta:", "urn:meta:a-b"),
        ("urn:meta:-a", 9, "format code", None),
        ("urn:meta:marc:bd245", 13, "hyphen", "urn:meta:marc-bd245"),
        ("urn:meta:marc_bd245", 13, "'_'", "urn:meta:marc-bd245"),
        ("urn:meta:m.x-a", 10, "'.'", None),
        ("urn:meta:marc", 13, "hyphen", None),
        ("urn:meta:marc-", 14, "empty", None),
        ("urn:meta:marc- ", 14, "percent-encoded", None),
        ("urn:meta:marc-/a", 14, "'/'", None),
        ("urn:meta:marc-a b", 15, "percent-encoded", None),
        ("urn:meta:marc-a\n", 15, "percent-encoded", "urn:meta:marc-a"),
        ("urn:meta:marc-a%2", 15, "hexadecimal", None),
        ("urn:meta:marc-a?lang=fi", 15, "r-component", None),
        ("urn:meta:marc-a?+", 17, "r-component is empty", None),
        ("urn:meta:marc-a#b#c", 17, "f-component", None),
    ],
)
def test_errors_point_at_the_fault(text, position, said, correction):
    with pytest.raises(InvalidUrn) as caught:
        Urn.parse(text)
    assert (caught.value.position, caught.value.correction) == (position, correction)
    assert said in caught.value.reason


def test_a_part_cannot_smuggle_in_another():
    with pytest.raises(InvalidUrn):
        Urn("a-b", "c")
    with pytest.raises(InvalidUrn):
        Urn("a", "b#c")


def test_initial_parts_are_whole_segments():
    assert initial_parts("a:bc:d") == ("a:bc:d", "a:bc", "a")


@pytest.mark.parametrize("text", ["<urn:meta:marc-bd245>", ' "urn:meta:marc-bd245" '])
def test_a_urn_copied_with_its_brackets_or_quotes_is_corrected(text):
    with pytest.raises(InvalidUrn) as fault:
        Urn.parse(text)
    assert fault.value.correction == "urn:meta:marc-bd245"
