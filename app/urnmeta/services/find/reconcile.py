"""The Reconciliation Service API 0.2, without HTTP. Ids are URNs, and types are formats."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, TypeVar

from urnmeta.core.language import Preference, parse_accept_language
from urnmeta.core.resolver import documentation_url, identify
from urnmeta.core.urn import Urn
from urnmeta.errors import InvalidInput, InvalidUrn, LimitExceeded, NotFound
from urnmeta.registry.rule_index import listings, targets_of
from urnmeta.registry.snapshot import Snapshot
from urnmeta.services.find.answer import answer
from urnmeta.services.find.match import Match, match_of, standing
from urnmeta.services.find.ranking import Grade, Hit, Searcher
from urnmeta.services.find.scope import format_named
from urnmeta.services.find.words import fold

Json = dict[str, Any]
_T = TypeVar("_T")

_CANDIDATES, _MOST_CANDIDATES = 5, 25
_SUGGESTIONS = 10
_IDS_FOR_A_QUERY = 10  # Extending costs less than matching, so its batches may be larger.
_MOST_PROPERTIES = 40
_PROPERTIES = {
    "label": "Label",
    "notation": "Notation",
    "format": "Format",
    "documentation": "Documentation",
}
_CROSSWALK = "to:"
_SHORT_NUMBER = re.compile(r" ?([0-9]{1,3})(?:\.0)? ?")
_NAMES: dict[type, str] = {dict: "an object", list: "a list", str: "a string"}


class Reconciler:
    """`language` is that of names, and `batch` the most queries that may come together."""

    def __init__(self, snapshot: Snapshot, language: str | None, base_url: str, batch: int):
        self._snapshot = snapshot
        self._preference = parse_accept_language(language)
        self._base_url = base_url
        self._batch = batch

    def types(self) -> list[Json]:
        codes = filter(self._snapshot.count, self._snapshot.codes)
        return [self._type(code) for code in sorted(codes, key=_in_standing)]

    def reconcile(self, queries: object) -> Json:
        batch = _expect(queries, dict, "The batch of queries")
        _check_size(batch, self._batch, "queries")
        searcher = Searcher(self._snapshot, self._preference)
        return {
            key: {"result": self._candidates(searcher, _expect(query, dict, f"Query {key!r}"))}
            for key, query in batch.items()
        }

    def extend(self, request: object) -> Json:
        request = _expect(request, dict, "The extension query")
        ids = [_expect(each, str, "An id") for each in _expect(request.get("ids"), list, "`ids`")]
        wanted = _expect(request.get("properties"), list, "`properties`")
        _check_size(ids, self._batch * _IDS_FOR_A_QUERY, "ids")
        if len(wanted) > _MOST_PROPERTIES:
            raise InvalidInput(f"At most {_MOST_PROPERTIES} properties can be asked for at once.")
        known = {each["id"]: each for each in self.properties()}
        languages: dict[str, Preference] = {}
        for each in wanted:
            name = _expect(_expect(each, dict, "A property").get("id"), str, "A property's id")
            if name not in known:
                raise InvalidInput(f"There is no property {name!r}, only {', '.join(known)}.")
            settings = _expect(each.get("settings") or {}, dict, "A property's settings")
            language = _expect(settings.get("lang") or "", str, "The setting `lang`")
            languages[name] = parse_accept_language(language) if language else self._preference
        rows = {}
        for given in ids:
            urn = self.urn_of(given)
            rows[given] = {
                name: self._values(urn, name, preference) if urn else []
                for name, preference in languages.items()
            }
        return {"meta": [known[name] for name in languages], "rows": rows}

    def properties(self, code: str = "") -> list[Json]:
        """Those that elements of one format, or of any, can be extended with."""
        source = code if code in self._snapshot.codes else ""
        targets = {listing.target for listing in listings(self._snapshot, source)}
        return [{"id": key, "name": name} for key, name in _PROPERTIES.items()] + [
            {"id": _CROSSWALK + type["id"], "name": f"Converts to {type['name']}", "type": type}
            for type in map(self._type, sorted(targets, key=_in_standing))
        ]

    def suggest(self, kind: str, prefix: str, cursor: int, type: str = "") -> list[Json]:
        """Completions of an "entity", a "type" or a "property", from the one at `cursor`."""
        if kind == "entity":
            searcher = Searcher(self._snapshot, self._preference)
            hits = answer(searcher, prefix, self._code(type)).hits()
            entities = map(self._entity, islice(hits, cursor, cursor + _SUGGESTIONS))
            return [entity | {"notable": entity["type"]} for entity in entities]
        offered = self.types() if kind == "type" else self.properties()
        found = [each for each in offered if fold(prefix) in fold(f"{each['id']} {each['name']}")]
        return [{"id": each["id"], "name": each["name"]} for each in found[cursor:]]

    def urn_of(self, id: str) -> str | None:
        try:
            return identify(self._snapshot, Urn.parse(id))
        except (InvalidUrn, NotFound):
            return None

    def _candidates(self, searcher: Searcher, query: Json) -> list[Json]:
        text, limit = query.get("query", ""), query.get("limit")
        limit = _CANDIDATES if limit is None else limit
        if "query" not in query and not query.get("properties"):
            raise InvalidInput("A query needs the member `query`.")
        if not isinstance(limit, int | float) or not limit >= 0:
            raise InvalidInput("A query's `limit` must be a number, 0 or more.")
        # A spreadsheet's column of tags may hold numbers, without their leading zeros.
        text = str(text) if type(text) in (int, float) else _expect(text, str, "A query's `query`")
        if number := _SHORT_NUMBER.fullmatch(text):
            text = number[1].zfill(3)
        codes = self._codes(query)
        answers = [answer(searcher, text, code) for code in codes]
        most = int(min(limit, _MOST_CANDIDATES))
        hits = [hit for found in answers for hit in _graded(islice(found.hits(), most))]
        hits.sort(key=lambda hit: -hit.grade)
        certain = _certain([hit for found in answers for hit in found.first])
        entities = ((hit, self._entity(hit)) for hit in hits[:most])
        return [
            entity | {"score": int(hit.grade), "match": hit.urn == certain}
            for hit, entity in entities
        ]

    def _codes(self, query: Json) -> list[str]:
        """The formats that a query's types and its property `format` leave; "" stands for all."""
        types = query.get("type") or []
        types = [types] if isinstance(types, str) else _expect(types, list, "A query's `type`")
        codes = {self._code(_expect(each, str, "A type")) for each in types}
        if query.get("type_strict") == "all" and len(codes) > 1:
            return []
        named = set(map(self._code, _property_values(query, "format"))) - {""}
        if not types:
            return sorted(named, key=_in_standing) or [""]
        return sorted(codes & named if named else codes - {""}, key=_in_standing)

    def _code(self, name: str) -> str:
        return format_named(self._snapshot, name).partition(":")[0]

    def _type(self, code: str) -> Json:
        return {"id": code, "name": self._snapshot.formats[code].name}

    def _entity(self, hit: Hit) -> Json:
        match = match_of(self._snapshot, hit.urn, self._preference)
        type = self._type(match.format)
        description = " · ".join(filter(None, (type["name"], match.notation, *match.notes)))
        return _reference(match) | {"description": description, "type": [type]}

    def _values(self, urn: str, name: str, preference: Preference) -> list[Json]:
        snapshot = self._snapshot
        if name.startswith(_CROSSWALK):
            targets = targets_of(snapshot, urn, name.removeprefix(_CROSSWALK))
            return [_reference(match_of(snapshot, each, preference)) for each in targets]
        if name == "documentation":
            return [{"str": documentation_url(snapshot, urn, preference, "full", self._base_url)}]
        text = getattr(match_of(snapshot, urn, preference), name)
        return [{"str": text}] if text else []


