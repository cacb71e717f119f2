"""Threads, fork and signals."""
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import trawl

# Every byte ends a match of each pattern, so a scan of this has 10^12 matches: it never finishes.
ENDLESS = """
words = trawl.compile(["a"] * 100_000)
text = "a" * 10_000_000
"""

INTERRUPT = """
import itertools, signal, trawl
{prepare}
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.02)
try:
    {work}
except KeyboardInterrupt:
    print("interrupted", trawl.compile(["a"]).count("aa"))
"""


@pytest.mark.parametrize("prepare, work", [
    (ENDLESS, "words.count(text)"),
    (ENDLESS, "words.count(text + 'é')"),
    (ENDLESS, "words.count_column(trawl.Column([text[:1000]] * 10_000))"),
    ("", "trawl.compile(itertools.repeat('a'))"),
], ids=["scan", "wide", "column", "list"])
def test_ctrl_c_stops_endless_work(python, prepare, work):
    assert python(INTERRUPT.format(prepare=prepare, work=work)) == "interrupted 2\n"


@pytest.fixture(scope="module")
def large_list():
    """Its compile takes several times the 50 ms between two looks for signals."""
    return trawl._patterns.gather((f"{number} {'é' * 20}" for number in range(300_000)),
                                  case="loose")


def test_signals_are_heard_inside_the_engines_compile(large_list):
    """A handler runs once when a deaf call returns. To run twice, it must run inside it."""
    heard = []

    def handler(_, frame):
        heard.append(frame.f_code.co_name)
        if heard[-2:] == ["compile_list"] * 2:
            raise KeyboardInterrupt

    def compile_list():
        trawl.Set(large_list)

    before = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
    try:
        with pytest.raises(KeyboardInterrupt):
            compile_list()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize("work", [
    lambda words, text, _: words.scan(text), lambda words, text, _: words.redact(text + "ab"),
    lambda words, text, _: words.scan_batch([text]),
    lambda words, _, column: words.contains_column(column),
], ids=["scan", "redact", "batch", "column"])
def test_large_work_releases_the_gil(work):
    """With switching turned off, the other thread runs only if a call lets it."""
    words, text = trawl.compile(["ab"]), "é" * 1_000_000
    column = trawl.Column([text])
    may_run, has_run = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: may_run.wait() and has_run.set())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        may_run.set()
        assert words.count("ab") == 1 and not has_run.is_set()
        assert any(work(words, text, column) is None or has_run.is_set() for _ in range(10_000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_threads_share_a_set():
    words = trawl.compile(["ab", "é"], case="unicode")

    def check(number):
        text = ("." * number + "AB É") * 3000
        return (words.count(text) == 6000 and words.scan(text)[-1].end == len(text)
                and words.redact(text) == ("." * number + "** *") * 3000)

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(check, range(8, 32)))


def test_a_buffer_cannot_be_resized_during_its_scan():
    words, data = trawl.compile(["a"] * 100_000), bytearray(b"a" * 10_000_000)
    before = signal.signal(signal.SIGALRM, lambda *_: data.extend(b"a" * words.count("a")))
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    try:
        with pytest.raises(BufferError):
            words.count(data)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def test_a_fork_in_the_middle_of_another_threads_scan(python):
    assert python("""
import os, threading, trawl
words, text, done = trawl.compile(["ab"]), "é" * 1_000_000 + "ab", threading.Event()
def scan():
    while not done.is_set():
        words.scan(text)
thread = threading.Thread(target=scan)
thread.start()
for _ in range(5):
    child = os.fork()
    if child == 0:
        os._exit(words.count(text + "ab"))
    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), end="")
done.set()
""") == "22222"


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_of_processes(python, method):
    assert python(f"""
import multiprocessing, trawl
with multiprocessing.get_context({method!r}).Pool(1) as pool:
    print(pool.map(trawl.compile(["é"]).scan, ["aé"]))
""") == "[[Match(pattern=0, start=1, end=2, text='é', label=None)]]\n"


def test_local_use_needs_neither_grpc_nor_protobuf(python):
    assert python("""
import sys
sys.modules["grpc"] = sys.modules["google"] = None
import trawl
print(trawl.compile(["a"]).redact("ab"))
try:
    trawl.connect("127.0.0.1:1")
except ImportError as error:
    print("python3-grpcio" in str(error))
""") == "*b\nTrue\n"
