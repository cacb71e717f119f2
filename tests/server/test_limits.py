"""Each limit at its boundary; deadlines, back-pressure, fairness and memory."""
import os
import time

import grpc
import pytest

from helpers import (FLOOD_PATTERNS, KIB, METRICS, MIB, OpenStream, Outbox, delete, get_set, names,
                     refused, scan_stream, status_of)
from support.stubs import Stub, health_pb, patterns, pb
from support.trawld import SANITIZED, Trawld, wait_until

EXHAUSTED = "RESOURCE_EXHAUSTED"
# Without this, the client's library takes in all that the server sends, read or not.
SMALL_WINDOW = [("grpc.http2.bdp_probe", 0)]

measures_memory = pytest.mark.skipif(SANITIZED, reason="sanitizers use memory of their own")


@pytest.fixture(scope="module")
def strict():
    with Trawld("--max-message-bytes", "8K", "--max-reply-bytes", "2K", "--max-pattern-bytes", 100,
                "--max-patterns", 3, "--max-documents", 4, "--max-compiles", 1, "--max-streams", 2,
                *METRICS) as server:
        server.compile(["a"], "a")
        yield server


def wait_for_calls(server, count):
    wait_until(lambda: server.metric("trawl_active_calls") == count)


def endless_scan(server, **call):
    """It would count 67 billion matches."""
    request = pb.ScanRequest(set=server.compile(FLOOD_PATTERNS * 8).id, data=b"a" * 4 * MIB,
                             options=pb.ScanOptions(counts_only=True))
    wait_for_calls(server, 0)
    return server.stub.Scan.future(request, **call)


@pytest.mark.parametrize("compression", [grpc.Compression.NoCompression, grpc.Compression.Gzip])
def test_message_bytes(strict, compression):
    request = pb.ScanRequest(set="a", data=bytes(8 * KIB - 6))
    assert request.ByteSize() == 8 * KIB
    strict.stub.Scan(request, compression=compression)
    request.data += b"\0"
    with refused(EXHAUSTED, 8193, 8192, "--max-message-bytes"):
        strict.stub.Scan(request, compression=compression)
    with refused(EXHAUSTED, "--max-message-bytes"):
        list(scan_stream(strict.stub, "a", [b"", bytes(8 * KIB)]))


def test_reply_bytes(strict):
    reply = strict.scan("a", b"a" * 1000, max_reply_bytes=MIB)
    assert reply.truncated and 1900 < reply.ByteSize() <= 2 * KIB
    room = 2 * KIB - 112
    assert len(strict.stub.Replace(pb.ReplaceRequest(set="a", data=bytes(room))).data) == room
    with refused(EXHAUSTED, 2048, "--max-reply-bytes"):
        strict.stub.Replace(pb.ReplaceRequest(set="a", data=bytes(room + 1)))


@pytest.mark.parametrize("part, make", [
    ("literal", bytes), ("replacement", bytes), ("label", lambda size: "x" * size),
    ("tags", lambda size: ["y", "x" * (size - 1)])])
def test_pattern_bytes(strict, part, make):
    strict.compile([pb.Pattern(**{"literal": b"a", part: make(100)})])
    with refused(EXHAUSTED, f"patterns[0]: {part} has 101", "--max-pattern-bytes"):
        strict.compile([pb.Pattern(**{"literal": b"a", part: make(101)})])


def test_pattern_count(strict):
    strict.compile("abc", "three")
    with refused(EXHAUSTED, "4 patterns", "limit is 3", "--max-patterns"):
        strict.compile("abcd")
    update = pb.UpdatePatternsRequest(name="three", add=patterns("d"))
    with refused(EXHAUSTED, "--max-patterns"):
        strict.stub.UpdatePatterns(update)
    update.remove.append(b"a")
    assert strict.stub.UpdatePatterns(update).set.pattern_count == 3


def test_limits_apply_to_files_too(tmp_path):
    for name, text in (("fits", "aa\nbb\n"), ("long", "aaa\n"), ("many", "a\nb\nc\n")):
        (tmp_path / name).write_text(text)
    with Trawld("--sets-dir", tmp_path, "--max-patterns", 2, "--max-pattern-bytes", 2) as server:
        assert names(server) == ["fits"]


def test_documents(strict):
    reply = strict.stub.ScanBatch(pb.ScanBatchRequest(set="a", documents=[b""] * 4))
    assert len(reply.results) == 4
    with refused(EXHAUSTED, "more than 4", "--max-documents"):
        strict.stub.ScanBatch(pb.ScanBatchRequest(set="a", documents=[b""] * 5))


