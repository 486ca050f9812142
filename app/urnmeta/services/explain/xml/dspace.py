"""DSpace's XML, in which attributes and not tags say which element a value is."""

from collections.abc import Mapping, Sequence

from urnmeta.services.explain.explanation import Status
from urnmeta.services.explain.glossary import Entry, Glossary

SIMPLE_ARCHIVE, DIM, XOAI = DSPACE_FORMS = (
    "DSpace's Simple Archive Format",
    "DSpace's DIM",
    "DSpace's XOAI",
)
# Beside the schemas, XOAI tells of the item's files and of the repository.
_NOT_SCHEMAS = ("bundles", "others", "repository", "license")

_Tag = tuple[str, Mapping[str, str]]


def dspace_entry(glossary: Glossary, form: str, tags: Sequence[_Tag]) -> Entry | None:
    """`tags` are the local names and attributes of the open elements. None unless it is a value."""
    parts = _xoai_name(tags) if form == XOAI else _stated_name(tags)
    if not parts:
        return None
    schema, element, qualifier = (part.strip() for part in parts)
    qualifier = "" if qualifier.lower() == "none" else qualifier
    name = ".".join(filter(None, (schema, element, qualifier)))
    urn = glossary.dublin_core.urn(schema, element, qualifier)
    if schema == "dwc" and not qualifier:
        urn = glossary.names.under_prefix("dw", element)
    return Entry(name, urn, Status.LOCAL if schema == "local" else Status.UNKNOWN)


def _stated_name(tags: Sequence[_Tag]) -> tuple[str, str, str] | None:
    (_, around), (local, own) = tags[-2:]
    if local not in ("dcvalue", "field") or "element" not in own:
        return None
    schema = own.get("mdschema") or around.get("schema") or "dc"
    return schema, own["element"], own.get("qualifier", "")


def _xoai_name(tags: Sequence[_Tag]) -> tuple[str, str, str] | None:
    """The elements around a value name its schema, element, any qualifier, and its language."""
    local, own = tags[-1]
    names = [attributes.get("name", "") for local, attributes in tags if local == "element"]
    if local != "field" or own.get("name") != "value" or len(names) < 2 or names[0] in _NOT_SCHEMAS:
        return None
    return names[0], names[1], names[2] if len(names) > 3 else ""
