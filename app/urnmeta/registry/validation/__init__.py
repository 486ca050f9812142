"""Checks of a registry against the SHACL shapes and the ledger of minted URNs."""

from urnmeta.registry.validation.catalogue import check_catalogue
from urnmeta.registry.validation.registry import validate
from urnmeta.registry.validation.report import Severity, ValidationReport, Violation

__all__ = ["Severity", "ValidationReport", "Violation", "check_catalogue", "validate"]
