"""The limits, turns, metrics and drain that HTTP shares with gRPC."""
import gzip
import select
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from helpers import FLOOD_PATTERNS, MIB, OpenStream, refused
from support.trawld import wait_until
from web import Web, Wire, serving

SCAN = "/v1/sets/pets/scan"


@pytest.fixture(scope="module")
def small():
    with serving("--workers", 1, "--max-message-bytes", "1M", "--max-reply-bytes", "64K",
                 "--max-patterns", 3, "--max-documents", 2, "--max-sets", 2,
                 "--max-pattern-bytes", 10) as client:
        client.put("pets", "cat").ok()
        yield client


def wait_for_calls(server, count):
    wait_until(lambda: server.metric("trawl_active_calls") == count)


@pytest.mark.parametrize("headers", [[], ["Expect: 100-continue"]])
def test_a_large_body_is_refused_before_it_is_sent(small, headers):
    wire = Wire(small.server).begin(SCAN, f"Content-Length: {MIB + 1}", *headers)
    wire.reply().refused(413, MIB + 1, MIB, "--max-message-bytes")


def test_a_client_that_goes_on_sending_still_reads_the_refusal(small):
    small.post(SCAN, b"x" * MIB).ok()
    small.post(SCAN, b"x" * 8 * MIB).refused(413, "--max-message-bytes")
    small.post(SCAN, iter([b"x" * MIB] * 8)).refused(413, "--max-message-bytes")


def test_a_compressed_body_is_inflated_only_up_to_the_limit(small):
    packed = gzip.compress(b"x" * 8 * MIB)
    reply = small.post(SCAN, packed, {"Content-Encoding": "gzip"}).refused(413, MIB)
    assert "streaming" not in reply.json["detail"]
    small.put("pets", packed).refused(413)


def test_the_limits_on_lists_and_replies(small):
    small.put("pets", "a\nb\nc\nd").refused(413, 3)
    small.put("pets", "x" * 11).refused(413, "--max-pattern-bytes")
    small.post(f"{SCAN}-batch", {"documents": [""] * 3}).refused(413, "--max-documents")
    reply = small.post("/v1/sets/pets/redact", "x" * 70_000).refused(413, "--max-reply-bytes")
    assert "Stream" not in reply.json["detail"]
    reply = small.post(SCAN, "cat" * 9000)
    assert len(reply.body) <= 64 << 10 and reply.json["truncated"]
    small.put("second", "ox").ok()
    small.put("third", "yak").refused(507, "--max-sets")


def test_a_refusal_does_not_confuse_the_next_request(web):
    wire = Wire(web.server)
    inner = b"DELETE /v1/sets/pets HTTP/1.1\r\nHost: localhost\r\n\r\n"
    wire.begin("/nowhere", f"Content-Length: {len(inner)}").send(inner)
    wire.reply().refused(404)
    wire.begin(SCAN, "Content-Length: 3").send(b"cat")
    assert wire.reply().json["match_count"] == 1


@pytest.mark.parametrize("headers", [
    ["Transfer-Encoding: gzip, chunked"], ["Content-Length: 3", "Content-Length: 4"],
    ["Content-Length: 3", "Transfer-Encoding: chunked"], ["Content-Length: -3"],
    ["Content-Length: 3", "Content-Encoding: identity", "Content-Encoding: gzip"]])
def test_a_body_whose_extent_is_in_doubt_ends_the_connection(web, headers):
    wire = Wire(web.server).begin(SCAN, *headers)
    assert wire.reply().status in (400, 501)
    wire.socket.shutdown(1)
    assert wire.has_ended()


def test_a_slow_client_times_out_even_while_it_drips():
    with serving("--idle-timeout", 0.3) as web:
        silent, partial = Wire(web.server), Wire(web.server)
        partial.send(b"POST /v1/sets")
        dripping = Wire(web.server).begin(SCAN, "Content-Length: 10000")
        for _ in range(2000):
            if select.select([dripping.socket], [], [], 0.05)[0]:
                break
            dripping.send(b"x")
        dripping.reply().refused(408, "--idle-timeout")
        assert silent.has_ended() and partial.has_ended()
        wait_for_calls(web.server, 0)


def test_a_client_that_leaves_with_its_last_bytes_is_noticed():
    """The cork makes the bytes and the close one packet."""
    head = b"POST /v1/sets/a/scan HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n"
    with serving() as web:
        wires = [Wire(web.server) for _ in range(3)]
        wait_until(lambda: web.server.metric("trawl_http_connections") == len(wires))
        for wire, last in zip(wires, (head[:20], head + b"half", head + b"all of it")):
            wire.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_CORK, 1)
            wire.send(last)
            wire.socket.shutdown(socket.SHUT_WR)
        wait_until(lambda: web.server.metric("trawl_http_connections") == 0)
        assert web.server.metric("trawl_active_calls") == 0


def test_an_idle_connection_is_cut_though_its_client_stays():
    with serving("--idle-timeout", 0.3) as web:
        wire = Wire(web.server)
        assert wire.has_ended()
        wait_until(lambda: web.server.metric("trawl_http_connections") == 0)


