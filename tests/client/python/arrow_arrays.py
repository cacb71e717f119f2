"""Arrow arrays laid out by hand with ctypes, as the specification has them."""
import itertools
import struct
from ctypes import (CFUNCTYPE, POINTER, Structure, addressof, c_char_p, c_int, c_int64, c_void_p,
                    cast, pointer, py_object, pythonapi)

Release = CFUNCTYPE(None, c_void_p)
NO_RELEASE = Release(lambda _: None)
pythonapi.PyCapsule_New.restype = py_object
pythonapi.PyCapsule_New.argtypes = c_void_p, c_char_p, c_void_p


class Schema(Structure):
    pass


class Array(Structure):
    pass


Schema._fields_ = [
    ("format", c_char_p), ("name", c_char_p), ("metadata", c_char_p), ("flags", c_int64),
    ("n_children", c_int64), ("children", c_void_p), ("dictionary", POINTER(Schema)),
    ("release", Release), ("private_data", c_void_p)]
Array._fields_ = [
    *((name, c_int64) for name in ("length", "null_count", "offset", "n_buffers", "n_children")),
    ("buffers", POINTER(c_char_p)), ("children", c_void_p), ("dictionary", POINTER(Array)),
    ("release", Release), ("private_data", c_void_p)]


class Stream(Structure):
    _fields_ = [("get_schema", CFUNCTYPE(c_int, c_void_p, POINTER(Schema))),
                ("get_next", CFUNCTYPE(c_int, c_void_p, POINTER(Array))),
                ("get_last_error", CFUNCTYPE(c_void_p, c_void_p)),
                ("release", Release), ("private_data", c_void_p)]


def capsule(structure, name):
    return pythonapi.PyCapsule_New(addressof(structure), name, None)


class Exported:
    """`rows` tell only the length and the nulls. The first `offset` of them are sliced off."""

    def __init__(self, format, rows, *buffers, offset=0, dictionary=None):
        valid = sum(1 << index for index, row in enumerate(rows) if row is not None)
        buffers = (valid.to_bytes(len(rows) // 8 + 1, "little"), *buffers)
        self.schema = Schema(format.encode(), release=NO_RELEASE)
        self.array = Array(len(rows) - offset, -1, offset, len(buffers), 0,
                           (c_char_p * len(buffers))(*buffers), release=NO_RELEASE)
        if dictionary:
            self.schema.dictionary = pointer(dictionary.schema)
            self.array.dictionary = pointer(dictionary.array)

    def __arrow_c_array__(self, requested_schema=None):
        return capsule(self.schema, b"arrow_schema"), capsule(self.array, b"arrow_array")


def pack(code, numbers):
    numbers = list(numbers)
    return struct.pack(f"{len(numbers)}{code}", *numbers)


def with_offsets(rows, format="u", **options):
    data = [(row or "").encode() for row in rows]
    offsets = pack("q" if format.isupper() else "i", itertools.accumulate(map(len, [b"", *data])))
    return Exported(format, rows, offsets, b"".join(data), **options)


def with_views(rows, **options):
    views, long_rows = b"", b""
    for data in ((row or "").encode() for row in rows):
        if len(data) <= 12:
            views += struct.pack("i12s", len(data), data)
        else:
            views += struct.pack("i4sii", len(data), data, 0, len(long_rows))
            long_rows += data
    return Exported("vu", rows, views, long_rows, pack("q", [len(long_rows)]), **options)


def with_dictionary(rows, **options):
    values = sorted({row or "" for row in rows})
    indexes = pack("h", (values.index(row or "") for row in rows))
    return Exported("s", rows, indexes, dictionary=with_offsets(values), **options)


class Chunked:
    """A stream of Exported arrays, which then fails if there is an `error`."""

    def __init__(self, *chunks, error=None):
        self.released = 0
        self._error = c_char_p(error)
        self._release = Release(self._count_release)
        rest = iter(chunks)

        def get_schema(_, schema):
            schema[0] = chunks[0].schema
            return 0

        def get_next(_, array):
            chunk = next(rest, None)
            array[0] = chunk.array if chunk else Array()
            if chunk:
                array[0].release = self._release
            return 5 if error and not chunk else 0

        functions = get_schema, get_next, lambda _: cast(self._error, c_void_p).value
        self._stream = Stream(*(kind(function) for (_, kind), function
                                in zip(Stream._fields_, functions)), NO_RELEASE)

    def _count_release(self, _):
        self.released += 1

    def __arrow_c_stream__(self, requested_schema=None):
        return capsule(self._stream, b"arrow_array_stream")
