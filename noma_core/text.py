"""Turn the bytes of a user's file into text, however it was saved."""

import codecs
import re
from contextlib import suppress

from charset_normalizer import from_bytes

from noma_core.errors import InputError

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Which bytes of a group of four are zero when the text is mostly ASCII.
_ZEROS: dict[tuple[bool, ...], str] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_SIGNATURES = {
    b"PK\x03\x04": "a ZIP archive or an Excel workbook",
    b"\xd0\xcf\x11\xe0": "an Excel workbook or another Office document",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF-": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"ULog\x01": "a binary PX4 log",
    b"\xa3\x95\x80": "a binary ArduPilot log",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b]")
_PADDING = re.compile(r"(?<![^,;|\s])\x00++|(?<!\x00)\x00++(?=[,;|\s])")
_FOREIGN_RUN = re.compile(rb"[\x80-\xff]{4}")
_DECLARATION = re.compile(rb"""\s*+<\?xml[^>]{0,200}?encoding\s*+=\s*+["']([\w.-]{1,40})["']""")
# Programs that declare these write the Windows code page that extends them.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gb18030", "euc_kr": "cp949", "iso8859-1": "cp1252"}
_SAMPLE = 65536
_MAX_CONTROL_SHARE = 0.02


def decode_text(data: bytes) -> tuple[str, str]:
    """Return the text, with ``\\n`` line ends and no byte-order mark, and the name of its encoding.

    UTF-8, UTF-16 and UTF-32 are recognised with or without a mark. Anything else is in the encoding that
    an XML declaration names, or else in a legacy code page, which is a guess for the letters outside ASCII
    only. Binary data raises `InputError`.
    """
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"The file is {kind}, not text; save or export it as a text file first.")
    text, encoding = _decode(data)
    # Loggers that lose power leave the rest of a block filled with zeros; DOS ends a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        # Zeros that pad a cell are dropped. Any others stand for lost text, and must not join two numbers.
        text = re.sub("\x00+", "\ufffd", _PADDING.sub("", text))
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > _MAX_CONTROL_SHARE * len(sample):
        raise InputError("The file holds binary data, not text; save or export it as a text file first.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), encoding


def _decode(data: bytes) -> tuple[str, str]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _wide_encoding(data)
    if encoding:
        return data.decode(encoding, "replace"), encoding
    # Valid UTF-8 outranks a declaration, which editors leave as it was. ISO 2022 hides in ASCII by escapes.
    with suppress(UnicodeDecodeError):
        text = data.decode("utf-8")
        declared = _as_declared(data) if "\x1b" in text else None
        return declared or (text, "utf-8")
    if declared := _as_declared(data):
        return declared
    # A few damaged bytes among valid multi-byte characters do not make the file a code page.
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * damaged:
        return text, "utf-8"
    encoding = _code_page(data)
    return data.decode(encoding, "replace"), encoding


def _as_declared(data: bytes) -> tuple[str, str] | None:
    if declaration := _DECLARATION.match(data):
        with suppress(LookupError, UnicodeError):
            name = codecs.lookup(declaration[1].decode()).name
            name = _SUPERSETS.get(name, name)
            # A declaration that reads as ASCII is not in UTF-16, whatever it says.
            if not name.startswith("utf") and "escape" not in name and b"<?xml".decode(name) == "<?xml":
                return data.decode(name, "replace"), name
    return None


def _wide_encoding(data: bytes) -> str | None:
    every_fourth = [data[start:1024:4] for start in range(4)]
    return _ZEROS.get(tuple(2 * sample.count(0) > len(sample) for sample in every_fourth))


def _code_page(data: bytes) -> str:
    # Lone accents and degree signs are too little for statistics, and are nearly always Western.
    run = _FOREIGN_RUN.search(data)
    if run is None:
        return "cp1252"
    start = max(data.rfind(b"\n", 0, run.start()) + 1, run.start() - _SAMPLE // 2)
    lines = data[start : start + _SAMPLE].splitlines()
    sample = b"\n".join([line for line in lines if not line.isascii()][:50])
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
