"""Bytes to text, whatever saved them."""

import codecs

from ..model import InputError

# The mark of UTF-32 begins with that of UTF-16, so it comes first.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]


def decode(content: bytes) -> str:
    """Text with plain line ends and no byte-order mark.

    What is not Unicode is read as Windows-1252. Digits, signs and separators are the same in
    every code page, so a wrong guess can change a title or a name but never a number.
    """
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(content[:4096])
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"The {encoding.upper()} text is damaged at byte {error.start:,}."
            ) from None
        text = content.decode("cp1252", "replace")
    text = text.rstrip("\x1a")  # the end-of-file mark of DOS
    if "\0" in text:
        raise InputError("The file is damaged, or it is not text.")
    return plain(text)


def plain(text: str) -> str:
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 4, 10 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
