import random

import pytest

from noma_core.errors import InputError
from noma_core.text import decode_text

TEXT = "time,Höhe [m],lat [°]\n0,1.5,47.1\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_unicode_with_and_without_a_mark(encoding, mark):
    assert decode_text((mark + TEXT).encode(encoding)) == (TEXT, encoding)


def test_western_code_page():
    assert decode_text(TEXT.encode("cp1252")) == (TEXT, "cp1252")


def test_cyrillic_code_page():
    text = "Время полёта;Широта;Долгота;Высота над точкой взлёта\n0;1;2;3\n"
    assert decode_text(text.encode("cp1251")) == (text, "cp1251")


def test_one_damaged_byte_leaves_utf8_as_it_is():
    assert decode_text("é ü ö °".encode() + b"\xff") == ("é ü ö °\ufffd", "utf-8")


@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n"])
def test_line_ends(end):
    assert decode_text(TEXT.replace("\n", end).encode())[0] == TEXT


def test_padding_after_the_text_is_removed():
    assert decode_text(TEXT.encode() + bytes(5000))[0] == TEXT


def test_zeros_that_pad_a_cell_are_dropped_and_others_join_no_numbers():
    data = b"time,height\n1~~,~~300\n2,3~~~4,5\n".replace(b"~", b"\0")
    assert decode_text(data)[0] == "time,height\n1,300\n2,3\ufffd4,5\n"


def test_no_bytes_are_no_text():
    assert decode_text(b"") == ("", "utf-8")


@pytest.mark.parametrize(
    ("data", "cause"),
    [(random.Random(1).randbytes(4000), "binary"), (b"PK\x03\x04abc", "Excel"), (b"\x1f\x8b\x08", "gzip")],
    ids=["noise", "zip", "gzip"],
)
def test_binary_data_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        decode_text(data)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("Shift_JIS", "富士"), ("EUC-JP", "富士"), ("ISO-2022-JP", "富士"), ("KOI8-R", "Ока")],
)
def test_a_declared_encoding_is_believed(encoding, name):
    text = f'<?xml version="1.0" encoding="{encoding}"?><name>{name}</name>'
    assert decode_text(text.encode(encoding))[0] == text
    assert decode_text(text.encode())[0] == text


@pytest.mark.parametrize("declared", ["UTF-8", "UTF-16", "hex", "nonsense"])
def test_a_declaration_that_cannot_be_true_is_passed_over(declared):
    text = f'<?xml version="1.0" encoding="{declared}"?><name>Höhe</name>'
    assert decode_text(text.encode("cp1252")) == (text, "cp1252")
