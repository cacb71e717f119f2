"""The types of arguments, and options that the extension has checked."""
import mmap
from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

Buffer: TypeAlias = bytes | bytearray | memoryview | mmap.mmap
Text: TypeAlias = str | Buffer
Names: TypeAlias = str | Iterable[str] | None

Case: TypeAlias = Literal["exact", "ascii", "unicode", "loose"]
Boundary: TypeAlias = Literal["none", "word", "line", "domain", "address"]
Mode: TypeAlias = Literal["all", "longest", "first"]
Masking: TypeAlias = Literal["bytes", "characters", "runs"]
Verb: TypeAlias = Literal["scan", "contains", "count", "replace", "redact"]

# A match in bytes, before it is placed in its text: pattern, start, end, label, encoding.
RawMatch: TypeAlias = tuple[int, int, int, str | None, str | None]

OptionFields: TypeAlias = tuple[Mode, tuple[str, ...], tuple[str, ...], int, Masking, bytes | None]


class Options(NamedTuple):
    """The options of one call, with its defaults filled in."""

    mode: Mode
    tags: tuple[str, ...]
    decode: tuple[str, ...]
    max_matches: int  # 0 is no limit
    masking: Masking
    replacement: bytes | None  # or the mask
