"""A set on a server, with the methods of a local one.

Texts go as bytes, and the extension places the matches, so that indexes are those of a local set.
A reply that cannot hold all the results is never passed on: the text is sent again, as a stream.
"""
import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, TypeVar

from .. import _native, _surrogates
from .._errors import LimitError, NotFoundError, ServerError
from .._native import Column, Match
from .._options import Masking, Mode, Names, Options, RawMatch, Text, Verb
from .._patterns import Pattern
from .._searcher import Searcher, SetInfo, read_options
from .._streams import Channel, ReplaceFunction
from .._text import freeze, to_bytes, to_str
from . import wire
from .channel import RemoteChannel
from .connection import Connection

Result = TypeVar("Result")

_PAGE_PATTERNS = 50_000


def upload(connection: Connection, patterns: _native.List, name: str = "") -> SetInfo:
    pb = connection.pb
    groups = wire.in_messages(wire.write_patterns(pb, patterns), pb.Pattern.ByteSize)
    requests = [pb.UploadPatternsRequest(patterns=group, name=name, pattern_count=len(patterns))
                for group in groups]

    def attempt(timeout: float | None) -> SetInfo:
        reply = connection.call_once("UploadPatterns", iter(requests), timeout)
        return wire.read_info(pb, reply.set)

    return connection.retry(attempt)


