"""A checkout with declarations and source files of its own, for tests of the harvest."""

import hashlib
import shutil

from tests.support.small_registry import ROOT
from urnmeta.registry.graph.load import load_catalogue, parse_turtle

UNCHANGED = "\n0 added, 0 changed, 0 withdrawn."


def schema(body, attributes='targetNamespace="urn:x" xmlns="urn:x" elementFormDefault="qualified"'):
    return f'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" {attributes}>{body}</xs:schema>'


def labelled_schema(**labels):
    """A schema with a global element for each label."""
    return schema(
        "".join(
            f'<xs:element name="{name}"><xs:annotation><xs:documentation><b>{label}</b>'
            f"<p>All about {name}.</p></xs:documentation></xs:annotation></xs:element>"
            for name, label in labels.items()
        )
    )


class Checkout:
    """Stands in for the shipped registry, with a cache of its own. `sources` is for --from."""

    def __init__(self, folder, monkeypatch):
        self.root, self.sources = folder / "checkout", folder / "sources"
        self.data = self.root / "data"
        for name in ("vocab", "shapes"):
            shutil.copytree(ROOT / name, self.root / name)
        (self.data / "sources").mkdir(parents=True)
        monkeypatch.setenv("URNMETA_SHIPPED", str(self.root))
        monkeypatch.setenv("URNMETA_CACHE", str(folder / "cache"))

    def publish(self, code, text):
        path = self.sources / "agency" / f"{code}.xsd"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def declare(self, code, text, *, url="", top="", end="", at_least=1):
        """Publish a schema and list it as the one source of a format."""
        sha256 = hashlib.sha256(self.publish(code, text).read_bytes()).hexdigest()
        (self.data / "sources" / f"{code}.toml").write_text(f"""{top}
            [[source]]
            id = "schema"
            reader = "xml_schema"
            title = "A schema"
            publisher = "An agency"
            at_least = {at_least}
            files = [{{ path = "agency/{code}.xsd", url = "{url}", sha256 = "{sha256}" }}]
            options = {{ prefix = "{code}", label = "{{*}}b", definition = "{{*}}p" }}
            {end}""")

    def elements(self, code):
        return load_catalogue(parse_turtle((self.data / f"{code}.ttl").read_bytes(), code)).elements

    def state(self):
        return contents(self.data)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}
