from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, final, overload

from ._options import Buffer, Masking, Mode, Names, OptionFields, RawMatch, Text, Verb

FILE_MAGIC: bytes
UNICODE_VERSION: str
VERSION: str


@final
class Match:
    def __new__(cls, pattern: int, start: int, end: int, text: str | bytes,
                label: str | None = None, encoding: str | None = None) -> Match: ...

    @property
    def pattern(self) -> int: ...
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...
    @property
    def text(self) -> Any: ...  # a str for a str, or bytes
    @property
    def label(self) -> str | None: ...
    @property
    def encoding(self) -> str | None: ...
    def span(self) -> tuple[int, int]: ...


@final
class Column:
    def __new__(cls, values: Iterable[str | bytes | int | None],
                type: str | None = None) -> Column: ...

    @property
    def type(self) -> str: ...
    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> Any: ...
    def __iter__(self) -> Iterator[Any]: ...
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...


@final
class List:
    def id(self) -> str: ...
    def __len__(self) -> int: ...

    def __getitem__(self, index: int, /) -> tuple[
        bytes, str, str, str | None, list[str], bytes | None, tuple[str, ...], bool]: ...


@final
class Channel:
    def send(self, data: bytes, is_last: bool, /) -> Any: ...


class Set:
    def __init__(self, source: List | bytes, /, **tuning: Any) -> None: ...

    def scan(self, text: Text, /, *, mode: Mode = "all", tags: Names = None, decode: Names = None,
             max_matches: int | None = None) -> list[Match]: ...

    def scan_batch(self, texts: Iterable[Text], /, *, mode: Mode = "all", tags: Names = None,
                   decode: Names = None, max_matches: int | None = None) -> list[list[Match]]: ...

    def contains(self, text: Text, /, *, tags: Names = None, decode: Names = None) -> bool: ...

    def count(self, text: Text, /, *, mode: Mode = "all", tags: Names = None,
              decode: Names = None) -> int: ...

    @overload
    def replace(self, text: str, /,
                replacement: Text | Callable[[Match], Text | None] | None = None, *,
                mode: Mode = "longest", tags: Names = None, decode: Names = None) -> str: ...

    @overload
    def replace(self, text: Buffer, /,
                replacement: Text | Callable[[Match], Text | None] | None = None, *,
                mode: Mode = "longest", tags: Names = None, decode: Names = None) -> bytes: ...

    @overload
    def redact(self, text: str, /, mask: Text = "*", *, masking: Masking | None = None,
               tags: Names = None, decode: Names = None) -> str: ...

    @overload
    def redact(self, text: Buffer, /, mask: Text = "*", *, masking: Masking | None = None,
               tags: Names = None, decode: Names = None) -> bytes: ...

    def to_bytes(self) -> bytes: ...
    def _list(self) -> List: ...
    def _describe(self) -> dict[str, Any]: ...

    def _open_channel(self, verb: Verb, is_str: bool, /, *arguments: Any,
                      **options: Any) -> Channel: ...

    def _search_column(self, verb: Verb, column: Any, /, *arguments: Any,
                       **options: Any) -> Column: ...


def gather(pattern_class: type, patterns: Iterable[object], exceptions: Iterable[object],
           case: str | None, boundary: str | None, encodings: Names, indicators: bool,
           /) -> List: ...


def read_files(files: tuple[tuple[bytes, bytes], ...], exceptions: tuple[str, ...],
               exception_files: tuple[tuple[bytes, bytes], ...],
               flags: tuple[tuple[str, str], ...], /) -> List: ...


def read_options(verb: Verb, is_str: bool, /, *arguments: Any, **options: Any) -> OptionFields: ...


def place(matches: Iterable[RawMatch], text: Text, offset: int = 0, index: int = 0,
          /) -> list[Match]: ...


def read_column(column: Any, /) -> Column: ...
