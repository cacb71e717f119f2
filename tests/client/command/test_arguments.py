"""Help, the command line, the pattern-file flags, and the step to trawl-remote."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import TRAWL, complaint, output, records, run, write

SUBCOMMANDS = ["scan", "grep", "replace", "redact", "compile"]
DOCS = Path(__file__).resolve().parents[3] / "docs"


def test_overview_and_version():
    overview = output("--help").decode()
    for name in [*SUBCOMMANDS, "sets", "load", "health"]:
        assert f"\n  {name} " in overview
    assert output("-h") == output("help") == overview.encode()
    assert re.fullmatch(rb"trawl \d+\.\d+\.\d+ \(Unicode \d+\.\d+\.\d+\)\n", output("--version"))


@pytest.mark.parametrize("name", SUBCOMMANDS)
def test_help_is_regular_and_the_manual_has_every_flag(name):
    page = output(name, "--help", status=0).decode()
    assert page.startswith(f"Usage: trawl {name} ") and f"\nExamples:\n  trawl {name} " in page
    assert max(map(len, page.splitlines())) <= 80
    assert output("help", name) == page.encode()
    manual = (DOCS / "command.md").read_text()
    if name == "grep":
        manual += (DOCS / "grep.md").read_text()
    else:
        assert output(name, "-h") == page.encode()
    options = re.findall(r"^  (?:(-\w),|   ) (--[\w-]+)", page, re.MULTILINE)
    flags = [flag for option in options for flag in option if flag]
    assert len(flags) > 20 and len(set(flags)) == len(flags)
    assert set(flags) - set(re.findall(r"--?[\w-]+", manual)) == set()


@pytest.mark.parametrize("flags", [
    ["-e", "-a", "-i", "--", "-in"],
    ["-ie-a", "./-in"],
    ["./-in", "--pattern=-a", "--ignore-case"],
    ["--pattern", "-A", "./-in"],
])
def test_spellings(flags):
    write("-in", b"-A")
    assert output("scan", "--count", *flags) == b"1\n"


@pytest.mark.parametrize("arguments, cause", [
    ([], "no command"),
    (["sc\x1ban"], r"unknown command 'sc\x1ban'"),
    (["redcat"], "did you mean 'redact'?"),
    (["-e", "a"], "must come before '-e'"),
    (["scan", "needle"], "no patterns: give -e"),
    (["scan", "-e"], "--pattern needs a value"),
    (["scan", "-e", ""], "empty"),
    (["scan", "-f", "absent"], "absent"),
    (["scan", "--hex", "-e", "4g"], "hex"),
    (["scan", "-ea", "--jso"], "unknown option '--jso'; did you mean '--json'?"),
    (["scan", "-ea", "-iZ"], "unknown option '-Z'"),
    (["scan", "-ea", "--json=yes"], "--json takes no value"),
    (["scan", "-ea", "--mode", "long"], "all|longest|first, not 'long'"),
    (["scan", "-ea", "--mode="], "all|longest|first, not ''"),
    (["replace", "-ea", "--mode", "all"], "longest|first, not 'all'"),
    (["scan", "-ea", "-m0"], "from 1 to 18446744073709551615, not '0'"),
    (["scan", "-ea", "-m-1"], "not '-1'"),
    (["scan", "-ea", "-m2x"], "not '2x'"),
    (["scan", "-ea", "-m18446744073709551616"], "not '18446744073709551616'"),
    (["scan", "-ea", "--timeout", "nan"], "not 'nan'"),
    (["scan", "-ea", "--tag", ""], "not empty"),
    (["scan", "-ea", "--count", "--counts"], "--counts cannot be combined with --count"),
    (["scan", "-ea", "--lines", "--json"], "--json cannot be combined with --lines"),
    (["scan", "-ea", "--lines", "-l"], "-l cannot be combined with --lines"),
    (["scan", "-ea", "--include-zero"], "needs --counts"),
    (["scan", "-ea", "--offset-unit", "utf16"], "--json"),
])
def test_mistakes_are_named(arguments, cause):
    assert cause in complaint(*arguments)


def test_an_unknown_tier_is_named(monkeypatch):
    monkeypatch.setenv("TRAWL_ISA", "mmx")
    assert "mmx" in complaint("scan", "-ea")


@pytest.mark.parametrize("name, content, flags, expected", [
    ("list", b"# note\na\n", ["--comments"], ["a"]),
    ("list", b"# note\na \n", ["--literal"], ["# note", "a "]),
    ("list", b" a \n", ["--trim"], ["a"]),
    ("list", b"61 62\n", ["--hex"], ["ab"]),
    ("list", b"\x80\n", ["--encoding", "windows-1252"], ["€"]),
    ("list", "e\u0301\n".encode(), ["--normalize", "nfc"], ["\xe9"]),
    ("list", "\xe9\n".encode(), ["--normalize", "nfd"], ["e\u0301"]),
    ("list", b"label,pattern\nx,a\n", ["--format", "csv"], ["a"]),
    ("list", b"label\tpattern\nx\ta\n", ["--format", "tsv"], ["a"]),
    ("list", b'{"pattern": "a"}\n', ["--format", "jsonl"], ["a"]),
    ("list.csv", b"a,b\n", ["--format", "plain", "--literal"], ["a,b"]),
    ("list.csv", b"label,term\nx,a\n", ["--pattern-column", "term"], ["a"]),
    ("list.csv", b"label|pattern\nx|a\n", ["--delimiter", "|"], ["a"]),
    ("list.csv", b"a\nb\n", ["--no-header"], ["a", "b"]),
])
def test_pattern_file_flags(name, content, flags, expected):
    found = records("scan", "-f", write(name, content), *flags, "--counts", "--include-zero")
    assert [count["text"] for count in found] == expected


def test_a_doubtful_list_gets_one_warning():
    result = run("scan", "-f", write("list", b"a \nb \n"), "-c", text=b"a b ")
    assert result.stdout == b"2\n"
    assert re.fullmatch(rb"trawl: warning: list.*--trim.*\n", result.stderr)


def test_trawl_does_not_load_grpc():
    libraries = subprocess.run(["ldd", TRAWL], capture_output=True, text=True).stdout
    assert "libc." in libraries and "grpc" not in libraries


@pytest.mark.parametrize("arguments, server", [
    (["scan", "--server", "unix:absent.sock", "-f", "-", "in"], ""),
    (["redact", "--set", "rules"], "unix:absent.sock"),
    (["compile", "-ea", "-o", "set", "--name", "rules"], "unix:absent.sock"),
    (["sets", "list"], ""),
])
def test_work_on_a_server_goes_to_the_program_beside_trawl(arguments, server, monkeypatch):
    monkeypatch.setenv("TRAWL_SERVER", server)
    os.mkdir("bin")
    os.symlink(shutil.copy(TRAWL, "bin"), "link")
    assert "/bin/trawl-remote" in complaint(*arguments, executable="./link")
    os.chmod(write("bin/trawl-remote", b'#!/bin/sh\necho "$@"; cat\n'), 0o755)
    assert output(*arguments, executable="./link", text=b"unread").decode() == (
        " ".join(arguments) + "\nunread")


def test_an_empty_server_means_this_process(monkeypatch):
    monkeypatch.setenv("TRAWL_SERVER", "unix:absent.sock")
    assert output("scan", "--server=", "-cea", text=b"a") == b"1\n"
