"""trawl grep, beside GNU grep. Set TRAWL_GREP_ROUNDS for a longer search for differences."""
import gzip
import os
import random
import re
import subprocess
from pathlib import Path

import pytest

import reference
from harness import (MIB, PATIENCE, TRAWL, complaint, feed, output, output_in_pieces, read_until,
                     run, started, write)

ROUNDS = int(os.environ.get("TRAWL_GREP_ROUNDS", 25 if os.environ.get("TRAWL_SANITIZE") else 100))

ASCII = [b"a", b"b", b"A", b"ab", b" ", b"_", b"-", b"1"]
# Letters whose capitals are odd, a mark, a digit, and characters of three and four bytes.
UNICODE = [each.encode() for each in "isISkéÉıİſ\u212aσςΣßẞ\u0301٣€😀"]
BROKEN = [b"\xff", b"\xc3", b"\xe2\x82"]

SWITCHES = ["-i", "-w", "-x", "-v", "-c", "-l", "-L", "-o", "-n", "-b", "-H", "-h", "-q", "-s",
            "-a", "-I", "-z", "-Z", "-F", "-T", "--color=always", "--color", "--ignore-case",
            "--word-regexp", "--line-regexp", "--invert-match", "--only-matching", "--line-number",
            "--byte-offset", "--no-ignore-case", "--null", "--no-group-separator", "--label=piped",
            "--group-separator=~", "--binary-files=text", "-2"]
NUMBERED = ["-m", "-A", "-B", "-C", "--max-count=", "--after-context=", "--context="]
WALKS = ["-r", "-R", "--recursive", "--include=*.c", "--exclude=a*", "--exclude=*.c",
         "--exclude-dir=deep", "--exclude-dir=top", "--include=b*", "-dskip"]


@pytest.fixture(autouse=True)
def utf8_locale(clean_surroundings, monkeypatch):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    for name in "GREP_COLOR", "GREP_COLORS", "POSIXLY_CORRECT":
        monkeypatch.delenv(name, raising=False)


def difference(*arguments, text=b"", own_flags=()):
    """None, or what each of the two programs did."""
    theirs = subprocess.run(["grep", "-F", *arguments], input=text, capture_output=True,
                            timeout=PATIENCE)
    ours = run("grep", *own_flags, *arguments, text=text, status=None)
    said = theirs.stderr.replace(b"grep: ", b"trawl: ")
    if "-l" in arguments or "-L" in arguments:
        # With -m, grep 3.12 says this, and 3.8 does not.
        said = re.sub(rb".*: binary file matches\n", b"", said)
    expected = (theirs.returncode, theirs.stdout, said)
    found = (ours.returncode, ours.stdout, ours.stderr)
    if found == expected:
        return None
    return f"{arguments}\ngrep:  {str(expected)[:600]}\ntrawl: {str(found)[:600]}"


def random_flags(rng):
    flags = rng.sample(SWITCHES, rng.randint(0, 4))
    return flags + [f"{flag}{rng.randint(0, 3)}" for flag in NUMBERED if rng.random() < 0.08]


def random_patterns(rng, letters):
    patterns = [reference.random_text(rng, letters, rng.choice([0, *[1, 1, 2, 2, 3] * 4]))
                for _ in range(rng.choice([0, *[1, 2, 3, 8] * 8]))]
    way = rng.choice(["operand", "-e", "-f"]) if patterns else "-f"
    if way == "-e":
        return [part for pattern in patterns for part in ("-e", pattern)]
    if way == "operand":
        return ["--", b"\n".join(patterns)]
    return ["-f", write("list", b"".join(pattern + b"\n" for pattern in patterns))]


