"""Telling the MARC formats apart."""

import pytest

from tests.support.marc_family import RECORDS, WRITERS, as_iso2709, as_xml, parsed
from tests.support.records import BOOK_008, counts, explained, node, nodes

TITLES = {"marc": "MARC 21", "imarc": "INTERMARC", "danmarc2": "danMARC2"}


def kinds(result):
    """Such as "marc-bd", for each kind of record that elements were named from."""
    return {urn[: urn.index("-") + 3] for urn in counts(result) if not urn.startswith("marcxml")}


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize("kind", RECORDS)
def test_each_format_is_known_however_it_is_written(snapshot, kind, form):
    result = explained(snapshot, WRITERS[form](RECORDS[kind]))
    code = kind.partition("-")[0]
    assert (kinds(result), result.records, result.warnings) == ({kind}, 1, ())
    assert any(f"Read as {TITLES.get(code, code.upper())}, since" in n for n in result.notes)
    shown = [(n.name[1:], n.value) for n in nodes(result.first_record) if n.name[0] == "$"]
    assert shown == [
        part for _, marks, parts in parsed(RECORDS[kind])[1] if marks for part in parts
    ]


@pytest.mark.parametrize("kind", RECORDS)
@pytest.mark.parametrize(
    "leader", ["", "00000nam a2200000   4500\n"], ids=["none", "a converter's"]
)
def test_the_format_is_known_without_its_own_leader(snapshot, kind, leader):
    result = explained(snapshot, as_xml(leader + RECORDS[kind].partition("\n")[2]))
    assert result.formats and {*result.formats} - {"marcxml"} == {kind.partition("-")[0]}


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("200 1# $a La marée $f Maël Tordouet", "unimarc-bd"),
        ("200 1# $a La marée", "unimarc-bd"),
        ("210 ## $a Vannes $c Goulet $d 2019", "unimarc-bd"),
        ("010 ## $a 978-2-00-000001-3 $b br.", "unimarc-bd"),
        ("700 #1 $a Tordouet $b Maël $4 070", "unimarc-bd"),
        ("200 #1 $a Vernadel $b Odile $f 1961-....", "unimarc-ad"),
        ("152 ## $b CO\n210 02 $a Port de Brest", "unimarc-ad"),
        ("210 02 $a Port de Brest\n410 02 $a PDB", "unimarc-ad"),
        ("250 ## $a Phares\n450 ## $a Feux", "unimarc-ad"),
        ("230 ## $a Bible\n430 ## $a Écritures", "unimarc-ad"),
        ("215 ## $a Bretagne\n415 ## $a Breizh", "unimarc-ad"),
        ("215 ## $a 96 p. $d 20 cm\n606 ## $a Phares", "unimarc-bd"),
        ("260 ## $a Brest $c Jusant $d 2019", "imarc-bd"),
        ("260 ## $a Paris $c 10-18 $d DL 2019", "imarc-bd"),
        ("245 1# $a Feux $d Texte imprimé\n260 ## $a Brest $c Jusant $d [s.d.]", "imarc-bd"),
        ("001 00 $a 17\n245 00 $a Fyret", "danmarc2-bd"),
        ("009 00 $a a $g xx\n245 00 $a Fyret", "danmarc2-bd"),
        ("245 1# $a Les phares $d Texte imprimé $f Odile Vernadel", "imarc-bd"),
        ("100 ## $a Vernadel $m Odile\n245 1# $a Les phares", "imarc-bd"),
        ("245 00 *a Fyret *e Signe Klitgaard", "danmarc2-bd"),
        ("001 000 *a 17 *b 870970\n245 000 *a Fyret", "danmarc2-bd"),
        ("100.10 $aHarrowgate$hTess\n245.10 $aKnots$eTess Harrowgate\n300.00 $f96", "ukmarc-bd"),
        ("100 1# $a Järvelä $h Päivi\n245 1# $a Sää $d Päivi Järvelä", "finmarc-bd"),
    ],
)
def test_a_few_fields_of_a_sibling_are_enough(snapshot, text, kind):
    assert kinds(explained(snapshot, text)) == {kind}


@pytest.mark.parametrize(
    ("fields", "kind"),
    [
        ("215 ##$aBretagne", "unimarc-ad"),
        ("220 ##$aVernadel$cfamille", "unimarc-ad"),
        ("240 ##$aVernadel, Odile$tLes phares", "unimarc-ad"),
        ("250 ##$aPhares$xHistoire", "unimarc-ad"),
        ("866 40$av.1-10", "marc-hd"),
        ("250 ##$a2nd ed.\n852 0#$bMain", "marc-hd"),
    ],
)
def test_the_heading_tells_a_unimarc_authority_from_marc_21_holdings(snapshot, fields, kind):
    record = as_iso2709(f"00000nx  a2200000   4500\n001 17\n{fields}")
    assert kinds(explained(snapshot, record)) == {kind}


