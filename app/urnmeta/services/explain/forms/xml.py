"""XML in any registered format, bare or inside wrappers."""

import re
from itertools import chain

from urnmeta.services.explain.reading import NotMetadata, Reading, Sure
from urnmeta.services.explain.source import Source
from urnmeta.services.explain.xml.dspace import DSPACE_FORMS
from urnmeta.services.explain.xml.responses import refuse_empty_response
from urnmeta.services.explain.xml.root import root_of
from urnmeta.services.explain.xml.walk import Walk

_BARE_FIELDS = re.compile(r"\s*<(?:\w+:)?(?:leader|controlfield|datafield)[\s>]")


def sureness(source: Source) -> Sure:
    return Sure.LIKELY if root_of(source.head_text) else Sure.NO


def read(source: Source, reading: Reading) -> str:
    tally = reading.tally
    # Fields that were cut out of a MARCXML record get one around them.
    before, after = ("<record>", "</record>") if _BARE_FIELDS.match(source.head_text) else ("", "")
    walk = Walk(reading.marc, tally, reading.settings)
    walk.read(chain([before], source.texts(), [after]))
    reading.marc.flush()
    wrappers, formats = list(walk.vocabulary.wrappers), tally.formats()
    refuse_empty_response(walk, tally)
    if tally.records and not (wrappers or formats or tally.marc_titles or tally.awaited):
        root = root_of(source.head_text)
        name = root.name[:100] if root and root.name else "record"
        raise NotMetadata(f"The file is XML (<{name}>), but in none of the registered formats.")
    if not wrappers:
        return "MARCXML" if "marcxml" in formats else "XML"
    return " in ".join([*(each for each in wrappers[1:] if each in DSPACE_FORMS), wrappers[0]])
