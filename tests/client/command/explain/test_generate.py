"""trawl generate: its output is compiled strictly, run, and compared with the engine."""
import itertools
import json
import random
import re
import subprocess
from pathlib import Path

import pytest
from harness import TRAWL, complaint, output, records, write

STRICT = ["-std=c99", "-pedantic", "-Werror", "-Wall", "-Wextra", "-Wconversion", "-Wshadow",
          "-Wmissing-prototypes"]
AWKWARD = [b"*/", b"/*", b"/*/", b'"', b"'", b"\\", b"\\\n", b"??/", b"???/\n", b"??=", b"\0",
           b"a\0b", b"%s%n", b"$@", b"\xff\x80", b"x" * 59 + b"*/"]
CHANCE = random.Random(1)
SHORT = ["".join(letters) for size in (1, 2, 3, 4)
         for letters in itertools.product("ab", repeat=size)]
TRACED = SHORT + ["abac", "abcabcacab", "aabaaab", "abaababaabaab"]

# A prefix, its patterns and its options.
LISTS = {
    "awkward_one": ([b"".join(AWKWARD)], []),
    "awkward_list": (AWKWARD, []),
    "overlapping": ([b"abab"], []),
    "Caseless_one": ([b"a@A[z"], ["--ascii-case"]),
    "Caseless_list": ([b"he", b"SHE", b"She", b"his", b"hers", b"@["], ["--ascii-case"]),
    "every_byte": ([bytes([byte]) for byte in range(256)] + [bytes(range(256))], []),
    "wide": ([bytes(CHANCE.choices(b"abc", k=CHANCE.randint(1, 12))) for _ in range(400)], []),
    "very_wide": ([b"a" + b"c" * 66000 + b"b", b"b"], []),
    **{pattern: ([pattern.encode()], []) for pattern in TRACED}}


def arguments_for(prefix):
    patterns, options = LISTS[prefix]
    write("list.hex", b"\n".join(pattern.hex().encode() for pattern in patterns))
    return ["--hex", "--literal", "-f", "list.hex", *options]


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    """All in one file, which also shows that prefixes keep the matchers apart."""
    folder = tmp_path_factory.mktemp("generated")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        parts = ['#include <stdio.h>\n']
        parts += [f'#define {prefix.upper()}_TRACE(j, at) '
                  'printf("step %d %lu\\n", j, (unsigned long)(at))\n' for prefix in TRACED]
        parts += [output("generate", "--prefix", prefix, *arguments_for(prefix)).decode("ascii")
                  for prefix in LISTS]
    parts += ["#define MATCHERS(X)", *(f" X({prefix})" for prefix in LISTS), "\n",
              Path(__file__).with_name("driver.c.in").read_text()]
    (folder / "all.c").write_text("".join(parts))
    return folder


@pytest.fixture(scope="module", params=["gcc", "clang"])
def driver(request, sources):
    program = sources / request.param
    checks = ["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"]
    subprocess.run([request.param, *STRICT, *checks, "-o", program, sources / "all.c"], check=True)

    def run(prefix, text, chunk, kind="match", stop_code=0):
        lines = subprocess.run([program, prefix, str(chunk), str(stop_code)], input=text,
                               capture_output=True, check=True).stdout.splitlines()
        return [[int(word) for word in line.split()[1:]] for line in lines
                if line.startswith(kind.encode())]
    return run


def text_for(patterns):
    chance = random.Random(2)
    pieces = chance.sample(patterns, min(len(patterns), 50)) + [patterns[-1], patterns[0]]
    pieces += [change(piece) for piece in pieces if len(piece) < 1000
               for change in (bytes.swapcase, lambda text: text[:-1], lambda text: text[1:],
                              lambda text: bytes(byte ^ 32 for byte in text))]
    chance.shuffle(pieces)
    return b"".join(pieces)


