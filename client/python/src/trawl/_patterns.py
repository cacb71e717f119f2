"""A pattern with its options, and lists of them."""
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias, overload

from . import _native
from ._options import Boundary, Case, Names, Text


@dataclass(frozen=True, slots=True)
class Pattern:
    """A literal with options of its own. Those that are None come from compile().

    case: 'exact', 'ascii', 'unicode' or 'loose'.
    boundary: 'none', 'word', 'line', 'domain' or 'address'.
    label: text that each of its matches carries.
    tags: names by which a search can choose it.
    replacement: what replace() writes for it.
    encodings: also find it in any of 'utf16le', 'utf16be' and 'base64'.
    exception: never report it, and drop every match that lies inside one of its own.
    """

    literal: str | bytes
    _: KW_ONLY
    case: Case | None = None
    boundary: Boundary | None = None
    label: str | None = None
    tags: str | Sequence[str] = ()
    replacement: str | bytes | None = None
    encodings: str | Sequence[str] | None = None
    exception: bool = False

    def __post_init__(self) -> None:
        # As tuples they can be hashed, and equal lists compare equal.
        if type(self.tags) is not tuple and self.tags is not None:
            object.__setattr__(self, "tags", _as_tuple(self.tags))
        if self.encodings is not None:
            object.__setattr__(self, "encodings", _as_tuple(self.encodings))


def _as_tuple(names: str | Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


Patterns: TypeAlias = Iterable[Text | Pattern]


def gather(patterns: Patterns, exceptions: Patterns = (), case: Case | None = None,
           boundary: Boundary | None = None, encodings: Names = None,
           indicators: bool = False) -> _native.List:
    return _native.gather(Pattern, patterns, exceptions, case, boundary, encodings, indicators)


def _text_if_possible(data: bytes) -> str | bytes:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data


def read_back(literal: bytes, case: Any, boundary: Any, label: str | None, tags: Sequence[str],
              replacement: bytes | None, encodings: Sequence[str], exception: bool) -> Pattern:
    """A pattern of a compiled list, as it would most simply be written."""
    return Pattern(_text_if_possible(literal), case=None if case == "exact" else case,
                   boundary=None if boundary == "none" else boundary, label=label or None,
                   tags=tags,
                   replacement=None if replacement is None else _text_if_possible(replacement),
                   encodings=encodings or None, exception=exception)


class PatternView(Sequence[Pattern]):
    """The patterns of a set. Each is made when it is asked for."""

    def __init__(self, patterns: _native.List) -> None:
        self._patterns = patterns

    def __len__(self) -> int:
        return len(self._patterns)

    @overload
    def __getitem__(self, index: int) -> Pattern: ...

    @overload
    def __getitem__(self, index: slice) -> list[Pattern]: ...

    def __getitem__(self, index: int | slice) -> Pattern | list[Pattern]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        return read_back(*self._patterns[index])

    def __repr__(self) -> str:
        return f"<{len(self):,} patterns>"
