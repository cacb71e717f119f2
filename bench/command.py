"""Time the command as a whole process beside GNU grep, ripgrep and grepcidr, in Markdown tables."""
import argparse
import csv
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from .workloads.command_inputs import CommandInputs

# In the C locale grep is at its fastest, and compares bytes as the others do.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "TRAWL_SERVER"}
ENVIRONMENT["LC_ALL"] = "C"

# A peer that has had this many seconds in one row gets no more rounds.
PEER_BUDGET = 1.0


@dataclass
class Entrant:
    command: list[str]
    is_peer: bool = False
    folds_unicode: bool = False  # it may then find more lines than those that ignore ASCII case
    times: list[float] = field(default_factory=list)
    was_stopped: bool = False

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)

    def __str__(self) -> str:
        return f"{'>' * self.was_stopped}{self.seconds * 1000:,.1f}"


@dataclass
class PatternList:
    name: str
    path: Path
    caseless: bool = False


def run_once(entrant: Entrant, patience: float | None, wants_lines: bool) -> list[bytes]:
    """Output goes to a real file: grep stops at the first match when it goes to /dev/null."""
    with tempfile.TemporaryFile() as file:
        began = time.perf_counter()
        process = subprocess.Popen(entrant.command, stdout=file, env=ENVIRONMENT)
        # wait(timeout) would poll, and so round the times up.
        timer = threading.Timer(patience or threading.TIMEOUT_MAX, process.kill)
        timer.start()
        status = process.wait()
        entrant.times.append(time.perf_counter() - began)
        entrant.was_stopped = timer.finished.is_set() and status < 0
        timer.cancel()
        if status not in (0, 1) and not entrant.was_stopped:
            raise RuntimeError(f"{shlex.join(entrant.command)} ended with status {status}")
        file.seek(0)
        # The programs take the files of a tree in different orders.
        return sorted(file) if wants_lines else []


def race(entrants: list[Entrant], options: argparse.Namespace) -> int:
    """Times the entrants in turn, and returns the number of lines that they agree on."""
    expected = run_once(entrants[0], None, wants_lines=True)
    for entrant in entrants[1:]:
        lines = run_once(entrant, options.patience if entrant.is_peer else None, wants_lines=True)
        agrees = lines == expected or (entrant.folds_unicode and set(lines) > set(expected))
        if not agrees and not entrant.was_stopped:
            raise RuntimeError(f"{shlex.join(entrant.command)} does not print what "
                               f"{shlex.join(entrants[0].command)} prints")
    for number in range(1, options.rounds):
        first = number % len(entrants)
        for entrant in entrants[first:] + entrants[:first]:
            if not entrant.is_peer or (sum(entrant.times) < PEER_BUDGET
                                       and not entrant.was_stopped):
                run_once(entrant, None, wants_lines=False)
    return len(expected)


def print_head(title: str, *columns: str) -> None:
    print(f"\n#### {title}\n\n| {' | '.join(columns)} |\n|---|{'--:|' * (len(columns) - 1)}")


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def gain(ours: Entrant, peer: Entrant) -> str:
    return f"{'>' * peer.was_stopped}{peer.seconds / ours.seconds:.2f}x"


def field_lists(options: argparse.Namespace) -> list[PatternList]:
    """Those that are lines of text, each once."""
    lists: dict[bytes, PatternList] = {}
    with open(options.workloads / "workloads.tsv", newline="") as index:
        for row in csv.DictReader(index, delimiter="\t"):
            path = options.workloads / f"{row['name']}.pat"
            if row["format"] == "lines" and re.search(options.lists, row["name"]):
                lists.setdefault(path.read_bytes(),
                                 PatternList(row["name"], path, row["caseless"] == "1"))
    if not lists:
        raise RuntimeError(f"no list's name fits {options.lists!r}")
    return list(lists.values())


def scan_lines(options: argparse.Namespace, patterns: PatternList, *rest: str) -> list[str]:
    return [options.trawl, "scan", "--lines", "--literal", "-f", str(patterns.path),
            *["--ascii-case"] * patterns.caseless, *rest]


def compare_with_greps(options: argparse.Namespace, patterns: PatternList,
                       text: Path) -> list[float]:
    """Prints a row, and returns the gains of --lines and of trawl grep on the faster peer."""
    flags = ["-aF", *["-i"] * patterns.caseless, "-f", str(patterns.path), str(text)]
    ripgrep_is_ascii = patterns.path.read_bytes().isascii()
    ripgrep = [options.ripgrep, "--no-config", "--no-ignore", "--hidden", "--encoding=none",
               "--regex-size-limit=1G", "--dfa-size-limit=1G", *["--no-unicode"] * ripgrep_is_ascii]
    recursive = ["-r"] * text.is_dir()
    ours = [Entrant(scan_lines(options, patterns, "--raw", str(text))),
            Entrant([options.trawl, "grep", "--raw", *recursive, *flags],
                    folds_unicode=patterns.caseless)]
    peers = [Entrant(["grep", *recursive, *flags], is_peer=True),
             Entrant([*ripgrep, *flags], is_peer=True,
                     folds_unicode=patterns.caseless and not ripgrep_is_ascii)]
    lines = race(ours + peers, options)
    faster = min(peers, key=lambda peer: peer.seconds)
    print_row(patterns.name, f"{lines:,}", *ours, *peers, *(gain(each, faster) for each in ours))
    return [faster.seconds / each.seconds for each in ours]


def print_greps_head(title: str) -> None:
    print_head(title, "list", "lines", "`--lines`", "`trawl grep`", "GNU grep", "ripgrep",
               "`--lines` to the faster peer", "`trawl grep` to it")