class RemoteSet(Searcher):
    """A set on a server, from Server.set(), put() or compile(). Its methods are those of Set.

    A set that is known by its name follows that name: each call uses the list that it has then.
    """

    def __init__(self, connection: Connection, reference: str,
                 patterns: _native.List | None = None) -> None:
        self._connection = connection
        self._reference = reference
        self._patterns = patterns  # of a set without a name, which the server may evict

    def __repr__(self) -> str:
        return f"<trawl.RemoteSet {self._reference!r} on {self._connection.settings.address}>"

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_patterns": None}

    def _with_set(self, attempt: Callable[[], Result]) -> Result:
        try:
            return attempt()
        except NotFoundError:
            if self._patterns is None:
                raise
        upload(self._connection, self._patterns)
        return attempt()

    def _call(self, method: str, **fields: Any) -> Any:
        request = getattr(self._connection.pb, f"{method}Request")(set=self._reference, **fields)
        response = self._with_set(partial(self._connection.call, method, request))
        if "options" in fields:
            wire.check_decoded(fields["options"], response)
        return response

    @property
    def info(self) -> SetInfo:
        """A description of the set, as it is now."""
        return wire.read_info(self._connection.pb, self._call("GetSet").set)

    @property
    def patterns(self) -> Sequence[Pattern]:
        """The patterns, fetched each time. A server with tokens gives them only to an admin."""
        patterns: list[Pattern] = []
        token = ""
        while True:
            page = self._call("GetSet", page_size=_PAGE_PATTERNS, page_token=token)
            patterns += (wire.read_pattern(self._connection.pb, each) for each in page.patterns)
            if not (token := page.next_page_token):
                return patterns

    # ---- Bytes

    def _stream_whole(self, data: bytes, options: Any) -> tuple[Any, int]:
        def attempt(_: object) -> tuple[Any, int]:
            channel = RemoteChannel(self._connection, self._reference, options)
            return channel.send(data, True), channel.last_response.match_count
        return self._with_set(lambda: self._connection.retry(attempt))

    def _scan_whole(self, data: bytes, options: Any) -> tuple[list[RawMatch], int]:
        (matches, _), count = self._stream_whole(data, options)
        return matches, count

    def _search(self, verb: Verb, documents: list[bytes],
                options: Options) -> list[tuple[list[RawMatch], int]]:
        """Returns the matches of each document, if the verb lists them, and their number."""
        pb = self._connection.pb
        sent = wire.write_options(pb, verb, options)
        found = []
        for group in wire.in_messages(documents, len):
            if group and len(group[0]) > wire.MESSAGE_BYTES:
                found.append(self._scan_whole(group[0], sent))
                continue
            results = self._call("ScanBatch", documents=group, options=sent).results
            if len(results) != len(group):
                raise ServerError(f"the server gave {len(results)} results for {len(group)} texts")
            for data, result in zip(group, results):
                count = result.match_count
                has_all = not result.stopped_early or 0 < options.max_matches == count
                if has_all and (sent.counts_only or len(result.matches) == count):
                    found.append((wire.read_matches(pb, result.matches), count))
                else:
                    found.append(self._scan_whole(data, sent))
        return found

    def _rewrite(self, verb: Verb, text: Text, options: Options) -> Any:
        data = to_bytes(text)
        sent = wire.write_options(self._connection.pb, verb, options)
        output = None
        if len(data) <= wire.MESSAGE_BYTES:
            try:
                output = self._call("Replace", data=data, options=sent).data
            except LimitError as error:
                if "--max-reply-bytes" not in str(error):
                    raise
        if output is None:
            output, _ = self._stream_whole(data, sent)
        return to_str(output)[0] if isinstance(text, str) else output

    # ---- The methods of a set

    def scan(self, text: Text, /, *, mode: Mode = "all", tags: Names = None, decode: Names = None,
             max_matches: int | None = None) -> list[Match]:
        """See Set.scan."""
        return self.scan_batch([freeze(text)], mode=mode, tags=tags, decode=decode,
                               max_matches=max_matches)[0]

    def scan_batch(self, texts: Iterable[Text], /, *, mode: Mode = "all", tags: Names = None,
                   decode: Names = None, max_matches: int | None = None) -> list[list[Match]]:
        """See Set.scan_batch. For small texts it is far faster than a call for each."""
        options = read_options("scan", False, mode=mode, tags=tags, decode=decode,
                               max_matches=max_matches)
        if isinstance(texts, (str, bytes, bytearray)):
            raise TypeError(
                f"scan_batch() takes an iterable of texts, not one {type(texts).__name__}")
        frozen = [freeze(text, "each text") for text in texts]
        found = self._search("scan", list(map(to_bytes, frozen)), options)
        return [_native.place(matches, text) for text, (matches, _) in zip(frozen, found)]

    def contains(self, text: Text, /, *, tags: Names = None, decode: Names = None) -> bool:
        """See Set.contains."""
        options = read_options("contains", False, tags=tags, decode=decode)
        return self._search("contains", [to_bytes(text)], options)[0][1] > 0

    def count(self, text: Text, /, *, mode: Mode = "all", tags: Names = None,
              decode: Names = None) -> int:
        """See Set.count."""
        options = read_options("count", False, mode=mode, tags=tags, decode=decode)
        return self._search("count", [to_bytes(text)], options)[0][1]

    def replace(self, text: Text, /, replacement: Text | ReplaceFunction | None = None, *,
                mode: Mode = "longest", tags: Names = None, decode: Names = None) -> Any:
        """See Set.replace. A function runs in this process."""
        options = read_options("replace", False, None if callable(replacement) else replacement,
                               mode=mode, tags=tags, decode=decode)
        if callable(replacement):
            return self._replace_by_function(text, replacement, options)
        return self._rewrite("replace", text, options)

    def redact(self, text: Text, /, mask: Text = "*", *, masking: Masking | None = None,
               tags: Names = None, decode: Names = None) -> Any:
        """See Set.redact."""
        options = read_options("redact", isinstance(text, str), mask, masking=masking, tags=tags,
                               decode=decode)
        if (isinstance(text, str) and _surrogates.applies_to(options)
                and re.search("[\ud800-\udfff]", text)):
            return self._redact_with_surrogates(text, mask, options)
        return self._rewrite("redact", text, options)

    def _open_channel(self, verb: Verb, is_str: bool, /, *arguments: Any,
                      **options: Any) -> Channel:
        if self._patterns is not None:
            self._call("GetSet")  # a stream cannot start again, so see that the set is there
        checked = read_options(verb, is_str, *arguments, **options)
        return RemoteChannel(self._connection, self._reference,
                             wire.write_options(self._connection.pb, verb, checked))

    def _search_column(self, verb: Verb, column: Any, /, *arguments: Any,
                       **options: Any) -> Column:
        copied = _native.read_column(column)
        checked = read_options(verb, copied.type.endswith("string"), *arguments, **options)
        rows = list(copied)
        documents = [b"" if row is None else to_bytes(row) for row in rows]
        if verb in ("contains", "count"):
            counts = self._search(verb, documents, checked)
            return Column((None if row is None else count for row, (_, count) in zip(rows, counts)),
                          "bool" if verb == "contains" else "int64")
        # There is no call that rewrites a batch, so only the rows that hold a match are sent again.
        counts = self._search("contains", documents, checked._replace(mode="all"))
        return Column((self._rewrite(verb, row, checked) if count else row
                       for row, (_, count) in zip(rows, counts)), copied.type)
