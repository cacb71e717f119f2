"""Time `trawl scan --lines` as a whole process beside GNU grep and ripgrep, in a Markdown table."""
import argparse
import csv
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# The least that Trawl must gain on the better of its peers.
TARGETS = {"words-10k": 3.0, "words-100k": 3.0}
DEFAULT_LISTS = ["five-names", "words-10k", "words-100k"]

# In the C locale grep is at its fastest, and compares bytes as the others do.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "TRAWL_SERVER"}
ENVIRONMENT["LC_ALL"] = "C"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench command", description=__doc__)
    parser.add_argument("--trawl", default="build/bin/trawl", metavar="PROGRAM")
    parser.add_argument("--workloads", type=Path, default=Path("build/workloads/reference"),
                        metavar="DIR", help="a folder with workloads.tsv")
    parser.add_argument("--lists", type=lambda text: text.split(","), default=DEFAULT_LISTS,
                        metavar="A,B", help="default " + ",".join(DEFAULT_LISTS))
    parser.add_argument("--rounds", type=int, default=11, help="of each comparison; default 11")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be above 0")
    return arguments


def find_text(folder: Path, name: str) -> Path:
    with open(folder / "workloads.tsv", newline="") as index:
        texts = {row["name"]: folder / row["text"] for row in csv.DictReader(index, delimiter="\t")
                 if row["format"] == "lines" and row["caseless"] == "0"}
    if name not in texts:
        raise RuntimeError(f"no plain, exact list is called {name!r}; there are: "
                           + ", ".join(texts))
    return texts[name]


def run_once(command: list[str]) -> tuple[float, bytes]:
    """Output goes to a real file: grep stops at the first match when it goes to /dev/null."""
    with tempfile.TemporaryFile() as file:
        began = time.perf_counter()
        status = subprocess.run(command, stdout=file, env=ENVIRONMENT).returncode
        seconds = time.perf_counter() - began
        if status not in (0, 1):
            raise RuntimeError(f"{' '.join(command)} ended with status {status}")
        file.seek(0)
        return seconds, file.read()


def compare(trawl: str, patterns: Path, text: Path, rounds: int) -> tuple[list[float], int]:
    """The median seconds of Trawl, grep and ripgrep, and the number of lines that each prints."""
    files = ["-f", str(patterns), str(text)]
    commands = [[trawl, "scan", "--lines", "--literal", *files],
                ["grep", "-aF", *files],
                ["rg", "--no-config", "-aF", *files]]
    expected = run_once(commands[1])[1]
    times: list[list[float]] = [[] for _ in commands]
    for turn in range(rounds * len(commands)):
        # Each round starts with the next program.
        index = (turn + turn // len(commands)) % len(commands)
        seconds, printed = run_once(commands[index])
        if printed != expected:
            raise RuntimeError(f"{' '.join(commands[index])} does not print what grep prints")
        times[index].append(seconds)
    return [statistics.median(each) for each in times], expected.count(b"\n")


def format_row(name: str, times: list[float], lines: int) -> str:
    ratio = min(times[1:]) / times[0]
    target = TARGETS.get(name)
    verdict = "" if target is None else f"{target:g}x: {'met' if ratio >= target else 'MISSED'}"
    milliseconds = [f"{each * 1000:.1f}" for each in times]
    cells = [name, f"{lines:,}", *milliseconds, f"{ratio:.2f}x", verdict]
    return "| " + " | ".join(cells) + " |"


def version_of(program: str) -> str:
    return run_once([program, "--version"])[1].decode().splitlines()[0]


def print_table(arguments: argparse.Namespace) -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"### The command\n\n{model[1] if model else 'Unknown processor'}; {version_of('grep')}; "
          f"{version_of('rg')}. Wall time of the whole process, which reads one cached file and "
          f"writes its matching lines to another; medians of {arguments.rounds} alternated rounds."
          "\n\n| list | lines printed | Trawl, ms | grep, ms | ripgrep, ms "
          "| ratio to the better | target |\n|---|--:|--:|--:|--:|--:|---|")
    for name in arguments.lists:
        text = find_text(arguments.workloads, name)
        patterns = arguments.workloads / f"{name}.pat"
        print(format_row(name, *compare(arguments.trawl, patterns, text, arguments.rounds)),
              flush=True)
    with tempfile.NamedTemporaryFile() as tiny:
        tiny.write(b"word\n")
        tiny.flush()
        both = Path(tiny.name)
        print(format_row("start-up: one word in one line",
                         *compare(arguments.trawl, both, both, arguments.rounds)))


def main() -> None:
    try:
        print_table(parse_arguments())
    except (OSError, RuntimeError) as error:
        sys.exit(f"bench command: {error}")


if __name__ == "__main__":
    main()