@pytest.mark.parametrize("prefix", [prefix for prefix in LISTS if prefix not in SHORT])
def test_the_matches_are_the_engines(driver, prefix):
    text = text_for(LISTS[prefix][0])
    found = records("scan", "--raw", *arguments_for(prefix), text=text)
    expected = [[match["pattern"], match["start"], match["end"]] for match in found]
    assert expected
    for chunk in (1, 7, len(text)):
        assert driver(prefix, text, chunk) == expected


@pytest.mark.parametrize("pattern", TRACED)
def test_the_trace_is_kmps(driver, pattern):
    """The text leaves the pattern at every place by every letter, before the first match."""
    misses = [pattern[:size] + letter + "-" for size in range(len(pattern)) for letter in "abc"]
    text = "".join(miss for miss in misses if pattern not in miss) + pattern
    trace = json.loads(output("explain", "--json", "-e", pattern, "--text", text))["trace"]
    assert driver(pattern, text.encode(), 3, "step") == trace


def test_stopping_and_going_on(driver):
    assert driver("overlapping", b"xabababx", 99, "stopped", 5) == [[5, 5], [5, 7]]
    assert driver("Caseless_list", b"ushers", 99, "stopped", -1) == [[-1, 4], [-1, 6]]
    assert driver("Caseless_list", b"ushers", 99, "match", -1) == [[1, 1, 4], [4, 2, 6]]


def test_next_becomes_control_flow():
    source = output("generate", "-e", "abac").decode()
    assert re.findall(r"if \(byte != 0x(..)\) goto (\w+);", source) == [
        ("61", "read_0"), ("62", "test_0"), ("61", "read_0"), ("63", "test_1")]
    assert "static" not in source and source.count("[") == 4


def test_the_size_is_linear():
    lines = [output("generate", "-e", "a" * size + "b").count(b"\n") for size in (10, 20, 2040)]
    assert lines[2] - lines[1] == 202 * (lines[1] - lines[0])


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
@pytest.mark.parametrize("patterns", [["-e", "needle"], ["-f", "list.csv"]])
def test_it_stands_alone(compiler, patterns):
    write("list.csv", b'pattern,label\nneedle,*/ #error ??/\npin,"two\nlines\\"\n')
    write("found.c", output("generate", *patterns))
    write("user.c", b'#define MATCHER_DECLARATIONS_ONLY\n#include "found.c"\n#include "found.c"\n'
                    b"int main(void) { matcher_state s; matcher_init(&s); return s.offset > 0; }\n")
    subprocess.run([compiler, *STRICT, "-O2", "-ffreestanding", "-c", "found.c"], check=True)
    symbols = subprocess.run(["nm", "found.o"], capture_output=True, check=True, text=True).stdout
    assert {line.split()[-2] for line in symbols.splitlines()} <= {"T", "r"}
    subprocess.run([compiler, *STRICT, "user.c", "found.o", "-o", "user"], check=True)
    subprocess.run(["./user"], check=True)


@pytest.mark.parametrize("arguments, expected", [
    (["-e", "a", "-i"], "Unicode case (-i,"),
    (["-e", "a", "-w"], "word boundary (-w)"),
    (["-e", "a", "-x"], "line boundary (-x)"),
    (["-e", "a", "--mode", "longest"], "--mode longest"),
    (["-f", "mixed.csv"], "pattern 1: generated code does not support exact and ASCII case"),
    (["-e", "a" * 2049], "2049 bytes; the limit is 2048"),
    (["--hex", "-f", "large.hex"], "the limit is 4194304"),
    *((["-e", "a", "--prefix", prefix], "the prefix must be")
      for prefix in ("", "9a", "_a", "a-b", "a*/", "a" * 41))])
def test_refusals(arguments, expected):
    write("mixed.csv", b"pattern,case\na,exact\nb,ascii\n")
    write("large.hex", b"00\n" + random.Random(3).randbytes(20000).hex().encode())
    assert expected in complaint("generate", *arguments)


def test_an_empty_list_is_refused():
    done = subprocess.run([TRAWL, "generate", "-f", write("empty", b"")], capture_output=True)
    assert (done.returncode, done.stdout) == (2, b"") and b"no patterns to generate" in done.stderr
