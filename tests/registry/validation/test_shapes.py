"""Each shape is proven by data that breaks it, as pySHACL alone judges that data."""

import pyoxigraph as ox
import pyshacl
import pytest
from rdflib import RDF, SH, Graph, Namespace

from urnmeta.registry.graph.turtle import HEADER
from urnmeta.registry.validation.shacl import check_triples, read_shapes

SHAPE = Namespace("https://w3id.org/urnmeta/shapes#")
SHAPES = Graph().parse(data=read_shapes(), format="turtle")
NOT_CONSTRAINTS = {
    *(RDF.type, SH.path, SH.message, SH.severity, SH.ignoredProperties),
    *(SH.targetClass, SH.targetNode, SH.targetSubjectsOf, SH.targetObjectsOf),
}

VALID = """
@prefix : <urn:meta:x-> .
@prefix f: <https://w3id.org/urnmeta/format/> .
@prefix p: <https://example.org/> .
@prefix linkset: <https://w3id.org/urnmeta/mappings/x/encodedIn/> .

f:x a um:Format ; um:prefix "x" ; dcterms:title "X" ; um:agency "A" ; foaf:homepage p:home .
:a a um:Element, um:Field ; um:format f:x .
:b a um:Element, um:Field ; um:format f:x .
"""

# Each breaks every constraint of its shape, once added to VALID.
BREAKS = {
    "NoBlankNodes": "[] foaf:name 'nobody' .",
    "NoStrayUrns": ":c rdfs:label 'Untyped'@en .",
    "Urn": "<urn:meta:X-c> a um:Element .",
    "PlainMetaString": "<urn:meta:x-%C3%A6> a um:Element .",
    "ElementProperties": ":a rdfs:lable 'Mistyped'@en .",
    "Kind": ":a a foaf:Person . :c a um:Field ; um:format f:x .",
    "Format": ":a um:format f:y . :c a um:Element .",
    "FormatMatchesPrefix": "<urn:meta:xy:z-c> um:format f:x .",
    "NotUnderAlias": """f:x:old um:aliasOf f:x:new ; um:prefix 'x:old' ; um:subNamespaceOf f:x .
        <urn:meta:x:old-c> um:format f:x .""",
    "Notation": ":a skos:notation 245, ' ' .",
    "LabelLanguage": ":a rdfs:label 'One'@en, 'Two'@en, 'Untagged' .",
    "LabelText": r":a rdfs:label 'Bell\u0007'@en .",
    "DefinitionLanguage": ":a skos:definition 'One'@en, 'Two'@en, 'Untagged' .",
    "DefinitionText": ":a skos:definition ''@en .",
    "Repeatable": ":a um:repeatable true, 'R' .",
    "Deprecated": ":a owl:deprecated true, 'yes' .",
    "XmlNamespace": ":a um:xmlNamespace p:ns .",
    "ValueCode": ":a um:value p:v, p:w . p:v um:code '1', 2 .",
    "ValueLabel": "p:v skos:prefLabel 'One'@en, 'Two'@en, 'Untagged' .",
    "ValueObsolete": "p:v um:obsolete true, 'yes' .",
    "CrosswalkFromFormat": "p:c a um:Crosswalk . p:d a um:Crosswalk ; um:fromFormat f:x, f:y .",
    "CrosswalkToFormat": "p:c a um:Crosswalk . p:d a um:Crosswalk ; um:toFormat f:x, f:y .",
    "CrosswalkPage": "p:c a um:Crosswalk ; foaf:page <javascript:x> .",
    "RuleCrosswalk": "p:r a um:Rule . p:s a um:Rule ; um:crosswalk p:c, p:d .",
    "RuleSource": "p:r a um:Rule . p:s a um:Rule ; um:from :a, :missing .",
    "RuleTarget": "p:r um:to :a, :missing .",
    "RuleOutcome": "p:r a um:Rule . p:s a um:Rule ; um:outcome 'ignored', 'lost' .",
    "RuleTargetIfConverted": """p:r a um:Rule ; um:outcome 'converted' .
        p:s a um:Rule ; um:outcome 'ignored' ; um:to :a .""",
    "RuleDirection": "p:r a um:Rule ; um:crosswalk p:c ; um:to :a . p:c um:toFormat f:y .",
    "OneParent": ":c dcterms:isPartOf :a, :b .",
    "ParentExists": ":a dcterms:isPartOf :missing .",
    "NoParentCycle": ":a dcterms:isPartOf :b . :b dcterms:isPartOf :a . :c dcterms:isPartOf :a .",
    "PossibleParentExists": ":a um:possibleParent :missing .",
    "SuccessorExists": ":a dcterms:isReplacedBy :missing .",
    "NotOwnSuccessor": ":a dcterms:isReplacedBy :a .",
    "Identifier": ":a owl:sameAs 'https://example.org/a' .",
    "IdentifierNotShared": ":a owl:sameAs p:id, p:own . :b owl:sameAs p:id .",
    "NoPersistentIdentifier": ":a owl:sameAs <https://doi.org/10.1000/1> .",
    "NarrowerMatch": ":a skos:narrowMatch 'text' .",
    "FullNotation": ":a um:fullNotation '', 245 .",
    "PartKnowsItsWhole": ":a dcterms:hasPart :b, :c . :c dcterms:isPartOf :a .",
    "BroaderExists": ":a um:broader :missing .",
    "NotOwnBroader": ":a um:broader :a .",
    "DomainExists": ":a rdfs:domain :missing .",
    "RangeExists": ":a rdfs:range rdfs:Literal .",
    "SuggestedDomainExists": ":a <http://purl.org/dc/dcam/domainIncludes> :missing .",
    "SuggestedRangeExists": ":a <http://purl.org/dc/dcam/rangeIncludes> :missing .",
    "InverseExists": ":a owl:inverseOf :missing .",
    "ConversionExists": ":a um:convertsTo :missing .",
    "SuperPropertyExists": ":a rdfs:subPropertyOf :missing .",
    "SuperClassExists": ":a rdfs:subClassOf :missing .",
    "EncodingExists": ":a um:encodedIn :missing .",
    "MappingInLinkset": ":a um:encodedIn :b ; rdfs:subClassOf :b . linkset:x a void:Linkset .",
    "LinksetPublisher": """linkset:x a void:Linkset .
        linkset:y a void:Linkset ; dcterms:publisher '', p:someone .""",
    "Link": ":a rdfs:seeAlso <ftp://example.org/a>, 'https://example.org/a' .",
    "OneLinkPerLanguageAndView": """:a rdfs:seeAlso p:1, p:2, p:3 . :b rdfs:seeAlso p:1, p:3 .
        p:1 dcterms:language 'fi' ; um:view um:full . p:2 dcterms:language 'fi' ; um:view um:full .
        p:3 dcterms:language 'fi' ; um:view um:concise .""",
    "PageLanguage": ":a rdfs:seeAlso p:1, p:2 . p:1 dcterms:language 'Finnish', 'fi'@en .",
    "PageView": ":a rdfs:seeAlso p:1, p:2 . p:1 um:view um:full, um:brief .",
    "PageDead": "p:1 um:dead true, 'yes' .",
    "FormatCode": "f:x um:prefix 'X-1' . f:y a um:Format .",
    "SubNamespacePrefix": """f:x:a a um:SubNamespace .
        f:x:b a um:SubNamespace ; um:prefix 'x:b', 'b' .""",
    "PrefixMatchesIri": "f:y um:prefix 'z' .",
    "SubNamespaceOf": """f:x:a a um:SubNamespace .
        f:x:b a um:SubNamespace ; um:subNamespaceOf f:x, f:y .""",
    "Title": "f:x dcterms:title ''@en . p:source a um:Source .",
    "Agency": "f:x um:agency ''@en . f:y a um:Format .",
    "HasHomepage": "f:y a um:Format .",
    "Homepage": "f:x foaf:homepage 'example.org' .",
    "Category": "f:x um:category um:descriptiveMetadata, um:other .",
    "OwnLanguage": "f:x um:ownLanguage 'fi', 'Finnish' .",
    "Resolver": "f:x um:resolver <https://example.org/urn>, 'https://example.org/' .",
    "IgnoreCase": "f:x um:ignoreCase true, 'yes' .",
    "AliasOf": "f:x:a um:aliasOf f:x:b, f:x:c .",
    "Source": "f:x dcterms:source p:undescribed .",
    "SourcePage": "p:source foaf:page p:1, 'example.org' .",
    "LinkFamily": "f:x um:linkFamily p:undescribed .",
    "Evidence": "p:1 a um:LinkFamily . p:2 a um:LinkFamily ; um:evidence um:seen, um:guessed .",
}


