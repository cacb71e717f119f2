"""Compressed files and archives: read whole, or named as unreadable."""
import os
import random
import resource
import struct
import zipfile

import pytest

from harness import MIB, bytewise, complaint, output, output_in_pieces, run, write
from packing import COMPRESSORS, by_bsdtar, compressed, seven_zipped, tarred, zipped

LOG = b"".join(b"%d login by wren\n" % number for number in range(40))
COUNT = ["scan", "-c", "-e", "wren"]
NAMES = ["scan", "-l", "-e", "wren"]
ARCHIVERS = {"zip": zipped, "7z": seven_zipped}


@pytest.mark.parametrize("tool", COMPRESSORS)
def test_a_compression_is_known_by_its_content(tool):
    packed = compressed(tool, LOG)
    assert output(*COUNT, write("log.txt", packed)) == b"40\n"
    assert output(*COUNT, text=packed + compressed(tool, b"") + packed) == b"80\n"
    assert output_in_pieces(COUNT, bytewise(packed)) == b"40\n"
    assert output("redact", "-e", "wren", text=packed) == LOG.replace(b"wren", b"****")
    assert output("redact", "-e", "absent", "--raw", text=packed) == packed


def test_compressions_nest_up_to_a_limit():
    packed = LOG
    for level in range(32):
        packed = compressed(COMPRESSORS[level % 5], packed, "-1")
    assert output(*COUNT, text=packed) == b"40\n"
    result = run(*COUNT, text=compressed("gzip", packed), status=2)
    assert b"nested deeper than the limit of 32" in result.stderr


@pytest.mark.parametrize("pack", [*COMPRESSORS, *ARCHIVERS])
def test_no_cut_or_damaged_file_passes_as_clean(pack):
    text = random.Random(1).randbytes(300).hex().encode() + b" wren"
    packed = ARCHIVERS[pack]({"a": text}) if pack in ARCHIVERS else compressed(pack, text)
    for size in range(10, len(packed), 3):
        write(f"cut/{size}", packed[:size])
    complaints = run(*NAMES[:-1], "absent", "cut", status=2).stderr.decode().splitlines()
    assert {line.split(":")[1].split("!")[0] for line in complaints} == {
        f" cut/{name}" for name in os.listdir("cut")}
    middle = len(packed) // 3
    write("damaged", packed[:middle] + bytes([packed[middle] ^ 0x55]) + packed[middle + 1:])
    assert run("scan", "-e", "absent", "damaged", status=2).stderr.startswith(b"trawl: damaged")


@pytest.mark.parametrize("kind", ARCHIVERS)
def test_members_are_named_and_nest(kind):
    inner = ARCHIVERS[kind]({"notes/é.txt": "wren".encode("utf-16"), "none": b"-"})
    members = {"log.xz": compressed("xz", LOG), "empty": b"", "inner": inner, "last": b"wren"}
    packed = ARCHIVERS[kind](members)
    found = ["!log.xz", "!inner!notes/é.txt", "!last"]
    assert output(*NAMES, write("a", packed)).decode().split() == ["a" + name for name in found]
    piped = output(*NAMES, text=compressed("zstd", packed)).decode().splitlines()
    assert [name[name.index("!"):] for name in piped] == found
    assert "cannot be rewritten" in complaint("redact", "-e", "wren", "a")


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_other_zip_methods(method):
    assert output(*COUNT, write("a.zip", zipped({"log": LOG}, method))) == b"40\n"


def test_no_match_spans_two_members():
    assert output(*COUNT, text=zipped({"a": b"wr", "b": b"en"}, zipfile.ZIP_STORED)) == b"0\n"


def test_a_workbook_keeps_its_text_in_xml():
    write("book.xlsx", zipped({"[Content_Types].xml": b"<Types/>",
                               "xl/sharedStrings.xml": b"<si><t>Wren &amp; Co</t></si>" * 20}))
    assert output("scan", "-l", "--decode", "html", "-e", "Wren & Co", "book.xlsx") == (
        b"book.xlsx!xl/sharedStrings.xml\n")


