"""Taking an operator's files into a data folder: sheets, crosswalks and schemas."""

from urnmeta.maintenance.importing.files import import_file

__all__ = ["import_file"]
