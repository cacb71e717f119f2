"""Keeps a trawld under mixed load, checks every reply, and fails unless its memory stays flat.

    PYTHONPATH=tests /usr/bin/python3 tests/server/soak.py [--minutes 10] [--pause 0.005]
"""
import argparse
import itertools
import os
import random
import signal
import sys
import tempfile
import time
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path
from statistics import median

import grpc

from helpers import (FLOOD_PATTERNS, KIB, METRICS, MIB, chunked, occurrences, replace_stream,
                     scan_stream, status_of)
from support.stubs import Stub, pb, triples
from support.trawld import CHANNEL_OPTIONS, Trawld

SAMPLES = 60
ALLOWED_GROWTH = 8 * MIB


class Load:
    """Each public method is one step of one kind of client."""

    def __init__(self, server, folder):
        self.server, self.folder = server, folder
        chance = random.Random(1)
        self.text = chance.randbytes(300 * KIB)
        self.lists = [[self.text[start:start + 8] for start in chance.sample(range(200 * KIB), 40)]
                      + [chance.randbytes(12) for _ in range(3000)] for _ in range(4)]
        self.expected = {server.compile(literals, "live").id: occurrences(literals, self.text)
                         for literals in self.lists}
        server.compile(FLOOD_PATTERNS, "flood")

    def _check(self, set_id, matches, size):
        assert triples(matches) == [match for match in self.expected[set_id] if match[2] <= size]

    def scan(self, turn):
        size = (256, 5000, 20 * KIB, len(self.text))[turn % 4]
        reply = self.server.scan("live", self.text[:size], include_text=turn % 3 == 0)
        self._check(reply.set_id, reply.matches, size)

    def batch(self, _):
        reply = self.server.stub.ScanBatch(
            pb.ScanBatchRequest(set="live", documents=[self.text[:9000]] * 8))
        for result in reply.results:
            self._check(reply.set_id, result.matches, 9000)

    def stream(self, _):
        chunks = chunked(self.text, 70 * KIB)
        responses = list(scan_stream(self.server.stub, "live", chunks))
        self._check(responses[0].set_id, [m for each in responses for m in each.matches], MIB)
        output = replace_stream(self.server.stub, "flood", chunks[:1], redact=True)
        assert b"".join(each.data for each in output) == chunks[0].replace(b"a", b"*")

    def change(self, turn):
        self.server.compile(self.lists[turn % len(self.lists)], "live")
        self.server.compile([b"unnamed %d" % turn])
        (self.folder / "sets" / "file.txt").write_text(f"{turn}\n")
        self.server.signal(signal.SIGHUP)

    def misbehave(self, _):
        with grpc.insecure_channel(self.server.address, CHANNEL_OPTIONS) as channel:
            next(scan_stream(Stub(channel), "flood", [b"a" * KIB], max_reply_bytes=64 * KIB))
            scan = channel.unary_unary("/trawl.v1.Matcher/Scan")
            assert status_of(scan, b"\xff") == "INVALID_ARGUMENT"
            assert status_of(scan, bytes(2 * MIB),
                             compression=grpc.Compression.Gzip) == "RESOURCE_EXHAUSTED"


def repeat(step, pause, until):
    for turn in itertools.count():
        if time.monotonic() > until:
            return turn
        step(turn)
        time.sleep(pause)


def soak(server, load, seconds, pause):
    """Returns samples of the server's memory and open descriptors."""
    steps = {load.scan: 1, load.batch: 4, load.stream: 10, load.change: 100, load.misbehave: 100}
    until, samples = time.monotonic() + seconds, []
    with ThreadPoolExecutor(len(steps)) as pool:
        clients = [pool.submit(repeat, step, pause * share, until) for step, share in steps.items()]
        while not wait(clients, seconds / SAMPLES, FIRST_EXCEPTION).done:
            samples.append((server.memory(), len(os.listdir(f"/proc/{server.pid}/fd"))))
            print(f"{samples[-1][0] / MIB:6.1f} MiB, {samples[-1][1]} descriptors", flush=True)
        print(", ".join(f"{client.result():,} x {step.__name__}"
                        for step, client in zip(steps, clients)))
    return samples


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--pause", type=float, default=0.005, help="seconds between small scans")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "sets").mkdir()
        with Trawld("--data-dir", folder / "data", "--sets-dir", folder / "sets", "--max-sets", 20,
                    "--max-message-bytes", "1M", "--log-level", "warning", *METRICS) as server:
            samples = soak(server, Load(server, folder), options.minutes * 60, options.pause)
    # The first quarter is for caches to fill.
    quarter = len(samples) // 4
    (early, early_files), (late, late_files) = (
        map(median, zip(*part)) for part in (samples[quarter:2 * quarter], samples[-quarter:]))
    flat = late - early < ALLOWED_GROWTH and late_files - early_files < 5
    print(f"{early / MIB:.1f} MiB in the second quarter, {late / MIB:.1f} MiB in the last: "
          + ("flat" if flat else "GROWING"))
    return not flat


if __name__ == "__main__":
    sys.exit(main())