def test_compiles(strict):
    outbox = Outbox()
    upload = strict.stub.UploadPatterns.future(iter(outbox))
    wait_until(lambda: strict.metric("trawl_active_compiles") == 1)
    with refused(EXHAUSTED, "--max-compiles"):
        strict.compile(["b"])
    outbox.close()
    upload.result()
    strict.compile(["b"])


def test_streams(strict):
    wait_for_calls(strict, 0)
    streams = [OpenStream(strict.stub, "a") for _ in range(2)]
    with refused(EXHAUSTED, "2 streams", "--max-streams"):
        OpenStream(strict.stub, "a")
    assert strict.scan("a", b"a").match_count == 1
    streams.pop().finish()
    wait_for_calls(strict, 1)
    assert OpenStream(strict.stub, "a").finish().done and streams.pop().finish().done


def test_calls_but_not_health():
    with Trawld("--max-calls", 1, *METRICS) as server:
        server.compile(["a"], "a")
        wait_for_calls(server, 0)
        stream = OpenStream(server.stub, "a")
        with refused(EXHAUSTED, "--max-calls"):
            server.scan("a", b"")
        assert Stub(server.channel(), health_pb).Check(health_pb.HealthCheckRequest()).status == 1
        stream.finish()


def test_set_count():
    with Trawld("--max-sets", 2) as server:
        server.compile(["unnamed"])
        server.compile(["a"], "a")
        server.compile(["b"], "b")
        assert names(server) == ["a", "b"]
        for name in ("c", ""):
            with refused(EXHAUSTED, "--max-sets"):
                server.compile(["c"], name)
        assert server.compile(["c"], "b").version == 2


