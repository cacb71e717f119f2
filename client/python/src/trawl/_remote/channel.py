"""One streaming call, used as the engine's streams are: each chunk waits for its results."""
import queue
import threading
from typing import Any

from .._errors import ServerError
from .._options import RawMatch
from . import wire
from .connection import Connection


class RemoteChannel:
    def __init__(self, connection: Connection, reference: str, options: Any) -> None:
        self._requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._call: Any = None
        self._connection = connection
        self._options = options
        self._is_scan = isinstance(options, connection.pb.ScanOptions)
        method = "ScanStream" if self._is_scan else "ReplaceStream"
        self._request = getattr(connection.pb, f"{method}Request")
        self._opening = {"set": reference, "options": options}
        self._sent = 0
        self._timed_out = False
        self.last_response: Any = None
        self._call = connection.start(method, iter(self._requests.get, None))

    def __del__(self) -> None:
        if self._call is not None:
            self._call.cancel()  # first, or the server would take the next line for the input's end
        self._requests.put(None)  # a thread of grpcio waits for this

    def send(self, data: bytes, is_last: bool, /) -> Any:
        """See _streams.Channel. An empty chunk is sent too: it keeps an idle stream open."""
        for start in range(0, len(data) or 1, wire.MESSAGE_BYTES):
            piece = data[start:start + wire.MESSAGE_BYTES]
            self._requests.put(self._request(data=piece, **self._opening))
            self._opening = {}
        self._sent += len(data)
        if is_last:
            self._requests.put(None)
        matches: list[RawMatch] = []
        output = []
        while True:
            response = self.last_response = self._receive()
            wire.check_decoded(self._options, response)
            if self._is_scan:
                matches += wire.read_matches(self._connection.pb, response.matches)
            else:
                output.append(response.data)
            if response.done or (not is_last and response.consumed_bytes >= self._sent):
                return (matches, response.settled_offset) if self._is_scan else b"".join(output)

    def _receive(self) -> Any:
        timeout = self._connection.settings.timeout
        timer = threading.Timer(timeout, self._give_up) if timeout else None
        try:
            if timer:
                timer.start()
            return next(self._call)
        except StopIteration:
            raise ServerError("the server ended the stream before the end of the input") from None
        except self._connection.RpcError as error:
            failure = self._connection.translate(error)
            raise (self._connection.timed_out() if self._timed_out else failure) from None
        finally:
            if timer:
                timer.cancel()

    def _give_up(self) -> None:
        self._timed_out = True
        self._call.cancel()
