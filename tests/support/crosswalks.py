"""A data folder with an operator's own crosswalks, whose rules a test can rely on."""

from urnmeta.core.crosswalk import Crosswalk, Outcome, Rule
from urnmeta.registry.crosswalks import write_crosswalk

BD, MODS, LIDO = "urn:meta:marc-bd", "urn:meta:mods-", "urn:meta:lido-"
HOSTILE = '=1+1\t<b>"bold"</b>\x1b[2J'
FROM_MARC = [
    Rule(f"{BD}245-a", target=f"{LIDO}titleSet", path="titleWrap/titleSet", row="row 1"),
    Rule(f"{BD}245-h", Outcome.IGNORED, row=HOSTILE),
    Rule(f"{BD}264-c", target=f"{LIDO}eventDate", condition="ind2 = 1"),
    Rule(f"{BD}264-c", target=f"{LIDO}rightsDate", condition="ind2 = 4"),
    Rule(f"{BD}264-c", Outcome.NOT_ATTEMPTED, condition="ind2 = 2|3"),
    Rule(f"{BD}300-a", target=f"{LIDO}extentMeasurements", condition="material = p|v"),
    Rule(f"{BD}500", target=f"{LIDO}descriptiveNoteValue"),
    Rule(f"{BD}500-5", Outcome.IGNORED),
    Rule(f"{BD}650", Outcome.NOT_ATTEMPTED),
    Rule(f"{BD}655-a", target=f"{LIDO}objectWorkType", condition="$2 = aat"),
    Rule(f"{BD}700-a", target=f"{LIDO}actor", condition="$t absent"),
    Rule(f"{BD}700-a", target=f"{LIDO}relatedWork", condition="$t present"),
    Rule(f"{BD}008b-22", target=f"{LIDO}classification"),
    Rule(f"{BD}856", Outcome.SEE_ELSEWHERE, row="note 8"),
]
FROM_MODS = [
    Rule(
        f"{MODS}title",
        target=f"{LIDO}titleSet",
        source_path="titleInfo/title",
        condition="titleInfo type absent",
    ),
    Rule(
        f"{MODS}title",
        Outcome.IGNORED,
        source_path="titleInfo/title",
        condition='titleInfo type="abbreviated"',
    ),
    Rule(f"{MODS}relatedItem", target=f"{LIDO}relatedWork", source_path="relatedItem"),
]


def write_folder(folder):
    (folder / "urnmeta-version.txt").write_text("2\n")
    for source, rules in (("marc", FROM_MARC), ("mods", FROM_MODS)):
        about = {"publisher": "Our museum", "edition": "2", "notice": HOSTILE}
        crosswalk = Crosswalk(f"our-{source}", source, "lido", **about, rules=tuple(rules))
        (folder / f"{crosswalk.id}.crosswalk.tsv").write_bytes(write_crosswalk(crosswalk))
    return folder