def compare_field_lists(options: argparse.Namespace, title: str, text: Path) -> None:
    print_greps_head(title)
    gains = [compare_with_greps(options, patterns, text) for patterns in field_lists(options)]
    columns = list(zip(*gains))
    print_row("**least**", *[""] * 5, *(f"{min(each):.2f}x" for each in columns))
    print_row("**geometric mean**", *[""] * 5,
              *(f"{statistics.geometric_mean(each):.2f}x" for each in columns))


def table_log(options: argparse.Namespace, inputs: CommandInputs) -> None:
    log = inputs.log()
    compare_field_lists(options, f"A log of {log.stat().st_size / 1e6:.0f} MB", log)


def table_tree(options: argparse.Namespace, inputs: CommandInputs) -> None:
    tree = inputs.source_tree()
    sizes = [path.stat().st_size for path in tree.rglob("*") if path.is_file()]
    compare_field_lists(options, f"Go's source: {len(sizes):,} files, {sum(sizes) / 1e6:.0f} MB",
                        tree)


def table_extremes(options: argparse.Namespace, inputs: CommandInputs) -> None:
    print_greps_head("A dictionary over English, and start-up")
    compare_with_greps(options, PatternList("dense-english", inputs.dictionary()), inputs.english())
    compare_with_greps(options, PatternList("one word in one line", inputs.word()), inputs.word())


def table_cores(options: argparse.Namespace, inputs: CommandInputs) -> None:
    print_head("The log on two cores", "list", "lines", "`-j1`", "`-j2`", "gain")
    for patterns in field_lists(options):
        one, two = (Entrant(scan_lines(options, patterns, threads, str(inputs.log())))
                    for threads in ("-j1", "-j2"))
        print_row(patterns.name, f"{race([one, two], options):,}", one, two, gain(two, one))


def table_compressed(options: argparse.Namespace, inputs: CommandInputs) -> None:
    print_head("The log, compressed", "format and list", "lines", "Trawl",
               "the decompressor piped into Trawl", "gain")
    lists = sorted(field_lists(options), key=lambda patterns: patterns.path.stat().st_size)
    for program in "zstd", "gzip":
        packed = str(inputs.compressed_log(program))
        for patterns in lists[0], lists[-1]:
            scan = scan_lines(options, patterns)
            pipeline = f"{shlex.join([program, '-dc', packed])} | {shlex.join(scan)}"
            direct, piped = Entrant([*scan, packed]), Entrant(["sh", "-c", pipeline])
            print_row(f"{program}, {patterns.name}", f"{race([direct, piped], options):,}", direct,
                      piped, gain(direct, piped))


def table_ranges(options: argparse.Namespace, inputs: CommandInputs) -> None:
    print_head("Address ranges over an access log, on one core", "ranges", "lines",
               "`--address --lines`", "grepcidr", "gain")
    files = ["-f", str(inputs.ranges), str(inputs.access_log())]
    ours = Entrant([options.trawl, "scan", "-j1", "--address", "--lines", *files])
    peer = Entrant(["grepcidr", *files])
    print_row(f"{len(inputs.ranges.read_bytes().split()):,}", f"{race([ours, peer], options):,}",
              ours, peer, gain(ours, peer))


TABLES: dict[str, Callable[[argparse.Namespace, CommandInputs], None]] = {
    "log": table_log, "tree": table_tree, "extremes": table_extremes, "cores": table_cores,
    "compressed": table_compressed, "ranges": table_ranges}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench command", description=__doc__)
    parser.add_argument("--trawl", default="build/bin/trawl", metavar="PROGRAM")
    parser.add_argument("--ripgrep", default="rg", metavar="PROGRAM")
    parser.add_argument("--workloads", type=Path, default=Path("build/workloads/field"),
                        metavar="DIR", help="the field workloads")
    parser.add_argument("--inputs", type=Path, default=Path("build/workloads/command"),
                        metavar="DIR", help="where the large inputs are made and kept")
    parser.add_argument("--tables", type=lambda text: text.split(","), default=list(TABLES),
                        metavar="A,B", help="default " + ",".join(TABLES))
    parser.add_argument("--lists", default="", metavar="REGEX", help="only these field lists")
    parser.add_argument("--megabytes", type=int, default=256, help="of each log; default 256")
    parser.add_argument("--rounds", type=int, default=5, help="of each comparison; default 5")
    parser.add_argument("--patience", type=float, default=3, metavar="SECONDS",
                        help="stop grep or ripgrep after this long; default 3")
    options = parser.parse_args()
    if min(options.rounds, options.megabytes, options.patience) <= 0:
        parser.error("--rounds, --megabytes and --patience must be above 0")
    for name in set(options.tables) - set(TABLES):
        parser.error(f"no table is called {name!r}; there are: {', '.join(TABLES)}")
    return options


def version_of(program: str) -> str:
    return subprocess.check_output([program, "--version"], text=True).splitlines()[0]


def print_tables(options: argparse.Namespace) -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"### The command\n\n{model[1] if model else 'Unknown processor'}, "
          f"{len(os.sched_getaffinity(0))} cores; {version_of('grep')}; "
          f"{version_of(options.ripgrep)}. Milliseconds of wall time for the whole process, which "
          "reads cached files and writes the matching lines to another; each program uses as many "
          f"cores as it does by default. Medians of {options.rounds} alternated rounds, or fewer "
          f"for a grep that has had {PEER_BUDGET:g} s. One marked > was stopped after "
          f"{options.patience:g} s, and counts as if it had finished then.")
    inputs = CommandInputs(options.inputs, options.workloads, options.megabytes * 1_000_000)
    for name in options.tables:
        TABLES[name](options, inputs)


def main() -> None:
    try:
        print_tables(parse_arguments())
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        sys.exit(f"bench command: {error}")


if __name__ == "__main__":
    main()
