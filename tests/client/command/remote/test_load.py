"""What `trawl load` sends and counts. Nothing here depends on how fast it goes."""
import json
import time
from types import SimpleNamespace

import pytest
from client.programs import complaint, objects, on, start_on
from client.scripted import Scripted, answering, failing, in_turn
from grpc import StatusCode
from support.stubs import pb
from support.trawld import Trawld, wait_until

BRIEF = ["--warm-up", 1e-9, "--duration", 0.2, "--in-flight", 2]
SAMPLE = bytes(range(60))
EMPTY = answering(b"")


def load(server, *arguments, **settings):
    return on(server, "load", *BRIEF, *arguments, "-", input=SAMPLE, **settings)


@pytest.mark.parametrize("call, size, documents, pieces", [
    ("scan", 256, 1, 1), ("batch", 100, 256, 256), ("stream", 300_000, 1, 16)])
def test_on_two_real_servers(call, size, documents, pieces):
    with Trawld() as one, Trawld() as other:
        both = SimpleNamespace(address=f"{one.address},{other.address}")
        [report] = objects(load(both, "-e", "needle", "--call", call, "--size", size, "--json",
                                "--threads", 3))
        assert all(server.stub.ListSets(pb.ListSetsRequest()).sets for server in (one, other))
    rate = report["calls"] / 0.2
    assert report["failed"] == 0
    assert [report[f"{unit}_per_second"] for unit in ("calls", "documents", "bytes")] == \
        pytest.approx([rate, rate * documents, rate * size * pieces])
    assert list(report["latency_ms"]) == ["p50", "p90", "p99", "p99.9", "max"]
    assert list(report["latency_ms"].values()) == sorted(report["latency_ms"].values())


def test_the_requests_walk_through_the_sample():
    seen = []

    def batch(request, context):
        seen.append((request.set, request.options.mode, b"|".join(request.documents)))
        return b""

    def stream(requests, context):
        seen.append([(request.set, request.data) for request in requests])
        yield b""

    with Scripted(Scan=EMPTY, ScanBatch=batch, ScanStream=stream) as server:
        flags = ["--set", "names", "--connections", 1, "--in-flight", 1]
        output = load(server, *flags, "--call", "batch", "--documents", 2, "--size", 10,
                      "--mode", "first").stdout.decode()
        assert seen == [("names", pb.MATCH_MODE_FIRST, SAMPLE[at:][:10] + b"|" + SAMPLE[at:][10:20])
                        for at in (call % 3 * 20 for call in range(len(seen)))]
        figures = dict(line.split(maxsplit=1) for line in output.splitlines())
        assert len(seen) - int(figures["calls"]) in (0, 1)
        load(server, *flags, "--call", "stream", "--chunks", 2, "--size", 40)
        assert seen[-1] == [("names", SAMPLE[:40]), ("", SAMPLE[40:] + SAMPLE[:20])]


def test_a_rate_is_not_exceeded():
    with Scripted(Scan=EMPTY) as server:
        load(server, "--set", "names", "--rate", 48)
    assert 1 < len(server.calls) <= 1 + 10


def test_latency_at_a_rate_counts_the_time_spent_waiting_for_room():
    def slow(request, context):
        time.sleep(0.01)
        return b""

    with Scripted(Scan=slow) as server:
        [report] = objects(load(server, "--set", "names", "--rate", 100_000, "--json"))
    assert report["latency_ms"]["max"] > 150


def test_failures_are_counted_and_explained():
    refusal = failing(StatusCode.RESOURCE_EXHAUSTED, "100% é\n")
    with Scripted(Scan=in_turn(EMPTY, refusal, EMPTY)) as server:
        result = load(server, "--set", "names", "--json", status=2)
    assert json.loads(result.stdout)["failed"] == 1
    assert result.stderr.decode().endswith("the first: RESOURCE_EXHAUSTED: 100% é\\n\n")


def test_a_stream_that_is_refused_half_way():
    with Trawld("--max-message-bytes", "64K") as server:
        result = load(server, "-e", "a", "--call", "stream", "--size", 1 << 20, status=2)
    assert b"RESOURCE_EXHAUSTED" in result.stderr


def test_a_server_that_goes_away_ends_the_run(tmp_path):
    (tmp_path / "sample").write_bytes(SAMPLE)
    with Scripted(Scan=EMPTY) as server:
        process = start_on(server, "load", "--set", "names", "--duration", 100, "--connections", 1,
                           tmp_path / "sample")
        wait_until(lambda: len(server.calls) > 1)
    assert b"calls failed" in process.communicate()[1]
    assert process.returncode == 2


def test_mistakes_are_named():
    with Trawld() as server:
        for flags, words in [(["--set", "unknown"], "NOT_FOUND"), ([], "no patterns"),
                             (["-e", "a", "--connections", 1001], "the limit is 1000"),
                             (["-e", "a", "--call", "batch", "--size", 1 << 62], "over the limit")]:
            assert words in load(server, *flags, status=2).stderr.decode()
        assert "needs one FILE" in complaint(server, "load", "-e", "a")
        assert "the sample is empty" in complaint(server, "load", "-e", "a", "-")
