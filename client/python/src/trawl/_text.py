"""A str as the bytes that the engine reads, and back. native/base/text.h does the same in C."""
import codecs

from ._errors import NotTextError
from ._options import Text


def to_bytes(text: Text, what: str = "text") -> bytes:
    if isinstance(text, str):
        return str.encode(text, "utf-8", "surrogatepass")
    if type(text) is bytes:
        return text
    try:
        view = memoryview(text)
    except TypeError:
        raise TypeError(f"{what} must be a str or a bytes-like object, "
                        f"not {type(text).__name__}") from None
    with view:
        return view.tobytes()


def to_str(data: bytes, *, is_whole: bool = True) -> tuple[str, bytes]:
    """Also returns the bytes of an unfinished last character, unless the data `is_whole`."""
    try:
        text, used = codecs.utf_8_decode(data, "surrogatepass", is_whole)
    except UnicodeDecodeError:
        raise NotTextError from None
    return text, data[used:]


def freeze(text: Text, what: str = "text") -> str | bytes:
    """A str or bytes with the same indexes, which cannot change."""
    return text if isinstance(text, str) else to_bytes(text, what)
