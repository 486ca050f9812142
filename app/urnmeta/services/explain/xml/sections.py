"""The metadata sections of METS: what each says that it holds."""

from collections.abc import Collection, Mapping

from urnmeta.services.explain.tally import MAX_NAMES, Tally

SECTIONS = ("mdWrap", "mdRef")
# The values of MDTYPE that are not spelled like their format code.
_CODES = {"nisoimg": "mix", "marc21": "marc", "ead3": "ead", "lc-av": "audiomd", "dim": "dc"}


def count_section(
    tally: Tally, own: Mapping[str, str], around: Mapping[str, str], formats: Collection[str]
) -> None:
    """`own` are the attributes of an mdWrap or mdRef, and `around` those of its parent."""
    # National profiles put LANGUAGE and PID on either, and in a namespace of their own.
    said = {name.rpartition(":")[2]: value for name, value in (*around.items(), *own.items())}
    mdtype = said.get("MDTYPE")
    if mdtype == "OTHER":
        mdtype = said.get("OTHERMDTYPE", mdtype)
    language = said.get("LANGUAGE") or said.get("lang")
    section = mdtype, language, said.get("PID"), tuple(sorted(formats))
    if section in tally.sections or len(tally.sections) < MAX_NAMES:
        tally.sections[section] += 1
    else:
        tally.warn(f"Only the first {MAX_NAMES:,} different sections are listed.")
    if mdtype:
        spelled = mdtype.lower().partition(":")[0]
        if not tally.glossary.snapshot.count(_CODES.get(spelled, spelled)):
            tally.note(f"The registry has no elements for the MDTYPE {mdtype}.")