def test_both_doors_share_the_limit_on_calls():
    with serving("--max-calls", 1) as web:
        server = web.server
        web.put("pets", "cat").ok()
        wait_for_calls(server, 0)
        stream = OpenStream(server.stub, "pets")
        assert web.post(SCAN, "cat").refused(429, "--max-calls").headers["Retry-After"] == "1"
        web.get("/healthz").ok()
        stream.finish()
        wait_for_calls(server, 0)
        wire = Wire(server).begin(SCAN, "Content-Length: 3")
        wait_for_calls(server, 1)
        with refused("RESOURCE_EXHAUSTED", "--max-calls"):
            server.scan("pets", b"cat")
        wire.socket.close()
        wait_for_calls(server, 0)


def test_bodies_count_against_the_buffer_memory():
    with serving("--max-buffer-memory", "1M") as web:
        web.put("pets", "cat").ok()
        holder = Wire(web.server).begin(SCAN, "Content-Length: 700001")
        holder.send(b"x" * 700_000)
        wait_until(lambda: web.server.metric("trawl_buffer_bytes") >= 700_000)
        web.post(SCAN, b"x" * 700_000).refused(429, "--max-buffer-memory")
        web.post(SCAN, "cat").ok()
        holder.send(b"x")
        holder.reply().ok()
        wait_until(lambda: web.server.metric("trawl_buffer_bytes") == 0)


def test_connections_past_the_limit_wait():
    with serving("--max-buffer-memory", "1M") as web:
        wires = [Wire(web.server) for _ in range(257)]
        wait_until(lambda: web.server.metric("trawl_http_connections") == 256)
        last = wires[-1].begin(SCAN)
        assert not select.select([last.socket], [], [], 0.2)[0]
        wires[0].socket.close()
        last.reply().refused(404)


def test_requests_may_be_pipelined(web):
    wire = Wire(web.server)
    wire.send(b"PUT /v1/sets/piped HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\n\r\nox"
              b"POST /v1/sets/piped/redact HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5\r\n"
              b"Connection: close\r\n\r\nan ox")
    replies = wire.socket.makefile("rb").read()
    assert replies.count(b"HTTP/1.1 200") == 2 and replies.endswith(b"an **")


def test_a_huge_request_takes_turns_and_ends_with_its_client():
    with serving("--workers", 1) as web:
        web.put("pets", "cat").ok()
        web.server.compile(FLOOD_PATTERNS, "flood")
        huge = Wire(web.server).begin("/v1/sets/flood/scan?counts_only",
                                      f"Content-Length: {32 * MIB}")
        huge.send(b"a" * 32 * MIB)  # 67 billion matches
        wait_until(lambda: web.server.metric("trawl_matches_total") > 0)
        for _ in range(20):
            assert web.found(SCAN, "cat") == ["cat"]
        assert not select.select([huge.socket], [], [], 0)[0]
        huge.socket.close()
        wait_for_calls(web.server, 0)


def test_clients_at_once_get_their_own_answers(web):
    def work(number):
        client = Web(web.server)
        for turn in range(10):
            word = f"word-{number}-{turn}"
            client.put(f"own{number}", word).ok()
            assert client.found(f"/v1/sets/own{number}/scan", "x" * 30_000 * turn + word) == [word]

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(work, range(4)))


def test_metrics_name_routes_and_nothing_of_the_users():
    with serving() as web:
        web.put("private", "cat").ok()
        web.post("/v1/sets/private/scan", "a cat").ok()
        web.post("/v1/sets/absent/scan", "").refused(404)
        web.get("/private").refused(404)
        web.get("/healthz").ok()  # after which the others are surely counted
        route = 'method="POST /v1/sets/{name}/scan"'
        assert web.server.metric(f'trawl_calls_total{{{route},code="OK"}}') == 1
        assert web.server.metric(f'trawl_calls_total{{{route},code="NOT_FOUND"}}') == 1
        assert web.server.metric(f"trawl_received_bytes_total{{{route}}}") == 5
        assert web.server.metric("trawl_scanned_bytes_total") == 5
        assert web.server.metric("trawl_http_connections") == 1
        assert "private" not in web.server.metrics_text()


def test_a_drain_lets_requests_finish():
    with serving("--drain-delay", 1) as web:
        web.put("pets", "cat").ok()
        wait_for_calls(web.server, 0)
        wire = Wire(web.server).begin(SCAN, "Content-Length: 3")
        wait_for_calls(web.server, 1)
        web.server.signal(signal.SIGTERM)
        wait_until(lambda: web.get("/healthz").status == 503)
        wait_until(lambda: web.get("/healthz").headers["Connection"] == "close")
        wire.send(b"cat")
        assert wire.reply().json["match_count"] == 1
        assert web.server.wait() == 0


def test_a_drain_that_runs_out_of_time_cancels_what_remains():
    with serving("--drain-timeout", 0.1) as web:
        web.server.compile(FLOOD_PATTERNS, "flood")
        waiting = Wire(web.server).begin(SCAN, "Content-Length: 3")
        running = Wire(web.server).begin("/v1/sets/flood/scan?counts_only",
                                         f"Content-Length: {32 * MIB}")
        running.send(b"a" * 32 * MIB)
        wait_until(lambda: web.server.metric("trawl_matches_total") > 0)
        assert web.server.stop() == 0
        assert waiting.has_ended() and running.has_ended()


def test_an_old_connection_is_asked_to_reconnect():
    with serving("--max-connection-age", 1) as web:
        web.get("/healthz").ok()
        time.sleep(1.1)
        assert web.get("/healthz").ok().headers["Connection"] == "close"