def pyshacl_report(turtle, shapes):
    return pyshacl.validate(Graph().parse(data=turtle, format="turtle"), shacl_graph=shapes)[1]


def our_results(turtle):
    store = ox.Store()
    store.load(turtle, ox.RdfFormat.TURTLE)
    return check_triples(store)


def only(name):
    """One shape, since pySHACL takes a while over each SPARQL constraint."""
    return SHAPES.cbd(SHAPE[name]) + SHAPES.cbd(SHAPE[""])


def test_every_shape_has_a_proof():
    shapes = {*SHAPES.subjects(RDF.type, SH.NodeShape), *SHAPES.subjects(SH.path)}
    assert shapes == {SHAPE[name] for name in BREAKS} == set(SHAPES.subjects(SH.message))


def test_the_shapes_are_well_formed_shacl_and_pass_what_the_proofs_start_from():
    data = Graph().parse(data=HEADER + VALID, format="turtle")
    conforms, _, text = pyshacl.validate(data, shacl_graph=SHAPES + Graph(), meta_shacl=True)
    assert conforms, text
    assert our_results(HEADER + VALID) == []


@pytest.mark.parametrize("name", BREAKS)
def test_each_constraint_can_fail_and_we_agree_with_pyshacl(name):
    turtle = HEADER + VALID + BREAKS[name]
    report = pyshacl_report(turtle, only(name))

    components = report.objects(None, SH.sourceConstraintComponent)
    broken = {c.fragment.removesuffix("ConstraintComponent").lower() for c in components}
    constraints = set(SHAPES.predicates(SHAPE[name])) - NOT_CONSTRAINTS
    assert broken == {constraint.fragment.lower() for constraint in constraints}

    theirs = {
        (str(report.value(result, SH.focusNode)), report.value(result, SH.resultSeverity).fragment)
        for result in report.objects(None, SH.result)
    }
    message = str(SHAPES.value(SHAPE[name], SH.message))
    ours = {(v.focus, v.severity.title()) for v in our_results(turtle) if v.message == message}
    assert ours == theirs
