"""A folder's piece on top of the shipped ones must answer like a compile from nothing."""

import gzip
from dataclasses import replace

import pyoxigraph as ox
import pytest
from hypothesis import Phase, example, given, note, settings
from hypothesis import strategies as st

from tests.support.small_registry import write_small_registry
from urnmeta.core.crosswalk import Crosswalk, Outcome, Rule
from urnmeta.core.media import JSON_LD, TURTLE
from urnmeta.core.model import Catalogue, CodedValue, Element, Format, Kind, Link, Mapping, Relation
from urnmeta.core.urn import code_of
from urnmeta.errors import InvalidData
from urnmeta.registry.crosswalks import write_crosswalk
from urnmeta.registry.folder.contents import Contents, Move
from urnmeta.registry.graph.describe import describe_all
from urnmeta.registry.graph.turtle import write_turtle
from urnmeta.registry.snapshot import Snapshot
from urnmeta.registry.snapshot.dump import DUMP, FILE_NAME
from urnmeta.registry.snapshot.inputs import Inputs
from urnmeta.services.coverage.table import coverage
from urnmeta.services.find.lookup import lookup
from urnmeta.services.find.search import search
from urnmeta.services.sparql import store

TITLE, SUBTITLE, NAME = (f"urn:meta:marc-bd{name}" for name in ("245", "245-b", "100"))
KEY, INDICATOR = f"{TITLE}-a", f"{TITLE}-ind1"
PROPER, OTHER, DC = "urn:meta:rda:m-P1", "urn:meta:rda:m-P2", "urn:meta:dc:terms-title"
SHIPPED = [TITLE, KEY, INDICATOR, NAME, PROPER, OTHER, DC]
MINTED = [SUBTITLE, "urn:meta:rda:m-P3", "urn:meta:own-title"]
PAGES = [f"https://docs.example/{name}" for name in ("a/245", "a/100", "both", "b/245", "new")]
WORDS = ["title", "name", "nimeke", "title proper"]


def shipped_elements():
    both, titles = Link(PAGES[2], "fi"), {"en": "title"}

    def mapped(urn, *pairs):
        mappings = [Mapping(urn, relation, target, "Board") for relation, target in pairs]
        return Element(urn, Kind.PROPERTY, labels={"en": "title proper"}, mappings=mappings)

    return [
        Element(TITLE, Kind.FIELD, ["245"], titles, links=[Link(PAGES[0], "en"), both]),
        Element(KEY, Kind.SUBFIELD, ["a"], titles, parent=TITLE),
        Element(INDICATOR, Kind.INDICATOR, ["ind1"], parent=TITLE, values=[CodedValue("0")]),
        Element(NAME, Kind.FIELD, ["100"], {"en": "name"}, links=[Link(PAGES[1], "en"), both]),
        mapped(PROPER, (Relation.ENCODED_IN, KEY), (Relation.SUB_PROPERTY_OF, DC)),
        mapped(OTHER, (Relation.ENCODED_IN, KEY), (Relation.SUB_PROPERTY_OF, PROPER)),
        Element(DC, Kind.PROPERTY, ["title"], titles, same_as=[PAGES[3]], links=[both]),
    ]


def crosswalk(id, *sources):
    rules = tuple(Rule(source, Outcome.CONVERTED, DC, row="1") for source in sources)
    return Crosswalk(id, "marc", "dc", "To Dublin Core", "Board", rules=rules)


def ship(root, catalogue, crosswalks):
    """With only the catalogue's formats, and a file for each, as a harvest leaves them."""
    write_small_registry(root, [])
    (root / "data" / "small.ttl").unlink()
    formats = catalogue.formats.values()
    (root / "vocab" / "formats.ttl").write_text(write_turtle(describe_all(formats, ())), "utf-8")
    for code in {element.format_code for element in catalogue.elements.values()}:
        elements = [e for e in catalogue.elements.values() if e.format_code == code]
        (root / "data" / f"{code}.ttl").write_text(
            write_turtle(describe_all((), elements)), "utf-8"
        )
    (root / "data" / "crosswalks").mkdir()
    for each in crosswalks:
        (root / "data" / "crosswalks" / f"{each.id}.tsv").write_bytes(write_crosswalk(each))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("URNMETA_SHIPPED", str(root))
        return Inputs.read()