def test_an_encrypted_member_is_named():
    write("a.zip", by_bsdtar({"one": LOG, "two": LOG}, "--format", "zip", "--passphrase", "p",
                             "--options", "zip:encryption=zipcrypt"))
    lines = run(*NAMES, "a.zip", status=2).stderr.decode().splitlines()
    assert [line.split(";")[0] for line in lines] == [
        f"trawl: a.zip!{name}: the member is encrypted" for name in ("one", "two")]


def test_the_members_after_an_unsupported_method_are_read():
    packed = bytearray(zipped({"odd": LOG, "good": LOG}))
    for header, method_at in ((b"PK\3\4", 8), (b"PK\1\2", 10)):
        struct.pack_into("<H", packed, packed.index(header) + method_at, 6)
    result = run(*NAMES, write("a.zip", packed), status=2)
    assert result.stdout == b"a.zip!good\n"
    assert b"a.zip!odd: " in result.stderr and b"Unsupported" in result.stderr


def test_a_name_is_only_text():
    write("in/a.zip", zipped({"../out": b"wren", "two\nlines\x1b[2J": compressed("xz", LOG)[:30]}))
    result = run(*NAMES, "a.zip", cwd="in", status=2)
    assert result.stdout == b"a.zip!../out\n"
    assert result.stderr.startswith(rb"trawl: a.zip!two\nlines\x1b[2J: damaged xz")
    assert (os.listdir("."), os.listdir("in")) == (["in"], ["a.zip"])


def test_tar_is_read_as_bytes_or_by_member():
    write("plain.tar.gz", compressed("gzip", tarred({"a": b"wren"})))
    assert output("scan", "-e", "wren", "plain.tar.gz") == b"plain.tar.gz:1:513:wren\n"
    assert output(*NAMES, "plain.tar.gz") == b"plain.tar.gz\n"
    write("logs.tar", tarred({"a": b"-" * 700, "b.gz": compressed("gzip", LOG * 9)}))
    assert b"use --tar" in run("scan", "-e", "absent", "logs.tar", status=1).stderr
    assert output(*NAMES, "--tar", "logs.tar") == b"logs.tar!b.gz\n"
    write("cut.tar", tarred({"a": b"-" * 3000})[:2000])
    assert "cut.tar!a: " in run(*NAMES, "--tar", "cut.tar", status=2).stderr.decode()


@pytest.mark.parametrize("head, name", [(b"%PDF-1.7\n", "PDF"), (b"Rar!\x1a\x07\1\0", "RAR"),
                                        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Office")])
def test_hidden_text_gets_a_warning(head, name):
    write("file", head + b"\0\1 wren")
    result = run(*COUNT, "file")
    assert result.stdout == b"1\n" and result.stderr.count(b"\n") == 1
    assert name in result.stderr.decode() and b"hidden" in result.stderr
    assert output(*COUNT, "--raw", "file") == b"1\n"


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (64 * MIB, 64 * MIB))


@pytest.mark.skipif(bool(os.environ.get("TRAWL_SANITIZE")), reason="sanitizers need more memory")
@pytest.mark.parametrize("wrap", [lambda frames: compressed("gzip", b"".join(frames)),
                                  lambda frames: zipped(dict(zip(map(str, range(999)), frames)))])
def test_a_bomb_is_refused_within_a_memory_cap(wrap):
    write("bomb", wrap([compressed("zstd", bytes(64 * MIB), "-1")] * 999))
    result = run(*NAMES, "bomb", write("next", LOG), preexec_fn=cap_memory, status=2)
    assert result.stdout == b"next\n" and result.stderr.count(b"\n") == 1
    assert b"limit of 4 GiB plus 2000 times" in result.stderr
    assert b"--max-expansion" in result.stderr


def test_a_window_has_a_limit():
    assert output(*COUNT, text=compressed("zstd", LOG, "--long=27")) == b"40\n"
    result = run(*COUNT, text=compressed("zstd", LOG, "--long=30"), status=2)
    assert b"window above the limit of 256 MiB" in result.stderr


def test_a_plain_scan_loads_no_decoder():
    def libraries(text):
        return run(*COUNT, text=text, env={**os.environ, "LD_DEBUG": "files"}).stderr

    assert b"libzstd" in libraries(compressed("zstd", LOG))
    for library in (b"libarchive", b"libzstd", b"liblzma", b"libbz2", b"liblz4"):
        assert library not in libraries(LOG)
