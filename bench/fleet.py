"""Time a list's way to three replicas on PostgreSQL, beside one server with a data folder."""
import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import grpc

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from support.postgres import Postgres  # noqa: E402
from support.stubs import pb  # noqa: E402
from support.trawld import BIN, Trawld, wait_until  # noqa: E402

REPLICAS = 3


@dataclass(frozen=True)
class Timing:
    """In seconds from the start of `trawl sets put`."""
    acknowledged: float
    served_by_all: float


def finds(server: Any, name: str, text: str) -> bool:
    try:
        return bool(server.stub.Scan(pb.ScanRequest(set=name, data=text.encode())).match_count)
    except grpc.RpcError as error:
        if error.code() != grpc.StatusCode.NOT_FOUND:
            raise
        return False


def time_change(servers: list[Any], name: str, files: list[Path], round_number: int) -> Timing:
    """One more pattern makes the list new in each round, and shows which version a server has."""
    marker = "~" * 32 + f"{round_number:032}"
    start = time.monotonic()
    subprocess.run([BIN / "trawl", "sets", "put", name, "--server", servers[0].address,
                    "--literal", "-e", marker, *(f"--file={file}" for file in files)],
                   check=True, stdout=subprocess.DEVNULL)
    acknowledged = time.monotonic() - start
    for server in servers:
        wait_until(lambda: finds(server, name, marker))
    return Timing(acknowledged, time.monotonic() - start)


def measure(fleet: list[Any], alone: Any, name: str, files: list[Path], rounds: int) -> list[str]:
    pairs = [(time_change(fleet, name, files, number), time_change([alone], name, files, number))
             for number in range(rounds)]
    count = alone.stub.GetSet(pb.GetSetRequest(set=name)).set.pattern_count
    seconds = [statistics.median(shared.acknowledged for shared, _ in pairs),
               statistics.median(shared.served_by_all for shared, _ in pairs),
               max(shared.served_by_all for shared, _ in pairs),
               statistics.median(single.served_by_all for _, single in pairs)]
    ratio = statistics.median(shared.served_by_all / single.served_by_all
                              for shared, single in pairs)
    return [f"{count:,}", *(f"{each:.2f} s" for each in seconds), f"{ratio:.1f}x"]


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench fleet", description=__doc__)
    parser.add_argument("--patterns", type=Path, metavar="FILE", help="default: a million hashes",
                        default=Path("build/workloads/reference/hashes-1m.pat"))
    parser.add_argument("--rounds", type=int, default=5, help="default 5")
    arguments = parser.parse_args()
    if arguments.rounds < 1 or not arguments.patterns.is_file():
        parser.error("--rounds must be above 0, and --patterns a file")
    with ExitStack() as stack:
        database = stack.enter_context(Postgres(settings={}))  # its defaults, so commits are synced
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        alone = stack.enter_context(Trawld("--data-dir", folder, "--no-pin"))
        fleet = [stack.enter_context(Trawld("--no-pin", env={"TRAWLD_DATABASE": database.url}))
                 for _ in range(REPLICAS)]
        print(f"### A list reaching {REPLICAS} replicas\n\nFrom the start of `trawl sets put`; "
              f"medians of {arguments.rounds} alternated rounds. The replicas and PostgreSQL share "
              "this machine's CPUs.\n")
        heading = ["patterns", "acknowledged", "served by all", "slowest round",
                   "one server with `--data-dir`", "ratio"]
        print_row(heading)
        print_row(["---"] * len(heading))
        print_row(measure(fleet, alone, "small", [], arguments.rounds))
        print_row(measure(fleet, alone, "large", [arguments.patterns], arguments.rounds))


if __name__ == "__main__":
    main()
