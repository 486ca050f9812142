from tests.support.rdf_sources import NS, named, reading, reasons, vocabulary
from urnmeta.maintenance.harvest.readers import term_versions


def test_only_a_deprecated_term_gets_the_term_that_replaced_a_version_of_it(tmp_path):
    draft = vocabulary(
        tmp_path, ":old a owl:Class; owl:deprecated true . :back a owl:Class . :new a owl:Class ."
    )
    table = "v,term,after\no1,old,\no2,old,o1\nb1,back,\nn1,new,o2|b1|x9\nf1,foreign,o2"
    options = {"iri": NS + "{term}", "version": "v", "replaces": "after"}
    assert term_versions.read(reading(tmp_path, table, **options), draft) == 1
    successors = {name: term.replaced_by for name, term in named(draft).items()}
    assert successors == {"old": ["urn:meta:shelf-new"], "back": [], "new": []}
    assert reasons(draft) == [
        "the replaced term is in use again",
        "the successor is not in the registry",
    ]
