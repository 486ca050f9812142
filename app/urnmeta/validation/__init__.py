"""Checks of a registry against the SHACL shapes and the ledger of minted URNs."""

from urnmeta.validation.catalogue import check_catalogue
from urnmeta.validation.registry import validate
from urnmeta.validation.report import Severity, ValidationReport, Violation

__all__ = ["Severity", "ValidationReport", "Violation", "check_catalogue", "validate"]