def test_set_memory_evicts_the_least_recently_used_and_never_a_name(server):
    size = server.compile(["a"]).bytes
    with Trawld("--max-set-memory", size - 1) as small, refused(EXHAUSTED, size, size - 1):
        small.compile(["a"])
    with Trawld("--max-set-memory", 2 * size, *METRICS) as small:
        first, second = small.compile(["a"]), small.compile(["b"])
        small.scan(first.id, b"")
        small.compile(["c"], "c")
        assert [status_of(get_set, small, each.id) for each in (first, second)] == [
            "OK", "NOT_FOUND"]
        small.compile(["d"], "d")
        assert (names(small), small.metric("trawl_set_evictions_total")) == (["c", "d"], 2)
        with refused(EXHAUSTED, "--max-set-memory"):
            small.compile(["e"])
        assert small.compile(["e"], "d").version == 2
        delete(small, "c")
        small.compile(["f"])
        with refused(EXHAUSTED, "wait to be compiled", "--max-set-memory"):
            small.compile([b"x" * 100] * (size // 50 + 1))


def test_scanner_memory():
    with Trawld("--max-scanner-memory", "1M", "--workers", 1, *METRICS) as server:
        for number in range(100):
            assert server.scan(server.compile([str(number)]).id, b"%d" % number).match_count == 1
        assert wait_until(lambda: server.metric("trawl_scanner_bytes")) <= MIB


def test_buffer_memory():
    with Trawld("--max-buffer-memory", "2M", *METRICS) as server:
        server.compile(["a"], "a")
        assert not server.scan("a", b"a" * 150_000).truncated
        with refused(EXHAUSTED, 2 * MIB, "--max-buffer-memory"):
            server.scan("a", b"a" * 300_000)
        wait_until(lambda: server.metric("trawl_buffer_bytes") == 0)


def test_idle_time():
    with Trawld("--idle-timeout", 0.3, *METRICS) as server:
        wait_until(lambda: status_of(server.compile, FLOOD_PATTERNS, "flood") == "OK")
        began = time.monotonic()
        with refused(EXHAUSTED, "sent no whole message for 0.3 s", "--idle-timeout"):
            next(server.stub.ScanStream(iter(Outbox())))
        assert time.monotonic() - began >= 0.3
        unread = scan_stream(Stub(server.channel(options=SMALL_WINDOW)), "flood", [b"a" * MIB])
        wait_until(lambda: server.metric(
            f'trawl_calls_total{{method="trawl.v1.Matcher/ScanStream",code="{EXHAUSTED}"}}') == 2)
        unread.cancel()


def test_connection_age_spares_open_streams():
    with Trawld("--max-connection-age", 1) as server:
        server.compile(["a"], "a")
        channel, states = server.channel(), []
        stream = OpenStream(Stub(channel), "a")
        channel.subscribe(states.append)
        wait_until(lambda: stream.exchange(b"") and grpc.ChannelConnectivity.IDLE in states)
        channel.unsubscribe(states.append)
        assert stream.exchange(b"a").match_count == 1


def test_a_deadline_stops_the_work(server):
    with refused("DEADLINE_EXCEEDED"):
        endless_scan(server, timeout=0.2).result()
    wait_for_calls(server, 0)


def test_the_server_itself_enforces_a_deadline(server):
    """The header is sent by hand, so the client keeps no time of its own."""
    server.compile(["a"], "a")
    with refused("DEADLINE_EXCEEDED"):
        next(server.stub.ScanStream(iter(Outbox()), metadata=[("grpc-timeout", "50m")]))


def test_a_huge_scan_holds_up_nothing_and_can_be_cancelled():
    with Trawld("--workers", 1, *METRICS) as server:
        server.compile(["a"], "a")
        huge = endless_scan(server)
        wait_until(lambda: server.metric("trawl_matches_total") > 0)
        health = Stub(server.channel(), health_pb)
        for _ in range(20):
            assert server.scan("a", b"aa").match_count == 2
            assert health.Check(health_pb.HealthCheckRequest()).status == 1
        assert not huge.done()
        huge.cancel()
        wait_for_calls(server, 0)


def test_a_compile_that_is_stuck_holds_up_no_scan(tmp_path):
    """Its set goes to a named pipe that nobody reads."""
    with Trawld("--workers", 1, "--data-dir", tmp_path, *METRICS) as server:
        old = server.compile(["a"], "a")
        os.mkfifo(tmp_path / ".partial")
        stuck = server.stub.CompilePatterns.future(
            pb.CompilePatternsRequest(name="a", patterns=patterns("b")))
        wait_until(lambda: server.metric("trawl_compiles_total") == 2)
        assert (server.scan("a", b"a").set_id, names(server)) == (old.id, ["a"])
        assert not stuck.done()
        (tmp_path / ".partial").read_bytes()
        with refused("INTERNAL", "cannot store"):
            stuck.result()


@pytest.fixture
def capped():
    """A server that is killed by a failed allocation, or refuses, well before 512 MiB."""
    with Trawld("--workers", 1, "--max-buffer-memory", "32M", "--max-message-bytes", "8M",
                *METRICS, prefix=["prlimit", f"--data={512 * MIB}"]) as server:
        server.compile(FLOOD_PATTERNS, "flood")
        before = server.memory()
        yield server
        assert server.memory("VmHWM") - before < 96 * MIB
        # While its buffers are full, gRPC may close connections.
        wait_until(lambda: status_of(server.scan, "flood", b"") == "OK")
        assert server.scan("flood", b"a").match_count == len(FLOOD_PATTERNS)


@measures_memory
def test_a_flood_waits_for_its_reader(capped):
    """The chunk holds 2 billion matches, or 25 GB."""
    responses = scan_stream(Stub(capped.channel(options=SMALL_WINDOW)), "flood", [b"a" * MIB],
                            max_reply_bytes=256 * KIB)
    received = 0
    for _ in range(5):
        received += len(next(responses).matches)
        assert capped.scan("flood", b"b").match_count == 0
    assert capped.metric("trawl_matches_total") < received + 200_000
    responses.cancel()
    wait_for_calls(capped, 0)


@measures_memory
def test_a_compression_bomb(capped):
    with refused(EXHAUSTED, "inflates", "--max-message-bytes"):
        capped.channel().unary_unary("/trawl.v1.Matcher/Scan")(
            bytes(128 * MIB), compression=grpc.Compression.Gzip)


@measures_memory
def test_an_oversized_message(capped):
    with refused(EXHAUSTED):
        capped.channel().unary_unary("/trawl.v1.Matcher/Scan")(bytes(256 * MIB))


@measures_memory
def test_a_message_of_tiny_fields(capped):
    tags = b"\x1a\x01x" * 100_000
    with refused(EXHAUSTED, "fields"):
        capped.channel().unary_unary("/trawl.v1.Matcher/Scan")(
            b"\x0a\x05flood\x1a\xe0\xa7\x12" + tags)
    with refused(EXHAUSTED, "--max-documents"):
        capped.channel().unary_unary("/trawl.v1.Matcher/ScanBatch")(b"\x12\x00" * 4 * MIB)
