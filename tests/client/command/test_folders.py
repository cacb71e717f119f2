"""Many inputs on many threads."""
import os
import random
import resource
import subprocess

import pytest

import reference
from harness import MIB, feed, output, peak_memory, read_until, run, started, write


def test_folders_are_read_in_the_order_of_names():
    names = ["top/.hidden", "top/B", "top/a/x", "top/a/y/z", "top/a.txt", "top/b"]
    for name in reversed(names):
        write(name, b"a")
    os.mkdir("top/empty")
    assert output("scan", "-le", "a", "top").decode().split() == names
    assert output("scan", "-le", "a", "top/b", "top/a/").decode().split() == [
        "top/b", "top/a/x", "top/a/y/z"]
    assert output("scan", "--lines", "-e", "a", "top/a/y") == b"top/a/y/z:a\n"
    assert output("scan", "-e", "a", "top/empty", status=1) == b""


def test_links_and_pipes_are_read_only_when_named():
    write("top/file", b"a")
    os.symlink("file", "top/link")
    os.symlink(".", "top/loop")
    os.symlink("absent", "top/dangling")
    os.mkfifo("top/pipe")
    assert output("scan", "-le", "a", "top") == b"top/file\n"
    assert output("scan", "-le", "a", "top/link", "top/loop") == b"top/link\ntop/loop/file\n"


@pytest.fixture
def files():
    """More files than may wait for their turn, behind one that takes longer."""
    rng = random.Random(0)
    letters = [b"a", b"b", b"c", b"\n"]
    return [write(f"top/{number:03}",
                  reference.random_text(rng, letters, 200_000 if number % 300 == 0 else 30))
            for number in range(600)]


@pytest.mark.parametrize("threads", ["1", "2", "7"])
def test_the_order_does_not_depend_on_threads(files, threads):
    flags = ["-j", threads, "-e", "abc", "top"]
    is_same = output("scan", "--lines", "-n", *flags) == reference.grep("-n", "abc", *files)
    assert is_same
    total = reference.grep("-o", "abc", *files).count(b"\n")
    assert output("scan", "--counts", *flags) == b"%d\tabc\n" % total


def test_threads_that_are_ahead_wait_and_do_not_grow():
    files = [write(name, name.encode() * (24 * MIB)) for name in "bc"]
    with started("redact", "-e", "z", "-j", "3", "-", *files, "/dev/stdin") as process:
        feed(process, b"first\n")
        assert read_until(process.stdout.fileno(), b"\n") == b"first\n"
        process.stdin.close()
        is_same = process.stdout.read(24 * MIB) == b"b" * (24 * MIB)
        assert is_same
        # A sanitizer's own memory would hide the difference.
        assert os.environ.get("TRAWL_SANITIZE") or peak_memory(process) < 24 * MIB
        is_same = process.stdout.read() == b"c" * (24 * MIB)
        assert is_same


def test_an_unreadable_file_is_reported_in_its_place():
    files = [write("one", b"a"), "ab\x1bsent", "/proc/self/mem", write("two", b"a")]
    result = run("scan", "-j4", "-e", "a", *files, stderr=subprocess.STDOUT, status=2)
    assert result.stdout.decode().splitlines() == [
        "one:1:1:a",
        r"trawl: ab\x1bsent: No such file or directory",
        "trawl: /proc/self/mem: Input/output error",
        "two:1:1:a"]


def test_a_long_path_leaves_room_for_the_cause():
    message = run("scan", "-e", "a", "é/" * 600 + "end", status=2).stderr.decode()
    assert message.endswith("é/end: No such file or directory\n")


def test_standard_input_named_twice_is_read_once():
    assert output("scan", "-ce", "a", "-j2", "-", "-", text=b"a" * MIB) == b"%d\n" % MIB


def test_folders_of_any_depth_are_read_with_few_descriptors():
    folder = os.open(".", os.O_RDONLY)
    try:
        for _ in range(2500):
            os.mkdir("down", dir_fd=folder)
            outer, folder = folder, os.open("down", os.O_RDONLY, dir_fd=folder)
            os.close(outer)
        with open(os.open("leaf", os.O_WRONLY | os.O_CREAT, dir_fd=folder), "w") as leaf:
            leaf.write("wren")
        names = output("scan", "-l", "-e", "wren", "down",
                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (32, 32)))
        assert names == b"down/" * 2500 + b"leaf\n"
    finally:
        os.close(folder)
        subprocess.run(["rm", "-rf", "down"], check=True)  # too deep for Python's own removal