def _certain(hits: list[Hit]) -> str | None:
    """The one element that the text names. A label does not, if people mean others by it."""
    for grade in (Grade.IDENTIFIED, Grade.EXACT):
        if named := {hit.urn for hit in hits if hit.grade == grade}:
            usual = {hit.urn for hit in hits if hit.grade == Grade.EVERYDAY}
            is_sure = len(named) == 1 and (grade == Grade.IDENTIFIED or not usual - named)
            return named.pop() if is_sure else None
    return None


def _graded(hits: Iterator[Hit]) -> Iterator[Hit]:
    """Clients sort by score, so none may be above the one before it."""
    ceiling = Grade.IDENTIFIED
    for hit in hits:
        ceiling = min(ceiling, hit.grade)
        yield hit._replace(grade=ceiling)


def _property_values(query: Json, pid: str) -> Iterator[str]:
    for each in _expect(query.get("properties") or [], list, "A query's `properties`"):
        if _expect(each, dict, "A property").get("pid") == pid:
            for value in each["v"] if isinstance(each.get("v"), list) else [each.get("v")]:
                yield str(value.get("id") if isinstance(value, dict) else value)


def _reference(match: Match) -> Json:
    return {"id": match.urn, "name": match.label or match.notation}


def _in_standing(code: str) -> tuple[int, str, int]:
    return standing(f"urn:meta:{code}-")


def _expect(value: object, kind: type[_T], what: str) -> _T:
    if not isinstance(value, kind):
        raise InvalidInput(f"{what} must be {_NAMES[kind]}.")
    return value


def _check_size(batch: Json | list[str], most: int, of: str) -> None:
    if len(batch) > most:
        message = f"A batch may have at most {most} {of}, and this has {len(batch)}."
        raise LimitExceeded(message, "max_reconcile_batch")
