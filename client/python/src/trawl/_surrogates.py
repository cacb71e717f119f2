"""One mask for each character of a str that may hold lone surrogates.

To the engine a lone surrogate is three invalid bytes, and three characters to mask. So it is asked
to mask bytes, with a marker that no str encodes to. Its output then lines up with its input,
and each run of markers becomes as many masks as characters began there.
"""
import re

from ._options import Options
from ._streams import Channel

MARKER = b"\xff"
_CONTINUATION_BYTES = bytes(range(0x80, 0xc0))


def applies_to(options: Options) -> bool:
    """With a decoding, the output need not line up."""
    return options.masking == "characters" and not options.decode


def write_masks(marked: bytes, given: bytes, options: Options) -> bytes:
    mask = b"*" if options.replacement is None else options.replacement

    def masks_of(run: re.Match[bytes]) -> bytes:
        return mask * len(given[run.start():run.end()].translate(None, _CONTINUATION_BYTES))

    return re.sub(MARKER + b"+", masks_of, marked)


class MaskingChannel:
    """Wraps a channel that writes markers."""

    def __init__(self, marking: Channel, options: Options) -> None:
        self._marking = marking
        self._options = options
        self._held = b""  # the input whose output is still to come

    def send(self, data: bytes, is_last: bool, /) -> bytes:
        marked = self._marking.send(data, is_last)
        given = self._held + data
        self._held = given[len(marked):]
        return write_masks(marked, given, self._options)
