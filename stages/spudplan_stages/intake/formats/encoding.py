"""Which encoding a text file has."""

import codecs
import re
from itertools import islice

from spudplan_stages.errors import Problem
from spudplan_stages.intake.messages import Messages, refusal

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE = 2**20
_TELLING_LETTERS = 6
_SIGNS = b"\x80\x85\x91-\x97\xa0\xa3\xa7\xab\xb0\xb2\xb3\xb5\xb7\xb9\xbb"  # € “ ” – ° № and such
_WORD = re.compile(b"[A-Za-z]*[^\0-\x7f" + _SIGNS + b"][^\0-@[-`{-\x7f" + _SIGNS + b"]*")
_RUSSIAN = re.compile("[А-ЯЁ]*[а-яё]*|([А-ЯЁ]+[а-яё]+)+[А-ЯЁ]*")
_WESTERN = re.compile("(?=.*[A-Za-z])(?!.*[^A-Za-z]{3})[A-Za-zÀ-ÿŠšŽžŒœ]+")


def detect_encoding(data: bytes, file: str, code_page: str | None, messages: Messages) -> str:
    """A byte-order mark or valid UTF-8 decides; then the user's `code_page`; then the words."""
    encoding = _declared(data)
    if encoding is None:
        if _first_fault(data, "utf-8") is None:
            return "utf-8"
        encoding = code_page or ("utf-8" if _mostly_utf8(data) else _guess(data, file, messages))
    if (fault := _first_fault(data, encoding)) is not None:
        row = len((data[:fault].decode(encoding, "replace") + ".").splitlines())
        raise refusal(
            f"the file is {encoding_name(encoding)} text, but this row is not in that encoding; "
            "retype its accented or Cyrillic letters, and save the file as UTF-8",
            file,
            row,
        )
    return encoding


def encoding_name(encoding: str) -> str:
    return encoding.removesuffix("-sig").replace("utf", "UTF").replace("windows", "Windows")


def _declared(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in its upper bytes: 0 for Latin letters, 4 for Cyrillic.
    for encoding, upper in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[0:400:2])):
        if upper.count(0) + upper.count(4) > 0.8 * len(upper):
            return encoding
    return None


def _first_fault(data: bytes, encoding: str) -> int | None:
    try:
        data.decode(encoding)
    except UnicodeDecodeError as error:
        return error.start
    return None


def _mostly_utf8(data: bytes) -> bool:
    text = data[:_SAMPLE].decode("utf-8", "replace")
    faults = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - faults >= max(faults, 1)


def _guess(data: bytes, file: str, messages: Messages) -> str:
    """Russian words are all non-ASCII letters; Western ones have a few among ASCII letters."""
    sample = data[:_SAMPLE] if not data[:_SAMPLE].isascii() else data
    found = list(dict.fromkeys(match[0] for match in islice(_WORD.finditer(sample), 5_000)))
    longer = [word for word in found if len(word) > 1]
    russian = [word for word in longer if _RUSSIAN.fullmatch(word.decode("cp1251", "replace"))]
    western = [word for word in longer if _WESTERN.fullmatch(word.decode("cp1252", "replace"))]
    if len(russian) + len(western) < 0.7 * len(longer):
        raise refusal(_unknown_encoding(data), file)
    # With no letters to go by, the sign № tells: in Windows-1252 that byte is a rare ¹.
    is_russian = len(russian) >= len(western) and (bool(found) or b"\xb9" in sample)
    encoding = "windows-1251" if is_russian else "windows-1252"
    if found and sum(map(len, russian if is_russian else western)) < _TELLING_LETTERS:
        cause = (
            f"not Unicode, and has little to tell its code page by: read as "
            f'{encoding_name(encoding)}, which gives "{found[0].decode(encoding, "replace")}"; '
            "if that is wrong, set input.encoding"
        )
        messages.doubt(Problem(cause, file))
    return encoding


def _unknown_encoding(data: bytes) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(data[:_SAMPLE]).best()
    hint = f' (it may be "{best.encoding}")' if best else ""
    return (
        "not text in UTF-8, UTF-16, Windows-1251 or Windows-1252; "
        f"save it as UTF-8, or name its encoding in the setting input.encoding{hint}"
    )
