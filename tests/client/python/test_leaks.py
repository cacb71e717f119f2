"""A million calls do not grow malloc's heap or Python's objects."""
import contextlib
import ctypes
import gc
import io
import itertools
import pickle
import sys

import pytest
import trawl
from support.trawld import SANITIZED

CALLS = 40_000 if SANITIZED else 1_000_000  # which is many times slower
ROUNDS = 4
process = ctypes.CDLL(None)


class MallocInfo(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in (
        "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost".split())]


def heap_bytes():
    if SANITIZED:
        count = process["__sanitizer_get_current_allocated_bytes"]
        count.restype = ctypes.c_size_t
        return count()
    process.mallinfo2.restype = MallocInfo
    info = process.mallinfo2()
    return info.uordblks + info.hblkhd


TEXT, LABEL, TAGS, BUFFER = "é😀 ab AB", "a label", ("tag",), bytearray(b"ab")
PATTERNS = [trawl.Pattern("ab", label=LABEL, tags=TAGS, replacement="é", case="unicode"), "😀"]
WORDS = trawl.compile(PATTERNS)
COLUMN = trawl.Column([TEXT, None])


def measure():
    """A small object takes at least 16 bytes, and a reference that is never dropped 8."""
    gc.collect()
    sys._clear_type_cache()  # it holds on to the names that it has looked up
    shared = TEXT, LABEL, TAGS, BUFFER, WORDS, COLUMN, PATTERNS[0], trawl.Match, trawl.Column
    return heap_bytes() + 16 * sys.getallocatedblocks() + 8 * sum(map(sys.getrefcount, shared))


def leaks(call, count):
    """A leak grows in every round. A cache, or what a scanner learns of its text, comes once."""
    sizes = [measure()]
    for _ in range(ROUNDS):
        for _ in range(count // ROUNDS):
            call()
        sizes.append(measure())
    return all(after - before > 1024 for before, after in itertools.pairwise(sizes))


def failing(call):
    def attempt():
        with contextlib.suppress(trawl.Error, TypeError):
            call()
            pytest.fail("the call did not fail")
    return attempt


def test_a_million_calls():
    def five_calls():
        match = WORDS.scan(TEXT)[1]
        return (match.label, match.text, WORDS.contains(BUFFER), WORDS.count(TEXT, tags=TAGS),
                WORDS.scan(BUFFER, mode="longest"), WORDS.redact(TEXT, "█"))
    assert not leaks(five_calls, CALLS // 5)


RARER_CALLS = {
    "batch": lambda: WORDS.scan_batch([TEXT, BUFFER], decode="url"),
    "function": lambda: WORDS.replace(TEXT, lambda match: match.label),
    "surrogate": lambda: WORDS.redact(TEXT + "\ud800"),
    "stream": lambda: list(WORDS.scan_stream([TEXT, TEXT], tags=TAGS)),
    "unfinished": lambda: WORDS.redactor().write(TEXT),
    "column": lambda: WORDS.redact_column(COLUMN).__arrow_c_array__(),
    "rows": lambda: list(WORDS.count_column(trawl.Column([TEXT]))),
    "match": lambda: (lambda found: (repr(found), {*found}, pickle.dumps(found)))(WORDS.scan(TEXT)),
    "compile": lambda: list(trawl.compile(PATTERNS).patterns),
    "load": lambda: trawl.load(io.BytesIO(b"ab\n"), exceptions=[TEXT], case="ascii").info,
    "pickle": lambda: pickle.loads(pickle.dumps(WORDS)),
    "bad option": failing(lambda: WORDS.scan(TEXT, tags=TAGS, mode=LABEL)),
    "bad text": failing(lambda: WORDS.scan_batch([BUFFER, TAGS], tags=TAGS)),
    "bad output": failing(lambda: WORDS.replace_column(COLUMN, b"\xff")),
    "bad pattern": failing(lambda: trawl.compile([*PATTERNS, ""])),
    "bad file": failing(lambda: trawl.load(io.BytesIO(b"zz\n"), hex=True)),
}


@pytest.mark.parametrize("name", RARER_CALLS)
def test_rarer_calls(name):
    assert not leaks(RARER_CALLS[name], 800)


def test_each_kind_of_leak_would_be_seen():
    assert leaks(lambda: process.malloc(8), 800)
    assert leaks(lambda: ctypes.pythonapi.Py_IncRef(ctypes.py_object(object())), 800)
    assert leaks(lambda: ctypes.pythonapi.Py_IncRef(ctypes.py_object(TEXT)), 800)
