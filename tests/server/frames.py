"""A gRPC call made of HTTP/2 frames, for requests that no stock client can send."""
import socket
import struct
from collections import namedtuple

import grpc
import h2.connection
import h2.events

from support.trawld import PATIENCE

Outcome = namedtuple("Outcome", "code headers messages")
CODES = {str(code.value[0]): code.name for code in grpc.StatusCode}


def framed(message, compressed=False):
    data = message if isinstance(message, bytes) else message.SerializeToString()
    return struct.pack(">BI", compressed, len(data)) + data


def unframed(data):
    while data:
        end = 5 + int.from_bytes(data[1:5], "big")
        yield data[5:end]
        data = data[end:]


def connect(server):
    host, port = server.address.rsplit(":", 1)
    return socket.create_connection((host, int(port)), PATIENCE)


def request_headers(method):
    return [(":method", "POST"), (":scheme", "http"), (":authority", "localhost"),
            (":path", f"/trawl.v1.Matcher/{method}"), ("te", "trailers"),
            ("content-type", "application/grpc")]


def raw_call(server, method, *parts, headers=()):
    """Sends each part as a DATA frame, then closes its side, whatever the parts hold."""
    with connect(server) as wire:
        peer = h2.connection.H2Connection()
        peer.initiate_connection()
        peer.send_headers(1, [*request_headers(method), *headers])
        for part in parts:
            peer.send_data(1, part)
        peer.end_stream(1)
        fields, body = {}, b""
        while "grpc-status" not in fields:
            wire.sendall(peer.data_to_send())
            received = wire.recv(1 << 16)
            assert received, "the server closed the connection"
            for event in peer.receive_data(received):
                if isinstance(event, (h2.events.ResponseReceived, h2.events.TrailersReceived)):
                    fields |= {name.decode(): value.decode() for name, value in event.headers}
                elif isinstance(event, h2.events.DataReceived):
                    body += event.data
                elif isinstance(event, h2.events.StreamReset):
                    fields.setdefault("grpc-status", "1")
        return Outcome(CODES[fields["grpc-status"]], fields, list(unframed(body)))
