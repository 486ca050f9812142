import pytest

from tests.support.small_registry import write_small_registry
from urnmeta.core.model import Element, Format, Kind, Link
from urnmeta.registry.graph.describe import describe_all
from urnmeta.registry.graph.turtle import write_turtle
from urnmeta.settings import Settings
from urnmeta.web.app import create_app

FIELD = "urn:meta:marc-bd245"
ELEMENTS = [
    Element(
        FIELD,
        Kind.FIELD,
        ["245"],
        {"en": 'A "title" <b>\\', "zh-Hans-CN": "题名"},
        links=[
            Link("https://docs.example/full", "en"),
            Link("https://docs.example/concise", "en", "concise"),
            Link("https://docs.example/fi?x=1#245", "fi", "concise"),
            Link("https://docs.example/sv", "sv", dead=True),
        ],
    ),
    Element(
        f"{FIELD}-a", Kind.SUBFIELD, ["a"], parent=FIELD, links=[Link("https://de.example/a", "de")]
    ),
    Element("urn:meta:marc-bd440", Kind.FIELD, ["440"], deprecated=True, replaced_by=[FIELD]),
    Element("urn:meta:mods-title", parent=FIELD),
    Element("urn:meta:mods-a%2Fb", links=[Link("https://docs.example/escaped", "en")]),
    Element("urn:meta:dc:elements1.1-title", links=[Link("https://docs.example/dc", "en")]),
    Element("urn:meta:danmarc2-bd245", links=[Link("https://docs.example/da", "da")]),
    Element("urn:meta:far:own-x", links=[Link("https://docs.example/own", "en")]),
]
FORMATS = [
    Format("far", "Far", resolver="https://far.example/r/"),
    Format("far:b", "Nearer", resolver="https://b.example/"),
    Format("far:plain", "Plain"),
    Format("far:own", "Ours", resolver="https://localhost/"),
]


@pytest.fixture
def small(tmp_path_factory, monkeypatch):
    """Makes clients of a small registry: small(base_url=...)."""
    root = write_small_registry(tmp_path_factory.mktemp("shipped"), ELEMENTS)
    (root / "data" / "far.ttl").write_text(write_turtle(describe_all(FORMATS, ())))
    monkeypatch.setenv("URNMETA_SHIPPED", str(root))
    return lambda **settings: create_app(Settings(**settings)).test_client()
