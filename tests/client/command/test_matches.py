"""The default output, JSON and the counts."""
import json
import random

import pytest

import reference
from harness import CHUNK, bytewise, output, output_in_pieces, records, run, write

ALPHABET = [b"a", b"b", b"\n", b"\0", "é".encode(), "€".encode(), "😀".encode(), b"\xff"]
RULES = (b"pattern,label,tags,case,boundary\n"
         b"select,SQL keyword,sql,ascii,word\n"
         b"<script,script tag,xss,,\n"
         b"etc,,path,,\n")


def summary(found):
    return [(m["pattern"], m["start"], m["end"], m["line"], m["column"]) for m in found]


def expected_summary(patterns, text, mode):
    return [(*match, *reference.line_and_column(text, match[1]))
            for match in reference.matches(patterns, text, mode)]


def test_a_line_for_each_match():
    write("rules.csv", RULES)
    write("in.txt", "nothing\nça SELECT /etc\n".encode())
    assert output("scan", "-f", "rules.csv", "in.txt", status=0) == (
        b"in.txt:2:4:SELECT\tSQL keyword\nin.txt:2:12:etc\n")
    assert output("scan", "-e", "b", text=b"ab") == b"(standard input):1:2:b\n"
    assert output("scan", "-e", "b", "--no-filename", text=b"ab") == b"1:2:b\n"
    assert output("scan", "-e", "z", text=b"ab", status=1) == b""


def test_text_labels_and_paths_stay_text():
    write("rules.jsonl", json.dumps({"pattern": "\x1b[2J\n", "label": "\x1b]0;\t"}).encode())
    name = write(b"a\n\x1b\xff", b"\x1b[2J\n")
    assert output("scan", "-f", "rules.jsonl", "--literal", name) == (
        rb"a\n\x1b\xff:1:1:\x1b[2J\n" b"\t" rb"\x1b]0;\t" b"\n")


def test_json_fields():
    write("rules.csv", RULES)
    assert records("scan", "-f", "rules.csv", text=b"\nx Select") == [
        {"path": "-", "pattern": 0, "start": 3, "end": 9, "line": 2, "column": 3, "text": "Select",
         "label": "SQL keyword"}]


def test_json_is_valid_and_lossless_for_any_bytes():
    every_byte = bytes(range(256))
    name = write(b'q"\\\n\xfe', every_byte)
    found = records("scan", *reference.hex_flags(bytewise(every_byte)), name)
    texts = [bytes.fromhex(m["text_hex"]) if "text_hex" in m else m["text"].encode() for m in found]
    assert texts == bytewise(every_byte)
    assert {bytes.fromhex(match["path_hex"]) for match in found} == {name}


@pytest.mark.parametrize("mode", ["all", "longest", "first"])
@pytest.mark.parametrize("seed", range(6))
def test_agrees_with_brute_force_however_the_input_arrives(mode, seed):
    rng = random.Random(seed)
    patterns = reference.random_patterns(rng, ALPHABET, 25, 1, 4)
    text = reference.random_text(rng, ALPHABET, 600)
    flags = ["scan", "--json", "--mode", mode, *reference.hex_flags(patterns)]
    printed = output_in_pieces(flags, reference.random_pieces(rng, text, 60))
    assert summary(map(json.loads, printed.splitlines())) == expected_summary(patterns, text, mode)
    assert printed == output(*flags, text=text)


@pytest.mark.parametrize("mode", ["all", "longest"])
def test_positions_hold_across_many_chunks(mode):
    rng = random.Random(1)
    text = reference.random_text(rng, ALPHABET, 2 * CHUNK)
    patterns = reference.random_patterns(rng, ALPHABET, 10, 5, 6)
    patterns += [text[CHUNK - 90:CHUNK + 90].decode(errors="ignore").encode(), b"b\n\nb\na"]
    found = records("scan", "--mode", mode, *reference.hex_flags(patterns), write("in", text))
    assert len(found) > 20 and summary(found) == expected_summary(patterns, text, mode)


