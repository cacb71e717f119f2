"""Input that arrives in chunks, of str or of bytes, over a channel that knows only bytes."""
import threading
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import IO, Any, Generic, Protocol, TypeAlias, TypeVar

from ._errors import StreamError
from ._native import Match, place
from ._options import Text
from ._text import freeze, to_bytes, to_str

Chunks: TypeAlias = Iterable[Text] | IO[str] | IO[bytes]
ReplaceFunction: TypeAlias = Callable[[Match], Text | None]

_READ_SIZE = 1 << 20

Result = TypeVar("Result")
AnyFeed = TypeVar("AnyFeed", bound="_Feed[Any]")


class Channel(Protocol):
    """A stream of the engine or of a server. Dropping it frees it."""

    def send(self, data: bytes, is_last: bool, /) -> Any:
        """Returns the output of a rewrite; or the raw matches of a scan, and the offset before
        which no later match starts."""


class _Feed(ABC, Generic[Result]):
    def __init__(self, open_channel: Callable[[bool], Channel], is_str: bool = True) -> None:
        self._open_channel = open_channel
        self._channel: Channel | None = None
        self._is_str = is_str  # a guess, until the first chunk
        self._closed_because = ""
        self._lock = threading.Lock()

    def write(self, chunk: Text, /) -> Result:
        """Take the next chunk, cut anywhere, and return what is now final."""
        return self._advance(freeze(chunk, "chunk"), False)

    def end(self) -> Result:
        """End the input, and return the rest."""
        return self._advance("" if self._is_str else b"", True)

    def close(self) -> None:
        """Give up on the input. A `with` block does this when it is left."""
        self._channel = None
        self._closed_because = self._closed_because or "is closed"

    def __enter__(self: AnyFeed) -> AnyFeed:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _advance(self, chunk: str | bytes, is_last: bool) -> Result:
        if not self._lock.acquire(blocking=False):
            raise StreamError("the stream is in the middle of another call")
        try:
            return self._advance_alone(chunk, is_last)
        finally:
            self._lock.release()

    def _advance_alone(self, chunk: str | bytes, is_last: bool) -> Result:
        if self._closed_because:
            raise StreamError(f"the stream {self._closed_because}")
        channel = self._channel
        if channel is None:
            self._is_str = isinstance(chunk, str)
            channel = self._channel = self._open_channel(self._is_str)
        elif isinstance(chunk, str) != self._is_str:
            raise TypeError("the chunks of one stream must be all str or all bytes")
        try:
            result = self._exchange(channel, chunk, is_last)
        except BaseException:
            # Part of the chunk may be unread, so that going on could miss a match.
            self._closed_because = "has failed"
            self.close()
            raise
        if is_last:
            self._closed_because = "has ended"
            self.close()
        return result

    @abstractmethod
    def _exchange(self, channel: Channel, chunk: str | bytes, is_last: bool) -> Result: ...


class _Window:
    """The chunks that a match to come may lie in."""

    def __init__(self) -> None:
        self._chunks: deque[tuple[Any, bytes]] = deque()  # as given, and as bytes
        self._offset = 0  # of the first chunk, in bytes
        self._index = 0
        self._settled_offset = 0

    def scan(self, channel: Channel, chunk: str | bytes, is_last: bool) -> list[Match]:
        data = to_bytes(chunk)
        self._chunks.append((chunk, data))
        found, self._settled_offset = channel.send(data, is_last)
        matches = []
        if found:
            text = chunk[:0].join(given for given, _ in self._chunks)
            matches = place(found, text, self._offset, self._index)
        while self._chunks and self._offset + len(self._chunks[0][1]) <= self._settled_offset:
            given, data = self._chunks.popleft()
            self._offset += len(data)
            self._index += len(given)
        return matches

    def settled_index(self) -> int:
        if not self._chunks:
            return self._index
        given, data = self._chunks[0]
        size = self._settled_offset - self._offset
        is_ascii = len(given) == len(data)
        return self._index + (size if is_ascii else len(to_str(data[:size], is_whole=False)[0]))


class Stream(_Feed[list[Match]]):
    """A scan of one input that arrives in chunks. Indexes count from the start of the input."""

    def __init__(self, open_channel: Callable[[bool], Channel]) -> None:
        super().__init__(open_channel)
        self._window = _Window()

    @property
    def settled(self) -> int:
        """No match that is still to come starts before this index."""
        return self._window.settled_index()

    def _exchange(self, channel: Channel, chunk: str | bytes, is_last: bool) -> list[Match]:
        return self._window.scan(channel, chunk, is_last)


class Rewriter(_Feed[Any]):
    """Replaces or redacts in one input that arrives in chunks. It returns str for str, or bytes."""

    _unfinished = b""  # the output may be cut inside a character

    def _exchange(self, channel: Channel, chunk: str | bytes, is_last: bool) -> Any:
        output = channel.send(to_bytes(chunk), is_last)
        if self._is_str:
            output, self._unfinished = to_str(self._unfinished + output, is_whole=is_last)
        return output


class FunctionRewriter(Rewriter):
    """Writes what a function returns for each match of a scan."""

    def __init__(self, open_channel: Callable[[bool], Channel], function: ReplaceFunction) -> None:
        super().__init__(open_channel)
        self._function = function
        self._window = _Window()
        self._held: Any = None  # the input that is not yet written
        self._held_index = 0

    def _exchange(self, channel: Channel, chunk: str | bytes, is_last: bool) -> Any:
        matches = self._window.scan(channel, chunk, is_last)
        held = self._held + chunk if self._held else chunk
        length = len(held)
        if not is_last:
            final = max(self._window.settled_index(), matches[-1].end if matches else 0)
            length = max(final - self._held_index, 0)
        output = splice(held[:length], matches, self._function, self._held_index)
        self._held = held[length:]
        self._held_index += length
        return output


def splice(text: Any, matches: list[Match], function: ReplaceFunction, first_index: int = 0) -> Any:
    """`text` is a str or bytes that begins at `first_index` of the input."""
    pieces: list[Any] = []
    done = 0
    for match in matches:
        written = function(match)
        if written is None:
            continue
        if not isinstance(text, str):
            written = to_bytes(written, "what the function returns")
        elif not isinstance(written, str):
            raise TypeError(f"the function must return a str or None, not {type(written).__name__}")
        pieces += (text[done:match.start - first_index], written)
        done = match.end - first_index
    pieces.append(text[done:])
    return text[:0].join(pieces)


def _read(file: Any) -> Iterator[Text]:
    read = getattr(file, "read1", file.read)  # read1 does not wait for a pipe to fill
    while chunk := read(_READ_SIZE):
        yield chunk
    if chunk is None:
        raise BlockingIOError("the file is in non-blocking mode: write its chunks to a stream")


def run(feed: _Feed[Result], chunks: Chunks) -> Iterator[Result]:
    """Yields what the feed returns, unless that is empty."""
    source: Any = chunks
    if isinstance(source, (str, bytes, bytearray, memoryview)):
        source = [source]
    elif hasattr(source, "read"):
        source = _read(source)
    with feed:
        for chunk in source:
            if result := feed.write(chunk):
                yield result
        if result := feed.end():
            yield result
