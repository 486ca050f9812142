"""How conversion tables cite MARC 21: "130, 240 $a $d if ind2 is not 2", "008/33 VM (code a)"."""

import re
from collections.abc import Iterator, Sequence

from urnmeta.core.crosswalk import SEE_ROW
from urnmeta.maintenance.harvest.crosswalks.draft import End, RuleDraft

PREFIX = "urn:meta:marc-bd"

# The letter in a position's URN, by each name that the tables give the material.
_MATERIALS = {
    "008": {
        "b": "bk|books",
        "c": "cf|computer files",
        "m": "mu|music",
        "p": "mp|maps",
        "s": "cr|se|continuing resources",
        "v": "vm|visual materials",
        "x": "mm|mixed materials",
    },
    "007": {
        "a": "mp|map",
        "c": "cf|electronic resource",
        "d": "globe",
        "f": "tactile material",
        "g": "projected graphic",
        "h": "microform",
        "k": "nonprojected graphic",
        "m": "motion picture",
        "o": "kit",
        "q": "notated music",
        "r": "remote-sensing image",
        "s": "sound recording",
        "t": "text",
        "v": "videorecording",
        "z": "unspecified",
    },
}

_ONE = r"(?:blank(?: space)?|[a-z0-9#|](?![\w/]))"
_VALUES = rf'"?({_ONE}(?:(?:,? or |, ?){_ONE})*)"?(?: \(blank\))?'
_CODES = rf"(?:\(?codes? |= ?|(?=\")){_VALUES}\)?"
_SUBFIELDS = r"(\$\w(?:(?:,? or |, )\$\w)*)"
_TESTS = [
    (rf"\b(?:ind ?|I)([12]) ?(?:is not|not ?=|does not =) ?{_VALUES}", "ind{} != {}"),
    (rf"\b(?:ind ?|I)([12]) ?(?:is|=) ?{_VALUES}", "ind{} = {}"),
    (rf"(?:\b(?:if|and|with) |\()(?:Leader|Ldr)/(\d\d) ?{_CODES}", "leader/{} = {}"),
    (rf"(?:\b(?:if|and|with) |\()(00[78]/\d\d) ?{_CODES}", "{} = {}"),
    (r"(\d{3} \$\w) does not,? exist", "{} absent"),
    (r"(\d{3} \$\w) exists", "{} present"),
    (r"(\d{3} \$\w) ?= ?([A-Z]+)", "{} = {}"),
    (r'(\$\w) ?= ?"?(?!content)([\w-]+)"?', "{} = {}"),
    (r"(\$\w) is not ([A-Z]+)\b", "{} != {}"),
    (rf"\b(?:does not have|and not|no) {_SUBFIELDS}", "{} absent"),
    (rf"\b(?:has|there is(?: a)?|with|contain) {_SUBFIELDS}", "{} present"),
]
_FILLER = re.compile(
    r"\b(?:if|and|or|with|when|then|only|all|they|use|add|MARC|tag|(?:sub)?field)\b|[\W_]", re.I
)
_POSITION = re.compile(
    r"(?:(Leader|Ldr)/?|(00[678])/)(\d\d(?:-\d\d|\+)?) ?((?:(?:BK|C[FR]|SE|M[PUM]|VM)\b,? ?)*)"
    rf"(?:{_CODES})?"
)
_TAGS = re.compile(r"\b(\d{3})-(\d{3})\b|\b(\d[\dXx]{2})\b|\$(\w)")


def material(tag: str, name: str) -> str:
    names = _MATERIALS.get("008" if tag == "006" else tag, {})
    return next((key for key, each in names.items() if name.lower() in each.split("|")), "")


def values(text: str) -> str:
    """Codes as a fact writes them: "#|1|2" for "blank, 1 or 2"."""
    words = re.findall(r"[^\s,]+", re.sub(" or | space", " ", text))
    return "|".join("#" if w == "blank" else "fill" if w[0] == "|" else w for w in words)


def take_facts(text: str) -> tuple[tuple[str, ...], str]:
    """The tests or settings in a text, as facts, and the text without them."""
    found = []
    for pattern, template in _TESTS:
        for match in re.finditer(pattern, text, re.I):
            *subject, last = match.groups()
            last = values(last) if subject or not last[0].isdigit() else last
            found.append((match.start(), template.format(*subject, last)))
        text = re.sub(pattern, lambda match: " " * len(match[0]), text, flags=re.I)
    return tuple(fact for _, fact in sorted(found)), text


