"""docker/haproxy.cfg, with whichever HAProxy is installed."""
import os
import re
import signal
import time

import grpc
import pytest
from client.fleet.replicas import Fleet, haproxy
from client.programs import complaint, on, run, start_on
from server.helpers import METRICS, MIB, OpenStream, refused, status_of
from support.stubs import Stub, pb
from support.trawld import PATIENCE, wait_until

SENT = 'trawl_sent_bytes_total{method="trawl.v1.Matcher/ReplaceStream"}'
STREAMED = b"key " + b"." * 300_000  # too long for the command to send in one call


@pytest.fixture(scope="module")
def fleet():
    with Fleet(*METRICS) as running:
        for replica in running.replicas:
            replica.compile(["key"], "list")
        yield running


@pytest.fixture(scope="module")
def front(fleet):
    # On one CPU it has one thread, and so any client may meet another on a connection.
    with haproxy(fleet, ["taskset", "--cpu-list", str(max(os.sched_getaffinity(0)))]) as running:
        yield running


def stub_of(fleet, front):
    return Stub(fleet.replicas[0].channel(address=front.address))


def test_one_connection_carries_more_than_100_streams(fleet, front):
    stub = stub_of(fleet, front)
    streams = [OpenStream(stub, "list", timeout=PATIENCE) for _ in range(150)]
    for stream in streams:
        stream.exchange(b"key")
        assert stream.finish().match_count == 1


def test_a_refused_stream_keeps_its_status_from_version_3(fleet, front):
    major = int(re.search(rb"version (\d+)", run("haproxy", "-v").stdout)[1])
    with pytest.raises(grpc.RpcError) as caught:
        OpenStream(stub_of(fleet, front), "missing")
    assert caught.value.code().name in ["NOT_FOUND", *(["CANCELLED"] if major < 3 else [])]


@pytest.mark.parametrize("command", ["scan", "redact"])
def test_the_client_library_learns_the_status_on_any_version(front, command):
    assert "NOT_FOUND" in complaint(front, command, "--set", "missing", input=STREAMED)


def test_streams_alone_get_a_list_to_each_replica(fleet, front, tmp_path):
    for number in range(6):
        (tmp_path / str(number)).write_bytes(STREAMED)
    assert on(front, "scan", "-j1", "-e", "key", "-e", "new", "--count", tmp_path).stdout == b"6\n"
    assert all(replica.metric("trawl_sets") == 2 for replica in fleet.replicas)


def test_a_client_that_stops_reading_holds_up_no_other(fleet, front, tmp_path):
    """Each byte of its input becomes 10,000, so that no socket's buffer can hold the output."""
    (tmp_path / "input").write_bytes(b"key" * MIB)
    stub = stub_of(fleet, front)

    def has_stopped_sending():
        before = [replica.metric(SENT) for replica in fleet.replicas]
        time.sleep(0.2)
        return before == [replica.metric(SENT) for replica in fleet.replicas]

    with start_on(front, "replace", "--set", "list", "-r", "x" * 30_000,
                  tmp_path / "input") as stalled:
        try:
            assert stalled.stdout.read(1) == b"x"
            stalled.send_signal(signal.SIGSTOP)
            wait_until(has_stopped_sending)
            for _ in range(30):
                reply = stub.Scan(pb.ScanRequest(set="list", data=b"key"), timeout=PATIENCE)
                assert reply.match_count == 1
        finally:
            stalled.kill()


def test_a_replica_gets_calls_only_once_it_has_every_list(tmp_path):
    with Fleet(*METRICS) as fleet:
        for replica in fleet.replicas[:2]:
            replica.compile(["key"], "list")
        (tmp_path / "list.txt").write_text("")
        assert fleet.replicas[2].stop() == 0
        fleet.flags += ["--sets-dir", tmp_path, "--reload-interval", 0.01]
        fleet.start_again(2)
        with refused("NOT_FOUND"):
            fleet.replicas[2].scan("list", b"")
        with haproxy(fleet) as front:
            stub = stub_of(fleet, front)
            request = pb.ScanRequest(set="list", data=b"key new")
            wait_until(lambda: all(status_of(stub.Scan, request) == "OK" for _ in range(12)))
            (tmp_path / "list.txt").write_text("key\nnew\n")
            wait_until(lambda: stub.Scan(request).match_count == 2)
