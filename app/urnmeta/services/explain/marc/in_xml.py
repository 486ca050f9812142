"""The fields of one record in MARCXML or MarcXchange."""

from urnmeta.core.urn import SCHEME
from urnmeta.services.explain.explanation import Status
from urnmeta.services.explain.glossary import Entry, Glossary
from urnmeta.services.explain.marc.record import MarcRecord
from urnmeta.services.explain.source import too_large

MARC_PARTS = ("leader", "controlfield", "datafield")
_FURTHER_INDICATORS = [f"ind{number}" for number in range(3, 10)]
# The least that a field or subfield takes up in the file.
_MARKUP = 20


def container_entry(glossary: Glossary, name: str, namespace: str) -> Entry:
    """MarcXchange spells its elements like MARCXML, but is another standard."""
    urn = f"{SCHEME}marcxml-{name.rpartition(':')[2]}"
    if "marcxchange" in namespace.lower() or not glossary.element(urn):
        return Entry(name, None, Status.WRAPPER)
    return Entry(name, urn)


class MarcBuilder:
    """Is offered each event inside a record, and says whether it took it.

    `names` are those of the elements taken. The record may hold `limit` characters.
    """

    def __init__(self, attributes: dict[str, str], limit: int):
        format, type = attributes.get("format", ""), attributes.get("type", "")
        self.record = MarcRecord(format=format, type=type)
        self.names: list[str] = []
        self._room = self._limit = limit
        self._open: list[str] = []
        self._key = ""
        self._subfields: list[tuple[str, str]] = []
        self._texts: list[str] | None = None
        self._foreign_depth = 0

    def start(self, name: str, attributes: dict[str, str]) -> bool:
        local = name.rpartition(":")[2]
        if self._foreign_depth or self._texts is not None or not self._begin(local, attributes):
            self._foreign_depth += 1
            return False
        self._open.append(local)
        self.names.append(name)
        self._room -= _MARKUP
        return True

    def text(self, text: str) -> bool:
        if self._texts is not None:
            self._texts.append(text)
            self._room -= len(text)
            if self._room < 0:
                raise too_large("A record", self._limit)
        return not self._foreign_depth

    def end(self) -> bool:
        if self._foreign_depth:
            self._foreign_depth -= 1
            return False
        if not self._open:
            return False
        local = self._open.pop()
        if self._texts is not None:
            text, self._texts = "".join(self._texts), None
            if local == "subfield":
                self._subfields.append((self._key, text))
            elif local == "leader" or self._key in ("LDR", "000"):
                self.record.leader = text.strip("\r\n\t")
            else:
                self.record.fields.append((self._key, (), (), text))
        if self._room < 0:
            raise too_large("A record", self._limit)
        return True

    def _begin(self, local: str, attributes: dict[str, str]) -> bool:
        if local == "subfield" and self._open:
            self._key, self._texts = attributes.get("code", ""), []
        elif local == "datafield" and self._open in ([], ["datafield", "embeddeddata"]):
            self._subfields = []
            names = ["ind1", "ind2"]
            if "ind3" in attributes:
                names += [name for name in _FURTHER_INDICATORS if name in attributes]
            indicators = tuple([attributes.get(name, " ") for name in names])
            tag = attributes.get("tag", "").strip()
            self.record.fields.append((tag, indicators, self._subfields, None))
        elif local in ("leader", "controlfield"):
            self._key, self._texts = attributes.get("tag", "").strip(), []
        else:
            return local == "embeddeddata" and self._open == ["datafield"]
        return True
