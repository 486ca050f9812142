"""The model's terms in the reader's language."""

from urnmeta.core.model import Kind, Relation
from urnmeta.web.site.reader import _

_SYNTAXES = {
    "turtle": "Turtle",
    "jsonld": "JSON-LD",
    "rdfxml": "RDF/XML",
    "ntriples": "N-Triples",
}


def syntax(name: str) -> str:
    return _SYNTAXES.get(name, name.upper())


def kind(value: Kind) -> str:
    return {
        Kind.FIELD: _("Field"),
        Kind.LEADER: _("Leader"),
        Kind.SUBFIELD: _("Subfield"),
        Kind.INDICATOR: _("Indicator"),
        Kind.POSITION: _("Character position"),
        Kind.PROPERTY: _("Property"),
        Kind.CLASS: _("Class"),
        Kind.DATATYPE: _("Datatype"),
        Kind.ENCODING_SCHEME: _("Encoding scheme"),
        Kind.XML_ELEMENT: _("XML element"),
        Kind.TERM: _("Term"),
    }[value]


def parts(value: Kind) -> str:
    """The heading over an element's parts of one kind."""
    return {
        Kind.INDICATOR: _("Indicators"),
        Kind.SUBFIELD: _("Subfields"),
        Kind.POSITION: _("Character positions"),
    }.get(value, _("Parts"))


def relation(value: Relation, outgoing: bool) -> str:
    """A mapping as seen from its subject, or else from its object."""
    return {
        Relation.SUB_PROPERTY_OF: (_("Subproperty of"), _("Has subproperties")),
        Relation.SUB_CLASS_OF: (_("Subclass of"), _("Has subclasses")),
        Relation.ENCODED_IN: (_("Can be recorded in"), _("Can record")),
    }[value][not outgoing]


def category(name: str) -> str:
    return {
        "descriptiveMetadata": _("Descriptive metadata"),
        "administrativeMetadata": _("Administrative metadata"),
        "cataloguingRules": _("Cataloguing rules"),
    }.get(name, "")


def record_type(letters: str) -> str:
    """What the two letters that begin the name of a MARC-like element stand for."""
    return {
        "bd": _("Bibliographic"),
        "ad": _("Authority"),
        "hd": _("Holdings"),
        "cd": _("Classification"),
        "ci": _("Community information"),
    }.get(letters, "")
