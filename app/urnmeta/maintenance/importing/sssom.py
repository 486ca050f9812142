"""The metadata of an SSSOM file: YAML in the comment lines above its table.

The specification is at https://mapping-commons.github.io/sssom/.
"""

import csv
import re
from dataclasses import replace
from itertools import takewhile
from textwrap import dedent
from typing import Any, NamedTuple

from urnmeta.core.crosswalk import Crosswalk
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.edit.values import plain_text, web_url
from urnmeta.parsing.tables import Table
from urnmeta.parsing.text import decode_text

_MOST_METADATA = 2**20
_UNSPECIFIED = "https://w3id.org/sssom/license/unspecified"


class Sssom(NamedTuple):
    """`table` is the rest of the file in UTF-8, which begins after so many `lines`."""

    metadata: dict[str, Any]
    table: bytes
    lines: int

    @property
    def namespaces(self) -> dict[str, str]:
        given = self.metadata.get("curie_map") or {}
        if not (isinstance(given, dict) and all(isinstance(x, str) for x in given.values())):
            raise InvalidInput("The curie_map of the SSSOM file must give an IRI for each prefix.")
        return given

    def renumbered(self, table: Table) -> Table:
        """With the row numbers of the whole file."""
        rows = (row._replace(number=row.number + self.lines) for row in table.rows)
        return table._replace(rows=rows)

    def describe(self, about: Crosswalk) -> Crosswalk:
        """Fill in what the operator has not given."""
        provider, licence = self._text("mapping_provider"), self._text("license")
        return replace(
            about,
            title=self._text("mapping_set_title") or about.title,
            publisher=about.publisher or self._text("creator_label"),
            edition=about.edition or self._text("mapping_set_version"),
            licence="" if licence == _UNSPECIFIED else licence,
            url=web_url(provider) if provider.startswith(("http://", "https://")) else "",
        )

    def _text(self, key: str) -> str:
        value = self.metadata.get(key)
        texts = value if isinstance(value, list) else [value]
        return plain_text("; ".join(text for text in texts[:20] if isinstance(text, str)))


def read_sssom(content: bytes, encoding: str | None) -> Sssom | None:
    """None unless the file has comment lines, and a header of SSSOM under them."""
    head = content[:_MOST_METADATA].replace(b"\0", b"").lower()
    if not re.match(rb'[\x80-\xff\s,;"]*#', head) or not re.search(rb"subject.?id", head):
        return None
    lines = re.split(r"\r\n|\r|\n", decode_text(content, encoding))
    comments = list(takewhile(lambda line: line.lstrip(' \t,;"')[:1] in ("#", ""), lines))
    table = "\n".join(lines[len(comments) :]).encode()
    # A spreadsheet pads each line with its separator. Any other comma belongs to the YAML.
    padding = "\t " if b"\t" in table.partition(b"\n")[0] else "\t,; "
    text = "\n".join(_uncommented(line.rstrip(padding)) for line in comments)
    return Sssom(_metadata(dedent(text)), table, len(comments))


def _uncommented(line: str) -> str:
    """A spreadsheet quotes a line that has a quotation mark."""
    if line.lstrip(" ").startswith('"'):
        line = next(csv.reader([line.lstrip(" ")], delimiter="\t"))[0]
    return line.partition("#")[2]


def _metadata(text: str) -> dict[str, Any]:
    import yaml  # Slow to import.

    try:
        # This loader makes only strings, lists and mappings, so that the version 1.10 stays so.
        metadata = yaml.load(text, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f", at line {mark.line + 1}" if mark else ""
        cause = getattr(error, "problem", None) or "it cannot be read"
        raise InvalidInput(f"The SSSOM metadata is not YAML{place}: {cause}.") from None
    return metadata if isinstance(metadata, dict) else {}
