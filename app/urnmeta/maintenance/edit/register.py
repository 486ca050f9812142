"""Register a format code or a sub-namespace, or change a registered one."""

from urnmeta.core.urn import SCHEME
from urnmeta.errors import InvalidInput, UnknownFormat
from urnmeta.maintenance.edit.change import Change
from urnmeta.maintenance.edit.report import ChangeReport
from urnmeta.maintenance.edit.submit import submit
from urnmeta.maintenance.edit.values import language_tag, plain_text, prefix_name, shown, web_url
from urnmeta.maintenance.edit.view import PathName
from urnmeta.registry.folder.facts import Slot


def register(
    data: PathName,
    prefix: str,
    *,
    name: str | None = None,
    agency: str | None = None,
    homepage: str | None = None,
    resolver: str | None = None,
    language: str | None = None,
    ignore_case: bool = False,
    dry_run: bool = False,
) -> ChangeReport:
    """Only what is given changes. An empty `resolver` ends a delegation.

    A new format code needs a name, an agency and a homepage; a new sub-namespace, a name.
    """
    prefix = prefix_name(prefix)
    given = {
        "name": name and plain_text(name),
        "agency": agency and plain_text(agency),
        "homepage": homepage and web_url(homepage),
        "resolver": resolver and _resolver_base(resolver),
        "language": language and language_tag(language),
        "ignore_case": "true" if ignore_case else None,
    }
    facts: dict[Slot, str | None] = {(k, ""): v for k, v in given.items() if v is not None}

    def edit(change: Change) -> None:
        if prefix not in change.before.formats:
            _check_new(change, prefix, given)
        change.amend("edited", SCHEME + prefix, facts)

    return submit(data, f"register {prefix}", edit, dry_run)


def _check_new(change: Change, prefix: str, given: dict[str, str | None]) -> None:
    code = prefix.partition(":")[0]
    if code != prefix and code not in change.before.formats:
        raise UnknownFormat(f"Register the format code {code} before its sub-namespace {prefix}.")
    needed = ("name", "agency", "homepage") if code == prefix else ("name",)
    if missing := [f"--{option}" for option in needed if not given[option]]:
        raise InvalidInput(f"{prefix} is not registered yet, so it needs {', '.join(missing)}.")


def _resolver_base(text: str) -> str:
    base = web_url(text)
    if base.count("/") == 2:
        base += "/"  # For a bare host, that is the same URL.
    if not base.endswith("/") or set(base) & set("?#"):
        raise InvalidInput(
            f"{shown(text)} cannot be a resolver's base URL. A URN is appended to it, so it must "
            "end in / and have no query or fragment."
        )
    return base
