"""trawl explain, as text and as JSON."""
import gzip
import json
import random
import zipfile

import pytest
from harness import complaint, output, run, write


def explain(*arguments, **options):
    return json.loads(output("explain", "--json", *arguments, status=0, **options))


def words(*arguments):
    return output("explain", *arguments, status=0).decode()


def texts(group):
    return [entry["text"] for entry in group["patterns"]]


def each(*patterns):
    return [argument for pattern in patterns for argument in ("-e", pattern)]


def test_tables():
    assert explain("-e", "aabaaab")["pi"] == [0, 1, 0, 1, 2, 2, 3]
    found = explain("-e", "abac")
    assert (found["next"], found["trace"], found["states"]) == ([-1, 0, -1, 1], [], 5)
    assert explain("--ascii-case", "-e", "aA")["pi"] == [0, 1]
    assert "  next    -1    0   -1    1\n" in words("-e", "abac")


START = [[0, 0], [1, 1], [2, 2]]
FINISH = [[0, 3], [1, 4], [2, 5], [3, 6]]


@pytest.mark.parametrize("algorithm, middle", [
    ("naive", [[0, 1], [0, 2]]), ("mp", [[0, 2]]), ("kmp", []), ("staged", []),
    ("ac-fail", [[0, 2]]), ("ac-opt", []), ("ac-memo", [])])
def test_the_trace_ends_at_the_first_match(algorithm, middle):
    found = explain("-e", "abac", "--text", "abxabacabac", "--algorithm", algorithm)
    assert found["trace"] == START + middle + FINISH
    assert found["trace_length"] == len(found["trace"])
    assert found["algorithm"] == algorithm
    assert [run["matches"] for run in found["comparisons"].values()] == [2] * 7


def test_the_alignment():
    assert ("          at  compared  abababxabac\n"
            "           0         4  aba!\n"
            "           2         3    .ba!\n"
            "           4         2      .b!\n"
            "           7         4         abac\n"
            "\nThe first match is at byte 7, on line 1.\n") in words("-e", "abac", "--text",
                                                                     "abababxabac")


def test_long_traces_say_what_is_left_out():
    arguments = ["-e", "a" * 199 + "b", "--text", "a" * 300]
    found = explain(*arguments, "--max-steps", "5")
    assert (len(found["trace"]), found["trace_length"]) == (5, 401)
    assert found["comparisons"]["naive"]["search"] == 101 * 200 + 199
    shown = words(*arguments)
    assert "and 301 more comparisons" in shown and "and 60 more bytes" in shown
    assert max(map(len, shown.split("Prefix function")[1].split("No match")[0].split("\n"))) <= 80


def test_the_longest_prefix():
    arguments = ["-e", "XXXAXXXB", "--text", "XXXA\nXXXAXXXA"]
    assert explain(*arguments)["longest_prefix"] == {"length": 7, "start": 5, "end": 12}
    assert ("is 'XXXAXXX' (7 of 8 bytes), at byte 5, on line 2.\n"
            "  The pattern goes on with 'B', the text with 'A'.") in words(*arguments)
    assert "but the text ends" in words("-e", "abc", "--text", "xab")
    assert "Not even the beginning" in words("-e", "abc", "--text", "")


def test_the_longest_prefix_is_placed_in_the_unfolded_text():
    found = explain("-i", "-e", "kk\u212az", "--text", "\u212a-\u212aKk-")
    assert found["longest_prefix"] == {"length": 5, "start": 4, "end": 9}


@pytest.mark.parametrize("options, text, cause, start, advice", [
    (["-e", "cat"], "a Cat", "ascii-case", 2, "--ascii-case"),
    (["-e", "été"], "ÉTÉ", "unicode-case", 0, "try -i"),
    (["-e", "été", "--ascii-case"], "ÉTÉ", "unicode-case", 0, "try -i"),
    (["-e", "cat", "-w"], "bobcat", "boundary", 3, "word boundary"),
    (["-e", "cat", "-x"], "cat \n", "boundary", 0, "line boundary"),
    (["-e", "cat", "-w"], "Cats", "case-and-boundary", 0, "and the word boundary"),
    (["-e", "rat", "--except", "crate"], "a crate", "exception", 3, "without --except"),
    (["-e", "null", "--decode", "json"], '{"a":null}', "decoding", 5, "without --decode"),
    (["-e", "10.0.0.1", "--address"], "10.0.0.12", "boundary", 0, "without --address"),
    (["-e", "a.test", "--domain"], "spa.test", "boundary", 2, "domain boundary fails"),
    (["-e", "10.0.0.0/8"], "to 10.2.3.4", "address", 3, "try --address"),
    (["-e", "*.a.test"], "b.a.test", "domain", 2, "try --domain"),
    (["-e", "Ann Roe", "-i"], "to Ann\n  Roe", "loose", 3, "try --loose"),
    (["-e", "Zoë"], r'"Zo\u00eb"', "decode-json", 1, "--decode json"),
    (["-e", "a b"], "?q=a+b", "decode-url", 3, "--decode url"),
    (["-e", "R&D"], "R&amp;D", "decode-html", 0, "--decode html"),
    (["-e", "token"], "to\x1b[1mken", "decode-ansi", 0, "--decode ansi"),
    (["-e", "secret"], "c2VjcmV0", "base64", 0, "--also base64"),
    (["-e", "zoe", "-w"], "Zoës", "loose-and-boundary", 0, "--loose), and the word boundary"),
    (["-e", "zoe"], "Zo&euml;", "loose-and-decode-html", 0, "--loose --decode html"),
    (["-e", "dog", "-e", "a", "-e", "cat"], "a Cat", "ascii-case", 2, "#2 'cat'")])
