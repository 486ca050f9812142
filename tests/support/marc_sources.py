"""Run a reader of MARC-like sources on text written in a test."""

import json

from urnmeta.maintenance.harvest.draft import Draft, Reading
from urnmeta.maintenance.harvest.readers import loc_field_list

# Made up, with the irregularities of the real lists.
FIELD_LIST = """<html><pre>--Leader and Directory--
  LEADER
     Character Positions
     05 - Record status
         n - New
     07-08 - Undefined
  DIRECTORY
     Character Positions
     00-02 - Tag
006 - MORE CODES (R)
  006--BOOKS
    Character Positions
     00 - Form
        a - Text
     05 - Audience
  006--MAPS
    Character Positions
     00 - Form
        e - Map
007 - CARRIER (R)
  007--GLOBE
    Character Positions
      00 - Category
         d - Globe
         |- Not coded
008 - CODES (NR)
  008--ALL MATERIALS
    Character positions
      00-05 Date entered
  008--BOOKS
    Character Positions
      22 - Audience
         # - Unknown to the
             cataloger
         j - Junior [OBSOLETE]
         j - Juvenile
      32 - Undefined
      32 - Old flag [OBSOLETE]
         1 - Set
 060 - NLM NUMBER--COPY OF R&Eacute;SUM&Eacute;, ETC.(NR)
   Indicators
      First - Skipped characters
         0-9  How many
      Second - Undefined
         # - Undefined
      Second - Old series (SE) [OBSOLETE]
         1 - In series
   Subfield Code
      $a - Old number (BK SE) [OBSOLETE]
      $a - Former number (NR) [REDEFINED]
      $a - Number (R)
      $b Item that is
           wrapped (NR)
      $w - Control subfield (NR)
         0  Relationship
         /1 - Display
NOTES--GENERAL INFORMATION
   Subfield Codes
      $z - Belongs to no field (R)
503 - HISTORY (BK) [OBSOLETE]
   Subfield Codes
      $a - Note (NR)
682 DELETED HEADING (NR)
   Subfield Codes
      $a-$h - Captions
      $a - First level (NR)
886 - FOREIGN MARC FIELD (R)
   Subfield Codes
      $a-c - Foreign subfield (R)
      $0-1, 8-9 - Foreign digit (R)
      $b - Content (NR)
</pre></html>"""


class Harvest:
    """A draft that readers add to. Its elements are found by meta-string."""

    def __init__(self, folder, *families):
        self.folder = folder
        self.draft = Draft("x", families)

    def read(self, reader, files, **options):
        """`files` maps each path to bytes, text or a JSON value."""
        for path, content in files.items():
            text = content if isinstance(content, str | bytes) else json.dumps(content)
            (self.folder / path).parent.mkdir(exist_ok=True)
            (self.folder / path).write_bytes(text.encode() if isinstance(text, str) else text)
        return reader.read(Reading(self.folder, tuple(files), options), self.draft)

    def with_field_list(self, **options):
        self.read(loc_field_list, {"list.html": FIELD_LIST}, start="bd", **options)
        return self

    def __getitem__(self, name):
        return self.draft.elements[f"urn:meta:x-{name}"]

    def names(self, start=""):
        names = (urn.partition("-")[2] for urn in self.draft.elements)
        return {name for name in names if name.startswith(start)}

    def values(self, name, language="en"):
        return {value.code: value.labels.get(language) for value in self[name].values}

    def urls(self, name):
        return [link.url for link in self[name].links]
