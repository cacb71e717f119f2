"""gzip, UTF-16, pipes, and output that goes away."""
import gzip
import os
import random
import signal

import pytest

import reference
from harness import (CHUNK, PATIENCE, bytewise, complaint, feed, output, output_in_pieces,
                     read_until, records, run, started, write)

TEXT = "één 😀 needle\r\nand a needle €".encode()
COPY = ["redact", "-e", "absent"]  # prints the decoded text


def utf16(text, order):
    return ("\ufeff" + text.decode()).encode(f"utf-16-{order}")


ENCODINGS = {
    "gzip": gzip.compress,
    "gzip members": lambda text: b"".join(map(gzip.compress, [text[:9], b"", text[9:]])),
    "padded gzip": lambda text: gzip.compress(text) + bytes(20),
    "utf-16-le": lambda text: utf16(text, "le"),
    "utf-16-be": lambda text: utf16(text, "be"),
    "utf-32-le": lambda text: ("\ufeff" + text.decode()).encode("utf-32-le"),
    "utf-32-be": lambda text: ("\ufeff" + text.decode()).encode("utf-32-be"),
    "utf-16 in gzip": lambda text: gzip.compress(utf16(text, "le")),
}


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_offsets_are_those_of_the_decoded_text(encoding):
    encoded = ENCODINGS[encoding](TEXT)
    expected = records("scan", "-e", "needle", text=TEXT)
    assert len(expected) == 2 and records("scan", "-e", "needle", text=encoded) == expected
    assert output_in_pieces(COPY, bytewise(encoded)) == TEXT
    assert output(*COPY, "--raw", text=encoded) == encoded


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_input_of_many_chunks_is_decoded_whole(encoding):
    alphabet = [character.encode() for character in "aé€😀\n"]
    text = reference.random_text(random.Random(0), alphabet, 3000) * 80 + b"a" * (2 * CHUNK)
    is_same = output(*COPY, write("in", ENCODINGS[encoding](text))) == text
    assert is_same


@pytest.mark.parametrize("text", [b"", b"\x1f", b"\x1f\x8b", b"\x1f\x8bx", b"\xff", b"\xffa",
                                  b"\xfe\xfe\xff", b"\xef\xbb\xbfa"])
def test_other_beginnings_are_left_alone(text):
    assert output(*COPY, text=text) == text
    assert output_in_pieces(COPY, bytewise(text)) == text


@pytest.mark.parametrize("units", [b"", b"a", b"\x00\xd8a\x00", b"\x00\xdca\x00", b"a\x00\x00\xd8",
                                   b"\x00\xd8a", b"\x00\xd8\x00\xd8\x00\xdc", b"\xff\xfe"])
def test_broken_utf16_becomes_replacement_characters(units):
    assert output(*COPY, text=b"\xff\xfe" + units) == units.decode("utf-16-le", "replace").encode()


@pytest.mark.parametrize("units", [b"\0\xd8\0\0", b"\0\0\x11\0", b"\xff\xff\xff\xff", b"a\0"])
def test_broken_utf32_becomes_a_replacement_character(units):
    assert output(*COPY, text=b"\xff\xfe\0\0" + units) == "\ufffd".encode()


def test_patterns_and_text_cannot_share_a_pipe_under_another_name():
    assert "cannot hold both" in complaint("redact", "-f", "/dev/stdin", text=b"cat\n")
    assert "cannot hold both" in complaint("redact", "-f", "-", "/dev/stdin", text=b"cat\n")


@pytest.mark.parametrize("damage, cause", [
    (lambda data: data[:-3], "it ends too early"),
    (lambda data: data[:-8] + bytes(8), "incorrect data check"),
    (lambda data: data + b"junk", "incorrect header check"),
    (lambda data: data + b"\x1f", "it ends too early"),
])
def test_damaged_gzip_is_reported_after_its_matches(damage, cause):
    write("bad.gz", damage(gzip.compress(TEXT)))
    result = run("scan", "-ce", "needle", "bad.gz", write("good", TEXT), status=2)
    assert result.stdout == b"4\n"
    assert result.stderr.decode().startswith(f"trawl: bad.gz: damaged gzip data ({cause}); --raw")


def test_randomly_damaged_gzip_is_never_taken_for_whole():
    rng = random.Random(0)
    data = gzip.compress(utf16(TEXT * 20, "be"), mtime=0)
    for number in range(200):
        at = rng.randrange(10, len(data))
        flipped = data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1:]
        write(f"in/{number}", flipped if number % 2 else data[:at])
    assert run("scan", "-ce", "needle", "in", status=2).stderr.count(b"damaged gzip") == 200


@pytest.mark.parametrize("flags, expected", [
    (["scan"], b":3:cat\n"),
    (["scan", "--mode", "longest", "-w"], b":3:cat\n"),
    (["scan", "--json"], b'"cat"}\n'),
    (["scan", "--lines"], b"a cat\n"),
    (["scan", "--lines", "--color", "always"], b"cat\x1b[0m\n"),
    (["redact"], b"a ***\n"),
    (["replace", "-r", "dog"], b"a dog\n"),
])
def test_a_followed_pipe_is_answered_line_by_line(flags, expected):
    with started(*flags, "-e", "cat", "-e", "a-much-longer-pattern") as process:
        for _ in range(2):
            feed(process, b"a cat\n")
            assert read_until(process.stdout.fileno(), expected).endswith(expected)


def test_a_named_pipe_is_read():
    os.mkfifo("pipe")
    with started("scan", "-e", "b", "pipe") as process:
        write("pipe", b"ab")
        assert process.communicate(timeout=PATIENCE) == (b"pipe:1:2:b\n", b"")


def test_standard_input_that_does_not_block_is_waited_for():
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with started("scan", "--lines", "-e", "a", stdin=reading) as process:
        for _ in range(2):
            os.write(writing, b"a\n")
            assert read_until(process.stdout.fileno(), b"\n") == b"a\n"
        os.close(writing)
        assert process.wait(PATIENCE) == 0
    os.close(reading)


@pytest.mark.parametrize("ignores_signal, status", [(False, -signal.SIGPIPE), (True, 0)])
@pytest.mark.parametrize("flags", [["scan"], ["scan", "--lines"], ["scan", "-m1", "--counts"],
                                   ["redact"]])
def test_a_closed_pipe_ends_the_run_quietly(flags, ignores_signal, status):
    reading, writing = os.pipe()
    os.close(reading)
    result = run(*flags, "--hex", "-e", "00", "/dev/zero", "/dev/zero", stdout=writing,
                 restore_signals=not ignores_signal, status=status)
    os.close(writing)
    assert result.stderr == b""


@pytest.mark.parametrize("flags", [["scan"], ["scan", "--count"], ["redact"], ["compile"]])
def test_a_full_disk_is_an_error(flags):
    with open("/dev/full", "wb") as full:
        assert complaint(*flags, "-e", "a", text=b"a", stdout=full) == (
            "trawl: cannot write the output: No space left on device\n")


def test_the_output_is_not_read_as_input():
    with open(write("log", b"a\n"), "ab") as log:
        assert "log: this input is also the output" in complaint("scan", "-ea", "log", stdout=log)


def test_patterns_from_standard_input():
    assert output("scan", "-f", "-", write("in", b"ab"), text=b"b\n") == b"in:1:2:b\n"
    assert "both the patterns" in complaint("scan", "-f", "-", text=b"b\n")
