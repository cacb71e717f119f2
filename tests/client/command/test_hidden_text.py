"""Packed data that no signature at its start gives away is never called clean in silence."""
import zlib

import pytest

from harness import MIB, output, run, write
from packing import by_bsdtar, compressed, seven_zipped, zipped

LOG = b"".join(b"%d login by wren\n" % number for number in range(40))
SCAN = ["scan", "-e", "login by wren"]
PROGRAM = b"MZ\x90\0" + b"-" * 700


def warnings(*arguments, **options):
    return run(*SCAN, *arguments, status=1, **options).stderr.decode().splitlines()


@pytest.mark.parametrize("name, data, word", [
    *[("object", zlib.compress(LOG, level), "zlib") for level in (1, 2, 6, 9)],
    ("page.html.br", b"\x1b\xf7\x02\0\x8c\xd4", "Brotli"),
    ("site.zip", zipped({"page.BR": b"\x1b\xf7\x02\0\x8c\xd4"}), "Brotli"),
    ("late", b"\r\n%PDF-1.4\n", "PDF"),
    ("letter", b"{\\rtf1\\ansi Zo\\'eb}", "RTF"),
    ("mail", b"-----BEGIN PGP MESSAGE-----\n", "PGP"),
    ("pack", b"PACK\0\0\0\2\0\0\0\1", "Git pack"),
    ("setup", PROGRAM + zipped({"a": LOG}), "a zip archive inside"),
    ("setup", PROGRAM + seven_zipped({"a": LOG}), "a 7z archive inside"),
    ("setup", b"#!/bin/sh\nexit\n" + compressed("gzip", LOG), "gzip data inside"),
    ("disk", bytes(40000) + compressed("xz", LOG), "xz data inside"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_it_gets_one_warning(name, data, word):
    [warning] = warnings(write(name, data))
    assert word in warning and "--raw" in warning
    assert warnings("--raw", name) == []


@pytest.mark.parametrize("name, data", [
    ("formula", b"x^2 + y^2\n"), ("README.br", "olá\n".encode() * 99),
    ("unzip", PROGRAM + b"PK\3\4\0PK\5\6\0007z\xbc\xaf\x27\x1c\0\0\x1f\x8b\x08\0" + bytes(20)),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_lookalike_gets_none(name, data):
    assert warnings(write(name, data)) == []


def test_git_objects_share_one_warning():
    for number in range(30):
        write(f"objects/{number}", zlib.compress(LOG))
    [warning] = warnings("objects")
    assert "other such files" in warning


def test_an_inner_archive_is_seen_wherever_it_begins():
    starts = [edge - back for edge in (256, 1 << 14, 1 << 16, 1 << 18) for back in range(12)]
    for start in starts:
        write(f"programs/{start}", bytes(start) + zipped({"a": LOG}))
    assert len(warnings("programs")) == len(starts)
    large = bytes(7 * MIB) + zipped({"a": LOG}) + (b"-" * 63 + b"\n") * (MIB // 2)
    assert len(warnings("-j2", write("large", large))) == len(warnings(text=large)) == 1


def test_seven_bit_japanese_gets_a_hint():
    write("mail", "件名: 秘密\n".encode("iso-2022-jp"))
    assert b"--input-encoding ISO-2022-JP" in run("scan", "-e", "秘密", "mail", status=1).stderr
    assert output("scan", "-c", "-e", "秘密", "--input-encoding", "ISO-2022-JP", "mail") == b"1\n"
    assert warnings("mail") == []


@pytest.mark.parametrize("pack", [zipped, lambda members: by_bsdtar(
    members, "--format", "zip", "--options", "zip64")], ids=["zip", "zip64"])
def test_a_zip_must_be_the_whole_file(pack):
    one, other = pack({"a": b"one"}), pack({"b": b"other"})
    for data, cause in [(one + other, b"several are joined"), (one + LOG, b"other data follows")]:
        assert cause in run(*SCAN, write("joined", data), status=2).stderr
        assert cause in run(*SCAN, text=data, status=2).stderr
    assert warnings(write("padded", one + b"\r\n" + bytes(500))) == []
    assert warnings(text=one + b"\n") == []
