import json

import pytest

from tests.support.marc_sources import Harvest
from urnmeta.errors import InvalidInput
from urnmeta.maintenance.harvest.readers import koha_fields, koha_labels

FRAMEWORK = """
tables:
  - auth_types:
      rows: [{authtypecode: NP}]
  - auth_tag_structure:
      rows:
        - {tagfield: "009", liblibrarian: Ours, repeatable: 0}
        - {tagfield: 015, liblibrarian: Old number (Obsolete), repeatable: 0}
        - {tagfield: 200, liblibrarian: "HEADING--NAME (BK) [OBSOLETE]", repeatable: 1}
  - auth_subfield_structure:
      rows:
        - {tagfield: 015, tagsubfield: "@", liblibrarian: control field, repeatable: 0}
        - {tagfield: 200, tagsubfield: a, liblibrarian: Entry element, repeatable: 0}
        - {tagfield: 200, tagsubfield: f, liblibrarian: Dates, repeatable: 1}
"""
HEADING = "HEADING--NAME (BK) [OBSOLETE]"


@pytest.fixture
def harvest(tmp_path):
    harvest = Harvest(tmp_path)
    harvest.read(koha_fields, {"keys.yml": FRAMEWORK}, local="ad009")
    return harvest


def translate(harvest, locale, messages, before="", **options):
    entries = (f'msgid {json.dumps(key)}\nmsgstr "{text}"\n\n' for key, text in messages.items())
    head = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'
    files = {"keys.yml": FRAMEWORK, f"{locale}-MARC.po": head + before + "".join(entries)}
    return harvest.read(koha_labels, files, keep_regions=["pt-BR"], **options)


def test_a_framework_gives_fields_and_subfields_but_not_its_own(harvest):
    assert harvest.names() == {"ad015", "ad200", "ad200-a", "ad200-f"}
    assert (harvest["ad200"].repeatable, harvest["ad200-a"].repeatable) == (True, False)
    assert (harvest["ad015"].deprecated, harvest["ad200"].labels) == (True, {})


@pytest.mark.parametrize(
    ("locale", "language", "given", "label"),
    [
        ("es-ES", "es", "ISBN DE DEWEY--NÚMERO (BK) [OBSOLETO]", "ISBN de Dewey - Número"),
        ("tr-TR", "tr", "İLGİLİ KAYIT--ISSN [Eski]", "İlgili kayıt - ISSN"),
        ("tr-TR", "tr", "Sayı (ISNI)", "Sayı (ISNI)"),
        ("de-DE", "de", "OPAC-Notiz", "OPAC-Notiz"),
        ("pt-BR", "pt-BR", " Nome [Obra] (NR): ", "Nome [Obra]"),
        ("zh-Hant-TW", "zh-Hant", "MARC標目[廢除]", "MARC標目"),
    ],
)
def test_a_heading_becomes_readable(harvest, locale, language, given, label):
    translate(harvest, locale, {HEADING: given}, names=["Dewey"])
    assert harvest["ad200"].labels[language] == label


def test_other_labels_tell_which_i_a_turkish_capital_is(harvest):
    translate(harvest, "tr-TR", {HEADING: "BILGI ALANI", "Dates": "Tarih ve bilgi"})
    assert harvest["ad200"].labels["tr"] == "Bilgi alanı"


def test_guesses_english_and_what_is_left_out_give_no_label(harvest):
    messages = {HEADING: "Name", "Dates": "entry element.", "Old number (Obsolete)": "Alt"}
    assert translate(harvest, "de-DE", messages, "#, fuzzy\n", leave_out=["ad01?"]) == 0


def test_sql_is_read_by_its_list_of_columns(harvest):
    sql = r"""-- INSERT INTO auth_tag_structure (tagfield) VALUES ('015');
        DELETE FROM auth_tag_structure WHERE tagfield='200';
        INSERT INTO auth_subfield_structure (liblibrarian, repeatable, tagsubfield, tagfield) VALUES
        ('Ім\'я; (#1)', 0, 'a', '200'), ('Д''ати (застаріле)', -1, 'f', '200');"""
    harvest.read(koha_labels, {"uk-UA/a.sql": sql}, keep_regions=[])
    assert [harvest[f"ad200-{code}"].labels["uk"] for code in "af"] == ["Ім'я; (#1)", "Д'ати"]


def test_a_file_without_fields_is_refused(harvest):
    with pytest.raises(InvalidInput, match="not a Koha framework"):
        harvest.read(koha_labels, {"uk-UA/a.sql": "SELECT 1;"})
