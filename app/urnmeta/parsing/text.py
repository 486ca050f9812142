"""From the bytes of a text file to its text, without guessing where a guess could be wrong."""

import codecs
import io
import re
from collections.abc import Collection, Iterable, Iterator
from typing import IO

from urnmeta.errors import InvalidInput

# The text of a cell whose formula a program wrote and no spreadsheet has worked out.
NOT_CALCULATED = "#FORMULA!"
_BLOCK = 2**20
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
# The letters beyond ASCII of the languages that each code page of Windows serves.
_LATIN = {
    "windows-1252": {
        "ca": "àçèéíïòóúü",
        "da nb nn no": "æøåé",
        "de": "äöüßé",
        "es eu gl": "áéíñóúü",
        "et": "äõöüšž",
        "fi sv": "åäöéü",
        "fr nl": "àâçèéêëîïôöùûüœ",
        "is": "áæðéíóöúýþ",
        "it": "àèéìòù",
        "pt": "àáâãçéêíóôõú",
    },
    "windows-1250": {
        "bs hr sl": "čćđšž",
        "cs": "áčďéěíňóřšťúůýž",
        "hu": "áéíóöőúüű",
        "pl": "ąćęłńóśźż",
        "ro": "ăâîşţ",
        "sk": "áäčďéíĺľňóôŕšťúýž",
    },
    "windows-1254": {"tr": "âçğıİîöşûü"},
    "windows-1257": {"lt": "ąčęėįšųūž", "lv": "āčēģīķļņšūž"},
}
_ALPHABETS = _LATIN | {
    "windows-1251": {"bg ru": _RUSSIAN, "uk": f"{_RUSSIAN}ґєії", "mk sr": f"{_RUSSIAN}ђѓѕјљњћќџ"},
    "windows-1253": {"el": "αβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐΰ"},
}
_PUNCTUATION = "\u00a0«»‘’‚“”„–—…•·°§©®€£¿¡"
# Signs of a wrong code page: a run of accents, a capital or a quotation mark inside a word.
_GARBLED = re.compile(r"[À-ž]{5}|[a-z][À-ÞŠŽŒŸ]|[а-яά-ώ][А-ЯΆ-Ω]|\w[‚“”„…•°§©®€£¿¡][^\W\d]")
_MOST_WORDS = 20_000


def decode_text(content: bytes, encoding: str | None = None) -> str:
    """The text of a file, without its byte-order mark. See `detect_encoding`.

    >>> decode_text("Verfügbarkeit".encode("windows-1252"))
    'Verfügbarkeit'
    """
    return content.decode(detect_encoding(io.BytesIO(content), encoding))


def detect_encoding(file: IO[bytes], encoding: str | None = None) -> str:
    """The codec in which all of a seekable file can be read. The file is left at its start.

    A byte-order mark outranks `encoding`. With neither, the file is UTF-16, UTF-8, or in a Latin
    code page in which it spells one language and no other. Anything else is `InvalidInput`.
    """
    file.seek(0)
    head = file.read(4096)
    stated = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    stated = stated or (_codec(encoding) if encoding else _unmarked_utf16(head))
    chosen = stated or "utf-8"
    if (line := _first_bad_line(file, chosen)) is not None:
        if stated:
            name = stated.removesuffix("-sig")
            raise InvalidInput(f"Line {line} is not valid in the file's encoding, {name}.")
        chosen = _code_page(_foreign_words(file), line)
    file.seek(0)
    return chosen


def usual_code_page(content: bytes, languages: Collection[str]) -> str | None:
    """The code page of Windows for some languages, if the file spells them in it."""
    words = _foreign_words(io.BytesIO(content))
    wanted = {language.partition("-")[0] for language in languages} - {"en"}
    for page, alphabets in _ALPHABETS.items():
        letters = {tag: each for tags, each in alphabets.items() for tag in tags.split()}
        if wanted and wanted <= letters.keys() and not _is_partly_utf8(words):
            alphabet = "".join(letters[tag] for tag in wanted)
            return page if _spells(b" ".join(words), page, [alphabet]) else None
    return None