def format(prefix):
    return Format(prefix, prefix, "Board", "https://board.example/", "descriptiveMetadata", "en")


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    formats = {prefix: format(prefix) for prefix in ("dc", "dc:terms", "marc", "rda", "rda:m")}
    catalogue = Catalogue(formats, {element.urn: element for element in shipped_elements()})
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("URNMETA_CACHE", str(tmp_path_factory.mktemp("cache")))
        # The same work in this process, which spares starting two for each step.
        patch.setattr(store, "_in_a_child", lambda job, *arguments: job(*arguments))
        yield ship(tmp_path_factory.mktemp("shipped"), catalogue, [crosswalk("marc-dc", KEY, NAME)])


def one_of(*values):
    return st.sampled_from(values)


_urns, _pages = one_of(*SHIPPED, *MINTED), one_of(*PAGES)
_relations = st.builds("{} {}".format, one_of(Relation.ENCODED_IN, Relation.SUB_PROPERTY_OF), _urns)
_facts = st.one_of(
    st.tuples(st.just("label"), one_of("en", "fi"), one_of(*WORDS, "")),
    st.tuples(st.just("link"), one_of("en full", "fi full"), one_of(*PAGES, "")),
    st.tuples(st.just("parent"), st.just(""), one_of(TITLE, NAME, KEY, "")),
    st.tuples(st.just("mapping"), _relations, one_of("Board", "Board", "Us", "")),
    st.tuples(st.just("status"), st.just(""), st.just("withdrawn")),
    st.tuples(st.just("value_label"), one_of("fi 0", "en 1"), one_of(*WORDS)),
    _pages.map(lambda page: ("same_as", page, page)),
)
CHANGES = st.one_of(
    st.tuples(st.just("state"), _urns, _facts),
    st.tuples(st.just("state"), _urns, _facts),
    st.tuples(st.just("forget"), _urns),
    st.tuples(st.just("kill"), _pages),
    st.tuples(
        st.just("move"), one_of("https://docs.example/a/"), one_of("https://docs.example/b/")
    ),
    st.tuples(st.just("move"), _pages, _pages),
    st.tuples(st.just("rename"), one_of("marc", "rda:m"), one_of(*WORDS)),
    st.tuples(st.just("walk"), one_of("marc-dc", "ours"), one_of(TITLE, KEY, NAME)),
)


def apply(contents, crosswalks, change):
    edited = contents.layers["edited"]
    match change:
        case "state", urn, (name, key, value):
            minted = {("kind", ""): "Subfield" if urn == SUBTITLE else "Property"}
            facts = edited.get(urn, minted if urn in MINTED else {})
            edited[urn] = facts | {(name, key): value}
            own = {"name": "Own", "agency": "Us", "homepage": "https://us.example/"}
            if urn.startswith("urn:meta:own"):
                edited["urn:meta:own"] = {(name, ""): value for name, value in own.items()}
        case "forget", urn:
            edited.pop(urn, None)
        case "kill", page:
            contents.dead.add(page)
        case "move", old, new:
            contents.moves.append(Move(old, new))
        case "rename", prefix, name:
            edited[f"urn:meta:{prefix}"] = {("name", ""): name}
        case "walk", id, source:
            crosswalks[f"{id}.crosswalk.tsv"] = write_crosswalk(crosswalk(id, source))


