"""What a local set and a server's set have in common."""
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, overload

from . import _columns, _native, _surrogates
from ._errors import OptionError
from ._native import Column, Match
from ._options import Buffer, Masking, Mode, Names, OptionFields, Options, Text, Verb
from ._patterns import Pattern
from ._streams import (Channel, Chunks, FunctionRewriter, ReplaceFunction, Rewriter, Stream, run,
                       splice)
from ._text import freeze, to_bytes, to_str


@dataclass(frozen=True, kw_only=True)
class SetInfo:
    """A description of a set."""

    id: str  # the SHA-256 of its patterns and their options, the same everywhere
    pattern_count: int
    bytes: int  # the memory that it holds
    max_match_bytes: int
    strategy: str  # how the engine searches for it, and why: for people
    strategy_reason: str
    isa: str | None = None  # of a local set
    name: str | None = None  # these three are of a server's set
    version: int | None = None
    source: str | None = None


def read_options(verb: Verb, is_str: bool, *arguments: Any, **options: Any) -> Options:
    return Options(*_native.read_options(verb, is_str, *arguments, **options))


class Searcher(ABC):
    """A compiled list of patterns: a Set in this process, or a RemoteSet on a server."""

    __slots__ = ()

    @property
    @abstractmethod
    def info(self) -> SetInfo:
        """A description of the set."""

    @property
    @abstractmethod
    def patterns(self) -> Sequence[Pattern]:
        """The patterns, by the index that a match has."""

    # ---- Texts

    @abstractmethod
    def scan(self, text: Text, /, *, mode: Mode = "all", tags: Names = None, decode: Names = None,
             max_matches: int | None = None) -> list[Match]: ...

    @abstractmethod
    def scan_batch(self, texts: Iterable[Text], /, *, mode: Mode = "all", tags: Names = None,
                   decode: Names = None, max_matches: int | None = None) -> list[list[Match]]: ...

    @abstractmethod
    def contains(self, text: Text, /, *, tags: Names = None, decode: Names = None) -> bool: ...

    @abstractmethod
    def count(self, text: Text, /, *, mode: Mode = "all", tags: Names = None,
              decode: Names = None) -> int: ...

    @overload
    def replace(self, text: str, /, replacement: Text | ReplaceFunction | None = None, *,
                mode: Mode = "longest", tags: Names = None, decode: Names = None) -> str: ...

    @overload
    def replace(self, text: Buffer, /, replacement: Text | ReplaceFunction | None = None, *,
                mode: Mode = "longest", tags: Names = None, decode: Names = None) -> bytes: ...

    @abstractmethod
    def replace(self, text: Text, /, replacement: Text | ReplaceFunction | None = None, *,
                mode: Mode = "longest", tags: Names = None,
                decode: Names = None) -> str | bytes: ...

    @overload
    def redact(self, text: str, /, mask: Text = "*", *, masking: Masking | None = None,
               tags: Names = None, decode: Names = None) -> str: ...

    @overload
    def redact(self, text: Buffer, /, mask: Text = "*", *, masking: Masking | None = None,
               tags: Names = None, decode: Names = None) -> bytes: ...

    @abstractmethod
    def redact(self, text: Text, /, mask: Text = "*", *, masking: Masking | None = None,
               tags: Names = None, decode: Names = None) -> str | bytes: ...

    def _replace_by_function(self, text: Text, function: ReplaceFunction,
                             fields: OptionFields) -> Any:
        options = _check_function_options(Options(*fields))
        text = freeze(text)
        matches = self.scan(text, mode=options.mode, tags=options.tags, decode=options.decode)
        return splice(text, matches, function)

    def _redact_with_surrogates(self, text: str, mask: Text | None, fields: OptionFields) -> str:
        options = Options(*fields)._replace(replacement=None if mask is None else to_bytes(mask))
        given = to_bytes(text)
        marked = self.redact(given, _surrogates.MARKER, tags=options.tags)
        return to_str(_surrogates.write_masks(marked, given, options))[0]

    # ---- Streams

    @abstractmethod
    def _open_channel(self, verb: Verb, is_str: bool, /, *arguments: Any,
                      **options: Any) -> Channel: ...

    def stream(self, *, mode: Mode = "all", tags: Names = None, decode: Names = None) -> Stream:
        """Begin a scan of an input that you write in chunks. The options are those of scan()."""
        options = read_options("scan", False, mode=mode, tags=tags, decode=decode)
        return Stream(lambda _: self._open_scan(options))

    def _open_scan(self, options: Options) -> Channel:
        return self._open_channel("scan", False, mode=options.mode, tags=options.tags,
                                  decode=options.decode)

    def replacer(self, replacement: Text | ReplaceFunction | None = None, *,
                 mode: Mode = "longest", tags: Names = None, decode: Names = None) -> Rewriter:
        """Begin to replace in an input that you write in chunks, as replace() does."""
        options = read_options("replace", False, None if callable(replacement) else replacement,
                               mode=mode, tags=tags, decode=decode)
        if callable(replacement):
            _check_function_options(options)
            return FunctionRewriter(lambda _: self._open_scan(options), replacement)
        return Rewriter(lambda is_str: self._open_channel(
            "replace", is_str, options.replacement, mode=options.mode, tags=options.tags,
            decode=options.decode))

    def redactor(self, mask: Text = "*", *, masking: Masking | None = None, tags: Names = None,
                 decode: Names = None) -> Rewriter:
        """Begin to redact an input that you write in chunks, as redact() does."""
        options = read_options("redact", True, mask, masking=masking, tags=tags, decode=decode)

        def open_channel(is_str: bool) -> Channel:
            if is_str and _surrogates.applies_to(options):
                marking = self._open_channel("redact", False, _surrogates.MARKER, tags=options.tags)
                return _surrogates.MaskingChannel(marking, options)
            return self._open_channel("redact", is_str, options.replacement, masking=masking,
                                      tags=options.tags, decode=options.decode)

        return Rewriter(open_channel)

    def scan_stream(self, chunks: Chunks, /, *, mode: Mode = "all", tags: Names = None,
                    decode: Names = None) -> Iterator[Match]:
        """Yield the matches in an open file or an iterable of chunks, which are one input."""
        lists = run(self.stream(mode=mode, tags=tags, decode=decode), chunks)
        return chain.from_iterable(lists)

    def replace_stream(self, chunks: Chunks, /, replacement: Text | ReplaceFunction | None = None,
                       *, mode: Mode = "longest", tags: Names = None,
                       decode: Names = None) -> Iterator[Any]:
        """Yield, in pieces, an open file or an iterable of chunks with its matches replaced."""
        return run(self.replacer(replacement, mode=mode, tags=tags, decode=decode), chunks)

    def redact_stream(self, chunks: Chunks, /, mask: Text = "*", *, masking: Masking | None = None,
                      tags: Names = None, decode: Names = None) -> Iterator[Any]:
        """Yield, in pieces, an open file or an iterable of chunks with its matches masked."""
        return run(self.redactor(mask, masking=masking, tags=tags, decode=decode), chunks)

    # ---- Columns

    @abstractmethod
    def _search_column(self, verb: Verb, column: Any, /, *arguments: Any,
                       **options: Any) -> Column: ...

    def _over_column(self, verb: Verb, column: Any, /, *arguments: Any, **options: Any) -> Any:
        return _columns.apply(lambda rows: self._search_column(verb, rows, *arguments, **options),
                              column)

    def contains_column(self, column: Any, /, *, tags: Names = None, decode: Names = None) -> Any:
        """Return contains() of each row of a column of strings or bytes. A null stays null.

        A pandas or Polars Series or a pyarrow array gives one of the same kind. Any other Arrow
        array or stream gives a trawl.Column.
        """
        return self._over_column("contains", column, tags=tags, decode=decode)

    def count_column(self, column: Any, /, *, mode: Mode = "all", tags: Names = None,
                     decode: Names = None) -> Any:
        """Return count() of each row of a column; see contains_column()."""
        return self._over_column("count", column, mode=mode, tags=tags, decode=decode)

    def replace_column(self, column: Any, /, replacement: Text | None = None, *,
                       mode: Mode = "longest", tags: Names = None, decode: Names = None) -> Any:
        """Return replace() of each row of a column; see contains_column(). It takes no function."""
        return self._over_column("replace", column, replacement, mode=mode, tags=tags,
                                 decode=decode)

    def redact_column(self, column: Any, /, mask: Text = "*", *, masking: Masking | None = None,
                      tags: Names = None, decode: Names = None) -> Any:
        """Return redact() of each row of a column; see contains_column()."""
        return self._over_column("redact", column, mask, masking=masking, tags=tags, decode=decode)


def _check_function_options(options: Options) -> Options:
    if "json" in options.decode:
        raise OptionError("what a function returns would not be escaped, and could break the JSON: "
                          "with decode='json', give each pattern a replacement instead")
    return options
