"""The habits of particular catalogues' displays, turned into plain lines of MARC."""

import re

# yaz-marcdump gives the leader no tag.
_BARE_LEADER = re.compile(r"\d{5}[a-z]{2}.{3}22\d{5}.{3}45.{0,2}")
# Koha writes _a, and gives each further subfield a line. In `650 _0` the mark is an indicator.
_KOHA = re.compile(r"\s*_[a-z0-9]\S|\d{3}(?:[\s\d#]{0,7}\s_[a-z]|[\s\d#]{2,7}\s_\d[^\s$‡ǂ|])")
_KOHA_DELIMITER = re.compile(r"(?<!\S)_(?=[a-z0-9])")
_KOHA_HEADING = re.compile(r"^\d{3} (?:[\d#]{2} )?- ?[A-Z]{4}[^a-z\n]*$", re.MULTILINE)
# Evergreen puts a full stop after the indicators.
_EVERGREEN = re.compile(r"^(\d{3}[\s\d.]{1,5}\d)\.(?=\s{0,4}‡)")
# UKMARC's manuals put one before them, and may add a level and a repeat count.
_UKMARC = re.compile(r"^(\d{3})[.:](\d\d)(?:[:/]\d{1,2}){0,2}(?=\s{0,4}\$[a-z])")


def plain(line: str) -> str:
    line = line.replace("\xa0", " ")
    if _BARE_LEADER.fullmatch(line):
        return f"LDR {line}"
    if _KOHA.match(line):
        return _KOHA_DELIMITER.sub("‡", line)
    return _UKMARC.sub(r"\1 \2", _EVERGREEN.sub(r"\1", line))


def is_labelled_view(head: str) -> bool:
    """Whether this is a view that has names in place of subfield codes."""
    return len(_KOHA_HEADING.findall(head)) > 1