def test_hints(options, text, cause, start, advice):
    [hint] = explain(*options, "--text", text)["sample"]["hints"]["patterns"]
    assert (hint["cause"], hint["start"]) == (cause, start)
    assert advice in words(*options, "--text", text).split("Hints")[1]


def test_no_hint_for_what_matched_or_could_not():
    assert "Hints" not in words("-w", *each("cat", "dog"), "--text", "Cat cats cat")


@pytest.mark.parametrize("order", ["le", "be"])
def test_the_hint_for_a_wide_string(order):
    write("program", b"\x7fELF\1\1" + "cmd.exe".encode(f"utf-16-{order}") + b"\1")
    [hint] = explain("-e", "cmd.exe", "--raw", "program")["sample"]["hints"]["patterns"]
    assert (hint["cause"], hint["start"], hint["end"]) == (f"utf16{order}", 6, 20)


def test_no_hint_that_an_exception_would_undo():
    assert "Hints" not in words("-e", "rat", "--except", "crate", "--text", "CRATE")


def test_nested_patterns_each_get_their_hint():
    """Going through every match without the boundary, 10^10 of them, would outlast the test."""
    lengths = range(1, 2501)
    write("list", b"\n".join(b"a" * length for length in lengths) + b"\nabsent")
    write("text", b"a" * 4000000)
    hints = explain("-w", "-f", "list", "--top", "9999", "text")["sample"]["hints"]["patterns"]
    assert [(hint["cause"], hint["start"], hint["end"]) for hint in hints] == [
        ("boundary", 0, length) for length in lengths]


def test_a_list_with_every_option():
    write("list.csv", "pattern,case,boundary,encodings,exception\nZoë,loose,,,\nZOE,loose,,,\n"
                      "a.test,,domain,,\n*.A.test,,domain,,\nb.a.test,,domain,,true\n"
                      "::1,,address,,\nsecret,,,base64,\nsecret,,,,\n".encode())
    text = r'"zo\u00eb c.a.test b.a.test 0::1 c2VjcmV0"'
    found = explain("-f", "list.csv", "--decode", "json", "--text", text)
    assert (found["pattern_count"], found["exceptions"]) == (8, 1)
    assert texts(found["duplicate"]) == ["ZOE", "*.A.test"]
    assert texts(found["very_short"]) == ["Zoë", "ZOE"]
    costs = {entry["pattern"]: (entry["matches"], entry["near_misses"])
             for entry in found["sample"]["costliest"]["patterns"]}
    assert costs == {0: (1, 0), 1: (1, 0), 2: (1, 1), 3: (1, 1), 5: (1, 0), 6: (1, 0)}


def test_one_pattern_that_no_classic_matcher_takes():
    arguments = ["--loose", "-e", "Zoë", "--text", "to ZOE"]
    assert "pi" not in explain(*arguments)
    assert "The first match is at byte 3" in words(*arguments)


def test_patterns_that_hurt():
    patterns = each("zq", "Wombat", "WOMBAT", "there", "00000000", "rotations", "quick", "quick")
    found = explain("--ascii-case", *patterns)
    assert texts(found["very_short"]) == ["zq"]
    assert texts(found["duplicate"]) == ["WOMBAT", "quick"]
    assert texts(found["common_bytes"]) == ["there", "00000000"]
    assert (found["pattern_count"], found["dropped_copies"]) == (7, 1)
    assert (found["shortest"], found["longest"]) == (2, 9)
    assert "pi" not in found and "sample" not in found
    shown = words("--ascii-case", "--top", "1", *patterns)
    assert found["strategy"] in shown and found["reason"] in " ".join(shown.split())
    assert "'there'" in shown and "'00000000'" not in shown and "and 1 more" in shown


