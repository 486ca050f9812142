"""Load an XML Schema with xmlschema, keeping to its own files on this machine."""

import warnings
from collections.abc import Collection
from fnmatch import fnmatch
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import urlsplit
from xml.etree.ElementTree import ParseError

import xmlschema
from xmlschema.loaders import SchemaLoader
from xmlschema.names import XSD_SCHEMA

from urnmeta.errors import InvalidInput


def load_schemas(
    path: Path, namespaces: Collection[str], leave_out: Collection[str]
) -> list[xmlschema.XMLSchemaBase]:
    """A schema, what it includes, and what it imports from `namespaces`, in a fixed order.

    Other imports (XLink, XHTML, GML) are never opened: their elements are not this format's, and
    lax loading builds all the rest without them. Nor are files whose names match `leave_out`.
    """
    missing: list[str] = []

    class Loader(SchemaLoader):
        def import_namespace(
            self, schema: Any, namespace: str, location: str | None = None
        ) -> None:
            if namespace in namespaces:
                super().import_namespace(schema, namespace, location and _local(location))
                if namespace not in self.namespaces:
                    missing.append(_file_name(location or namespace))

        def include_schema(self, target_schema: Any, location: str, *rest: Any, **more: Any) -> Any:
            name = _file_name(location)
            if any(fnmatch(name, pattern) for pattern in leave_out):
                raise FileNotFoundError(name)  # XML Schema lets an include fail.
            try:
                return super().include_schema(target_schema, _local(location), *rest, **more)
            except (OSError, ParseError, xmlschema.XMLSchemaException):
                missing.append(name)
                raise

    try:
        with warnings.catch_warnings(action="ignore"):
            resource = xmlschema.XMLResource(path.absolute().as_uri(), allow="local")
            if resource.root.tag != XSD_SCHEMA:
                root = resource.root.tag.rpartition("}")[2]
                raise InvalidInput(f"{path.name} is not an XML Schema: its root is <{root}>.")
            # XSD 1.1 reads every 1.0 schema as well.
            main = xmlschema.XMLSchema11(
                resource, validation="lax", allow="local", loader_class=Loader, use_fallback=False
            )
    except InvalidInput:
        raise
    except (OSError, ValueError, LookupError, ParseError, xmlschema.XMLSchemaException) as error:
        reason = str(error).strip().partition("\n")[0]
        raise InvalidInput(f"{path.name} cannot be read as an XML Schema: {reason}") from None
    except RecursionError:
        raise InvalidInput(f"{path.name} is nested too deeply to be read.") from None
    if missing:
        raise InvalidInput(
            f"{path.name} needs {', '.join(sorted(set(missing)))}, which is missing or is not a "
            "schema. Nothing is fetched: put a copy beside the file that names it."
        )
    own = {main.target_namespace, *namespaces}
    schemas = [schema for schema in main.maps.owned_schemas if schema.target_namespace in own]
    return sorted(schemas, key=lambda schema: (schema is not main, schema.url or ""))


def _file_name(location: str) -> str:
    return PurePosixPath(urlsplit(location).path).name


def _local(location: str) -> str:
    """A remote address stands for the file of that name beside the schema."""
    return _file_name(location) if urlsplit(location).netloc else location
