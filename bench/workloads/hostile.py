"""Lists and texts made to defeat filters. Only the nested one has matches."""
import itertools
from random import Random
from string import ascii_lowercase

from .layout import MIB, Text, Workload, fill
from .reference import RUNS

HOSTILE_BYTES = 4 * MIB


def workloads() -> list[Workload]:
    return [
        _periodic(), _zeros(), _shared_window(), _two_letters(), _long_pattern(),
        Workload("hostile-long-run", [b"a" * 50_000 + b"b" + b"a" * 50_000], RUNS),
        Workload("hostile-nested", [b"a" * size for size in range(1, 1_001)], RUNS, mode="longest"),
    ]


def _letters(rng: Random, size: int, alphabet: str = ascii_lowercase) -> bytes:
    return "".join(rng.choices(alphabet, k=size)).encode()


def _periodic() -> Workload:
    """Pieces of a periodic text, each with one letter swapped for another that is as common."""
    rng = Random(7)
    text = fill(itertools.repeat(b"abcabdabcd"), HOSTILE_BYTES)
    patterns: list[bytes] = []
    while len(patterns) < 500:
        piece = bytearray(text[rng.randrange(10):rng.randint(40, 100)])
        piece[rng.randrange(len(piece))] = rng.choice(b"abcd")
        if piece not in text[:200]:
            patterns.append(bytes(piece))
    return Workload("hostile-periodic", patterns, Text("periodic", text))


def _zeros() -> Workload:
    rng = Random(8)
    patterns = [bytes(rng.randint(1, 40)) + bytes([mark]) + bytes(rng.randint(8, 40))
                for mark in range(1, 256)]
    return Workload("hostile-zeros", patterns, Text("zeros", bytes(HOSTILE_BYTES)), as_hex=True)


def _shared_window() -> Workload:
    """Patterns with one middle; the text joins the head of one to the tail of another."""
    rng = Random(9)
    middle = b"/shared/by/every/pattern/"
    ends = [(_letters(rng, 3), _letters(rng, 3)) for _ in range(5_000)]
    listed = frozenset(ends)
    crossed = ((rng.choice(ends)[0], rng.choice(ends)[1]) for _ in itertools.count())
    text = fill((middle.join(pair) for pair in crossed if pair not in listed), HOSTILE_BYTES)
    return Workload("hostile-shared-window", [middle.join(pair) for pair in ends],
                    Text("shared-window", text))


def _two_letters() -> Workload:
    """So small an alphabet that every short gram of the text is in some pattern."""
    rng = Random(10)
    return Workload("hostile-two-letters", [_letters(rng, 48, "ab") for _ in range(2_000)],
                    Text("two-letters", _letters(rng, HOSTILE_BYTES, "ab")))


def _long_pattern() -> Workload:
    """One pattern of 200,000 bytes, and copies of it that fail at the last byte."""
    pattern = _letters(Random(11), 200_000)
    text = fill(itertools.repeat(pattern[:-1] + b"#"), HOSTILE_BYTES)
    return Workload("hostile-long-pattern", [pattern], Text("long-copies", text))