LOCAL = "\n".join(
    f"{tag} ##$aX$bY$hZ"
    for tag in (12, "019", "049", "069", "090", 249, 280, 509, 539, 652, 690, 952)
).replace("12 ", "012 ")


@pytest.mark.parametrize("form", ["iso2709", "pasted"])
@pytest.mark.parametrize(
    "text",
    [
        "245 00$aTides",
        "245 10$aTides$bfor beginners$cTess Harrowgate",
        "100 0#$aHomer\n245 00$aIliad",
        "100 10$aTournier, Paul.\n245 10$aEscape\n260 0#$aHull$bSpurn$c1962\n440 #0$aSeries",
        "001 FRBNF999000010000001\n245 10$aLes phares\n260 ##$aBrest$bJusant$c2019",
        "001 $a17\n008 $a" + BOOK_008 + "\n245 10$aTides",
        "010 ##$a   85012345\n210 0#$aTide tab.\n222 #0$aTide tables",
        "245 00$aPapers$fundated$gbulk",
        "245 00$aSonatas$h[sound recording]\n700 0#$aMoondog$tWorks$mPiano$hSound recording",
        "260 ##$aLondon$bBoosey$dB. & H. 1234",
        "260 ##$aWien$bEdition$c[n.d.]$d1850",
        "260 ##$aLeipzig$c[18--]$d5210",
        "240 10$aWorks\n440 #0$aSeries",
        "245 10$aTides\n200 ##$aA local note",
        "650 #7$asää$2yso\n084 ##$a55.1$2ykl",
        "852 ##$aMain$hVK555$wlocal$ylocal$olocal",
        "245 10$aTides\n331 ##$aLocal\n410 2#$aA series",
        "952 ##$aShelf",
        f"245 00$aTides\n{LOCAL}",
        f"008 {BOOK_008}\n100 1#$aKivi, Aleksis$hlocal\n245 10$aTides /$cKivi$elocal\n{LOCAL}",
    ],
)
def test_marc_21_stays_so_however_short_or_local(snapshot, form, text):
    result = explained(snapshot, WRITERS[form](text))
    assert result.format.startswith("MARC 21 bibliographic")
    assert not [warning for warning in result.warnings if "could be" in warning]


def test_close_evidence_names_both_formats_and_the_option(snapshot):
    [warning] = explained(snapshot, "100 10 $a Harrowgate $h Tess\n245 10 $a Knots").warnings
    assert all(word in warning for word in ("UKMARC", "FINMARC", "--format"))


@pytest.mark.parametrize("kind", ["unimarc-bd", "imarc-bd", "danmarc2-bd"])
def test_the_option_wins_and_the_evidence_is_told(snapshot, kind):
    result = explained(snapshot, as_iso2709(RECORDS[kind]), format="marc")
    assert result.formats == ("marc",)
    assert f"choose the format {kind.partition('-')[0]}" in result.warnings[0]


def test_the_option_wins_even_over_mab2(snapshot):
    result = explained(snapshot, as_xml("00412nM2.01200024------h\n100 ##$aA"), format="marc")
    assert "marc-bd100" in counts(result)
    assert "looks like MAB2" in result.warnings[0]


def test_a_record_that_tells_nothing_goes_with_its_file(snapshot):
    silent = as_iso2709("245 10$aKnots")
    result = explained(snapshot, (silent + as_iso2709(RECORDS["ukmarc-bd"]) * 2) * 15)
    assert (kinds(result), result.warnings) == ({"ukmarc-bd"}, ())


@pytest.mark.parametrize("before", [1, 3, 30])
@pytest.mark.parametrize(
    "other", ["unimarc-bd", "imarc-bd", "danmarc2-bd", "ukmarc-bd", "finmarc-bd"]
)
def test_a_file_that_mixes_formats_has_each_record_in_its_own(snapshot, before, other):
    usual, odd = as_iso2709(RECORDS["marc-bd"]), as_iso2709(RECORDS[other])
    result = explained(snapshot, usual * before + odd * 2 + usual)
    assert (counts(result)["marc-bd001"], counts(result)[f"{other}001"]) == (before + 1, 2)
    assert "mixes MARC formats" in result.warnings[0]


def test_danmarc2_may_have_three_indicators_and_latin_1(snapshot):
    text = RECORDS["danmarc2-bd"].replace(" 00$", " 000$").replace(" 22000", " 32000")
    result = explained(snapshot, as_iso2709(text, "latin-1"))
    assert (node(result, "danmarc2-bd245-a").value, result.warnings) == ("Fyret på Mågeø", ())


@pytest.mark.parametrize("tag", ["090", "091", "099", "590", "599", "690"])
def test_the_blocks_kept_for_local_use_are_local_and_not_withdrawn(snapshot, tag):
    result = explained(snapshot, f"245 10 $a Knots\n{tag} ## $a VK555")
    assert [(each.name, each.status) for each in result.unknown] == [
        (tag, "local"),
        (f"{tag} $a", "local"),
    ]
