"""Starts servers and load on chosen cores, all on loopback."""
import json
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

WARM_UP_SECONDS = 0.2
START_SECONDS = 0.1  # for `trawl load` to get as far as its warm-up


@dataclass(frozen=True)
class Server:
    address: str
    pid: int
    cpus: list[int]
    http_address: str | None


@dataclass(frozen=True)
class Load:
    """What the load sends: `workload` names both the set and the sample text.

    `call` is one that `trawl load` knows, or "http", which wrk sends.
    """
    workload: str
    call: str = "scan"
    size: int = 256
    connections: int = 2
    in_flight: int = 32
    rate: int = 0


@dataclass(frozen=True)
class Sample:
    calls: float
    documents: float
    gigabytes: float
    failed: int
    latency_ms: dict[str, float]
    server_busy: float  # in cores
    load_busy: float


def cores() -> list[int]:
    """The usable CPUs, with one from each physical core first."""
    def is_sibling(cpu: int) -> bool:
        path = Path(f"/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list")
        return path.exists() and int(path.read_text().replace("-", ",").split(",")[0]) != cpu
    return sorted(os.sched_getaffinity(0), key=lambda cpu: (is_sibling(cpu), cpu))


def cpu_seconds(pid: int) -> float:
    tasks = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return sum(int(task.read_text().split()[0]) for task in tasks) / 1e9


def pinned(cpus: list[int]) -> list[str]:
    return ["taskset", "--cpu-list", ",".join(map(str, cpus))]


class Rig:
    def __init__(self, programs: Path, workloads: Path) -> None:
        self.programs = programs
        self.workloads = workloads
        heading, *rows = (line.split("\t") for line in
                          (workloads / "workloads.tsv").read_text().splitlines())
        self.index = {row[0]: dict(zip(heading, row)) for row in rows}
        self.cpus = cores()
        self.environment = {name: value for name, value in os.environ.items()
                            if name == "TRAWL_ISA" or not name.startswith("TRAWL")}

    @contextmanager
    def _serve(self, workers: int, program: str, *arguments: str) -> Iterator[Server]:
        cpus = self.cpus[:workers]
        with subprocess.Popen([*pinned(cpus), self.programs / program, *arguments],
                              stdout=subprocess.PIPE, env=self.environment) as process:
            try:
                assert process.stdout
                # All its addresses come in one write.
                lines = os.read(process.stdout.fileno(), 4096).decode().splitlines()
                addresses = dict(line.split(" on ", 1) for line in lines)
                if "listening" not in addresses:
                    raise RuntimeError(f"{program} did not start")
                yield Server(addresses["listening"], process.pid, cpus, addresses.get("http"))
            finally:
                process.kill()

    @contextmanager
    def ceiling(self) -> Iterator[Server]:
        with self._serve(1, "trawl-ceiling") as server:
            yield server

    @contextmanager
    def trawld(self, workload: str, workers: int = 1) -> Iterator[Server]:
        with self._serve(workers, "trawld", "--listen", "127.0.0.1:0", "--workers", str(workers),
                         "--http-listen", "127.0.0.1:0", "--log-level", "error") as server:
            case = ["--ascii-case"] if self.index[workload]["caseless"] == "1" else []
            self.sets(server, "put", workload, "--literal", *case,
                      "-f", str(self.workloads / f"{workload}.pat"))
            yield server

    def sets(self, server: Server, *arguments: str) -> None:
        """Runs in the server's idle time, so that it disturbs neither it nor the load's clock."""
        subprocess.run([*pinned(server.cpus), "chrt", "--idle", "0", self.programs / "trawl-remote",
                        "sets", *arguments, "--server", server.address],
                       check=True, stdout=subprocess.DEVNULL, env=self.environment)

    def measure(self, server: Server, load: Load, seconds: float) -> Sample:
        spare = [cpu for cpu in self.cpus if cpu not in server.cpus][:len(server.cpus)]
        if load.call == "http":
            return self._measure_http(server, load, seconds, spare or server.cpus)
        command = [
            *pinned(spare or server.cpus), str(self.programs / "trawl-remote"), "load", "--json",
            f"--server={server.address}", f"--set={load.workload}", f"--call={load.call}",
            f"--size={load.size}", f"--connections={load.connections}",
            f"--threads={max(1, min(len(spare), load.connections))}",
            f"--in-flight={load.in_flight}", f"--duration={seconds}",
            f"--warm-up={WARM_UP_SECONDS}", *([f"--rate={load.rate}"] if load.rate else []),
            str(self.workloads / self.index[load.workload]["text"])]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=self.environment) as process:
            time.sleep(START_SECONDS + WARM_UP_SECONDS + seconds / 10)
            server_busy, load_busy = _watch([server.pid, process.pid], seconds / 2)
            output = process.communicate()[0]
        if not output or (process.returncode != 0 and not load.rate):
            raise RuntimeError("calls failed in: " + " ".join(command))
        report = json.loads(output)
        return Sample(report["calls_per_second"], report["documents_per_second"],
                      report["bytes_per_second"] / 1e9, report["failed"], report["latency_ms"],
                      server_busy, load_busy)

    def _measure_http(self, server: Server, load: Load, seconds: float, cpus: list[int]) -> Sample:
        """HTTP/1.1 has one call in flight on each connection. wrk counts in whole seconds."""
        whole_seconds = max(1, round(seconds))
        command = [
            *pinned(cpus), "wrk", "--threads", "1", "--duration", str(whole_seconds),
            "--connections", str(load.connections * load.in_flight),
            "--script", str(Path(__file__).with_name("scans.lua")),
            # Without the matched text, as in gRPC's default.
            f"http://{server.http_address}/v1/sets/{load.workload}/scan?include_text=false",
            "--", str(self.workloads / self.index[load.workload]["text"]), str(load.size)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=self.environment) as process:
            # Its clock starts with its second thread, once it has made the requests.
            while process.poll() is None and len(os.listdir(f"/proc/{process.pid}/task")) < 2:
                time.sleep(0.01)
            time.sleep(whole_seconds / 5)
            server_busy, load_busy = _watch([server.pid, process.pid], whole_seconds / 2)
            output = process.communicate()[0]
        report = json.loads(output.splitlines()[-1]) if process.returncode == 0 else None
        if not report or report["failed"]:
            raise RuntimeError("calls failed in: " + " ".join(command))
        return Sample(report["calls"], report["calls"], report["calls"] * load.size / 1e9, 0,
                      {name: report[name] for name in ("p50", "p99", "max")},
                      server_busy, load_busy)


def _watch(pids: list[int], seconds: float) -> list[float]:
    """How many cores each process keeps busy; NaN if a thread ends while it is being read."""
    try:
        start, before = time.monotonic(), [cpu_seconds(pid) for pid in pids]
        time.sleep(seconds)
        elapsed = time.monotonic() - start
        return [(cpu_seconds(pid) - used) / elapsed for pid, used in zip(pids, before)]
    except OSError:
        return [float("nan")] * len(pids)
