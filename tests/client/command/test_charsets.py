"""Inputs that are not UTF-8: converted when the flag names their encoding, and else hinted at."""
import pytest

from harness import CHUNK, bytewise, complaint, output, output_in_pieces, records, run, write
from packing import compressed

TEXTS = {"windows-1252": "Café crème à 3 €, señor\n", "koi8-r": "Привет из Твери, друг\n",
         "shift_jis": "東京の表通りで会いましょう\n", "gb18030": "我们在北京的大街上见面\n",
         "utf-16le": "Café crème à 3 €, señor\n", "utf-16be": "Привет из Твери, друг\n",
         "utf-32le": "Café crème à 3 €, señor\n"}


def warning(*arguments, **options):
    message = run("scan", *arguments, status=None, **options).stderr.decode()
    assert message.startswith("trawl: warning: ") and message.count("\n") == 1
    return message


@pytest.mark.parametrize("encoding", TEXTS)
def test_a_named_encoding_is_converted(encoding):
    text = TEXTS[encoding]
    encoded = text.encode(encoding)
    flags = ["-e", text[2:6], "--input-encoding", encoding]
    expected = records("scan", "-e", text[2:6], text=text.encode())
    assert len(expected) == 1
    assert records("scan", *flags, text=compressed("zstd", encoded)) == expected
    assert output_in_pieces(["replace", "-r", text[2:6], *flags],
                            bytewise(encoded)) == text.encode()
    assert output("scan", "-c", *flags, write("long", encoded * 20000)) == b"20000\n"


@pytest.mark.parametrize("encoding", TEXTS)
def test_without_the_flag_there_is_a_hint(encoding):
    text = TEXTS[encoding]
    write("text", text.encode(encoding) * 3)
    named = encoding.upper() if encoding.startswith("utf") else "windows-1252"
    assert f"--input-encoding {named}" in warning("-e", text[2:6], "text")
    assert output("scan", "-e", text[2:6], "--raw", "text") == b""


@pytest.mark.parametrize("flags", [["-j1"], ["-c", "-j3"], ["--lines", "-j2"]])
def test_a_code_page_is_noticed_far_into_a_file(flags):
    write("text", b"plain ASCII\n" * (4 * CHUNK) + "Café crème\n".encode("cp1252"))
    assert "not UTF-8" in warning("-e", "crème", *flags, "text")


def test_no_hint_where_the_list_could_match():
    assert output("scan", "-c", "-e", "Caf", text="Café crème".encode("cp1252")) == b"1\n"
    wide = "run cmd.exe now".encode("utf-16le")
    assert output("scan", "-c", "-e", "cmd.exe", "--also", "utf16le", text=wide) == b"1\n"
    assert output("scan", "-c", "-e", "é", text=bytes(range(256)) * 8) == b"0\n"


def test_a_wrong_encoding_is_doubted():
    flags = ["-e", "é", "--input-encoding"]
    assert "looks like UTF-8" in warning(*flags, "latin1", text="Café".encode())
    assert "not valid ascii in 1 place" in warning(*flags, "ascii", text=b"Caf\xe9")
    assert "'elvish' is not known" in complaint("scan", *flags, "elvish")


@pytest.mark.parametrize("marked", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_mark_outranks_the_flag_and_is_no_part_of_the_first_line(marked):
    text = "Café\r\nCafé\r\n".encode(marked)
    assert output("scan", "-cx", "-e", "Café", "--input-encoding", "latin1", text=text) == b"2\n"


@pytest.mark.parametrize("rest", [b"\x01\xdc\x02\xdc\x03\xd8\x04\xd8 wren \x05\xdd\x06\xdd",
                                  b"a plain line by wren, after two odd bytes\n"])
def test_data_that_only_begins_like_utf16_is_searched_as_it_is(rest):
    result = run("scan", "-c", "-e", "wren", text=b"\xff\xfe" + rest)
    assert result.stdout == b"1\n" and b"--input-encoding UTF-16LE" in result.stderr
