"""What a check finds."""

from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    """A violation makes data invalid. A warning does not."""

    VIOLATION = "violation"
    WARNING = "warning"


@dataclass(frozen=True, slots=True, order=True)
class Violation:
    """One broken rule. `path` is a prefixed name; it and `value` are empty where none applies."""

    focus: str
    path: str
    value: str
    message: str
    severity: Severity = Severity.VIOLATION

    @property
    def is_warning(self) -> bool:
        return self.severity is Severity.WARNING

    def __str__(self) -> str:
        place = " ".join(filter(None, (self.focus, self.path, self.value and repr(self.value))))
        return f"{place}: {self.message}"


@dataclass(frozen=True, slots=True)
class ValidationReport:
    """The verdict on a registry of so many `elements`."""

    elements: int
    violations: tuple[Violation, ...]
    warnings: tuple[Violation, ...]

    @property
    def conforms(self) -> bool:
        return not self.violations
