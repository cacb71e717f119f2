"""trawl replace and trawl redact."""
import random

import pytest

import reference
from harness import complaint, output, output_in_pieces, run, write

LETTERS = [b"a", b"b", b"\n", b"\0"]
GLOSSARY = b"pattern,replacement,tags\ncolour,color,spelling\nlorry,truck,words\nflat,,words\n"


def random_case(seed):
    rng = random.Random(seed)
    text = reference.random_text(rng, LETTERS, 1000)
    patterns = reference.random_patterns(rng, LETTERS, 12, 2, 5)
    return patterns, text, reference.random_pieces(rng, text, 30)


@pytest.mark.parametrize("mode", ["longest", "first"])
@pytest.mark.parametrize("seed", range(3))
def test_replace_agrees_with_brute_force(mode, seed):
    patterns, text, pieces = random_case(seed)
    expected = bytearray(text)
    for _, start, end in reversed(reference.matches(patterns, text, mode)):
        expected[start:end] = b"<>"
    flags = ["replace", "-r", "<>", "--mode", mode, *reference.hex_flags(patterns)]
    assert output_in_pieces(flags, pieces) == expected


@pytest.mark.parametrize("seed", range(3))
def test_redact_agrees_with_brute_force(seed):
    patterns, text, pieces = random_case(seed)
    expected = bytearray(text)
    for _, start, end in reference.matches(patterns, text):
        expected[start:end] = b"*" * (end - start)
    assert output_in_pieces(["redact", *reference.hex_flags(patterns)], pieces) == expected


@pytest.mark.parametrize("flags, expected", [
    ([], b"color truck"), (["-r", "?"], b"color truck"), (["--tag", "words"], b"colour truck")])
def test_replacements_come_from_the_list(flags, expected):
    write("glossary.csv", GLOSSARY)
    assert output("replace", "-f", "glossary.csv", *flags, text=b"colour lorry") == expected


def test_the_default_mode_is_longest_and_an_empty_replacement_deletes():
    assert output("replace", "-e", "a", "-e", "ab", "-r", "", text=b"abc") == b"c"


def test_replace_needs_a_replacement():
    assert "no pattern has a replacement" in complaint("replace", "-e", "a", text=b"a")


@pytest.mark.parametrize("flags, expected", [
    ([], "a ***** b"),
    (["--masking", "characters", "--mask", "█"], "a ████ b"),
    (["--masking", "runs", "--mask", "[name]"], "a [name] b"),
    (["--mask", ""], "a  b"),
])
def test_masks(flags, expected):
    printed = output("redact", "-e", "Zoë", "-e", "ëy", *flags, text="a Zoëy b".encode())
    assert printed.decode() == expected


def test_the_status_does_not_depend_on_matches():
    assert output("redact", "-e", "x", text=b"clean", status=0) == b"clean"


def test_inputs_are_rewritten_one_by_one():
    files = [write("one", b"ab a"), "absent", write("two", b"b ab")]
    result = run("redact", "-e", "ab", *files, status=2)
    assert result.stdout == b"** ab **" and b"absent" in result.stderr
