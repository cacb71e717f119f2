"""The measurements. Each alternates between the things that it compares, and takes medians."""
import itertools
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from statistics import median

from .rig import Load, Rig, Sample, Server

MIB = 1 << 20
SMALL = Load("waf-all")
HTTP = replace(SMALL, call="http")
BATCH = Load("waf-all", call="batch", in_flight=8)
LARGE = Load("five-names", size=MIB, in_flight=4)
STREAM = Load("five-names", call="stream", size=MIB, in_flight=2)
PACED = Load("hashes-1m", connections=1, in_flight=256, rate=2000)

Table = list[list[str]]


@dataclass(frozen=True)
class Bench:
    rig: Rig
    rounds: int
    seconds: float

    def alternate(self, sides: list[tuple[Server, Load]], rounds: int) -> list[list[Sample]]:
        samples: list[list[Sample]] = [[] for _ in sides]
        for turn in range(rounds):
            for index in range(len(sides))[::-1 if turn % 2 else 1]:
                samples[index].append(self.rig.measure(*sides[index], self.seconds))
        return samples

    @property
    def fewer_rounds(self) -> int:
        return (self.rounds + 1) // 2


def figure(values: Iterable[float]) -> str:
    middle = median(values)
    return f"{middle:,.0f}" if middle >= 100 else f"{middle:.2f}"


def busy(samples: list[Sample]) -> str:
    return (f"{median(sample.server_busy for sample in samples):.0%} / "
            f"{median(sample.load_busy for sample in samples):.0%}")


def comparison(title: str, sides: list[list[Sample]], unit: str, target: float) -> Table:
    field = {"calls/s": "calls", "documents/s": "documents", "GB/s": "gigabytes"}[unit]
    ours, theirs = ([getattr(sample, field) for sample in side] for side in sides)
    ratios = [one / other for one, other in zip(ours, theirs)]
    ratio = median(ratios)
    return [[title, f"{figure(ours)} {unit}", figure(theirs),
             f"{ratio:.2f} ({min(ratios):.2f} to {max(ratios):.2f})",
             f"{target:g}, {'met' if ratio >= target else 'missed'}", *map(busy, sides)]]


def against_ceiling(title: str, load: Load, unit: str, target: float) -> Callable[[Bench], Table]:
    def row(bench: Bench) -> Table:
        with bench.rig.trawld(load.workload) as trawld, bench.rig.ceiling() as ceiling:
            sides = bench.alternate([(trawld, load), (ceiling, load)], bench.rounds)
        return comparison(title + ", against the ceiling", sides, unit, target)
    return row


def batch(bench: Bench) -> Table:
    with bench.rig.trawld(BATCH.workload) as trawld:
        sides = bench.alternate([(trawld, BATCH), (trawld, SMALL)], bench.rounds)
    return comparison("ScanBatch, 256 x 256 bytes, waf-all, against Scan", sides, "documents/s", 15)


def http(bench: Bench) -> Table:
    """Both sides have 64 calls in flight: gRPC on two connections, and HTTP on 64."""
    with bench.rig.trawld(HTTP.workload) as trawld:
        sides = bench.alternate([(trawld, HTTP), (trawld, SMALL)], bench.rounds)
    return comparison("HTTP scan, 256 bytes, waf-all, against Scan", sides, "calls/s", 0.8)


def swap(bench: Bench) -> Table:
    """Each added pattern makes the server compile the whole list again, under the name in use."""
    rig, seconds = bench.rig, bench.seconds * 2.5
    quiet, swapping, swaps = [], [], 0
    with rig.trawld(PACED.workload) as server, ThreadPoolExecutor(1) as pool:
        for _ in range(bench.fewer_rounds):
            quiet.append(rig.measure(server, PACED, seconds))
            running = pool.submit(rig.measure, server, PACED, seconds)
            while not running.done():
                swaps += 1
                rig.sets(server, "add", PACED.workload, "-e", f"{swaps:032x}")
            swapping.append(running.result())
    return [[title, str(sum(sample.failed for sample in samples)),
             *(figure(sample.latency_ms[name] for sample in samples) for name in ("p50", "p99")),
             f"{max(sample.latency_ms['max'] for sample in samples):.2f}"]
            for title, samples in (("quiet", quiet),
                                   (f"while hashes-1m compiles and swaps in ({swaps} times)",
                                    swapping))]


def scaling(bench: Bench) -> Table:
    table = []
    with bench.rig.trawld("waf-all", 1) as one, bench.rig.trawld("waf-all", 2) as two:
        for (title, load), connections in itertools.product(
                (("Scan, 256 bytes", SMALL), ("ScanBatch, 256 x 256 bytes", BATCH)), (1, 4)):
            spread = replace(load, connections=connections,
                             in_flight=load.in_flight * load.connections // connections)
            single, double = ([sample.documents for sample in side] for side in
                              bench.alternate([(one, spread), (two, spread)], bench.fewer_rounds))
            table.append([title, str(connections), figure(single), figure(double),
                          figure(more / less for more, less in zip(double, single))])
    return table


@dataclass(frozen=True)
class Section:
    title: str
    note: str
    heading: list[str]
    rows: dict[str, Callable[[Bench], Table]]


SECTIONS = [
    Section("Throughput",
            "The server has one core and the load another. A row shows the server's limit only if "
            "the server is nearly 100% busy on both sides.",
            ["what", "trawld", "yardstick", "ratio (range)", "target", "busy: server / load",
             "busy at the yardstick"],
            {"small": against_ceiling("Scan, 256 bytes, waf-all", SMALL, "calls/s", 0.85),
             "large": against_ceiling("Scan, 1 MiB, five-names", LARGE, "GB/s", 0.9),
             "stream": against_ceiling("ScanStream, 1 MiB, five-names", STREAM, "GB/s", 0.9),
             "batch": batch, "http": http}),
    Section("Latency during a swap",
            "One core both scans and compiles. Latency counts from when each call was due.",
            [f"Scan, 256 bytes, {PACED.rate:,} calls/s", "failed", "p50, ms", "p99, ms", "max, ms"],
            {"swap": swap}),
    Section("Workers and connections",
            "With fewer than four CPUs, two workers share their cores with the load.",
            ["documents/s, waf-all", "connections", "1 worker", "2 workers", "ratio"],
            {"scaling": scaling}),
]
