"""XML Schema: each element that a schema declares, globally or locally, once for each name.

Options, of which the first or the second is required:

- `prefix`: the prefix for the schema's own elements.
- `prefixes`: a prefix for each XML namespace, where a format has several. Their imports are read.
- `leave_out`: patterns for the names of included files that are not to be read.
- `label`, `definition`: an ElementTree path to the text inside `xs:documentation`. By default
  there is no label and the whole text is the definition. An empty path reads nothing.
- `deprecated`: a regular expression for the documentation that marks an element as deprecated.
- `only_deprecated`: the elements that no earlier source gave are deprecated.
- `second_name`: `attribute` enumerates another name for each element, whose XML namespace is the
  first one with `replace` changed to `by`.
- `links`: a family of links, whose pattern has `{name}` and `{file}`, the declaring file's stem.

The source's first file is the schema, and the others are what it includes. A path that begins
with `**/` may match several releases, of which the last by name is read first.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import quote

from xmlschema import XMLSchemaBase
from xmlschema.names import XML_LANG, XSD_ANNOTATION, XSD_DOCUMENTATION
from xmlschema.validators import XsdComplexType, XsdElement, XsdGroup

from urnmeta.core.language import TAG
from urnmeta.core.model import Element, Kind
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers._schema_files import load_schemas

Options = Mapping[str, Any]


def read(reading: Reading, draft: Draft) -> int:
    options, found = reading.options, set()
    for path in reversed(reading.matches(reading.paths[0])):
        schemas = load_schemas(path, options.get("prefixes", ()), options.get("leave_out", ()))
        if not (urns := _read_release(schemas, options, draft)):
            raise InvalidInput(f"{path.name} is an XML Schema, but declares no elements.")
        found |= urns
    return len(found)


def _read_release(schemas: list[XMLSchemaBase], options: Options, draft: Draft) -> set[str]:
    prefixes = options.get("prefixes") or {schemas[0].target_namespace: options["prefix"]}
    earlier = set(draft.elements)
    elements: dict[XsdElement, Element] = {}
    for declaration in _declarations(schemas):
        if prefix := prefixes.get(declaration.schema.target_namespace):
            name = str(declaration.local_name)
            element = draft.add(prefix, quote(name), Kind.XML_ELEMENT, name)
            _add_names(element, declaration, options)
            elements[declaration] = element
    _add_texts(elements, options)
    for declaration, element in elements.items():
        if element.urn not in earlier and _is_deprecated(declaration, options):
            element.deprecated = True
        if family := options.get("links"):
            file = PurePosixPath(declaration.schema.url or "").stem
            url = draft.families[family].pattern.format(name=element.notation, file=file)
            draft.link(element, family, url)
    _add_parents(elements, schemas, earlier if options.get("only_deprecated") else set())
    return {element.urn for element in elements.values()}


def _declarations(schemas: list[XMLSchemaBase]) -> list[XsdElement]:
    """Global declarations first, since theirs is the description that fits every context."""
    found = {
        component: None
        for schema in schemas
        for component in schema.iter_components(XsdElement)
        if isinstance(component, XsdElement) and component.elem.get("name")
    }
    return sorted(found, key=lambda declaration: declaration.parent is not None)


def _add_names(element: Element, declaration: XsdElement, options: Options) -> None:
    # A local element of an unqualified schema is in no namespace, whatever the target is.
    namespace = declaration.name[1:].rpartition("}")[0]
    _append(element.xml_namespaces, namespace)
    if second := options.get("second_name"):
        attribute = declaration.attributes.get(second["attribute"])
        names = getattr(getattr(attribute, "type", None), "enumeration", None)
        if not names:
            raise InvalidInput(f"<{element.notation}> has no {second['attribute']} attribute.")
        _append(element.notations, names[0])
        _append(element.xml_namespaces, namespace.replace(second["replace"], second["by"]))


def _add_texts(elements: Mapping[XsdElement, Element], options: Options) -> None:
    users = defaultdict(set)
    for declaration, element in elements.items():
        users[declaration.type].add(element.urn)
    described: list[tuple[Any, Element]] = list(elements.items())
    # A type that serves one element alone describes it, if the element says nothing itself.
    described += [
        (declaration.type, element)
        for declaration, element in elements.items()
        if len(users[declaration.type]) == 1
        and isinstance(declaration.type, XsdComplexType)
        and declaration.type.schema.target_namespace == declaration.schema.target_namespace
    ]
    for component, element in described:
        for language, text in _documentation(component, options.get("label", "")):
            set_text(element.labels, language, text)
        for language, text in _documentation(component, options.get("definition", ".")):
            set_text(element.definitions, language, text)


def _documentation(component: Any, path: str) -> Iterator[tuple[str, str]]:
    """(language, text) of each piece of a component's own documentation."""
    if not path:
        return
    for documentation in component.elem.iterfind(f"{XSD_ANNOTATION}/{XSD_DOCUMENTATION}"):
        stated = documentation.get(XML_LANG) or component.schema.root.get(XML_LANG, "")
        for node in documentation.iterfind(path):
            yield stated if TAG.fullmatch(stated) else "en", "".join(node.itertext())


def _is_deprecated(declaration: XsdElement, options: Options) -> bool:
    if marker := options.get("deprecated"):
        return any(re.search(marker, text) for _, text in _documentation(declaration, "."))
    return bool(options.get("only_deprecated"))


def _add_parents(
    elements: Mapping[XsdElement, Element], schemas: list[XMLSchemaBase], settled: set[str]
) -> None:
    """Record where each element may stand, apart from those that are `settled`."""
    types = [each for schema in schemas for each in schema.iter_globals()]
    for declaration, parent in elements.items():
        if declaration.abstract:
            continue
        for child in _children(declaration, types):
            if (element := elements.get(child)) and element.urn not in settled:
                _append(element.possible_parents, parent.urn)


def _children(declaration: XsdElement, components: list[Any]) -> Iterator[XsdElement]:
    types = [declaration.type]
    if declaration.type.abstract:
        # A record picks one of the derived types with xsi:type, as for a PREMIS object.
        types += [
            each
            for each in components
            if isinstance(each, XsdComplexType) and each.is_derived(declaration.type)
        ]
    for each in types:
        if isinstance(content := getattr(each, "content", None), XsdGroup):
            for particle in content.iter_elements():
                if isinstance(particle, XsdElement):
                    head = particle if particle.ref is None else particle.ref
                    substitutes = head.iter_substitutes() if head.parent is None else ()
                    yield from (child for child in (head, *substitutes) if not child.abstract)


def _append(items: list[str], item: str) -> None:
    if item and item not in items:
        items.append(item)
