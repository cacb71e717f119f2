"""Sets in this process."""
import contextlib
import os
from collections.abc import Iterable, Sequence
from typing import IO, Any, TypeAlias

from . import _native
from ._options import Boundary, Case, Names
from ._patterns import Pattern, Patterns, PatternView, gather
from ._searcher import Searcher, SetInfo

File: TypeAlias = "str | bytes | os.PathLike[str] | os.PathLike[bytes] | IO[bytes]"

_TUNING = ("isa", "strategy", "automaton", "table_budget", "memo_budget", "memory_limit")


class Set(_native.Set, Searcher):
    """A compiled list of patterns, from compile() or load().

    It never changes. Threads can share it, a forked process can use it, and it can be pickled.
    """

    __slots__ = ("_tuning", "_id", "__weakref__")
    _tuning: dict[str, Any]
    _id: str

    @property
    def info(self) -> SetInfo:
        """A description of the set."""
        if not hasattr(self, "_id"):
            self._id = self._list().id()
        return SetInfo(id=self._id, **self._describe())

    @property
    def patterns(self) -> Sequence[Pattern]:
        """The patterns, by the index that a match has."""
        return PatternView(self._list())

    def save(self, file: File) -> None:
        """Write a set file, which load(), the trawl command and trawld can open.

        A path is replaced in one step, so a reader never sees half of the file.
        """
        if isinstance(file, (str, bytes, os.PathLike)):
            _write_whole(os.fsdecode(file), self.to_bytes())
        else:
            file.write(self.to_bytes())

    def __repr__(self) -> str:
        return f"<trawl.Set of {len(self._list()):,} patterns>"

    def __reduce__(self) -> tuple[Any, ...]:
        # The pickle may be opened on another kind of CPU.
        tuning = {name: value for name, value in self._tuning.items() if name != "isa"}
        return Set._restore, (self.to_bytes(), tuning)

    @classmethod
    def _restore(cls, source: _native.List | bytes, tuning: dict[str, Any]) -> "Set":
        """Pickles name this method, so it must stay."""
        made = cls(source, **tuning)
        made._tuning = tuning
        return made

    def __copy__(self) -> "Set":
        return self

    def __deepcopy__(self, _: object) -> "Set":
        return self


def _write_whole(path: str, data: bytes) -> None:
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        with open(path, "wb") as file:
            file.write(data)
        return
    folder, name = os.path.split(os.path.realpath(path))
    draft = os.path.join(folder, f".trawl-{os.urandom(8).hex()}")
    try:
        with open(draft, "xb") as file:
            with contextlib.suppress(FileNotFoundError):  # a list of secrets must stay private
                os.fchmod(file.fileno(), os.stat(path).st_mode & 0o777)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, os.path.join(folder, name))
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)


def compile(patterns: Patterns, *, case: Case | None = None, boundary: Boundary | None = None,
            encodings: Names = None, indicators: bool = False, exceptions: Patterns = (),
            **tuning: Any) -> Set:
    """Compile an iterable of str, bytes and Pattern. A pattern's index is its place in it.

    case, boundary, encodings: for patterns that have none of their own; see Pattern.
    indicators: tell addresses, host names and other words apart by their form.
    exceptions: patterns inside whose matches nothing is reported. They are numbered last.
    tuning: isa, strategy, automaton, table_budget, memo_budget and memory_limit, as in trawl.h.
    """
    gathered = gather(patterns, exceptions, case, boundary, encodings, indicators)
    return Set._restore(gathered, tuning)


def load(file: File, /, *more_files: File, exceptions: Iterable[str] = (),
         exception_files: Iterable[File] = (), **options: Any) -> Set:
    """Compile pattern files of any format, or open a set file. Each is a path or a binary file.

    exceptions, exception_files: patterns inside whose matches nothing is reported.
    options: those of compile(), and the trawl command's flags for pattern files, such as
        format="hosts", pattern_column="name", encoding="cp1252" or comments=True.
    """
    tuning = {name: options.pop(name) for name in _TUNING if name in options}
    for name, given in ("exceptions", exceptions), ("exception_files", exception_files):
        if isinstance(given, (str, bytes, os.PathLike)) or hasattr(given, "read"):
            raise TypeError(f"{name} must be a list, not one {type(given).__name__}")
    files = tuple(map(_read_file, (file, *more_files)))
    others = tuple(exceptions), tuple(map(_read_file, exception_files))
    flags = tuple(_as_flag(name, value) for name, value in options.items()
                  if value not in (None, (), []))
    contents = files[0][1]
    if contents.startswith(_native.FILE_MAGIC) and not (more_files or any(others) or flags):
        return Set._restore(contents, tuning)
    return Set._restore(_read_patterns(files, *others, flags), tuning)


def _read_patterns(*arguments: Any) -> _native.List:
    """At the same depth as gather(), so that a warning from either points at the user's line."""
    return _native.read_files(*arguments)


def _read_file(file: File) -> tuple[bytes, bytes]:
    """Returns its name, which tells its format, and its contents."""
    if isinstance(file, (str, bytes, os.PathLike)):
        with open(file, "rb") as opened:
            return os.fsencode(file), opened.read()
    contents = file.read() if hasattr(file, "read") else None
    if not isinstance(contents, bytes):
        raise TypeError(f"load() takes a path or a file that is open in binary mode, not "
                        f"{type(file).__name__}; for patterns in memory there is compile()")
    name = getattr(file, "name", None)
    return os.fsencode(name if isinstance(name, (str, bytes)) and name else "<file>"), contents


def _as_flag(name: str, value: Any) -> tuple[str, str]:
    if name == "encodings":
        return "also", value if isinstance(value, str) else ",".join(value)
    if isinstance(value, bool):
        return name, "true" if value else "false"
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str or a bool, not {type(value).__name__}")
    return name, value
