"""Each test fails if gRPC no longer goes through a shim. test_transport.py tries framing.c."""
import socket
import struct
from contextlib import ExitStack

import h2.connection
import h2.events

from frames import connect, framed, request_headers
from helpers import METRICS, names, status_of
from support.stubs import Stub, health_pb, pb
from support.trawld import Trawld, wait_until

CHECK = health_pb.HealthCheckRequest()
DATA_SEGMENTS_IN = 152  # the offset of tcpi_data_segs_in in Linux's struct tcp_info


def is_closed(connection):
    try:
        return connection.recv(1) == b""
    except ConnectionResetError:
        return True


def test_running_out_of_descriptors(tmp_path):
    with Trawld("--workers", 1, "--data-dir", tmp_path, *METRICS,
                prefix=["prlimit", "--nofile=64"]) as server:
        server.compile(["a"], "before")
        with ExitStack() as crowd:
            idle = [crowd.enter_context(connect(server)) for _ in range(80)]
            assert is_closed(idle[-1])
            assert server.metric("trawl_refused_connections_total") >= 80 - 64
            server.compile(["b"], "during")
        wait_until(lambda: status_of(Stub(server.channel(), health_pb).Check, CHECK) == "OK")
        assert names(server) == ["before", "during"]
        wait_until(lambda: "refusing connections" in server.log())


def test_a_client_may_still_write_when_the_server_has_closed():
    """A reset in answer to its acknowledgements would destroy the last reply."""
    with Trawld() as server:
        host, port = server.address.split(":")
        with socket.create_connection((host, int(port))) as client:
            client.sendall(b"this is not the preface of HTTP/2")
            while client.recv(4096):
                pass
            client.sendall(b"late")
            assert client.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR) == 0
            client.sendall(b"later")


def packets_received(wire):
    info = wire.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, DATA_SEGMENTS_IN + 4)
    return struct.unpack_from("I", info, DATA_SEGMENTS_IN)[0]


def packets_for_a_burst(wire, peer, calls):
    for _ in range(calls):
        stream = peer.get_next_available_stream_id()
        peer.send_headers(stream, request_headers("Scan"))
        peer.send_data(stream, framed(pb.ScanRequest(set="list")), end_stream=True)
    before = packets_received(wire)
    wire.sendall(peer.data_to_send())
    while calls > 0:
        events = peer.receive_data(wire.recv(1 << 16))
        calls -= sum(isinstance(event, h2.events.StreamEnded) for event in events)
    return packets_received(wire) - before


def test_the_replies_to_a_burst_share_packets():
    """A busy machine cuts bursts short, so the best of several counts."""
    with Trawld("--workers", 1) as server, connect(server) as wire:
        server.compile(["a"], "list")
        peer = h2.connection.H2Connection()
        peer.initiate_connection()
        assert min(packets_for_a_burst(wire, peer, 12) for _ in range(30)) <= 8
