"""Measure trawld beside a gRPC server that does nothing, and print Markdown tables."""
import argparse
import re
import subprocess
import sys
from pathlib import Path

from .rig import Rig
from .rows import SECTIONS, Bench

ROWS = [name for section in SECTIONS for name in section.rows]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench rpc", description=__doc__)
    parser.add_argument("--programs", type=Path, default=Path("build/bin"), metavar="DIR",
                        help="where trawld, trawl-remote and trawl-ceiling are")
    parser.add_argument("--workloads", type=Path, default=Path("build/workloads/reference"),
                        metavar="DIR", help="a folder with waf-all, five-names and hashes-1m")
    parser.add_argument("--rows", type=lambda text: text.split(","), default=ROWS, metavar="A,B",
                        help="some of: " + ", ".join(ROWS))
    parser.add_argument("--rounds", type=int, default=5, help="of each comparison; default 5")
    parser.add_argument("--seconds", type=float, default=1, help="of each run; default 1")
    arguments = parser.parse_args()
    for name in set(arguments.rows) - set(ROWS):
        parser.error(f"no row is called {name!r}; there are: {', '.join(ROWS)}")
    if arguments.rounds < 1 or arguments.seconds <= 0:
        parser.error("--rounds and --seconds must be above 0")
    return arguments


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_tables(bench: Bench, rows: list[str]) -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"{model[1] if model else 'Unknown processor'}, {len(bench.rig.cpus)} CPUs; "
          f"medians of up to {bench.rounds} alternated rounds.")
    for section in SECTIONS:
        chosen = [row for name, row in section.rows.items() if name in rows]
        if chosen:
            print(f"\n### {section.title}\n\n{section.note}\n")
            print_row(section.heading)
            print_row(["---"] * len(section.heading))
        for row in chosen:
            for cells in row(bench):
                print_row(cells)


def main() -> None:
    arguments = parse_arguments()
    try:
        rig = Rig(arguments.programs, arguments.workloads)
        if len(rig.cpus) < 2:
            raise RuntimeError("the server and the load need a CPU each")
        print_tables(Bench(rig, arguments.rounds, arguments.seconds), arguments.rows)
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        sys.exit(f"bench rpc: {error}")


main()
