"""Turning bytes into text, whichever program saved them."""

import codecs
import re
import unicodedata

from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.formats.refusals import SAVE_AS

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Commonest first: the first in which the words look like words is taken.
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
_ALPHABETS = {
    "cp1252": "äöüßé àâæçéèêëîïôœùûüÿ áéíñóúü áâãàçéêíóôõú àèéìíîòóùú æøåé åäöéšžõü áðéíóúýþæö",
    "cp1250": "áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž ąćęłńóśźż áéíóöőúüű čćđšž ăâîşţ äöüß",
}
_SYMBOLS = frozenset("\xa0°µ€£¥§–—‘’“”„«»×²½¼¾±·•…®©™№´ºª")  # noqa: RUF001
_WORD = re.compile(rb"[A-Za-z\x80-\xff][\x40-\x7e\x80-\xff]*")
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
_SAMPLE_BYTES = 2**16


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, with \\n line ends and composed accents, and its code page if that was inferred."""
    inferred = None
    encoding = encoding or _marked(data)
    if encoding:
        text = _decode_as(data, encoding)
    else:
        _check_is_text(data[:4096].decode("latin-1"))
        text, inferred = _decode_unmarked(data)
    _check_is_text(text[:4096])
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").replace("\ufeff", "")
    text = text.rstrip("\x1a")  # The end-of-file mark of DOS.
    if not text or text.isspace():
        raise InputError("the file is empty: save or export it again")
    return unicodedata.normalize("NFC", _without_code_fence(text)), inferred


def _check_is_text(sample: str) -> None:
    if len(re.findall("[\x01-\x08\x0e-\x19]", sample)) > 8:
        raise InputError(f"the file is not text or a workbook: {SAVE_AS}")


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError:
        raise InputError(
            f"the file is not valid {encoding}, or is cut off: save it again as UTF-8"
        ) from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"encoding is {shown(encoding)}: give one such as cp1250") from None


def _decode_unmarked(data: bytes) -> tuple[str, str | None]:
    try:
        return data.decode(), None
    except UnicodeDecodeError as error:
        first = error.start
    line_start = max(data.rfind(b"\n", 0, first), first - 200, -1) + 1
    words = {w for w in _WORD.findall(data, line_start, first + _SAMPLE_BYTES) if not w.isascii()}
    if _is_mostly_utf8(data[max(0, first - _SAMPLE_BYTES) : first + _SAMPLE_BYTES]):
        text = data.decode(errors="surrogateescape")
        strays = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        return text.translate(strays), "UTF-8 mixed with cp1252"
    pages = [page for page in _LATIN_PAGES if _fits(words, page)][:1]
    if pages == ["cp1252"] and _strangers(words, "cp1252") > _strangers(words, "cp1250") == 0:
        pages = ["cp1250"]
    if not pages or not any(re.search(rb"[A-Za-z]{2}", word) for word in words):
        scripts = [page for page in ("cp1251", "cp932", "cp949", "gbk") if _fits(words, page)]
        # One accented letter alone says little, and is most often Western.
        pages = pages if pages and max(map(len, words)) < 4 else scripts or pages
    if pages == ["cp949", "gbk"] and len(set(b"".join(words))) > 12:
        pages = ["cp949"]  # Korean always passes for Chinese, but so much Chinese not for Korean.
    if len(pages) != 1:
        line = data.count(b"\n", 0, first) + 1
        raise InputError(
            f"line {line} is not UTF-8, and its code page is unclear: save the file as UTF-8, or"
            f" set encoding= to one such as {' or '.join(pages or ['cp1252'])}"
        )
    return _decode_as(data, pages[0]), pages[0]


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="surrogateescape")
    # Letters of Western languages, which the bytes of other code pages seldom form by chance.
    return len(re.findall("[\xc0-\xff]", text)) >= max(1, len(_ESCAPED_BYTE.findall(text)) / 4)


def _fits(words: set[bytes], page: str) -> bool:
    """Whether nearly all of `words` look like words when read in `page`."""
    sample = sorted(words)[:500]
    good = sum(_is_word(word.decode(page, "replace"), page) for word in sample)
    return good >= 0.9 * len(sample)


def _strangers(words: set[bytes], page: str) -> int:
    """How many of `words` mix letters that no one language of `page` has."""
    texts = (word.decode(page, "replace").lower() for word in sorted(words)[:500])
    letters = ({c for c in text if not c.isascii() and c not in _SYMBOLS} for text in texts)
    return sum(not any(map(own.issubset, _ALPHABETS[page].split())) for own in letters)


def _is_word(word: str, page: str) -> bool:
    letters = [c for c in word if not c.isascii() and c not in _SYMBOLS]
    if page == "cp932":
        return all("\u3000" <= c <= "\u9fff" and c.encode(page)[0] < 0x99 for c in letters)
    if page == "cp949":
        return all("\uac00" <= c <= "\ud7a3" and min(c.encode(page)) > 0xA0 for c in letters)
    if page == "gbk":
        # The characters in everyday use come first in the code page.
        codes = [c.encode(page, "replace") for c in letters]
        return all(min(code) > 0xA0 and code[0] < 0xD8 for code in codes)
    if not all(c.isalpha() and c != "ƒ" for c in letters):
        return False
    for run in re.findall(r"[^\W\d_]+", word):
        foreign = sum(not c.isascii() for c in run)
        cased = run.replace("ß", "")
        if foreign and not (cased.isupper() or cased[1:] == cased[1:].lower()):
            return False
        if page == "cp1251" and 0 < foreign < len(run):
            return False
        if page != "cp1251" and foreign > 2 and foreign > 0.7 * len(run):
            return False
    # A quotation mark or dash inside a word is another code page's letter.
    return not re.search(r"[A-Za-z][„”“•£¥§«»¾][a-z]", word)


def _without_code_fence(text: str) -> str:
    """Text pasted from a chat keeps its line numbers but not its fence."""
    if not text[:100].lstrip().startswith("```"):
        return text
    return re.sub(r"(?m)^```\w* *$", "", text)