def test_repeated_lines_of_a_file_and_different_boundaries():
    write("list.txt", b"alpha\ngamma\nalpha\nalpha\n")
    found = explain("-f", "list.txt")
    assert (texts(found["duplicate"]), found["dropped_copies"]) == (["alpha"], 2)
    write("list.csv", b"pattern,boundary,label\nalpha,none,\nalpha,word,\nalpha,word,again\n")
    assert explain("-f", "list.csv")["duplicate"]["patterns"] == [
        {"pattern": 2, "text": "alpha", "label": "again"}]


def test_costs_are_matches_and_near_misses():
    chance = random.Random(1)
    patterns = sorted({"".join(chance.choices("abc", k=chance.randint(1, 12))) for _ in range(80)})
    text = "".join(chance.choices("abcAB", k=2048))

    def count(wanted):
        return sum(text.lower().startswith(wanted, at) for at in range(len(text)))

    expected = [(count(p), count(p[:max(4, (len(p) + 1) // 2)]) - count(p), p) for p in patterns]
    expected = sorted((row for row in expected if row[0] + row[1]), key=lambda row: -sum(row[:2]))
    sample = explain("-i", *each(*patterns), "--text", text, "--top", "999")["sample"]
    assert [(entry["matches"], entry["near_misses"], entry["text"])
            for entry in sample["costliest"]["patterns"]] == expected
    assert sample["matches"] == sum(row[0] for row in expected)
    assert sample["matches_per_kb"] == sample["matches"] / 2


def test_the_automaton_takes_over_where_filters_do_not_pay():
    patterns = each(*("q" * length for length in range(20, 30)))
    write("quiet", b"-" * 1000000)
    write("runs", (b"q" * 19 + b"-") * 50000)
    quiet, runs = (explain(*patterns, name)["sample"] for name in ("quiet", "runs"))
    assert quiet["automaton_share"] < 0.1 and quiet["candidates_per_kb"] < 1
    assert runs["automaton_share"] > 0.5 and runs["matches"] == 0


def test_an_automaton_on_a_list():
    arguments = [*each("he", "she", "hers"), "--text", "ushers", "--algorithm"]
    assert explain(*arguments, "ac-opt")["comparisons"] == {
        "ac-opt": {"search": 6, "setup": 0, "matches": 3}}
    assert explain(*arguments, "ac-fail")["comparisons"]["ac-fail"]["search"] == 7


def test_samples_are_read_as_scan_reads_them():
    packed = gzip.compress(b"needle " * 1000)
    write("text.gz", packed)
    assert explain("-e", "needle", "text.gz")["sample"]["matches"] == 1000
    assert explain("-e", "needle", "-", text=packed)["sample"]["matches"] == 1000
    assert explain("-e", "needle", "--raw", "text.gz")["sample"]["bytes"] == len(packed)


def test_the_members_of_an_archive_are_one_sample():
    with zipfile.ZipFile("texts.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("one", b"caf\xe9 caf")
        archive.writestr("two", b"\xe9 caf\xe9")
    found = explain("-e", "café", "--input-encoding", "latin1", "texts.zip")
    assert found["sample"]["matches"] == 2
    assert b"texts.zip!two: this text is not" in run("explain", "-e", "café", "texts.zip").stderr


def test_an_empty_list():
    write("empty", b"")
    found = json.loads(run("explain", "-f", "empty", "--text", "abc", "--json").stdout)
    assert (found["pattern_count"], found["sample"]["matches"]) == (0, 0)


def test_any_bytes_stay_text():
    write("text", b"\x1b[2J\xff\x00X\x07")
    for patterns in (each("1b5b324aff0078"), each("1b", "1b5b324aff0078")):
        shown = words("--hex", *patterns, "text")
        assert shown.replace("\n", "").isprintable() and r"\x1b[2J\xff\x00x" in shown
        [hint] = explain("--hex", *patterns, "text")["sample"]["hints"]["patterns"]
        assert hint["text_hex"] == "1b5b324aff0078"


@pytest.mark.parametrize("arguments, expected", [
    ([], "no patterns"),
    (["-e", "a", "absent"], "absent: No such file"),
    (["-e", "a", "."], "Is a directory"),
    (["-e", "a", "--text", "a", "file"], "one sample"),
    (["-e", "a", "--dot", "--json"], "--dot cannot be combined with --json"),
    (["-e", "a", "--dot", "--text", "a"], "--dot cannot be combined with a sample"),
    (["-f", "-", "-"], "standard input cannot hold both")])
def test_refusals(arguments, expected):
    assert expected in complaint("explain", *arguments)
