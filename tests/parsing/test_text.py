import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from urnmeta.errors import InvalidInput
from urnmeta.parsing.text import decode_text, detect_encoding

TEXT = "urn,label\r\nurn:meta:marc-bd300,Größe Заглавие 題名\r\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_is_read_with_or_without_a_mark(encoding):
    assert decode_text(TEXT.encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("Äußere Größe – „Maße“", "cp1252"),
        ("Nimeke- ja vastuullisuusmerkintö, päämäärä", "cp1252"),
        ("Zone du titre, numéro d’accès, contrôle à côté, entête", "cp1252"),
        ("The author’s name", "cp1252"),
        ("Tytuł i oznaczenie odpowiedzialności, część", "cp1250"),
        ("Údaje o názvu, číslo části, předmět", "cp1250"),
    ],
)
def test_a_code_page_is_read_when_only_one_reading_spells_a_language(text, page):
    assert decode_text(text.encode(page)) == text


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("Titre parallèle", "cp1252"),
        ("Číslo", "cp1250"),
        ("Заглавие и сведения", "cp1251"),
        ("Τίτλος", "cp1253"),
        ("标题说明", "gbk"),
        ("タイトル表示", "cp932"),
        ("Veröffentlichung", "mac_roman"),
        ("Größe und Länge", "mac_roman"),
        ("Größe und Länge", "cp850"),
    ],
)
def test_a_doubtful_code_page_is_refused_until_it_is_named(text, page):
    content = f"label\n{text}".encode(page)
    with pytest.raises(InvalidInput, match=r"Line 2 is not UTF-8.*name its encoding"):
        decode_text(content)
    assert decode_text(content, page) == f"label\n{text}"


def test_a_stray_byte_in_utf8_is_refused_by_its_line():
    with pytest.raises(InvalidInput, match="Line 3 is not UTF-8, though other text"):
        decode_text("label\nGröße\n".encode() + b"L\xe4nge\n")


def test_a_mark_outranks_the_named_encoding():
    assert decode_text("Größe".encode("utf-8-sig"), "cp1251") == "Größe"


@pytest.mark.parametrize("name", ["klingon", "zlib", "\0"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(InvalidInput, match="not an encoding"):
        decode_text(b"a", name)


def test_a_legacy_letter_far_into_a_file_is_seen():
    assert detect_encoding(io.BytesIO(b"plain\n" * 400_000 + b"L\xe4nge")) == "windows-1252"


@given(st.binary(max_size=60))
def test_any_bytes_give_text_or_a_refusal(content):
    try:
        text = decode_text(content)
    except InvalidInput as error:
        assert "Line" in str(error)
    else:
        assert len(text) <= len(content)


def test_a_refusal_shows_words_on_which_the_code_pages_differ():
    with pytest.raises(InvalidInput, match="Særlig"):
        decode_text("Äußere Größe für Særlig på".encode("windows-1252"))
