"""The errors that callers are meant to catch. Each message is fit to show to a user."""

from collections.abc import Sequence
from typing import Any


class UrnmetaError(Exception):
    """The base of every error that urnmeta raises on purpose."""

    def __reduce__(self) -> tuple[Any, ...]:
        # The default calls __init__ with the message alone, which breaks in a process pool.
        return type(self).__new__, (type(self), *self.args), vars(self)


class InvalidInput(UrnmetaError, ValueError):
    """A file, option or value cannot be used as given."""


class InvalidUrn(InvalidInput):
    """Text is not a URN:META. `position` is the index of the first character at fault."""

    def __init__(self, reason: str, text: str, position: int, correction: str | None = None):
        hint = f" Did you mean {correction}?" if correction else ""
        super().__init__(f"Not a valid URN:META: {reason} (at character {position + 1}).{hint}")
        self.reason = reason
        self.text = text
        self.position = position
        self.correction = correction


class InvalidQuery(InvalidInput):
    """A SPARQL query is malformed or asks for something that a read-only service refuses."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None):
        super().__init__(message)
        self.line = line
        self.column = column


class InvalidData(InvalidInput):
    """Registry data breaks the rules. `problems` lists every fault, one sentence each."""

    def __init__(self, summary: str, problems: Sequence[str] = ()):
        super().__init__("\n  ".join([summary, *problems]))
        self.summary = summary
        self.problems = tuple(problems)


class NotFound(UrnmetaError, LookupError):
    """A well-formed name that the registry does not hold. `suggestions` are near URNs."""

    def __init__(self, message: str, suggestions: Sequence[str] = ()):
        super().__init__(message)
        self.suggestions = tuple(suggestions)


class UnknownFormat(NotFound):
    """The format code is not registered."""


class UnknownElement(NotFound):
    """The format is registered but has no such element."""


class LimitExceeded(UrnmetaError):
    """Input or work went past a limit. `setting` is the name of that limit in `Settings`."""

    def __init__(self, message: str, setting: str):
        super().__init__(message)
        self.setting = setting


class Unavailable(UrnmetaError):
    """Something that the work depends on is busy or failed. Trying again may help."""
