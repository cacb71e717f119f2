"""--lines, with GNU grep as the reference."""
import gzip
import random
import re
from pathlib import Path

import pytest

import reference
from harness import (CHUNK, MIB, complaint, feed, output, output_in_pieces, peak_memory, read_until,
                     started, write)

LETTERS = [b"a", b"b", b"c", b"\xff", b"\0"]
FLAG_SETS = [[], ["-n"], ["-H", "-n"], ["-m", "3"], ["-c"], ["-c", "-m", "2"]]


def random_case(seed, length, line_length):
    rng = random.Random(seed)
    patterns = reference.random_patterns(rng, LETTERS[:3], 8, 3, 7)
    write("list", b"\n".join(patterns))
    weights = [line_length] * len(LETTERS) + [1, 5]
    return rng, b"".join(rng.choices([*LETTERS, b"\r", b"\n"], weights, k=length))


@pytest.mark.parametrize("flags", FLAG_SETS, ids=" ".join)
@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_grep_however_the_input_arrives(seed, flags):
    rng, text = random_case(seed, 3000, 30)
    expected = reference.grep("-f", "list", *flags, text=text)
    mode = ["all", "longest", "first"][seed % 3]
    arguments = ["scan", "--lines", "-f", "list", "--mode", mode, *flags]
    assert expected and output(*arguments, text=text) == expected
    if "-m" not in flags:
        assert output_in_pieces(arguments, reference.random_pieces(rng, text, 40)) == expected


@pytest.mark.parametrize("line_length", [3, 80, 100_000])
def test_agrees_with_grep_across_many_chunks(line_length):
    write("in", random_case(line_length, 3 * CHUNK, line_length)[1])
    for flags in ([], ["-n"], ["-m", "4"]):
        expected = reference.grep("-f", "list", *flags, "in")
        arguments = ["scan", "--lines", "-f", "list", *flags, "in"]
        assert expected and output(*arguments) == expected


@pytest.mark.parametrize("text", [b"", b"\n", b"a", b"a\n", b"\n\na", b"b\na\r\n\na\r", b"a\nb"])
def test_line_ends(text):
    assert output("scan", "--lines", "-e", "a", text=text) == reference.grep("a", text=text)


@pytest.mark.parametrize("flag", ["-w", "-x", "-i"])
def test_case_and_boundaries_agree_with_grep(flag):
    text = b"cat\ncats\nthe CAT\na cat_\ncatcat cat\n"
    assert output("scan", "--lines", flag, "-e", "cat", text=text) == (
        reference.grep(flag, "cat", text=text))


def test_paths_are_shown_as_grep_shows_them():
    files = [write("one", b"a\nb"), "-", write(b"t\xffwo", b"b\na")]
    assert output("scan", "--lines", "-e", "a", *files, text=b"aa") == (
        reference.grep("a", *files, text=b"aa"))
    assert output("scan", "--lines", "--no-filename", "-e", "a", *files) == b"a\na\n"


def test_a_match_that_spans_lines_counts_for_the_last():
    flags = reference.hex_flags([b"a\nb", b"c\n"])
    assert output("scan", "--lines", "-n", *flags, text=b"a\nb\nc\nd\n") == b"2:b\n3:c\n"
    assert output("scan", "--lines", "-e61", *flags, text=b"a\nb\n") == b"a\nb\n"


def test_overlapping_matches_are_not_paid_for():
    """Mode all has 10^10 matches to deliver here."""
    write("list", b"\n".join(b"a" * length for length in range(1, 5001)))
    assert output("scan", "--lines", "-c", "-f", "list", text=b"a" * (2 * MIB)) == b"1\n"


@pytest.mark.parametrize("seed", range(3))
def test_colour_marks_what_grep_marks(seed):
    rng = random.Random(seed)
    write("list", b"\n".join(reference.random_patterns(rng, LETTERS[:3], 8, 3, 7)))
    write("in", b"".join(rng.choices([b"a", b"b", b"c", b"\n"], [9, 9, 9, 1], k=2 * CHUNK)))
    for flags in ([], ["-m", "2"]):
        ours = output("scan", "--lines", "--color=always", "-f", "list", *flags, "in")
        theirs = reference.grep("--color=always", "-f", "list", *flags, "in")
        assert re.sub(rb"\x1b\[[0-9;]+m", b"|", ours) == (
            re.sub(rb"\x1b\[[0-9;]*m\x1b\[K", b"|", theirs))


def long_lines():
    filler = random.Random(0).randbytes(MIB + MIB // 4).hex().encode()
    return b"\n".join([b"short x", filler, filler[1:] + b"x", filler[2:], b"x" + filler,
                       filler[3:] + b"x" + filler])


@pytest.mark.parametrize("source", ["file", "pipe", "gzip", "file read in part"])
def test_lines_too_long_for_memory(source, monkeypatch):
    Path("spill").mkdir()
    monkeypatch.setenv("TMPDIR", "spill" if source in ("pipe", "gzip") else "absent")
    text = long_lines()
    flags = ["scan", "--lines", "-n", "-e", "x"]
    if source == "pipe":
        printed = output(*flags, text=text)
    elif source == "file read in part":
        with open(write("in", b"x read\n" + text), "rb", buffering=0) as file:
            file.seek(7)
            printed = output(*flags, stdin=file)
    else:
        printed = output(*flags, write("in", gzip.compress(text, 0) if source == "gzip" else text))
    is_same = printed == reference.grep("-n", "x", text=text)
    assert is_same and not any(Path("spill").iterdir())


def test_a_line_that_cannot_be_kept_is_an_error(monkeypatch):
    monkeypatch.setenv("TMPDIR", "absent")
    assert "absent (set TMPDIR" in complaint("scan", "--lines", "-ex", text=bytes(2 * MIB) + b"x")
    assert output("scan", "--lines", "-cex", text=bytes(2 * MIB) + b"x") == b"1\n"


@pytest.mark.parametrize("flags", [["scan", "--lines"], ["scan"], ["scan", "--json"], ["redact"]])
def test_a_huge_line_takes_no_more_memory(flags, monkeypatch):
    monkeypatch.setenv("TMPDIR", ".")
    with open("/dev/null", "wb") as null, started(*flags, "-e", "xy", stdout=null) as process:
        feed(process, b"a" * (4 * MIB))
        before = peak_memory(process)
        feed(process, b"a" * (24 * MIB) + b"xy" + b"a" * (24 * MIB))
        assert peak_memory(process) - before < 8 * MIB


def test_max_matches_ends_with_the_line_though_the_pipe_stays_open():
    with started("scan", "--lines", "-m1", "-e", "a") as process:
        feed(process, b"an open")
        feed(process, b" line\nand more")
        assert read_until(process.stdout.fileno(), b"\n") == b"an open line\n"
        assert process.wait(60) == 0


@pytest.mark.parametrize("rows, flags, expected", [
    ("he,,,\nother,,,", [], b"he\nother\n"),
    ("he,,word,\nother,,,", [], b"he\nother\n"),
    ("he,,,\nother,ascii,,", [], b"he\nother\nOTHER\n"),
    ("he,,,\nother,,,long", ["--tag", "long"], b"other\n"),
    ('he,,,\n"other\nO",,,', [], b"he\nother\nOTHER\n"),
])
def test_a_pattern_that_holds_another_still_counts(rows, flags, expected):
    write("list.csv", f"pattern,case,boundary,tags\n{rows}\n".encode())
    assert output("scan", "--lines", "-f", "list.csv", "--literal", *flags,
                  text=b"he\nother\nOTHER\n") == expected
