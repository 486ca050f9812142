"""Checks of a registry against the SHACL shapes and the ledger of minted URNs."""

from urnmeta.validation.catalogue import check_catalogue
from urnmeta.validation.report import Report, Severity, Violation

__all__ = ["Report", "Severity", "Violation", "check_catalogue"]
