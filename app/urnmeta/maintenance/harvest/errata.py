"""Mend the sources' mistakes, as data/sources/errata/CODE.tsv lists them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from urnmeta.core.model import CodedValue, Element
from urnmeta.core.urn import SCHEME
from urnmeta.registry.folder.tsv import fault, read_rows

_FLAGS = {"true": True, "false": False, "": None}


class Erratum(NamedTuple):
    """`element` is a URN after "urn:meta:". It holds only while the source still says `found`.

    `what` is one of:

    - `label`: the whole label, which is left out if `right` is empty. A translation is mended on
      every element that has the same one, and the same English label;
    - `words`: a misprint, mended in every label of the language, those of coded values included;
    - `value`: a coded value that the source lacks, with its code as `found` and its label as
      `right`;
    - `repeatable`: true, false, or empty for not stated.
    """

    element: str
    what: str
    language: str
    found: str
    right: str
    evidence: str

    def __str__(self) -> str:
        return f'{" ".join(filter(None, self[:3]))} "{self.found}"'


def read_errata(path: Path) -> Iterator[Erratum]:
    name = f"data/sources/errata/{path.name}"
    for line, cells in read_rows(name, path.read_bytes(), Erratum._fields):
        erratum = Erratum(*cells)
        if erratum.what not in ("label", "words", "value", "repeatable"):
            raise fault(name, line, f"{erratum.what!r} is not label, words, value or repeatable")
        if erratum.what == "repeatable":
            if not {erratum.found, erratum.right} <= _FLAGS.keys():
                raise fault(name, line, "repeatability is true, false or empty")
        elif not (erratum.language and erratum.found):
            raise fault(name, line, "the language and the text that was found are needed")
        if erratum.what == "value" and not erratum.right:
            raise fault(name, line, "a coded value needs a label")
        if not erratum.evidence:
            raise fault(name, line, "the evidence is missing")
        yield erratum


class Errata:
    """A format's errata. `unmatched` are those that have found nothing to mend so far."""

    def __init__(self, errata: Iterable[Erratum]):
        self.unmatched = dict.fromkeys(errata)
        self._by_kind: dict[tuple[str, str], list[Erratum]] = defaultdict(list)
        for erratum in self.unmatched:
            self._by_kind[erratum.what, erratum.language].append(erratum)

    def mend(self, elements: Mapping[str, Element], source: str | None = None) -> None:
        """Mend what the agencies' sources gave, or else the labels of one community `source`."""
        # English goes first, since a translation's erratum is found by it.
        for english in (True, False):
            self._mend_labels(elements, source, english)
        if source is not None:
            return
        for element in elements.values():
            for value in element.values:
                value.labels = {tag: self._respelled(t, tag) for tag, t in value.labels.items()}
        for erratum in list(self.unmatched):
            named = elements.get(SCHEME + erratum.element)
            if named and _mend_fact(named, erratum):
                del self.unmatched[erratum]

    def _mend_labels(
        self, elements: Mapping[str, Element], source: str | None, english: bool
    ) -> None:
        labels = self._wrong_labels(elements)
        for element in elements.values():
            for language, text in list(element.labels.items()):
                if (language == "en") != english or element.label_sources.get(language) != source:
                    continue
                erratum = labels.get(_key(element, language, text))
                if erratum:
                    self.unmatched.pop(erratum, None)
                if right := erratum.right if erratum else self._respelled(text, language):
                    element.labels[language] = right
                else:
                    del element.labels[language]
                    element.label_sources.pop(language, None)

    def _wrong_labels(self, elements: Mapping[str, Element]) -> dict[tuple[str, ...], Erratum]:
        return {
            _key(element, language, erratum.found): erratum
            for (what, language), errata in self._by_kind.items()
            for erratum in errata
            if what == "label" and (element := elements.get(SCHEME + erratum.element))
        }

    def _respelled(self, text: str, language: str) -> str:
        for erratum in self._by_kind.get(("words", language), ()):
            if erratum.found in text:
                pieces = _as_words(erratum.found).split(text)
                if len(pieces) > 1:
                    text = " ".join(erratum.right.join(pieces).split())
                    self.unmatched.pop(erratum, None)
        return text


def _mend_fact(element: Element, erratum: Erratum) -> bool:
    """Mend repeatability or add a coded value. False if the erratum finds nothing to do."""
    if erratum.what == "repeatable" and element.repeatable is _FLAGS[erratum.found]:
        element.repeatable = _FLAGS[erratum.right]
        return True
    if erratum.what != "value":
        return False
    value = next((value for value in element.values if value.code == erratum.found), None)
    if value is None:
        element.values.append(value := CodedValue(erratum.found))
    elif erratum.language in value.labels:
        return False
    value.labels[erratum.language] = erratum.right
    return True


def _key(element: Element, language: str, label: str) -> tuple[str, ...]:
    """A translation is wrong wherever it has the same original; an original only where it is."""
    if language == "en" or "en" not in element.labels:
        return language, label, element.urn
    return language, label.casefold(), element.labels["en"].casefold()


def _as_words(text: str) -> re.Pattern[str]:
    """In a script with capitals only whole words match, so "fety" is not found in "safety"."""
    start, end = (r"\b" if edge.swapcase() != edge else "" for edge in (text[0], text[-1]))
    return re.compile(start + re.escape(text) + end)
