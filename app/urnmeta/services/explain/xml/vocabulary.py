"""Which registered element an XML name is."""

import re
from typing import NamedTuple

from urnmeta.core.urn import prefix_of
from urnmeta.services.explain.explanation import Status
from urnmeta.services.explain.glossary import Entry
from urnmeta.services.explain.marc.record import unregistered
from urnmeta.services.explain.names import plain_namespace
from urnmeta.services.explain.tally import Tally, refuse_too_many
from urnmeta.services.explain.xml.dspace import DIM, SIMPLE_ARCHIVE, XOAI

# Namespaces, as `plain_namespace` spells them, that the registry may not list, and the prefix
# under which their elements are looked for by name.
_VERSIONS = {
    r"www\.loc\.gov/mods(/v3)?": "mods",
    r"www\.loc\.gov/mix(/v\d+)?": "mix",
    r"www\.loc\.gov/standards/premis(/v1)?": "premis",
    r"www\.loc\.gov/standards/textMD|info:lc/xmlns/textMD-v\d": "textmd",
    r"www\.loc\.gov/AMD": "audiomd",
    r"www\.loc\.gov/VMD": "videomd",
    r"www\.icpsr\.umich\.edu/DDI|ddi:codebook:\d_\d": "ddi:codebook",
    r"ddi:(?P<module>\w+):3_\d": "ddi:lifecycle:",
    r"ead3\.archivists\.org/schema/undeprecated": "ead:3",
    r"(www|ns)\.editeur\.org/onix/[\d.]+/(reference|short)": "onix",
    r"purl\.org/dc/elements/1\.0|purl\.org/metadata/dublin_core#?": "dc:elements1.1",
}
# MIX 0.2 wrote ImageWidth, and Dublin Core 1.0 wrote Title.
_ONCE_CAPITALISED = ("mix", "dc:elements1.1")
# The roots by which a format is known when it comes without a namespace.
_ROOTS = {
    "ead": "ead:2002",
    "eadgrp": "ead:2002",
    "mods": "mods",
    "modsCollection": "mods",
    "codeBook": "ddi:codebook",
    "lido": "lido",
    "lidoWrap": "lido",
    "premis": "premis",
    "mix": "mix",
    "textMD": "textmd",
    "AUDIOMD": "audiomd",
    "VIDEOMD": "videomd",
    "ONIXMessage": "onix",
    "ONIXmessage": "onix",
}
_WRAPPERS = {
    r"www\.openarchives\.org/OAI/[\d.]+(/.*)?": "OAI-PMH",
    r"www\.loc\.gov/zing/srw(/.*)?|docs\.oasis-open\.org/ns/search-ws/.*|info:srw/.*": "SRU",
    r"www\.loc\.gov/METS(/v2)?": "METS",
    r"info:lc/xmlns/marcxchange-v\d": "MarcXchange",
    r"rs\.tdwg\.org/dwc/text": "a Darwin Core Archive's descriptor",
    r"rs\.tdwg\.org/dwc/(xsd/simpledarwincore|dwcrecord)": "a record set",
    r"www\.w3\.org/1999/02/22-rdf-syntax-ns#": "RDF/XML",
    r"www\.dspace\.org/xmlns/dspace/dim": DIM,
    r"www\.lyncode\.com/xoai": XOAI,
}
_BARE_WRAPPERS = {"dublin_core": SIMPLE_ARCHIVE, "dcvalue": SIMPLE_ARCHIVE, "OAI-PMH": "OAI-PMH"}
# By namespace and name. Those that borrow MARCXML's elements are told by their content.
_UNREGISTERED = {"MAB2": r".*mabxml.* (datensatz|feld)", "PICA": r".*/ppxml.* \w+"}
# What people cut out of a larger file has lost its declarations.
USUAL_PREFIXES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "dwc": "http://rs.tdwg.org/dwc/terms/",
    "dwciri": "http://rs.tdwg.org/dwc/iri/",
}
_OAI_NAMES = {
    *("OAI-PMH", "responseDate", "request", "GetRecord", "ListRecords", "resumptionToken"),
    *("records", "record", "header", "identifier", "datestamp", "setSpec", "metadata", "about"),
    "error",
}