def likely_code_page(content: bytes) -> str | None:
    """The first code page in which the text spells one language. It is a guess, to be told as one.

    >>> likely_code_page("Маяки берега".encode("windows-1251"))
    'windows-1251'
    """
    sample = b" ".join(_foreign_words(io.BytesIO(content)))
    return next((p for p in _ALPHABETS if _spells(sample, p, _ALPHABETS[p].values())), None)


def alphabet_of(language: str) -> tuple[str, str] | None:
    """A language's code page in Windows, and its letters beyond ASCII."""
    for page, alphabets in _ALPHABETS.items():
        for tags, letters in alphabets.items():
            if language in tags.split():
                return page, letters
    return None


def _codec(encoding: str) -> str:
    try:
        "a".encode(encoding)  # Unlike a look-up, this refuses codecs such as zlib.
    except (LookupError, ValueError):
        raise InvalidInput(f"{encoding!r} is not an encoding, such as windows-1250.") from None
    return encoding


def _unmarked_utf16(head: bytes) -> str | None:
    """Separators, digits and Latin letters leave a zero in every other byte."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) < max(2, len(head) // 8) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _blocks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    while block := file.read(_BLOCK):
        yield block


def _first_bad_line(file: IO[bytes], encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for block in _blocks(file):
            line += decoder.decode(block).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    except UnicodeError:
        return line
    return None


def _foreign_words(file: IO[bytes]) -> list[bytes]:
    """The distinct words that are not ASCII, in order."""
    words: dict[bytes, None] = {}
    for block in _blocks(file):
        if len(words) < _MOST_WORDS and not block.isascii():
            found = re.split(rb"[\x00-\x3f]+", block)
            words |= dict.fromkeys(word[:200] for word in found if not word.isascii())
    return list(words)[:_MOST_WORDS]


def _code_page(words: list[bytes], line: int) -> str:
    sample = b" ".join(words)
    fitting = [page for page in _LATIN if _spells(sample, page, _LATIN[page].values())]
    readings = {sample.decode(page): page for page in reversed(fitting)}
    if len(readings) == 1:
        return readings.popitem()[1]
    fault = f"Line {line} is not UTF-8"
    if _is_partly_utf8(words):
        raise InvalidInput(f"{fault}, though other text in the file is. Type that line again.")
    pages = sorted(readings.values()) or _likely_pages(sample)
    telling = [w for w in words if len({w.decode(page, "replace") for page in pages}) > 1]
    shown = b" ".join((telling or words)[:3])
    guesses = "".join(f" As {page} it has {shown.decode(page, 'replace')!r}." for page in pages)
    raise InvalidInput(
        f"{fault}, and the file's encoding cannot be told for certain.{guesses} "
        "Save the file as UTF-8, or name its encoding."
    )


def _spells(sample: bytes, page: str, alphabets: Iterable[str]) -> bool:
    text = sample.decode(page, "replace")
    letters = {letter for letter in text if not letter.isascii()} - set(_PUNCTUATION)
    # Below 0xC0 alone, š and ž are as likely to be a Macintosh's ö and û.
    if _GARBLED.search(text) or (letters and not re.search(rb"[\xc0-\xff]", sample)):
        return False
    # An accented Latin letter has plain ones beside it, and a letter of another script has not.
    among_ascii = re.search(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", sample)
    if letters and bool(among_ascii) != (page in _LATIN):
        return False
    # Other encodings of Cyrillic have their small letters where Windows has its capitals.
    if page not in _LATIN and sum(map(str.isupper, text)) > sum(map(str.islower, text)):
        return False
    return any(letters <= set(alphabet + alphabet.upper()) for alphabet in alphabets)


def _is_partly_utf8(words: list[bytes]) -> bool:
    """UTF-8 hardly ever comes about by chance, so this many such words are no accident."""
    return sum("\ufffd" not in word.decode("utf-8", "replace") for word in words) * 3 >= len(words)


def _likely_pages(sample: bytes) -> list[str]:
    """Good for a hint, but wrong too often for more."""
    from charset_normalizer import from_bytes  # Slow to import.

    pages = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949"]
    return [match.encoding for match in from_bytes(sample[:4096], cp_isolation=pages)][:2]
