"""trawl scan --algorithm"""
import random

import pytest
from harness import CHUNK, complaint, output, run, write

SINGLE = ["naive", "mp", "kmp", "staged"]
AUTOMATA = ["ac-fail", "ac-opt", "ac-memo"]
WORDS = ["abab", "ABab", "ababab", "ab", "\u212aab", "kab", " ", " ", "\n", "\r\n"]


def text_of(seed, words):
    return "".join(random.Random(seed).choices(WORDS, k=words)).encode()


def assert_same_as_engine(algorithm, *arguments):
    expected = output("scan", *arguments, status=0)
    assert output("scan", "--algorithm", algorithm, *arguments, status=0) == expected


@pytest.mark.parametrize("algorithm", SINGLE + AUTOMATA)
def test_one_pattern(algorithm):
    write("text", text_of(1, 500))
    for options in ([], ["--mode", "longest", "--ascii-case"], ["-i", "-w", "--json"],
                    ["-x", "--lines"], ["-m", "3"]):
        assert_same_as_engine(algorithm, "-e", "abab", *options, "text")


@pytest.mark.parametrize("algorithm", AUTOMATA)
@pytest.mark.parametrize("mode", ["all", "longest", "first"])
def test_a_mixed_list_on_several_threads(algorithm, mode):
    write("list.csv", b"pattern,case,boundary,label,tags\nab,exact,word,short,x\n"
                      b"KAB,unicode,none,,x\nabab,ascii,none,pair,x\nba,exact,none,,y\n")
    for number in range(4):
        write(f"folder/{number}", text_of(number, 300))
    assert_same_as_engine(algorithm, "-f", "list.csv", "--mode", mode, "-t", "x", "-j4", "folder")


@pytest.mark.parametrize("algorithm", ["naive", "ac-memo"])
def test_a_long_match_across_the_reads_keeps_its_text(algorithm):
    pattern = bytes(random.Random(2).choices(b"abcdefgh", k=9000))
    write("text", b"-" * (CHUNK - 8000) + pattern + b"\n" + pattern)
    assert_same_as_engine(algorithm, "-e", pattern, "--json", "--mode", "first", "text")


def test_no_match_and_no_patterns():
    assert output("scan", "--algorithm", "kmp", "-e", "x", text=b"abc", status=1) == b""
    write("empty", b"")
    assert run("scan", "--algorithm", "kmp", "-f", "empty", text=b"abc", status=1).stdout == b""


@pytest.mark.parametrize("command", ["scan", "explain"])
@pytest.mark.parametrize("algorithm", SINGLE)
def test_several_patterns_are_refused(command, algorithm):
    message = complaint(command, "--algorithm", algorithm, "-e", "a", "-e", "b")
    assert f"{algorithm} takes one pattern, and there are 2" in message and "ac-fail" in message


@pytest.mark.parametrize("command", [["scan", "--algorithm", "ac-opt"], ["explain", "--dot"],
                                     ["explain", "--algorithm", "ac-memo"], ["generate"]])
@pytest.mark.parametrize("flags", [["--loose"], ["--domain"], ["--address"], ["--indicators"],
                                   ["--except", "a"], ["--also", "base64"], ["--decode", "url"]])
def test_what_only_the_engine_can_do_is_refused_by_name(command, flags):
    assert flags[0] in complaint(*command, *flags, "-e", "10.0.0.1")


def test_other_refusals():
    assert "'boyer'" in complaint("scan", "--algorithm", "boyer", "-e", "a")
    scan = ["scan", "--algorithm", "kmp", "-e", "a"]
    assert "--server" in complaint(*scan, "--server", "unix:absent.sock")
    assert "--offset-unit" in complaint(*scan, "--json", "--offset-unit", "utf16")


def test_too_large_a_table_is_refused():
    write("list", random.Random(3).randbytes(1100000).hex().encode())
    message = complaint("scan", "--algorithm", "ac-opt", "--hex", "-f", "list")
    assert "the limit is 1073741824" in message
