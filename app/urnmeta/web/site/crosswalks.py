"""`/crosswalks`, the page of each pair of formats, and what an element's page shows of them."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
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
    fits = _matcher(text, words.namer) if text else None
    wanted = max(request.args.get("page", 1, type=int), 1)
    outcomes, count = Counter[Outcome](), 0
    shown: list[tuple[Listing, Rule]] = []
    for each in crosswalks:
        for rule in rules_of(snapshot, each):
            outcomes[rule.outcome] += 1
            if outcome in ("", rule.outcome) and (not fits or fits(rule)):
                # Only one page is held: the one wanted, or else the last.
                if count < wanted * PAGE_SIZE:
                    shown = shown if count % PAGE_SIZE else []
                    shown.append((each, rule))
                count += 1
    pages = max(1, ceil(count / PAGE_SIZE))
    return render(
        "crosswalk.html",
        crosswalks=crosswalks,
        rules=shown,
        count=count,
        outcomes={each: outcomes[each] for each in Outcome if outcomes[each]},
        text=text,
        outcome=outcome,
        page=min(wanted, pages),
        pages=pages,
        words=words,
    )


def _matcher(text: str, namer: Namer) -> Callable[[Rule], bool]:
    """Whether a rule has every word. The row's number is left out: it looks like a tag."""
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

    return fits


def _folded(text: str) -> str:
    """With "245 $a" and "ind2 = 1" each closed up into one word."""
    return re.sub(r"(?<=\d) (\$)| ?(!?=) ?", r"\1\2", text.casefold())
