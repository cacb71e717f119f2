"""What the server's tests share."""
import queue
from contextlib import contextmanager

import grpc
import pytest

from support.stubs import pb

KIB = 1 << 10
MIB = 1 << 20
METRICS = ("--metrics-listen", "127.0.0.1:0")
LARGE_REPLIES = [("grpc.max_receive_message_length", -1)]

# Each byte of a run of "a" ends 2,000 matches.
FLOOD_PATTERNS = [b"a"] * 2000


@contextmanager
def refused(code, *words):
    """The block must fail with this status, and a message that has these words."""
    with pytest.raises(grpc.RpcError) as caught:
        yield
    assert caught.value.code().name == code, caught.value.details()
    for word in words:
        assert str(word) in caught.value.details()


def status_of(call, *arguments, **keywords):
    try:
        call(*arguments, **keywords)
        return "OK"
    except grpc.RpcError as error:
        return error.code().name


def occurrences(literals, data):
    """Mode `all`, by brute force."""
    found = []
    for index, literal in enumerate(literals):
        start = data.find(literal)
        while start >= 0:
            found.append((index, start, start + len(literal)))
            start = data.find(literal, start + 1)
    return sorted(found, key=lambda match: match[::-1])


def chunked(data, size):
    return [data[start:start + size] for start in range(0, len(data), size)] or [b""]


def stream_requests(kind, reference, chunks, options):
    yield kind(set=reference, data=chunks[0], options=options)
    yield from (kind(data=chunk) for chunk in chunks[1:])


def scan_stream(stub, reference, chunks, **options):
    return stub.ScanStream(
        stream_requests(pb.ScanStreamRequest, reference, chunks, pb.ScanOptions(**options)))


def replace_stream(stub, reference, chunks, **options):
    return stub.ReplaceStream(
        stream_requests(pb.ReplaceStreamRequest, reference, chunks, pb.ReplaceOptions(**options)))


class Outbox:
    """The requests of a stream that a test drives step by step."""

    def __init__(self):
        self._queue = queue.SimpleQueue()
        self.send = self._queue.put

    def __iter__(self):
        return iter(self._queue.get, None)

    def close(self):
        self.send(None)


class OpenStream:
    """A ScanStream that the server has accepted."""

    def __init__(self, stub, reference, **call):
        self.outbox = Outbox()
        self.responses = stub.ScanStream(iter(self.outbox), **call)
        self.first = self.exchange(b"", set=reference)

    def exchange(self, data, **fields):
        self.outbox.send(pb.ScanStreamRequest(data=data, **fields))
        return next(self.responses)

    def finish(self):
        self.outbox.close()
        return list(self.responses)[-1]


def names(server):
    return [each.name for each in server.stub.ListSets(pb.ListSetsRequest()).sets]


def get_set(server, reference, **fields):
    return server.stub.GetSet(pb.GetSetRequest(set=reference, **fields))


def literals_of(server, reference):
    return [pattern.literal for pattern in get_set(server, reference, page_size=1 << 20).patterns]


def delete(server, reference, **fields):
    server.stub.DeleteSet(pb.DeleteSetRequest(set=reference, **fields))
