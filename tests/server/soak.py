"""Keeps two replicas on one PostgreSQL under mixed load, through gRPC and HTTP.

It checks every reply, and fails unless their memory and descriptors stay flat.
"""
import argparse
import gzip
import itertools
import json
import os
import random
import signal
import sys
import tempfile
import threading
import time
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from http.client import HTTPConnection
from pathlib import Path
from statistics import median

import grpc

from helpers import (FLOOD_PATTERNS, KIB, METRICS, MIB, chunked, occurrences, replace_stream,
                     scan_stream, status_of)
from support.postgres import Postgres
from support.stubs import Stub, pb, triples
from support.trawld import CHANNEL_OPTIONS, PATIENCE, Trawld, wait_until

SAMPLES = 60
ALLOWED_GROWTH = 8 * MIB
ALLOWED_DESCRIPTORS = 5
PAUSE = 0.005  # seconds between one client's small scans
LIGHT_PAUSE = 0.03


def connect_http(server):
    return HTTPConnection(server.http_address, timeout=PATIENCE)


def ask(connection, verb, path, body, status=200, headers=None):
    connection.request(verb, path, body, headers or {})
    response = connection.getresponse()
    content = response.read()
    assert response.status == status, content
    return content


class Load:
    """Each public method is one step of one kind of client. The replicas take turns."""

    def __init__(self, replicas, sets_folder):
        self.replicas, self.sets_folder = replicas, sets_folder
        chance = random.Random(1)
        self.text = chance.randbytes(300 * KIB)
        self.lists = [[self.text[start:start + 8] for start in chance.sample(range(200 * KIB), 40)]
                      + [chance.randbytes(12) for _ in range(3000)] for _ in range(4)]
        self.expected = {replicas[0].compile(literals, "live").id: occurrences(literals, self.text)
                         for literals in self.lists}
        self._await_everywhere(replicas[0].compile(FLOOD_PATTERNS, "flood"))
        self._await_everywhere(replicas[0].compile(self.lists[0], "live"))
        self.kept_alive = [connect_http(server) for server in replicas]

    def _server(self, turn):
        return self.replicas[turn % len(self.replicas)]

    def _await_everywhere(self, made):
        for server in self.replicas:
            wait_until(lambda: status_of(server.scan, made.name, b"") == "OK"
                       and server.scan(made.name, b"").set_id == made.id)

    def _size(self, turn):
        return (256, 256, 5000, 20 * KIB, len(self.text))[turn % 5]

    def _check(self, set_id, found, size):
        assert found == [match for match in self.expected[set_id] if match[2] <= size]

    def scan(self, turn):
        size = self._size(turn)
        reply = self._server(turn).scan("live", self.text[:size], include_text=turn % 3 == 0)
        self._check(reply.set_id, triples(reply.matches), size)

    def batch(self, turn):
        sizes = [9000, 300] * 4
        reply = self._server(turn).stub.ScanBatch(
            pb.ScanBatchRequest(set="live", documents=[self.text[:size] for size in sizes]))
        for result, size in zip(reply.results, sizes, strict=True):
            self._check(reply.set_id, triples(result.matches), size)

    def stream(self, turn):
        stub, chunks = self._server(turn).stub, chunked(self.text, 70 * KIB)
        responses = list(scan_stream(stub, "live", chunks))
        found = triples(match for each in responses for match in each.matches)
        self._check(responses[0].set_id, found, len(self.text))
        output = replace_stream(stub, "flood", chunks[:1], redact=True)
        assert b"".join(each.data for each in output) == chunks[0].replace(b"a", b"*")

    def change(self, turn):
        server = self._server(turn)
        self._await_everywhere(server.compile(self.lists[turn % len(self.lists)], "live"))
        server.compile([b"unnamed %d" % turn])
        (self.sets_folder / "file.txt").write_text(f"{turn}\n")
        server.signal(signal.SIGHUP)

    def misbehave(self, turn):
        with grpc.insecure_channel(self._server(turn).address, CHANNEL_OPTIONS) as channel:
            next(scan_stream(Stub(channel), "flood", [b"a" * KIB], max_reply_bytes=64 * KIB))
            scan = channel.unary_unary("/trawl.v1.Matcher/Scan")
            assert status_of(scan, b"\xff") == "INVALID_ARGUMENT"
            assert status_of(scan, bytes(2 * MIB),
                             compression=grpc.Compression.Gzip) == "RESOURCE_EXHAUSTED"

    def http_scan(self, turn):
        size, connection = self._size(turn), self.kept_alive[turn % len(self.replicas)]
        reply = json.loads(ask(connection, "POST", "/v1/sets/live/scan", self.text[:size]))
        found = [(match["pattern"], match["start"], match["end"]) for match in reply["matches"]]
        self._check(reply["set_id"], found, size)

    def http_change(self, turn):
        """What HTTP puts, gRPC serves on every replica."""
        connection = connect_http(self._server(turn))
        ask(connection, "PUT", "/v1/sets/people?case=loose", f"Zoë {turn}\n".encode())
        redacted = ask(connection, "POST", "/v1/sets/people/redact?decode=json&masking=runs",
                       gzip.compress(json.dumps([f"ZOË {turn}!"]).encode()),
                       headers={"Content-Encoding": "gzip"})
        assert json.loads(redacted) == ["*!"]
        for server in self.replicas:
            wait_until(lambda: status_of(server.scan, "people", b"") == "OK"
                       and server.scan("people", b"zoe %d" % turn).match_count == 1)
        connection.close()

    def http_misbehave(self, turn):
        for path, body, status, headers in (
                ("scan-batch", b'{"documents": [', 400, {}),
                ("scan", gzip.compress(bytes(2 * MIB)), 413, {"Content-Encoding": "gzip"})):
            connection = connect_http(self._server(turn))
            ask(connection, "POST", f"/v1/sets/live/{path}", body, status, headers)
            connection.close()
        cut = connect_http(self._server(turn))
        cut.request("PUT", "/v1/sets/live", b"half\n", {"Content-Length": "100000"})
        cut.close()