def test_a_match_longer_than_a_chunk_is_printed_whole():
    pattern = random.Random(2).randbytes(CHUNK // 2 + 500).hex().encode()
    write("in", b"-" * (CHUNK - 10) + pattern + b"-")
    assert output("scan", "-f", write("list", pattern), "in") == (
        b"in:1:%d:%s\n" % (CHUNK - 9, pattern))


def test_a_stray_byte_is_one_column():
    found = records("scan", "-e", "x", text=b"\xa9\xa9x\xc3\xa9\xa9x\xe2\x82x")
    assert [match["column"] for match in found] == [3, 6, 8]


@pytest.mark.parametrize("unit, span", [("code-points", (2, 4)), ("utf16", (3, 6))])
def test_offset_units(unit, span):
    [match] = records("scan", "-e", "é😀", "--offset-unit", unit, text="😀 é😀".encode())
    assert (match["start"], match["end"], match["char_start"], match["char_end"]) == (5, 11, *span)


@pytest.mark.parametrize("flags, expected", [
    ([], ["ας", "ας"]),
    (["-i"], ["ΑΣ", "ας", "ας", "CAT", "Cat"]),
    (["--ascii-case"], ["ας", "ας", "CAT", "Cat"]),
    (["-iw"], ["ΑΣ", "ας", "CAT"]),
    (["-ix"], ["CAT"]),
    (["-ixw"], ["CAT"]),
])
def test_case_and_boundary_flags(flags, expected):
    text = "ΑΣ ας μας\nCAT\r\nCats".encode()
    found = records("scan", "-e", "ας", "-e", "cat", *flags, text=text)
    assert [match["text"] for match in found] == expected


def test_patterns_are_numbered_in_the_order_given():
    found = records("scan", "-e", "c", "-f", write("list", b"b\nd\n"), "-e", "a", text=b"abcd")
    assert [match["pattern"] for match in found] == [3, 1, 0, 2]


def test_tags_narrow_a_scan():
    flags = ["scan", "-f", write("rules.csv", RULES)]
    text = b"select <script /etc"
    assert [m["pattern"] for m in records(*flags, "-t", "xss", text=text)] == [1]
    assert [m["pattern"] for m in records(*flags, "-tpath", "--tag=sql", text=text)] == [0, 2]
    result = run(*flags, "--tag", "sqll", text=text, status=1)
    assert result.stderr == b"trawl: warning: no pattern has the tag 'sqll'\n"


def test_count_is_the_total_alone():
    files = [write("one", b"aaa"), write("two", b"a")]
    assert output("scan", "-e", "a", "-e", "aa", "--count", *files) == b"6\n"
    assert records("scan", "-e", "a", "-c", *files) == [{"count": 4}]
    assert output("scan", "-e", "b", "--count", *files, status=1) == b"0\n"
    assert output("scan", "-f", write("empty", b""), "--literal", "-c", *files, status=1) == b"0\n"


def test_counts():
    flags = ["scan", "-f", write("rules.csv", RULES), "--counts",
             write("one", b"etc SELECT"), write("two", b"etc")]
    assert output(*flags) == b"1\tselect\tSQL keyword\n2\tetc\n"
    assert output(*flags, "--include-zero").splitlines()[1] == b"0\t<script\tscript tag"
    assert records(*flags) == [{"pattern": 0, "count": 1, "text": "select", "label": "SQL keyword"},
                               {"pattern": 2, "count": 2, "text": "etc"}]
    assert output("scan", "--hex", "-e", "00 41", "--counts", text=b"\0A") == b"1\t0041\n"


def test_max_matches_applies_to_each_input():
    files = [write("one", b"aaaa"), write("two", b"a"), write("three", b"aaa")]
    found = records("scan", "-e", "a", "-m", "2", *files)
    assert [(match["path"], match["start"]) for match in found] == [
        ("one", 0), ("one", 1), ("two", 0), ("three", 0), ("three", 1)]
    assert output("scan", "-e", "a", "-m2", "--count", *files) == b"5\n"


def test_files_with_matches():
    files = [write("one", b"aa"), write("two", b"b"), write("three", b"a")]
    assert output("scan", "-le", "a", *files) == b"one\nthree\n"
    assert records("scan", "-le", "b", *files) == [{"path": "two"}]


@pytest.mark.parametrize("flags, expected", [
    (["-q"], b""), (["-l"], b"/dev/zero\n"), (["-m3", "-c"], b"3\n")])
def test_endless_input_is_left_early(flags, expected):
    assert output("scan", "--hex", "-e", "00", *flags, "/dev/zero", status=0) == expected


def test_quiet_answers_by_status_alone():
    assert output("scan", "-qce", "a", text=b"b", status=1) == b""
    assert output("scan", "-qe", "a", write("one", b"a"), "/dev/zero", status=0) == b""
    assert b"absent" in run("scan", "-qe", "a", "absent", "one", status=0).stderr