def random_lines(rng, letters):
    return reference.random_text(rng, letters + [b"\n"] * (len(letters) // 3),
                                 rng.choice([0, 3, 30, 100, 100]))


@pytest.mark.parametrize("letters, noise", [
    (ASCII, []),
    (ASCII, [b"\r", b"\0"]),
    (ASCII + UNICODE, []),
    (ASCII + UNICODE[:8], BROKEN),
], ids=["ascii", "binary", "unicode", "malformed"])
def test_random_flags_on_random_text(letters, noise):
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        files = [write(name, random_lines(rng, letters + noise)) for name in ("one", "two")]
        inputs = rng.choices([*files, *files, "-", "absent", "."], k=rng.randint(0, 3))
        arguments = [*random_flags(rng), *random_patterns(rng, letters), *dict.fromkeys(inputs)]
        found = difference(*arguments, text=random_lines(rng, letters + noise))
        assert found is None, f"seed {seed}: {found}"


@pytest.mark.parametrize("flags", ["-w", "-wo", "-wi", "-woi"])
@pytest.mark.parametrize("patterns", ["", "cup\n.txt", "é\n", "cups\n.txt"])
def test_the_oddities_of_whole_words(flags, patterns):
    assert difference(flags, patterns, text="cup.txt\ncups.txt\na€b\n".encode()) is None


def test_random_walks():
    for name in "a.c", "top/a.c", "top/b.h", "top/deep/b.c", "top/deep/er/c", "other/deep/a":
        write(name, b"one\n" + name.encode())
    os.symlink("../other", "top/link")
    os.symlink("..", "top/deep/loop")
    os.symlink("absent", "top/dangling")
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        flags = rng.sample(WALKS[:3], 1) + rng.sample(WALKS, rng.randint(0, 3))
        flags += rng.sample(["-l", "-L", "-c", "-h", "-H", "-s", "-Z", "-C1"], rng.randint(0, 2))
        operands = rng.sample(["top", "top/", "./top/deep", "top/link", "a.c", "top/a.c", "."],
                              rng.randint(0, 2))
        found = difference(*flags, rng.choice(["one", ".c"]), *operands)
        assert found is None, f"seed {seed}: {found}"


@pytest.mark.parametrize("noise", [b"", b"\0", b"\xff"], ids=["text", "nul", "malformed"])
def test_random_flags_on_a_file_that_threads_share(noise):
    rng = random.Random(1)
    words = reference.random_patterns(rng, [b"a", b"b", b"c", b"D", "é".encode()], 300, 3, 7)
    block = reference.random_text(rng, words + [b" "] * 200 + [b"\n"] * 30, 30_000)
    text = block * (7 * MIB // len(block))
    write("large", text[:5 * MIB] + noise + words[0] + text[5 * MIB:])
    for seed in range(max(1, ROUNDS // 25)):
        rng = random.Random(seed)
        # grep is slow with these two.
        flags = [flag for flag in random_flags(rng) if flag not in ("-i", "--ignore-case")]
        found = difference("-n", *flags, "-e", words[0], "-e", words[seed + 1], "large",
                           own_flags=["-j3"])
        assert found is None, f"seed {seed}: {found}"


@pytest.mark.parametrize("flags", [[], ["-w"], ["-x"], ["-v", "-n"], ["-c", "-i"]])
def test_a_list_that_matches_nearly_everywhere(flags):
    rng = random.Random(2)
    letters = [b"a", b"b", b"c", "é".encode()]
    write("list", b"\n".join(reference.random_patterns(rng, letters, 150, 2, 4)))
    write("text", reference.random_text(rng, letters * 8 + [b" ", b"Z", b"\n"], 500_000))
    assert difference(*flags, "-f", "list", "text") is None


@pytest.mark.parametrize("colors", ["ms=04:mc=05:sl=1:cx=2:fn=3:ln=:bn=7:se=8", "rv:sl=1:cx=2:ne",
                                    "mt=44:xx=1:fn=oops:ln=9"])
@pytest.mark.parametrize("flags", [[], ["-v"], ["-o"], ["-c"]])
def test_colours_of_the_users_choice(colors, flags, monkeypatch):
    monkeypatch.setenv("GREP_COLORS", colors)
    write("text", b"one\r\nsome tea\nthree\nfour\nfive\ntea for two, tea\r\n")
    assert difference("--color=always", "-HnbC1", *flags, "tea", "text") is None


def test_context_does_not_depend_on_how_a_pipe_is_cut():
    rng = random.Random(3)
    text = reference.random_text(rng, [b"a", b"b", b"c", b"\n"], 1500)
    flags = ["-nb", "-B2", "-A1", "-e", "abc"]
    printed = output_in_pieces(["grep", *flags], reference.random_pieces(rng, text, 200))
    assert printed == reference.grep(*flags, text=text)


def test_a_followed_pipe_is_answered_at_once():
    with started("grep", "tea") as process:
        feed(process, b"coffee\ntea\nmore te")
        assert read_until(process.stdout.fileno(), b"\n") == b"tea\n"


def test_the_next_command_reads_on_after_the_last_selected_line():
    write("text", b"one\ntea\nthree\ntea\n")
    script = f"({TRAWL} grep -m1 tea; echo then; cat) < text"
    assert subprocess.check_output(["sh", "-c", script]) == b"tea\nthen\nthree\ntea\n"


def test_an_input_that_is_the_output_is_not_read():
    with open(write("text", b"tea\n"), "ab") as text:
        assert b"also the output" in run("grep", "tea", "text", stdout=text, status=2).stderr
    assert Path("text").read_bytes() == b"tea\n"


@pytest.mark.parametrize("arguments, cause", [
    (["-E", "a|b"], "-E (--extended-regexp) asks for regular expressions"),
    (["-iG", "a"], "-G (--basic-regexp) asks for regular expressions"),
    (["--perl-regexp", "a"], "fixed strings only"),
    ([], "no patterns"),
    (["-A-1", "a"], "from 0 up, not '-1'"),
    (["-mx", "a"], "not 'x'"),
    (["--colr", "a"], "did you mean '--color'?"),
    (["-f", "absent"], "absent: No such file"),
])
def test_mistakes_are_named(arguments, cause):
    assert cause in complaint("grep", *arguments)


@pytest.mark.parametrize("flags, expected", [
    (["--loose", "-o", "creme brulee"], "Crème  Brûlée\n"),
    (["--indicators", "-n", "-e", "192.0.2.0/28", "-e", "shop.test"],
     "2:from 192.0.2.9\n4:www.shop.test\n"),
    (["--address", "-c", "192.0.2.9\n\n192.0.2.90\n"], "2\n"),
    (["--address", "-vc", "192.0.2.9"], "4\n"),
    (["--except", "myshop", "shop"], "www.shop.test\n"),
    (["--set", "set", "-ob"], "66:myshop\n"),
])
def test_trawls_own_pattern_flags(flags, expected):
    output("compile", "-i", "-e", "MYSHOP", "-o", "set")
    text = "a Crème  Brûlée\nfrom 192.0.2.9\nfrom 192.0.2.90\nwww.shop.test\na myshop.test\n"
    assert output("grep", *flags, text=text.encode()).decode() == expected


def test_compressed_input_is_searched_as_it_is_with_a_warning():
    write("log.gz", gzip.compress(b"one\n" + b"some tea\n" * 50))
    result = run("grep", "-xc", "some tea", "log.gz", status=1)
    assert result.stdout == b"0\n" and b"--decompress" in result.stderr
    assert output("grep", "--raw", "-xc", "some tea", "log.gz") == b"0\n"
    assert output("grep", "--decompress", "-xc", "some tea", "log.gz") == b"50\n"
