"""The description of every route, served at `/openapi.json`."""

from importlib.metadata import version

from urnmeta.web.openapi.operation import RESPONSES
from urnmeta.web.openapi.paths import GROUPS
from urnmeta.web.openapi.schemas import SCHEMAS, Json

_ABOUT = (
    "A resolver and linked-data vocabulary service for URN:META. No route changes the registry. "
    "Every route answers OPTIONS, and HEAD where it answers GET."
)


def describe_api(base_url: str) -> Json:
    """The OpenAPI document of a service at this address."""
    paths: Json = {}
    for group, operations in GROUPS.items():
        for route, operation in operations.items():
            method, path = route.split()
            paths.setdefault(path, {})[method.lower()] = {"tags": [group], **operation}
    return {
        "openapi": "3.1.0",
        "info": {"title": "urnmeta", "version": version("urnmeta"), "description": _ABOUT},
        "servers": [{"url": base_url.removesuffix("/")}],
        "tags": [{"name": group} for group in GROUPS],
        "paths": paths,
        "components": {"schemas": SCHEMAS, "responses": RESPONSES},
    }
