"""The files of an archive, each explained as what it is and all counted together."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.reading import NotMetadata, Reading

_MOST_NAMED = 5


class Member(NamedTuple):
    """A file, or a package of several. `read` counts it and names its form."""

    name: str
    read: Callable[[Reading], str]


def is_litter(name: str) -> bool:
    """What a file manager leaves in a folder."""
    last = name.rpartition("/")[2]
    return "__MACOSX/" in name or last.startswith(".") or last in ("Thumbs.db", "desktop.ini")


def read_members(members: Iterable[Member], reading: Reading) -> str:
    """The forms that were found. A file that cannot be explained is named and passed over."""
    tally, forms = reading.tally, dict[str, None]()
    others: list[str] = []
    fault = excuse = ""
    for name, read in members:
        name, inner = name[-200:], reading.inner()
        try:
            written = read(inner)
            inner.tally.refuse_if_unread()
        except NotMetadata as error:
            others.append(name)
            excuse = excuse or f" {name}: {error}"
        except InvalidInput as error:
            fault = fault or f" {name}: {error}"
            tally.warn(f"{name} was passed over: {error}")
        else:
            tally.absorb(inner.tally, name)
            forms[written] = None
    if not forms:
        refusal = InvalidInput if fault else NotMetadata
        raise refusal(f"The archive holds no file that can be explained.{fault or excuse}")
    if others:
        more = f" and {len(others) - _MOST_NAMED:,} more" * (len(others) > _MOST_NAMED)
        tally.note(f"Passed over as not records: {', '.join(others[:_MOST_NAMED])}{more}.")
    return " and ".join(forms)
