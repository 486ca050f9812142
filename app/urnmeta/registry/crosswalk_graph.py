"""A crosswalk as RDF: a resource for it, and one for each of its rules."""

from hashlib import sha256

from urnmeta.core.crosswalk import Crosswalk, Rule
from urnmeta.registry.graph.terms import BASE, UM, Description, Statements, Text, format_iri

_CROSSWALK_TEXTS = {
    "title": "dcterms:title",
    "publisher": "dcterms:publisher",
    "edition": "um:edition",
    "licence": "dcterms:rights",
    "notice": "rdfs:comment",
}
_RULE_TEXTS = {
    "outcome": "um:outcome",
    "source_path": "um:fromPath",
    "path": "um:toPath",
    "condition": "um:condition",
    "sets": "um:sets",
    "row": "um:row",
    "erratum": "um:erratum",
    "prose": "rdfs:comment",
}


def crosswalk_iri(id: str) -> str:
    """A crosswalk's IRI, which also names its graph."""
    return f"{BASE}crosswalk/{id}"


def rule_iri(crosswalk_id: str, rule: Rule) -> str:
    """The IRI depends on what the rule says, so it survives an edition that moves the row."""
    digest = sha256("\t".join(rule.statement).encode()).hexdigest()
    return f"{crosswalk_iri(crosswalk_id)}/{digest[:12]}"


def converts_to(crosswalk: Crosswalk) -> dict[str, list[str]]:
    """The short form of the rules: the targets of each source."""
    targets: dict[str, set[str]] = {}
    for rule in crosswalk.rules:
        if rule.target:
            targets.setdefault(rule.source, set()).add(rule.target)
    return {source: sorted(each) for source, each in targets.items()}


def describe_crosswalk(crosswalk: Crosswalk) -> Description:
    """The crosswalk first, then its rules."""
    head: Statements = {
        "rdf:type": [f"{UM}Crosswalk"],
        "um:fromFormat": [format_iri(crosswalk.source)],
        "um:toFormat": [format_iri(crosswalk.target)],
        **_texts(crosswalk, _CROSSWALK_TEXTS),
    }
    if crosswalk.url:
        head["foaf:page"] = [crosswalk.url]
    description = {crosswalk_iri(crosswalk.id): head}
    for rule in crosswalk.rules:
        description.setdefault(rule_iri(crosswalk.id, rule), describe_rule(crosswalk.id, rule))
    return description


def describe_rule(crosswalk_id: str, rule: Rule) -> Statements:
    statements: Statements = {
        "rdf:type": [f"{UM}Rule"],
        "um:crosswalk": [crosswalk_iri(crosswalk_id)],
        "um:from": [rule.source],
    }
    if rule.target:
        statements["um:to"] = [rule.target]
    if rule.model_labelled:
        statements["um:modelLabelled"] = [True]
    return statements | _texts(rule, _RULE_TEXTS)


def _texts(thing: object, predicates: dict[str, str]) -> Statements:
    values = ((predicate, getattr(thing, name)) for name, predicate in predicates.items())
    return {predicate: [Text(str(value))] for predicate, value in values if value}
