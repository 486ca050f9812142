"""Gettext catalogues, each named for its locale, whose keys are the elements' English labels.

Options:
    keep_regions  the only tags whose region matters
    prefixes      those of the elements to label
    skip          keys that mean something else in the catalogue
    remarks       regular expressions for text that is not part of a name
"""

import re
from pathlib import PurePosixPath

from urnmeta.core.urn import prefix_of
from urnmeta.maintenance.harvest.draft import Draft, Reading, set_text
from urnmeta.maintenance.harvest.readers._documents import gettext_messages, language_tag


def read(reading: Reading, draft: Draft) -> int:
    options, count = reading.options, 0
    elements = [e for e in draft.elements.values() if prefix_of(e.urn) in options["prefixes"]]
    for path in reading.paths:
        language = language_tag(PurePosixPath(path).stem, reading)
        messages = gettext_messages(reading, path)
        for element in elements:
            key = element.labels.get("en", "")
            if (label := messages.get(key)) and key not in options.get("skip", ()):
                for remark in options.get("remarks", ()):
                    label = re.sub(remark, "", label)
                set_text(element.labels, language, label)
                count += 1
    return count
