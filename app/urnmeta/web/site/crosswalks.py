"""`/crosswalks`, the page of each pair of formats, and what an element's page shows of them."""

import re
from collections import Counter, defaultdict
from functools import cache
from math import ceil
from typing import NamedTuple

from flask import request

from urnmeta.core.crosswalk import Outcome, Rule
from urnmeta.core.model import Element
from urnmeta.registry.rule_index import Listing, listings, rules_into, rules_of
from urnmeta.services.crosswalk.answering import Answering, family
from urnmeta.services.crosswalk.conversions import Namer
from urnmeta.services.crosswalk.pairs import pair, short_name
from urnmeta.web.service import current_snapshot
from urnmeta.web.site.reader import _, current_reader
from urnmeta.web.site.rendering import render

PAGE_SIZE = 200


class Wording:
    """What the templates of crosswalks call to put a name to things."""

    def __init__(self) -> None:
        self.namer = Namer(current_snapshot(), current_reader().languages)

    def format(self, code: str) -> str:
        return short_name(current_snapshot(), code)

    def outcome(self, outcome: Outcome) -> str:
        return {
            Outcome.CONVERTED: _("Converted"),
            Outcome.SEE_ELSEWHERE: _("Answered in prose"),
            Outcome.IGNORED: _("Ignored"),
            Outcome.NOT_ATTEMPTED: _("Not attempted"),
            Outcome.NOT_MENTIONED: _("Not mentioned"),
        }[outcome]


class ElementRules(NamedTuple):
    becomes: dict[Listing, list[Rule]]
    comes_from: dict[Listing, list[Rule]]
    words: Wording


def element_rules(element: Element) -> ElementRules:
    snapshot = current_snapshot()
    answering = Answering(snapshot, element)
    becomes = {each: answering.rules(each) for each in listings(snapshot, element.format_code)}
    comes_from = defaultdict(list)
    for part in family(snapshot, element):
        # With the mappings into its subfields, a field such as 700 would have tens of thousands.
        for listing, rule in rules_into(snapshot, part.urn, mapped=part is element):
            comes_from[listing].append(rule)
    by_format = sorted(comes_from.items(), key=lambda item: item[0].source)
    return ElementRules(becomes, dict(by_format), Wording())


def crosswalks_page() -> str:
    crosswalks = listings(current_snapshot())
    sizes: Counter[tuple[str, str]] = Counter()
    for each in crosswalks:
        sizes[each.source, each.target] += each.size
    return render(
        "crosswalks.html",
        crosswalks=crosswalks,
        sizes=sizes,
        sources=sorted({source for source, _ in sizes}),
        targets=sorted({target for _, target in sizes}),
        words=Wording(),
    )


def crosswalk_page(source: str, target: str) -> str:
    snapshot, words = current_snapshot(), Wording()
    crosswalks = pair(snapshot, source, target)
    text, outcome = request.args.get("q", "").strip()[:200], request.args.get("outcome", "")
    rules = [(each, rule) for each in crosswalks for rule in rules_of(snapshot, each)]
    outcomes = Counter(rule.outcome for _, rule in rules)
    found = _filtered(rules, text, outcome, words.namer) if text or outcome else rules
    pages = max(1, ceil(len(found) / PAGE_SIZE))
    page = min(max(request.args.get("page", 1, type=int), 1), pages)
    return render(
        "crosswalk.html",
        crosswalks=crosswalks,
        rules=found[(page - 1) * PAGE_SIZE : page * PAGE_SIZE],
        count=len(found),
        outcomes={each: outcomes[each] for each in Outcome if outcomes[each]},
        text=text,
        outcome=outcome,
        page=page,
        pages=pages,
        words=words,
    )


def _filtered(
    rules: list[tuple[Listing, Rule]], text: str, outcome: str, namer: Namer
) -> list[tuple[Listing, Rule]]:
    """Those that have every word of the text. The row's number is left out: it looks like a tag."""
    wanted = set(_folded(text).split())

    # A tag is not looked for inside a longer number.
    patterns = {x: re.compile(r"(?<!\d)" * x[0].isdigit() + re.escape(x)) for x in wanted}

    @cache
    def in_text(text: str) -> frozenset[str]:
        folded = _folded(text)
        return frozenset(word for word in wanted if patterns[word].search(folded))

    @cache
    def in_element(urn: str) -> frozenset[str]:
        names = (namer.match(urn).notation, namer.label(urn)) if urn else ()
        return in_text(" ".join(names)) | (wanted & {urn.casefold()})

    def fits(rule: Rule) -> bool:
        own = in_text(f"{rule.source_path} {rule.path} {rule.condition} {rule.sets}")
        return wanted == own | in_element(rule.source) | in_element(rule.target)

    return [each for each in rules if outcome in ("", each[1].outcome) and fits(each[1])]


def _folded(text: str) -> str:
    """With "245 $a" and "ind2 = 1" each closed up into one word."""
    return re.sub(r"(?<=\d) (\$)| ?(!?=) ?", r"\1\2", text.casefold())
