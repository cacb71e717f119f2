"""Colour, escapes and progress, through a pseudo-terminal."""
import contextlib
import gzip
import os
import pty
import re
import tty

import pytest

from harness import MIB, PATIENCE, bytewise, feed, read_until, started, write


@contextlib.contextmanager
def on_terminal(*arguments, streams=("stdout",)):
    screen, device = pty.openpty()
    tty.setraw(device)
    with started(*arguments, **dict.fromkeys(streams, device)) as process:
        os.close(device)
        yield process, screen
    os.close(screen)


def rest_of(screen):
    seen = b""
    with contextlib.suppress(OSError):  # how a terminal says that its program has gone
        while piece := os.read(screen, 4096):
            seen += piece
    return seen


def shown(*arguments, pieces=(), streams=("stdout",)):
    with on_terminal(*arguments, streams=streams) as (process, screen):
        for piece in pieces:
            feed(process, piece)
        process.stdin.close()
        return rest_of(screen)


def test_matches_are_coloured():
    write("rules.csv", b"pattern,label\nb,second\n")
    assert shown("scan", "-f", "rules.csv", write("in", b"ab")) == (
        b"\x1b[35min\x1b[0m:\x1b[32m1\x1b[0m:\x1b[32m2\x1b[0m:\x1b[1;31mb\x1b[0m"
        b"\t\x1b[36msecond\x1b[0m\n")
    assert shown("scan", "--lines", "-e", "bc", "-e", "abcd", write("in", b"-abcd-bc")) == (
        b"-\x1b[1;31mabcd\x1b[0m-\x1b[1;31mbc\x1b[0m\n")


@pytest.mark.parametrize("environment, flags, is_coloured", [
    ({"NO_COLOR": "1"}, [], False),
    ({"NO_COLOR": ""}, [], True),
    ({"NO_COLOR": "1"}, ["--color", "always"], True),
    ({"TERM": "dumb"}, [], False),
    ({}, ["--color", "never"], False),
    ({}, ["--json", "--color", "always"], False),
])
def test_when_there_is_colour(environment, flags, is_coloured, monkeypatch):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    seen = shown("scan", "-e", "b", *flags, write("in", b"ab"))
    assert b"b" in seen and (b"\x1b" in seen) == is_coloured


@pytest.mark.parametrize("flags", [["scan", "--lines", "--color=never", "-ea"], ["redact", "-ez"],
                                   ["grep", "-a", "a"]])
def test_copied_text_cannot_command_the_terminal(flags):
    text = "a\x1b[2J\t\\ é€😀\rb\x9b\r\n".encode() + b"a\xe2\x82\n"
    expected = "a\\x1b[2J\t\\ é€😀\\rb".encode()
    whole = shown(*flags, pieces=[text])
    assert whole.startswith(expected) and whole.endswith(b"\r\na\\xe2\\x82\n")
    assert b"\x9b" not in whole
    assert shown(*flags, pieces=bytewise(text)) == whole


@pytest.mark.parametrize("flag", ["-l", "--lines"])
def test_paths_cannot_command_the_terminal(flag):
    name = write("\x1b[2J\n", b"a")
    assert shown("scan", flag, "-H", "--color=never", "-ea", name).startswith(rb"\x1b[2J\n")


def test_a_set_file_is_not_written_to_a_terminal():
    seen = shown("compile", "-ea", "-o-", streams=("stdout", "stderr"))
    assert seen.startswith(b"trawl: a set file is not text")


def test_long_work_shows_progress_and_erases_it():
    both = ("stdout", "stderr")
    with on_terminal("scan", "-c", "-ea", streams=both) as (process, screen), \
            on_terminal("scan", "-c", "-ea", "--no-progress", streams=both) as (other, its_screen):
        feed(other, b"a" + bytes(2_000_000))
        feed(process, b"a" + bytes(2_000_000))
        for _ in range(2):
            read_until(screen, b"\r\x1b[KScanning: 1 file, 2 MB, ")
        process.stdin.close()
        other.stdin.close()
        assert rest_of(screen).endswith(b"\r\x1b[K1\n")
        assert rest_of(its_screen) == b"1\n"
        assert process.wait(PATIENCE) == 0


def test_progress_on_files_has_the_share_done_and_the_time_left():
    write("zeros.gz", gzip.compress(bytes(MIB)) * 20_000)
    with on_terminal("scan", "-c", "-ea", "zeros.gz", streams=["stderr"]) as (_, screen):
        assert re.search(rb"MB/s, \d+%, [\d.]+ (s|min|h) left", read_until(screen, b" left"))
