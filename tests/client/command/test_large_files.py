"""The shortcuts for large inputs change nothing in the output."""
import gzip
import os
import random
from pathlib import Path

import pytest

import reference
from harness import MIB, PATIENCE, output, run, started, write

MARK = b"\xef\xbb\xbf"
COMMANDS = ["scan", "scan --json --mode longest", "scan --csv", "scan --lines -n",
            "scan --lines -c -x", "scan --lines --color always", "scan -c -w", "scan --counts -i",
            "scan -l", "scan -m 900", "scan --json --offset-unit utf16", "scan --loose -c",
            "redact --masking runs", "replace -r <>", "grep -nb", "grep -vc"]
PATTERNS = ["-e", "tea", "-e", "teapot", "-e", "potté"]


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Three parts, with long lines and byte-order marks where they might be cut."""
    rng = random.Random(0)
    pieces = [b"tea", b"pot", "té".encode(), b" ", b"\n", b"\r\n", b"\n" + MARK, b"." * 2000]
    path = tmp_path_factory.mktemp("large") / "text"
    text = reference.random_text(rng, pieces, 28_000)
    path.write_bytes(MARK + text[:3 * MIB] + b"-" * (MIB // 2) + text[3 * MIB:] + b"tea")
    return path


@pytest.mark.parametrize("command", COMMANDS)
def test_threads_share_one_file(large, command):
    """A pipe is never cut into parts."""
    arguments = [*command.split(), *PATTERNS]
    piped = output(*arguments, text=large.read_bytes(), status=0)
    for threads in "-j1", "-j3":
        with open(large, "rb") as file:
            is_same = output(*arguments, threads, stdin=file) == piped
        assert is_same


@pytest.mark.parametrize("command", ["grep -v tea", "grep -w dots", "scan --lines -e dots"])
def test_a_file_that_shrinks_meanwhile(command):
    line = b"dots" + b"." * 59 + b"\n"
    write("log", line * (16 * MIB // len(line)))
    with started(*command.split(), "-j1", "log", bufsize=0) as process:
        printed = b""
        while len(printed) < 4 * MIB:
            printed += process.stdout.read(MIB)
        os.truncate("log", 0)
        rest, said = process.communicate(timeout=PATIENCE)
    assert len(rest) < 2 * MIB
    # Where the file system has it read and not mapped, it simply ends early.
    assert (process.returncode, b"the file shrank" in said) in [(2, True), (0, False)]


def test_a_match_that_spans_lines_is_not_cut():
    write("text", b"tea\n" * (2 * MIB))
    assert output("scan", "-c", "-j3", "-e", "a\nt", "text") == b"%d\n" % (2 * MIB - 1)


def test_a_second_thread_decompresses(large):
    packed = gzip.compress(large.read_bytes(), 1)
    flags = ["scan", "--no-filename", *PATTERNS, "-j2"]
    expected = output(*flags, large)
    is_same = output(*flags, write("whole.gz", packed)) == expected
    assert is_same
    cut = run(*flags, write("cut.gz", packed[:-4]), status=2)
    is_same = cut.stdout == expected
    assert is_same and cut.stderr.startswith(b"trawl: cut.gz: ")
    assert output(*flags, "-m", "500", "whole.gz").count(b"\n") == 500


@pytest.mark.parametrize("flags", [[], ["-w"], ["-x"], ["-i"], ["--mode", "first"]])
def test_lines_that_are_left_at_their_first_match(flags):
    rng = random.Random(1)
    letters = [b"a", b"b", "é".encode()]
    write("list", b"\n".join(reference.random_patterns(rng, letters, 200, 2, 5)))
    pieces = letters * 6 + [b" "] * 4 + [b"Z", b"\n", b"\r\n"]
    text = reference.random_text(rng, pieces, 120_000)
    write("text", text + (b"\n" + b"Z" * 70 + b" ab") * 3000 + text)
    arguments = ["scan", "-f", "list", *flags, "--no-filename", "text"]
    numbers = dict.fromkeys(line.split(b":")[0] for line in output(*arguments).splitlines())
    lines = Path("text").read_bytes().split(b"\n")
    expected = b"".join(b"%s:%s\n" % (number, lines[int(number) - 1]) for number in numbers)
    is_same = output(*arguments, "--lines", "-n") == expected
    assert is_same
