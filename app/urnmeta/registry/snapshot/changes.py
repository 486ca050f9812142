"""Which elements an operator's folder changes, found by reading only those that it concerns."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache

from urnmeta.core.model import Catalogue, Element, Format
from urnmeta.core.urn import SCHEME, code_of
from urnmeta.registry.folder.contents import Contents
from urnmeta.registry.folder.overlay import Overlay
from urnmeta.registry.snapshot.descriptions import conversions
from urnmeta.registry.snapshot.inputs import Inputs
from urnmeta.registry.snapshot.piece import Piece, linksets
from urnmeta.registry.validation.folder import lay_over


def changes(inputs: Inputs, formats: dict[str, Format], pieces: Mapping[str, Piece]) -> Catalogue:
    """All the formats, and every element about which something else is now to be said.

    `formats` and `pieces` are the shipped ones. Raises `InvalidData` if the folder breaks a rule.
    """

    @cache
    def shipped(urn: str) -> Element | None:
        piece = pieces.get(code_of(urn))
        return piece.element(urn) if piece and urn in piece.pages else None

    contents = Contents.parse(inputs.folder)
    overlay = Overlay(contents, shipped)
    concerned = overlay.stated | _sharing(overlay, pieces.values())
    drafts = list(filter(None, (overlay.element(urn, shipped(urn)) for urn in concerned)))
    context = {*concerned, *contents.ledger, *_in_the_same_linksets(drafts, shipped, pieces)}
    context.update(urn for element in drafts for urn in _named_by(element))
    rules = [rule for crosswalk in inputs.own_crosswalks() for rule in crosswalk.rules]
    context.update(urn for rule in rules for urn in (rule.source, rule.target))
    context = _closure(context, lambda urn: _parents(shipped(urn)))
    catalogue = Catalogue(formats, {e.urn: e for e in map(shipped, sorted(context)) if e})
    lay_over(catalogue, inputs.folder)

    def current(urn: str) -> Element | None:
        return catalogue.elements.get(urn) or shipped(urn)

    def relatives(urn: str) -> list[str]:
        piece = pieces.get(code_of(urn))
        parts = piece.family.parts.get(urn, []) if piece else []
        return [*_parents(shipped(urn)), *_parents(current(urn)), *parts]

    # A description has the mappings into an element, and a part has its field's pages.
    remapped = {
        mapping.object
        for element in drafts
        for mapping in set(element.mappings) ^ set((shipped(element.urn) or Element("")).mappings)
    }
    urns = _closure(concerned | remapped | _converted_otherwise(inputs), relatives)
    return Catalogue(catalogue.formats, {e.urn: e for e in map(current, sorted(urns)) if e})


def _sharing(overlay: Overlay, pieces: Iterable[Piece]) -> set[str]:
    """The elements with a page or an identifier that is claimed, dead, moved, or moved to."""
    contents = overlay.contents
    facts = (facts for subjects in contents.layers.values() for facts in subjects.values())
    claims = any(name in ("link", "same_as") for each in facts for name, _ in each)
    if not (claims or contents.moves or contents.dead):
        return set()
    mentions = [piece.mentions() for piece in pieces]
    iris = {iri for each in mentions for iri in each if overlay.affects(iri)}
    iris |= set(map(contents.moved, iris))
    return {urn for each in mentions for iri in iris.intersection(each) for urn in each[iri]}


def _in_the_same_linksets(
    drafts: list[Element], shipped: Callable[[str], Element | None], pieces: Mapping[str, Piece]
) -> Iterator[str]:
    """A linkset has one publisher, so another of its shipped members must be heard."""
    remapping = [
        e for e in drafts if set(e.mappings) - set((shipped(e.urn) or Element("")).mappings)
    ]
    own = {element.urn for element in drafts}
    for code in {element.format_code for element in remapping}.intersection(pieces):
        mentions = pieces[code].mentions()
        for linkset in set().union(*map(linksets, remapping)):
            yield from [urn for urn in mentions.get(linkset, ()) if urn not in own][:1]


def _converted_otherwise(inputs: Inputs) -> set[str]:
    if inputs.crosswalks_version == (shipped := inputs.without_folder()).crosswalks_version:
        return set()
    old, new = conversions(shipped.crosswalks()), conversions(inputs.crosswalks())
    return {urn for urn in old | new if old.get(urn) != new.get(urn)}


def _named_by(element: Element) -> Iterator[str]:
    yield from (mapping.object for mapping in element.mappings)
    for value in vars(element).values():
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, str) and item.startswith(SCHEME):
                yield item


def _parents(element: Element | None) -> list[str]:
    return [element.parent] if element and element.parent else []


def _closure(urns: set[str], next_to: Callable[[str], Iterable[str]]) -> set[str]:
    found, waiting = set(urns), list(urns)
    while waiting:
        more = set(next_to(waiting.pop())) - found
        found |= more
        waiting += more
    return found
