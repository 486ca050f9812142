"""The walk through an XML file: where records begin, what is counted, and what is shown."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from urnmeta.core.urn import code_of
from urnmeta.errors import InvalidInput, LimitExceeded
from urnmeta.parsing.xml import read_xml
from urnmeta.services.explain.explanation import Node, Status, Use
from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.marc.content import MarcContent
from urnmeta.services.explain.marc.in_xml import MARC_PARTS, MarcBuilder, container_entry
from urnmeta.services.explain.source import too_large
from urnmeta.services.explain.tally import MAX_SHOWN_DEPTH, Tally
from urnmeta.services.explain.xml.dspace import DSPACE_FORMS, XOAI, dspace_entry
from urnmeta.services.explain.xml.sections import SECTIONS, count_section
from urnmeta.services.explain.xml.vocabulary import USUAL_PREFIXES, Identity, Vocabulary
from urnmeta.settings import Settings

# The outermost of these is a record. A file with none of them is one record.
_RECORDS = {
    *("record", "mets", "mods", "dc", "qualifieddc", "ead", "lido", "codeBook", "DDIInstance"),
    *("premis", "mix", "textMD", "AUDIOMD", "VIDEOMD", "Product", "product"),
    *("SimpleDarwinRecord", "dublin_core", "dim"),
}
# Without a namespace, only their content shows what these are, so they are counted at their end.
_MAYBE_MARC = ("record", "collection")
# Here SRU may send a record as an escaped string.
_PACKED = "recordData"
_MOST_PREFIXES = 1000
# The attributes on which the meaning of an element commonly depends, and the longest path kept.
TESTED = ("authority", "encoding", "eventType", "invalid", "point", "type", "unit", "usage")
_MOST_STEPS = 8


@dataclass(slots=True)
class _Open:
    """An element whose end has not come yet. It has a `node` and `texts` if those are needed."""

    name: str
    identity: Identity
    attributes: dict[str, str]
    namespaces: dict[str, str]
    node: Node | None = None
    texts: list[str] | None = None
    marc: MarcBuilder | None = None
    holds_marc: bool = False
    path: tuple[str, ...] = ()


class Walk:
    """`deleted` counts OAI-PMH's deleted records. `found_content` is of more than wrappers."""

    def __init__(self, content: MarcContent, tally: Tally, settings: Settings):
        self.vocabulary = Vocabulary(tally)
        self.warn = tally.warn
        self._content, self._tally, self._settings = content, tally, settings
        top = Identity(Entry(""), "", "", "")
        self._stack = [_Open("", top, {}, USUAL_PREFIXES, Node("", children=tally.tree))]
        self._record: _Open | None = None
        self._record_name = ""
        # A record's counts and MARC content wait for its end, in case it turns out broken.
        self._counts: Counter[Entry] = Counter()
        self._uses: Counter[Use] = Counter()
        self._marc: MarcBuilder | None = None
        self._substantial = False
        self._section: set[str] | None = None
        self._held = 0
        self._unpacking = self._is_deleted = False
        self.deleted, self.found_content = 0, False

    def read(self, texts: Iterable[str]) -> None:
        read_xml(texts, self)
        self._hand_over()
        if not self._record_name:
            self._tally.end_record()

    def start(self, name: str, attributes: dict[str, str]) -> None:
        marc = self._marc
        if marc and marc.start(name, attributes):
            return
        if self._record and name == self._record.name and self._is_unclosed():
            self._abandon("it has no end tag.")
        if len(self._stack) > self._settings.max_xml_depth:
            depth = self._settings.max_xml_depth
            raise LimitExceeded(
                f"The file is nested more than {depth} levels deep.", "max_xml_depth"
            )
        parent = self._stack[-1]
        element = self._open(name, attributes, parent)
        if not marc and element.identity.local in MARC_PARTS and _is_marc(element, parent):
            self._marc = parent.marc = MarcBuilder(
                parent.attributes, self._settings.max_upload_bytes
            )
            if "mabxml" in element.identity.namespace:
                self._marc.record.format = "MAB2"
            self._marc.start(name, attributes)
            return
        if self._record is None and _is_record(element.identity):
            self._hand_over()
            self._record, self._record_name, self._substantial = element, name, False
            self._held, self._is_deleted = 0, False
        self._stack.append(element)
        if element.identity.local not in _MAYBE_MARC:
            self._count(element.identity.entry)
            if self._tally.in_context:
                self._count_path(element, parent)
        if element.identity.local in SECTIONS:
            self._section = set()
        elif element.identity.local == _PACKED:
            element.texts = []
        elif element.identity.local == "header":
            self._is_deleted = attributes.get("status") == "deleted"
        if parent.node and self._tally.showing:
            self._show(element, parent, parent.node)

    def text(self, text: str) -> None:
        if self._marc and self._marc.text(text):
            return
        element = self._stack[-1]
        if element.texts is not None and (self._tally.showing or element.identity.local == _PACKED):
            element.texts.append(text)
            self._held += len(text)
            if self._held > self._settings.max_upload_bytes:
                raise too_large("The text of a record", self._settings.max_upload_bytes)

    def end(self, name: str) -> None:
        if self._marc and self._marc.end():
            return
        element = self._stack[-1]
        if element.name == name and element.identity.local == _PACKED:
            self._unpack(element)
        if element.name != name or element is not self._stack[-1]:
            return  # It belongs to a record that was given up.
        self._stack.pop()
        if element.identity.local in _MAYBE_MARC:
            is_marc = element.marc or element.holds_marc
            self._count(self._marc_entry(element) if is_marc else element.identity.entry)
        if element.node and element.texts:
            element.node.value = _joined(element.texts)
        if element.identity.local in SECTIONS and self._section is not None:
            around = self._stack[-1].attributes
            count_section(self._tally, element.attributes, around, self._section)
            self._section = None
        if element is self._record:
            self._end_record(element)

    def fault(self, reason: str) -> tuple[list[str], str] | None:
        if self._record:
            self._abandon(reason)
        elif self._record_name:
            self.warn(f"Between records, {reason}")
        else:
            raise InvalidInput(f"The file cannot be read: {reason}")
        if self._unpacking:
            return None
        return [element.name for element in self._stack[1:]], self._record_name

    def _open(self, name: str, attributes: dict[str, str], parent: _Open) -> _Open:
        namespaces = parent.namespaces
        if attributes and "xmlns" in "".join(attributes):
            declared = [key for key in attributes if key.partition(":")[0] == "xmlns"]
            namespaces = namespaces | {key[6:]: attributes.pop(key) for key in declared}
            if len(namespaces) > _MOST_PREFIXES:
                raise InvalidInput(f"The file declares over {_MOST_PREFIXES} namespace prefixes.")
        namespace = namespaces.get(name.rpartition(":")[0], "")
        identity = self.vocabulary.identify(namespace, name, parent.identity.assumed)
        if identity.entry.status == Status.WRAPPER and (iri := _term_named(identity, attributes)):
            identity = identity._replace(entry=Entry(iri, self._tally.glossary.names.by_iri(iri)))
        elif identity.wrapper in DSPACE_FORMS:
            tags = [(each.identity.local, each.attributes) for each in self._stack]
            tags.append((identity.local, attributes))
            if entry := dspace_entry(self._tally.glossary, identity.wrapper, tags):
                identity = identity._replace(entry=entry)
        return _Open(name, identity, attributes, namespaces)

    def _show(self, element: _Open, parent: _Open, above: Node) -> None:
        if len(self._stack) > MAX_SHOWN_DEPTH:
            self.warn(f"Only {MAX_SHOWN_DEPTH} levels are shown. All are counted.")
            return
        entry = element.identity.entry
        name = entry.name if element.identity.wrapper in DSPACE_FORMS else element.name
        element.node = self._tally.show(above.children, entry, name)
        element.node.attributes = element.attributes
        element.texts = None if element.identity.local == "binData" else []
        if parent.texts is not None:
            parent.texts.append("\0")

    def _count(self, entry: Entry) -> None:
        self._counts[entry] += 1
        if entry.status != Status.WRAPPER:
            self._substantial = True
            if entry.urn and self._section is not None:
                self._section.add(code_of(entry.urn))

    def _count_path(self, element: _Open, parent: _Open) -> None:
        urn, said = element.identity.entry.urn, element.attributes
        if urn or parent.path:
            tested = (f' {name}="{said[name][:40]}"' for name in TESTED if name in said)
            element.path = (*parent.path, element.identity.local + "".join(tested))[-_MOST_STEPS:]
        if urn and element.identity.wrapper not in DSPACE_FORMS:
            self._uses[Use(urn, path=element.path)] += 1

    def _marc_entry(self, element: _Open) -> Entry:
        """The entry of a MARC record or collection. A record's content is handed on."""
        glossary, namespace = self._tally.glossary, element.identity.namespace
        if element.marc:
            self._marc = None
            self._stack[-1].holds_marc = self._stack[-1].identity.local == "collection"
            record = element.marc.record
            self._content.add(record, element.node.children if element.node else None)
            for name, count in Counter(element.marc.names).items():
                self._counts[container_entry(glossary, name, namespace)] += count
            self._substantial = True
            if self._section is not None:
                self._section.add(self._content.likely_scheme(record).code)
        entry = container_entry(glossary, element.name, namespace)
        if element.node:
            described = glossary.node(entry, element.name)
            for part in ("status", "urn", "label", "language", "documentation"):
                setattr(element.node, part, getattr(described, part))
        return entry

    def _unpack(self, element: _Open) -> None:
        text = "".join(element.texts or ()).strip()
        if text.startswith("<") and not self._unpacking:
            element.texts, self._unpacking = None, True
            try:
                read_xml([text], self)
            finally:
                self._unpacking = False

    def _is_unclosed(self) -> bool:
        """Whether a new record's start tag shows that the last one never ended."""
        assert self._record
        return self._stack[-1] is self._record or self._record.marc is not None

    def _end_record(self, record: _Open) -> None:
        self._hand_over()
        self._record = None
        # A deleted record of OAI-PMH is only a header, so the next one is shown in its place.
        if not self._substantial and record.identity.local == "record":
            self._hide(record)
        if self._is_deleted and not self._substantial:
            self.deleted += 1
        else:
            self._tally.end_record(worth_showing=self._substantial)

    def _abandon(self, reason: str) -> None:
        assert self._record
        while self._stack.pop() is not self._record:
            pass
        self._hide(self._record)
        self._counts.clear()
        self._uses.clear()
        self._record = self._marc = self._section = None
        self._tally.break_record(reason)

    def _hide(self, record: _Open) -> None:
        above = self._stack[-1].node
        if above and above.children and above.children[-1] is record.node:
            above.children.pop()

    def _hand_over(self) -> None:
        self.found_content |= self._substantial
        if self._counts:
            self._tally.count(self._counts)
            self._tally.count_uses(self._uses)
            self._counts.clear()
            self._uses.clear()


def _is_record(identity: Identity) -> bool:
    return identity.local in _RECORDS or (identity.wrapper == XOAI and identity.local == "metadata")


def _is_marc(element: _Open, parent: _Open) -> bool:
    named = element.identity.local == "leader" or "tag" in element.attributes
    return named and parent.identity.local == "record"


def _term_named(identity: Identity, attributes: dict[str, str]) -> str:
    """Some elements are only pegs for a term: those of Darwin Core's meta.xml, and rdf:type."""
    if "rs.tdwg.org/dwc/text" in identity.namespace:
        return (attributes.get("term") or attributes.get("rowType", "")).strip()
    return attributes.get("rdf:resource", "") if identity.local == "type" else ""


def _joined(texts: list[str]) -> str | None:
    """An element's own text, with an ellipsis wherever a child stands inside it."""
    text = "".join(texts)
    return " ".join(text.replace("\0", "…").split()) if text.replace("\0", "").strip() else None
