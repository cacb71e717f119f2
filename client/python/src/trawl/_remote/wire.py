"""Patterns, options and results as the messages of matcher.proto, and back.

`pb` is the generated module. The name of each enum value there is ours with a prefix.
"""
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from .. import _native
from .._errors import VersionError
from .._options import Options, RawMatch, Verb
from .._patterns import Pattern, read_back
from .._searcher import SetInfo

Item = TypeVar("Item")

MESSAGE_BYTES = 1 << 20  # what goes into one request, unless a single item is larger
MAX_REPLY_BYTES = 64 << 20  # a server's default limit
_MESSAGE_ITEMS = 10_000


def in_messages(items: Iterable[Item], size_of: Callable[[Item], int]) -> Iterator[list[Item]]:
    """Groups the items into requests. There is always one, so that a server is always asked."""
    group: list[Item] = []
    total = 0
    for item in items:
        size = size_of(item)
        if group and (total + size > MESSAGE_BYTES or len(group) == _MESSAGE_ITEMS):
            yield group
            group, total = [], 0
        group.append(item)
        total += size
    yield group


def _value(pb: Any, prefix: str, name: str) -> int:
    value: int = getattr(pb, f"{prefix}_{name.upper()}")
    return value


def _name(enum: Any, prefix: str, value: int, default: Any) -> Any:
    if value == 0:
        return default
    if value not in enum.DESCRIPTOR.values_by_number:
        raise VersionError(f"the server sent a {enum.DESCRIPTOR.name} of {value}, which is too new "
                           "for this package: upgrade it")
    return enum.Name(value).removeprefix(f"{prefix}_").lower()


def write_patterns(pb: Any, patterns: _native.List) -> Iterator[Any]:
    for index in range(len(patterns)):
        literal, case, boundary, label, tags, replacement, encodings, exception = patterns[index]
        # A server from before these two options would ignore them. It refuses a guarded pattern.
        key = "guarded_literal" if encodings or exception else "literal"
        yield pb.Pattern(
            **{key: literal}, case_mode=_value(pb, "CASE_MODE", case),
            boundary=_value(pb, "BOUNDARY", boundary), label=label, tags=tags,
            replacement=replacement, exception=exception,
            encodings=[_value(pb, "ENCODING", name) for name in encodings])


def read_pattern(pb: Any, message: Any) -> Pattern:
    return read_back(
        message.literal, _name(pb.CaseMode, "CASE_MODE", message.case_mode, "exact"),
        _name(pb.Boundary, "BOUNDARY", message.boundary, "none"), message.label, message.tags,
        message.replacement if message.HasField("replacement") else None,
        [_name(pb.Encoding, "ENCODING", value, None) for value in message.encodings],
        message.exception)


def read_info(pb: Any, message: Any) -> SetInfo:
    is_known = message.source in pb.SetSource.DESCRIPTOR.values_by_number
    return SetInfo(
        id=message.id, pattern_count=message.pattern_count, bytes=message.bytes,
        max_match_bytes=message.max_match_bytes, strategy=message.strategy,
        strategy_reason=message.strategy_reason, name=message.name or None,
        version=message.version or None,
        source=_name(pb.SetSource, "SET_SOURCE", message.source if is_known else 0, None))


def write_options(pb: Any, verb: Verb, options: Options) -> Any:
    shared = {"mode": _value(pb, "MATCH_MODE", options.mode), "tags": options.tags,
              "decode": [_value(pb, "DECODING", name) for name in options.decode]}
    if verb == "replace":
        return pb.ReplaceOptions(replacement=options.replacement, **shared)
    if verb == "redact":
        return pb.ReplaceOptions(redact=True, replacement=options.replacement,
                                 masking=_value(pb, "MASKING", options.masking), **shared)
    return pb.ScanOptions(max_matches=options.max_matches, counts_only=verb != "scan",
                          max_reply_bytes=MAX_REPLY_BYTES, **shared)


def read_matches(pb: Any, messages: Iterable[Any]) -> list[RawMatch]:
    return [(match.pattern, match.start, match.end, match.label or None,
             _name(pb.Encoding, "ENCODING", match.encoding, None)) for match in messages]


def check_decoded(options: Any, response: Any) -> None:
    """A server from before decoding ignores that option, and would call escaped text clean."""
    if options.decode and not response.decoded:
        raise VersionError("the server is too old to decode its input: upgrade trawld")
