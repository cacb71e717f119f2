"""trawl compile, and scanning with what it saves."""
import hashlib
import os
import resource
import signal
from pathlib import Path

import pytest

from harness import complaint, output, records, run, write


def test_summary():
    [summary] = records("compile", "-e", "ab")
    assert list(summary) == ["id", "pattern_count", "bytes", "strategy"]
    assert summary["id"] == hashlib.sha256(b"trawl-set-1\n\1\2\0\0\0ab").hexdigest()
    assert summary["pattern_count"] == 1
    plain = dict(line.split(None, 1) for line in output("compile", "-eab").decode().splitlines())
    assert plain == {key: str(value) for key, value in summary.items()}


def test_flags_that_cannot_change_a_saved_set_get_a_warning():
    output("compile", "-e", "CAT", "-o", "cat.trawl")
    result = run("scan", "-f", "cat.trawl", "-i", text=b"cat", status=1)
    assert b"cat.trawl: a compiled set keeps its own case" in result.stderr


def test_a_saved_set_keeps_its_options():
    write("rules.csv", b"pattern,label,tags,replacement\ncat,pet,animal,dog\nmat,,,rug\n")
    saved = records("compile", "-iw", "-f", "rules.csv", "-o", "rules.trawl")
    assert records("compile", "--set", "rules.trawl") == saved
    text = b"CAT cats mat"
    assert output("scan", "--set", "rules.trawl", "-t", "animal", "--no-filename", text=text) == (
        b"1:1:CAT\tpet\n")
    assert output("replace", "--set", "rules.trawl", text=text) == b"dog cats rug"
    assert output("compile", "--set", "rules.trawl", "-o", "-") == Path("rules.trawl").read_bytes()


def test_saving_keeps_links_and_permissions():
    output("compile", "-ea", "-o", "set", umask=0o027)
    assert os.stat("set").st_mode & 0o777 == 0o640
    os.chmod("set", 0o600)
    os.symlink("set", "link")
    output("compile", "-eb", "-o", "link")
    assert os.path.islink("link") and os.stat("set").st_mode & 0o777 == 0o600
    assert output("scan", "--set", "set", "-c", text=b"abb") == b"2\n"


def test_a_failed_save_leaves_the_old_file_whole():
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    write("set", b"old")
    assert "cannot write set: File too large" in complaint(
        "compile", "-e", "a" * 200, "-o", "set", preexec_fn=limit_file_size)
    assert os.listdir() == ["set"] and Path("set").read_bytes() == b"old"


@pytest.mark.parametrize("flags, cause", [
    (["-f", "list", "-o", "./list"], "would overwrite"),
    (["-f", "list", "-o", "absent/set"], "absent/set: No such file"),
    (["-f", "list", "-o", "."], "Is a directory"),
    (["-f", "list", "-o", "/dev/full"], "No space left"),
    (["-f", "list", "--name", "rules"], "give --server"),
    (["list"], "unexpected argument 'list'"),
])
def test_refusals(flags, cause):
    write("list", b"a\n")
    assert cause in complaint("compile", *flags)
    assert Path("list").read_bytes() == b"a\n"


def test_saving_ignores_the_server_of_the_environment(monkeypatch):
    monkeypatch.setenv("TRAWL_SERVER", "unix:absent.sock")
    assert records("compile", "-ea", "-o", "set")[0]["pattern_count"] == 1


def test_what_set_refuses():
    output("compile", "-ea", "-o", "set")
    write("cut", Path("set").read_bytes()[:-1])
    assert complaint("scan", "--set", "cut").startswith("trawl: cut: ")
    assert "for patterns or a pipe use -f" in complaint("scan", "--set", write("list", b"a"))
    assert "scan, grep, replace and redact with --server" in complaint("scan", "--set", "rules")
    assert complaint("scan", "--set", "./rules", "--server", "unix:absent.sock") == (
        "trawl: ./rules: No such file or directory\n")
    assert "cannot change a compiled set" in complaint("scan", "--set", "set", "-i")
    assert "cannot be combined" in complaint("scan", "--set", "set", "-e", "b")
    assert "only once" in complaint("scan", "--set", "set", "--set", "set")
