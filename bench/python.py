"""The Python package beside pyahocorasick and re, on a folder of workloads.

Each figure is how many times faster Trawl is: the median over rounds in which the two take turns.
All three get the same patterns and text, and their matches are compared first. Where the work
cannot be the same, the peer gets the easier part: for a caseless list its text is lowered in
advance, and for a column its rows are Python strings already.
"""
import argparse
import csv
import re
import statistics
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ahocorasick
import trawl

LEAST_SECONDS = 0.02  # a shorter run is repeated until it takes this long
RE_SECONDS = 0.05  # re can take hours over a text, so it gets as much as it reads in this time

COLUMNS = ("build", "lines", "whole text", "column", "re, lines", "re, whole text")

Result = tuple[float, float]  # the ratio, and Trawl's seconds


@dataclass(frozen=True)
class Workload:
    """Trawl reads UTF-8 as str, and anything else as bytes. The peers read that as Latin-1."""

    name: str
    case: Any
    patterns: list[Any]
    text: Any
    peer_patterns: list[str]
    peer_text: str


def read_workload(folder: Path, row: dict[str, str], size: int) -> Workload:
    lines = filter(None, (folder / f"{row['name']}.pat").read_bytes().split(b"\n"))
    patterns = [bytes.fromhex(line.decode()) if row["format"] == "hex" else line for line in lines]
    with open(folder / row["text"], "rb") as file:
        text = file.read(size) + file.readline()
    caseless = row["caseless"] == "1"
    patterns = list(dict.fromkeys(each.lower() if caseless else each for each in patterns))
    lowered = text.lower() if caseless else text
    case = "ascii" if caseless else "exact"
    try:
        words = [pattern.decode() for pattern in patterns]
        return Workload(row["name"], case, words, text.decode(), words, lowered.decode())
    except UnicodeDecodeError:
        return Workload(row["name"], case, patterns, text,
                        [pattern.decode("latin-1") for pattern in patterns],
                        lowered.decode("latin-1"))


def split_lines(text: Any) -> list[Any]:
    lines: list[Any] = text.split("\n" if isinstance(text, str) else b"\n")
    return lines


def seconds_of(work: Callable[[], object]) -> float:
    runs = 0
    began = time.process_time()
    while (spent := time.process_time() - began) < LEAST_SECONDS:
        batch = runs or 1  # doubling, so that reading the clock is no part of a short run
        for _ in range(batch):
            work()
        runs += batch
    return spent / runs


def race(ours: Callable[[], object], theirs: Callable[[], object], rounds: int) -> Result:
    pairs = [(seconds_of(ours), seconds_of(theirs)) for _ in range(rounds)]
    return (statistics.median(peer / own for own, peer in pairs),
            statistics.median(own for own, _ in pairs))


def build_automaton(patterns: list[str]) -> Any:
    automaton = ahocorasick.Automaton()
    for index, pattern in enumerate(patterns):
        automaton.add_word(pattern, index)
    automaton.make_automaton()
    return automaton


def count_by_line(find: Callable[[Any], Iterable[object]], lines: list[Any]) -> int:
    found = 0
    for line in lines:
        for _ in find(line):
            found += 1
    return found


def count_first_by_line(words: trawl.Set, lines: list[Any]) -> int:
    found = 0
    for line in lines:
        for _ in words.scan(line, mode="first"):
            found += 1
    return found


def require_equal(workload: Workload, what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        sys.exit(f"{workload.name}: the matches differ in {what}")


def beside_automaton(workload: Workload, words: trawl.Set, rounds: int) -> list[Result]:
    automaton = build_automaton(workload.peer_patterns)
    lines, peer_lines = split_lines(workload.text), split_lines(workload.peer_text)
    column = trawl.Column(lines)

    def count_rows() -> list[int]:
        return [len(list(automaton.iter(line))) for line in peer_lines]

    counts = count_rows()
    require_equal(workload, "the whole text",
                  sorted((match.end - 1, match.pattern) for match in words.scan(workload.text)),
                  sorted(automaton.iter(workload.peer_text)))
    require_equal(workload, "lines", [len(words.scan(line)) for line in lines], counts)
    require_equal(workload, "the column", list(words.count_column(column)), counts)
    return [
        race(lambda: trawl.compile(workload.patterns, case=workload.case),
             lambda: build_automaton(workload.peer_patterns), rounds),
        race(lambda: count_by_line(words.scan, lines),
             lambda: count_by_line(automaton.iter, peer_lines), rounds),
        race(lambda: words.scan(workload.text),
             lambda: list(automaton.iter(workload.peer_text)), rounds),
        race(lambda: words.count_column(column), count_rows, rounds),
    ]


def beside_re(workload: Workload, words: trawl.Set, rounds: int) -> list[Result]:
    """An alternation finds what Trawl's mode `first` does."""
    find = re.compile("|".join(map(re.escape, workload.peer_patterns))).finditer
    length = 256
    while length < len(workload.text):
        began = time.process_time()
        list(find(workload.peer_text[:length]))
        if time.process_time() - began > RE_SECONDS / 2:
            break
        length *= 2
    text, peer_text = workload.text[:length], workload.peer_text[:length]
    lines, peer_lines = split_lines(text), split_lines(peer_text)
    require_equal(workload, "re", [match.span() for match in words.scan(text, mode="first")],
                  [match.span() for match in find(peer_text)])
    return [
        race(lambda: count_first_by_line(words, lines),
             lambda: count_by_line(find, peer_lines), rounds),
        race(lambda: words.scan(text, mode="first"), lambda: list(find(peer_text)), rounds),
    ]


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def show_ratio(ratio: float) -> str:
    return f"{ratio:,.0f}x" if ratio >= 100 else f"{ratio:.1f}x" if ratio >= 1 else f"{ratio:.2f}x"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="has workloads.tsv")
    parser.add_argument("--only", default="", metavar="REGEX", help="choose workloads by name")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--mib", type=float, default=4, help="read this much of each text")
    arguments = parser.parse_args()
    with open(arguments.folder / "workloads.tsv", newline="") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t")
                if re.search(arguments.only, row["name"])]
    if not rows:
        sys.exit(f"no workload's name matches {arguments.only!r}")

    print("Times faster than pyahocorasick, and than re:\n")
    print_row("workload", "patterns", *COLUMNS, "build, ms", "ns a line")
    print_row("---", *["---:"] * (len(COLUMNS) + 3))
    table = []
    for row in rows:
        workload = read_workload(arguments.folder, row, int(arguments.mib * 2**20))
        words = trawl.compile(workload.patterns, case=workload.case)
        results = (beside_automaton(workload, words, arguments.rounds)
                   + beside_re(workload, words, arguments.rounds))
        table.append([ratio for ratio, _ in results])
        print_row(workload.name, f"{len(workload.patterns):,}", *map(show_ratio, table[-1]),
                  f"{results[0][1] * 1e3:.3f}",
                  f"{results[1][1] * 1e9 / len(split_lines(workload.text)):,.0f}")
    means = (statistics.geometric_mean(ratios) for ratios in zip(*table))
    print_row("**geometric mean**", "", *(f"**{show_ratio(mean)}**" for mean in means), "", "")


if __name__ == "__main__":
    main()