class Identity(NamedTuple):
    """`assumed` is the prefix of the format that children without a namespace are taken in.

    `wrapper` is the kind of packaging that the element is part of, if any.
    """

    entry: Entry
    local: str
    namespace: str
    assumed: str
    wrapper: str = ""


class Vocabulary:
    def __init__(self, tally: Tally):
        self.wrappers: dict[str, None] = {}
        self._tally = tally
        self._names = tally.glossary.names
        self._known: dict[tuple[str, str, str], Identity] = {}

    def identify(self, namespace: str, name: str, assumed: str) -> Identity:
        key = namespace, name, assumed
        if key not in self._known:
            refuse_too_many(len(self._known))
            local = name.rpartition(":")[2]
            wrapper = _wrapper(plain_namespace(namespace), local)
            urn, status, assumed = self._look_up(namespace, local, assumed, wrapper)
            entry = Entry(name, urn, status)
            self._known[key] = Identity(entry, local, namespace, assumed, wrapper)
        return self._known[key]

    def _look_up(
        self, namespace: str, local: str, assumed: str, wrapper: str
    ) -> tuple[str | None, Status, str]:
        if namespace and (urn := self._names.in_namespace(namespace, local)):
            return urn, Status.UNKNOWN, ""
        plain = plain_namespace(namespace)
        for name, form in _UNREGISTERED.items():
            if re.fullmatch(form, f"{plain} {local}"):
                raise unregistered(name)
        # A record without a namespace falls into the default one of the wrapper around it.
        if wrapper or not namespace:
            assumed = assumed or self._format_of_root(local)
            if assumed and (urn := self._under(assumed, local)):
                return urn, Status.UNKNOWN, assumed
        if wrapper and not (assumed and wrapper in ("METS", "OAI-PMH", "SRU")):
            self.wrappers[wrapper] = None
            return None, Status.WRAPPER, ""
        if not namespace and not assumed and local in _OAI_NAMES:
            return None, Status.WRAPPER, ""
        if prefix := _earlier_version(plain):
            urn = self._under(prefix, local)
            if not urn and prefix in _ONCE_CAPITALISED:
                urn = self._under(prefix, local[:1].lower() + local[1:])
            if urn:
                name = self._tally.glossary.format_name(prefix.partition(":")[0])
                self._tally.note(f"{namespace} is another version of {name}, matched by name.")
            return urn, Status.UNKNOWN, ""
        return None, Status.UNKNOWN, assumed

    def _format_of_root(self, local: str) -> str:
        root = self._names.root(local)
        prefix = _ROOTS.get(local) or (prefix_of(root) if root else "")
        if format := self._tally.glossary.snapshot.formats.get(prefix):
            self._tally.note(
                f"<{local}> has no namespace of its own and was read as {format.name}."
            )
        return prefix

    def _under(self, prefix: str, local: str) -> str | None:
        snapshot = self._tally.glossary.snapshot
        format = snapshot.formats.get(prefix)
        if format and format.notice and not snapshot.count(prefix):
            self._tally.awaited[format.name] = None
            self._tally.warn(format.notice)
        return self._names.under_prefix(prefix, local)


def _wrapper(namespace: str, local: str) -> str:
    named = (name for form, name in _WRAPPERS.items() if re.fullmatch(form, namespace))
    return _BARE_WRAPPERS.get(local) or next(named, "")


def _earlier_version(namespace: str) -> str | None:
    for form, prefix in _VERSIONS.items():
        if found := re.fullmatch(form, namespace):
            return prefix + found.groupdict().get("module", "").replace("_", "")
    return None
