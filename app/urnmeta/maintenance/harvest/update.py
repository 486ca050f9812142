"""Read some of a format's files, and take what the others said from the registry as it stands.

A source either defines elements or adds to them. One that defines is the whole truth about which
elements its names cover, so what it lacks is withdrawn. Nothing else is ever taken away.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from urnmeta.core.model import Catalogue, CodedValue, Element
from urnmeta.core.urn import SCHEME
from urnmeta.errors import InvalidData
from urnmeta.maintenance.harvest.build import Harvested, build_format
from urnmeta.maintenance.harvest.declarations import FormatDeclaration, SourceDeclaration
from urnmeta.maintenance.harvest.errata import Errata
from urnmeta.registry.folder.facts import REPLACED_BY, element_facts, element_from
from urnmeta.registry.snapshot import Snapshot

_DEFINING = {"avram", "check_table", "code_list", "dbc_template", "koha_fields", "loc_field_list"}
_DEFINING |= {"rdf_vocabulary", "xml_schema", "zebra_profile"}
# Their files repeat the original labels, which the source that defines the elements has given.
_TRANSLATING = {"language_maps", "rdf_labels", "term_table"}
# One file of a source has no `at_least`, so this is all that shows one that was cut short.
_MOST_WITHDRAWN = 0.1


def missing_files(declaration: FormatDeclaration, present: Collection[str]) -> list[str]:
    """The other files without which those that are present cannot be read rightly."""
    code, missing = declaration.code, []
    if not (sources := list(_read(declaration, present))):
        return [file.path for source in declaration.sources for file in source.files]
    heads = {head for source in sources for head in _heads(code, source)}
    for source in declaration.sources:
        own = _heads(code, source)
        absent = [file.path for file in source.files if file.path not in present]
        has_a_file_a_head = len(absent) < len(source.files) <= len(own)
        # What only an earlier edition has is withdrawn, with its file or without.
        if own & heads and not (has_a_file_a_head or source.options.get("superseded")):
            missing += absent
    return missing


def update_format(
    declaration: FormatDeclaration,
    root: Path,
    present: Collection[str],
    known: Mapping[str, Element],
    current: Catalogue,
    definitions: bool,
) -> Harvested:
    """The format in `current` once the files `present` under `root` are taken up."""
    format = current.formats[declaration.code]
    elements = {urn: e for urn, e in current.elements.items() if e.format_code == format.prefix}
    sources = list(_read(declaration, present))
    defining = tuple(source for source in sources if _heads(declaration.code, source))
    bare = replace(declaration, at_least=0, errata=())
    defined = build_format(replace(bare, sources=defining), format, root, known)
    gone = _gone(declaration, defining, defined.elements, elements)
    adding = [each for each in sources if each not in defining]
    settled = (format.language or "en") if {each.reader for each in adding} & _TRANSLATING else ""
    start = {urn: _outline(element, settled, urn in gone) for urn, element in elements.items()}
    # The tables of pages in the list of sources itself give a new element its links.
    tables = (replace(each, at_least=0) for each in declaration.sources if not each.files)
    rest = replace(bare, sources=(*adding, *tables))
    read = build_format(rest, format, root, known, start | defined.elements)
    for element in () if definitions else read.elements.values():
        element.definitions = {}
    merged = {urn: _merged(elements.get(urn), new) for urn, new in read.elements.items()}
    Errata(declaration.errata).mend(merged)
    return replace(read, format=format, elements=merged, unplaced=defined.unplaced + read.unplaced)


def in_shipped_order(harvested: Harvested, current: Catalogue) -> Harvested:
    """For files of the shipped edition: where another file outranked them, it still does."""
    shipped, elements = Snapshot.open(labels="all"), dict(harvested.elements)
    for urn, element in harvested.elements.items():
        old, new = element_facts(current.elements.get(urn)), element_facts(element)
        if changed := [slot for slot in new if new[slot] != old.get(slot)]:
            theirs = element_facts(shipped.element(urn))
            elements[urn] = element_from(urn, new | {s: theirs[s] for s in changed if s in theirs})
    return replace(harvested, elements=elements)


def _read(declaration: FormatDeclaration, present: Collection[str]) -> Iterator[SourceDeclaration]:
    """The sources of which there are files, each with only those."""
    for source in declaration.sources:
        files = tuple(file for file in source.files if file.path in present)
        if files and not source.community:
            yield source if files == source.files else replace(source, files=files, at_least=1)


def _heads(code: str, source: SourceDeclaration) -> set[str]:
    """What the URNs begin with that a source defines."""
    options = source.options
    if source.reader not in _DEFINING and (
        source.reader != "term_table" or "namespaces" not in options
    ):
        return set()
    named = [*options.get("namespaces", {}).values(), *options.get("prefixes", {}).values()]
    prefixes = named or [options.get("prefix", code)]
    return {f"{SCHEME}{prefix}-{options.get('start', '')}" for prefix in prefixes}


def _gone(
    declaration: FormatDeclaration,
    defining: Collection[SourceDeclaration],
    new: Collection[str],
    old: Mapping[str, Element],
) -> set[str]:
    gone: set[str] = set()
    for source in defining:
        is_whole = source in declaration.sources
        for head in _heads(declaration.code, source):
            covered = [urn for urn, e in old.items() if urn.startswith(head) and not e.deprecated]
            lacking = {urn for urn in covered if urn not in new}
            if not any(urn.startswith(head) for urn in new):
                continue  # Another of the source's files has these.
            if not is_whole and len(lacking) > _MOST_WITHDRAWN * len(covered):
                raise InvalidData(
                    f"The file lacks {len(lacking):,} of the {len(covered):,} elements {head}…, "
                    f"and may be cut short. To withdraw them, give every file of {source.id}."
                )
            gone |= lacking
    return gone


def _outline(element: Element, settled: str, is_gone: bool) -> Element:
    """Enough for a reader to find it by. The first text wins, so it has only those in `settled`."""
    return Element(
        element.urn,
        element.kind,
        list(element.notations),
        {tag: text for tag, text in element.official_labels.items() if tag == settled},
        deprecated=element.deprecated or is_gone,
        parent=element.parent,
        same_as=list(element.same_as),
        links=[link for link in element.links if link.language == settled],
        values=[CodedValue(value.code, deprecated=value.deprecated) for value in element.values],
    )


def _merged(old: Element | None, new: Element) -> Element:
    facts = element_facts(old)
    if not new.deprecated:
        facts.pop(REPLACED_BY, None)
    return element_from(new.urn, facts | element_facts(new))