def repeat(step, pause, until, stopped):
    for turn in itertools.count():
        if time.monotonic() > until or stopped.is_set():
            return turn
        step(turn)
        time.sleep(pause)


def usage(server):
    return server.memory(), len(os.listdir(f"/proc/{server.pid}/fd"))


def soak(load, seconds, pause):
    """Returns samples of each replica's memory and open descriptors."""
    pauses = {load.scan: 1, load.batch: 4, load.stream: 10, load.change: 100, load.misbehave: 100,
              load.http_scan: 1, load.http_change: 100, load.http_misbehave: 50}
    until, stopped, samples = time.monotonic() + seconds, threading.Event(), []
    with ThreadPoolExecutor(len(pauses)) as pool:
        clients = [pool.submit(repeat, step, pause * share, until, stopped)
                   for step, share in pauses.items()]
        try:
            while not wait(clients, seconds / SAMPLES, FIRST_EXCEPTION).done:
                samples.append([usage(server) for server in load.replicas])
                print("   ".join(f"{memory / MIB:6.1f} MiB, {descriptors} descriptors"
                                 for memory, descriptors in samples[-1]), flush=True)
        finally:
            stopped.set()
        print(", ".join(f"{client.result():,} x {step.__name__}"
                        for step, client in zip(pauses, clients)))
    return list(zip(*samples))


def is_flat(samples):
    """The first quarter is for caches to fill."""
    quarter = len(samples) // 4
    early, early_files = map(median, zip(*samples[quarter:2 * quarter]))
    late, late_files = map(median, zip(*samples[-quarter:]))
    flat = late - early < ALLOWED_GROWTH and late_files - early_files < ALLOWED_DESCRIPTORS
    print(f"{early / MIB:.1f} MiB in the second quarter, {late / MIB:.1f} MiB in the last: "
          + ("flat" if flat else "GROWING"))
    return flat


def main():
    parser = argparse.ArgumentParser(prog="./dev soak", description=__doc__.splitlines()[0])
    parser.add_argument("--minutes", type=float, default=10, help="default 10")
    parser.add_argument("--light", action="store_true", help="a sixth of the load")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as sets_folder, Postgres() as database:
        flags = ["--database", database.url, "--sets-dir", sets_folder, "--max-sets", 20,
                 "--max-message-bytes", "1M", "--http-listen", "127.0.0.1:0", "--no-pin",
                 "--log-level", "warning", *METRICS]
        with Trawld(*flags) as first, Trawld(*flags) as second:
            samples = soak(Load([first, second], Path(sets_folder)), options.minutes * 60,
                           LIGHT_PAUSE if options.light else PAUSE)
    return 0 if all([is_flat(each) for each in samples]) else 1


if __name__ == "__main__":
    sys.exit(main())
