import pytest

from urnmeta.core.model import Kind
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers import tag_library


def read(folder, body):
    (folder / "library.xml").write_text(f'<TEI xmlns="http://www.tei-c.org/ns/1.0">{body}</TEI>')
    draft = Draft("x")
    element = draft.add("x", "a", Kind.XML_ELEMENT, "a")
    tag_library.read(Reading(folder, ("library.xml",), {"prefix": "x"}), draft)
    return draft, element


def entry(kind, full_name):
    return f"""<div type="{kind}"><head><gi>a</gi></head><div type="fullName"><p>{full_name}</p>
        </div><div type="summary"><p>Within <gi>b</gi>.</p></div></div>"""


def test_the_current_entry_outranks_one_for_a_deprecated_model(tmp_path):
    body = entry("deprecatedElementDocumentation", "Before") + entry("elementDocumentation", "Now")
    _, element = read(tmp_path, body)
    assert (element.labels, element.definitions) == ({"en": "Now"}, {"en": "Within b."})


def test_an_entry_that_the_schema_lacks_is_reported_and_not_minted(tmp_path):
    body = "".join(f'<elementSpec ident="{n}"><gloss>The {n}</gloss></elementSpec>' for n in "ab")
    draft, element = read(tmp_path, body)
    assert element.labels == {"en": "The a"}
    assert (len(draft.elements), [row for row, _ in draft.unplaced]) == (1, ["b"])


def test_broken_xml_is_refused_by_name(tmp_path):
    with pytest.raises(InvalidInput, match=r"library\.xml is not XML"):
        read(tmp_path, "<div>")
