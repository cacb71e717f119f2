"""The library, as probe.c offers it, and the values of trawl.h."""

import os
import random
import subprocess
from pathlib import Path
from typing import NamedTuple

EXACT, ASCII, UNICODE, LOOSE = range(4)
NONE, WORD, LINE, DOMAIN, ADDRESS = range(5)
PLAIN, UTF16LE, UTF16BE, BASE64 = 0, 1, 2, 4
JSON, URL, HTML, ANSI = 1, 2, 4, 8
ALL, LONGEST, FIRST = range(3)
BYTES, CODE_POINTS, UTF16 = range(3)
REPLACE, REPLACE_FIRST, REDACT = range(3)
MASK_BYTES, MASK_CHARACTERS, MASK_RUNS = range(3)


class Pattern(NamedTuple):
    literal: bytes
    case: int = EXACT
    boundary: int = NONE
    encodings: int = PLAIN
    exception: bool = False
    tag: int = 0


class Match(NamedTuple):
    start: int
    end: int
    pattern: int
    encoding: int = PLAIN


def raw(text):
    """UTF-8, in which U+DC80 to U+DCFF stand for bytes that are not."""
    return text.encode(errors="surrogateescape")


def characters(data):
    return data.decode(errors="surrogateescape")


def seeded(rounds):
    """A generator for each round. The variables are those of the tests in C."""
    first = int(os.environ.get("TRAWL_TEST_SEED", 1))
    percent = int(
        os.environ.get("TRAWL_TEST_ROUNDS", 30 if os.environ.get("TRAWL_SANITIZE") else 100))
    return map(random.Random, range(first, first + max(rounds * percent // 100, 1)))


class Library:
    """Each answer has been checked to be the same wherever the text is cut."""

    def __init__(self):
        program = Path(os.environ["TRAWL_BUILD_DIR"]) / "tests/bin/engine_probe"
        emulator = os.environ.get("TRAWL_EMULATOR", "").split()
        self.probe = subprocess.Popen([*emulator, program],
                                      stdin=subprocess.PIPE,
                                      stdout=subprocess.PIPE,
                                      text=True)
        self.problem = {}

    def close(self):
        self.probe.communicate()
        return self.probe.returncode

    def compile(self, patterns, configuration=0):
        self.problem = {"patterns": patterns[:20], "configuration": configuration}
        for literal, *options in patterns:
            self.probe.stdin.write(
                f"p {' '.join(str(int(value)) for value in options)} :{literal.hex()}\n")
        self.probe.stdin.write(f"c {configuration}\n")

    def read(self, text, most_splits=400):
        self.problem["text"] = text[:1000]
        self.probe.stdin.write(f"t {most_splits} :{text.hex()}\n")

    def ask(self, line):
        self.problem["request"] = line
        print(line, file=self.probe.stdin, flush=True)
        answer = self.probe.stdout.readline()
        assert answer, f"the probe ended on {self.problem}"
        return answer

    def scan_with_spans(self, mode=ALL, unit=BYTES, decode=0, tag=0):
        numbers = list(map(int, self.ask(f"s {mode} {unit} {decode} {tag}").split()))
        rows = [numbers[at:at + 6] for at in range(0, len(numbers), 6)]
        return [Match(*row[:4]) for row in rows], [tuple(row[4:]) for row in rows]

    def scan(self, mode=ALL, decode=0, tag=0):
        return self.scan_with_spans(mode, BYTES, decode, tag)[0]

    def rewrite(self, action=REDACT, masking=MASK_RUNS, decode=0, tag=0, replacement=b"*"):
        return bytes.fromhex(self.ask(f"r {action} {masking} {decode} {tag} :{replacement.hex()}"))
