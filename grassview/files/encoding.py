"""Which encoding a text file is in."""

import codecs
import re

from grassview.base.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
]
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19]")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")


def decodes(data: bytes, encoding: str) -> bool:
    """Whether `data`, which may stop within a character, is valid in `encoding`."""
    try:
        codecs.getincrementaldecoder(encoding)().decode(data)
    except UnicodeError:
        return False
    return True


def is_utf8(data: bytes) -> bool:
    """Whether `data` is UTF-8, but for a stray byte. Legacy text seldom forms valid sequences by chance."""
    if data.isascii() or decodes(data, "utf-8"):
        return True
    text = data.decode(errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - broken >= 2 * broken


def named_encoding(name: str) -> str:
    """Python's own name for a text encoding that the user named."""
    try:
        "a".encode(name)
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {name!r}: try utf-8, utf-16 or cp1252") from None


def legacy_encoding(data: bytes) -> str:
    """The likeliest code page of text that is not Unicode."""
    words = _FOREIGN_WORD.findall(data[:200_000]) or _FOREIGN_WORD.findall(data)[:5000]
    letters = b"".join(words)
    # Latin script has an accent here and there, which is too little for statistics to go on.
    if len(re.findall(rb"[\x80-\xff]{3}", letters)) * 12 <= len(letters) or all(len(w) < 3 for w in words):
        if re.search(rb"[a-z][\xb9\xb3\x9f\xbf][a-z]", letters) and decodes(data, "cp1250"):
            return "cp1250"
    else:
        from charset_normalizer import from_bytes

        best = from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES).best()
        if best is not None and decodes(data, best.encoding):
            return best.encoding
    return "cp1252" if decodes(data, "cp1252") else "latin-1"


def _evident_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zeros in every second byte of UTF-16."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even = head[0:4000:2]
    odd = head[1:4000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) * 2 > len(zeros) and others.count(0) * 10 < len(others):
            return encoding
    return None


def is_binary(head: bytes) -> bool:
    start = head[:4000].rstrip(b"\0")
    return _evident_encoding(head) is None and len(_CONTROLS.findall(start)) > len(start) // 100


def detect_encoding(head: bytes) -> str:
    """The encoding of a file that starts with `head`. Binary content is refused."""
    if is_binary(head):
        raise InputError("it is neither text nor in a format that grassview reads")
    return _evident_encoding(head) or ("utf-8" if is_utf8(head) else legacy_encoding(head))


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a whole file, without its byte-order mark."""
    return data.decode(encoding or detect_encoding(data), errors="replace").lstrip("\ufeff").rstrip("\x1a\0")