def answers(snapshot, pages):
    def stored(element):
        return element and describe_all((), [element])

    found = {"formats": describe_all(snapshot.formats.values(), ())}
    for urn in (*SHIPPED, *MINTED):
        found[urn] = (
            stored(snapshot.element(urn)),
            snapshot.pages(urn),
            [stored(part) for part in snapshot.parts_of(urn)],
            snapshot.mappings_into(urn),
            snapshot.rdf(urn, TURTLE),
            snapshot.rdf(urn, JSON_LD),
            snapshot.near(urn.upper()),
        )
    for code in snapshot.codes:
        elements = [stored(element) for element in snapshot.elements(code)]
        graph = snapshot.graph_file(code).read_text("utf-8")
        found[code] = elements, snapshot.urns(code), snapshot.urns(code, top_level=True), graph
    for text in (*WORDS, *pages, "245 $a", "245 $b", "100 $a", "urn:meta:rda"):
        found["find", text] = search(snapshot, text, language="fi"), lookup(snapshot, text)
    found["coverage"] = coverage(snapshot)
    found["store"] = set(ox.Store.read_only(str(snapshot.part(store.STORE))))
    found["dump"] = sorted(
        gzip.decompress((snapshot.part(DUMP) / FILE_NAME).read_bytes()).split(b"\n")
    )
    return found


REMAPPED = ("mapping", f"um:encodedIn {NAME}", "Us")
UNLINKED = ("link", "fi full", "")


# Each example compiles twice, which makes shrinking take minutes.
@settings(max_examples=settings.default.max_examples // 12, phases=[Phase.explicit, Phase.generate])
@given(series=st.lists(CHANGES, min_size=2, max_size=6))
@example([("state", PROPER, ("mapping", f"rdfs:subPropertyOf {DC}", ""))])  # A linkset goes.
@example([("state", TITLE, UNLINKED), ("state", NAME, UNLINKED)])  # A shared page goes.
@example([("state", KEY, ("parent", "", NAME)), ("kill", PAGES[2]), ("walk", "marc-dc", TITLE)])
@example([("state", MINTED[2], REMAPPED), ("state", OTHER, REMAPPED)])  # Two publishers clash.
def test_any_series_of_changes_answers_like_a_compile_from_nothing(
    shipped, tmp_path_factory, series
):
    note(repr(series))
    contents, crosswalks, expected = Contents(), {}, None
    for change in series:
        attempt = contents.copy(), dict(crosswalks)
        apply(*attempt, change)
        inputs = replace(shipped, folder=attempt[0].render({}) | attempt[1])
        try:
            whole = inputs.load()
        except InvalidData as refusal:
            with pytest.raises(InvalidData) as also:
                Snapshot(inputs).formats  # noqa: B018
            assert also.value.problems == refusal.problems
        else:
            # A move can give a page two languages. That opens, but RDF cannot say it.
            links = {link for element in whole.elements.values() for link in element.links}
            # Nor can a shipped format have parents in another, as a folder's elements may.
            abroad = (
                e for e in whole.elements.values() if code_of(e.parent or e.urn) != e.format_code
            )
            if len(links) == len({link.url for link in links}) and not any(abroad):
                (contents, crosswalks), expected = attempt, (inputs, whole)
    if expected:
        inputs, whole = expected
        afresh = ship(tmp_path_factory.mktemp("afresh"), whole, inputs.crosswalks())
        # Lookup also takes a page's old address, which only the folder knows.
        pages = [page for page in PAGES if contents.moved(page) == page]
        layered = answers(Snapshot(inputs), pages)
        for question, answer in answers(Snapshot(afresh), pages).items():
            assert layered[question] == answer


def test_a_folders_element_can_be_a_part_of_another_formats(shipped):
    contents = Contents()
    contents.layers["edited"][MINTED[1]] = {("kind", ""): "Subfield", ("parent", ""): TITLE}
    snapshot = Snapshot(replace(shipped, folder=contents.render({})))
    assert MINTED[1] in [part.urn for part in snapshot.parts_of(TITLE)]
    assert snapshot.pages(MINTED[1]) == snapshot.pages(TITLE)