def read_condition(text: str) -> tuple[str, ...]:
    """A condition as facts, of which one points to the row if some words were not understood."""
    facts, rest = take_facts(text)
    return (
        (*facts, SEE_ROW)
        if _FILLER.sub("", re.sub(r"field \d{3}|\d{3} field", "", rest))
        else facts
    )


def field_part(draft: RuleDraft, tag: str, part: str = "", facts: Sequence[str] = ()) -> End:
    """A field, or its subfield or indicator. The URN is empty if the registry has none."""
    path = f"{tag} {'$' if len(part) == 1 else ''}{part}".strip()
    return End(draft.known(f"{PREFIX}{tag}-{part}".rstrip("-")), path, tuple(facts))


def positions(draft: RuleDraft, tag: str, span: str, letter: str = "") -> list[End]:
    """The position with this span, or else those that overlap it."""
    span = span.replace("+", "-27")  # 008/24+ is the one span that is written so.
    stems = dict.fromkeys([f"{PREFIX}{tag}{letter}-", f"{PREFIX}{tag}-"])
    found = [stem + span for stem in stems if stem + span in draft.elements][:1] or [
        urn
        for stem in stems
        for first in range(40)
        for last in range(first, 40)
        if first <= int(span[-2:]) and last >= int(span[:2])
        if (urn := draft.known(f"{stem}{first:02}" + (f"-{last:02}" if last > first else "")))
    ]
    return [End(urn, f"{tag.capitalize()}/{urn.split('-', 2)[2]}") for urn in found]


def tag_of(end: End) -> str:
    return end.path[:3]


def references(draft: RuleDraft, text: str, prose: bool = True) -> list[End]:
    """The elements that one line cites, each with the line's facts.

    Tags followed by subfields mean every tag with every subfield that it has. With `prose`,
    words that are not understood count as a condition.
    """
    text = re.sub(r"^(?:if|or) ", "", text)
    facts, rest = take_facts(text)
    ends = [end for match in _POSITION.finditer(rest) for end in _cited_positions(draft, match)]
    rest = _POSITION.sub(" ", rest)
    if prose:
        # What stands in brackets, as in "$t ($g after $t)", holds only sometimes.
        aside = r"\((?:and )?((?:\$\w ?)+)(?:after|before|following) \$\w\)"
        sometimes = {code for each in re.findall(aside, rest) for code in re.findall(r"\w", each)}
        rest = re.sub(aside, r"\1", rest)
        facts += (SEE_ROW,) if _FILLER.sub("", _TAGS.sub("", rest)) else ()
    for tags, codes in _groups(rest):
        for code in codes or [""]:
            own = (SEE_ROW,) if prose and code in sometimes else ()
            parts = [field_part(draft, tag, code, own) for tag in tags]
            ends += [part for part in parts if part.urn] or parts[:1]
    return [end._replace(facts=(*end.facts, *facts)) for end in ends]


def _cited_positions(draft: RuleDraft, match: re.Match[str]) -> Iterator[End]:
    tag, span, codes = "leader" if match[1] else match[2], match[3], values(match[5] or "")
    letters = [material(tag, name) for name in re.findall(r"\w+", match[4])]
    if (tag, span) == ("007", "00") and codes:
        letters = [codes]
    for letter in letters or [""]:
        for end in positions(draft, tag, span, letter) or [End("", match[0])]:
            yield end._replace(facts=(f"value = {codes}",) if codes else ())


def _groups(text: str) -> Iterator[tuple[list[str], list[str]]]:
    tags: list[str] = []
    codes: list[str] = []
    for first, last, pattern, code in _TAGS.findall(text):
        if code:
            codes.append(code)
            continue
        if tags and codes:
            yield tags, codes
            tags, codes = [], []
        low = first or re.sub("[Xx]", "0", pattern)
        high = last or re.sub("[Xx]", "9", pattern)
        tags += [f"{number:03}" for number in range(int(low), int(high) + 1)]
    if tags:
        yield tags, codes
