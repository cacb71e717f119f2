"""--output-dir and --in-place."""
import bz2
import gzip
import lzma
import os
import resource
import signal
import stat
import subprocess
import time
import zipfile
from pathlib import Path

import pytest

from harness import MIB, PATIENCE, complaint, output, run, started, write

REDACT = ["redact", "-e", "Ilse"]
BOTH_WAYS = [["--in-place"], ["--output-dir", "out"]]


def tree(folder="."):
    return {str(path): path.read_bytes() for path in Path(folder).rglob("*")
            if path.is_file() and not path.is_symlink()}


def mode(path):
    return stat.S_IMODE(os.stat(path).st_mode)


def test_a_copy_has_the_layout_and_the_modes_of_the_original():
    for name in "mail/one", "mail/private/two", "notes/loose":
        write(name, b"to Ilse")
    write("mail/clean", b"to all")
    os.chmod("mail/one", 0o751)
    os.chmod("mail/private", 0o700)
    before = tree()
    assert output(*REDACT, "--output-dir", "new/out", "mail/", "notes/loose") == b""
    assert tree() == {**before, "new/out/one": b"to ****", "new/out/private/two": b"to ****",
                      "new/out/clean": b"to all", "new/out/loose": b"to ****"}
    assert (mode("new/out/one"), mode("new/out/private")) == (0o751, 0o700)


def test_in_place_keeps_the_mode_and_leaves_a_clean_file_alone():
    os.chmod(write("mail/deep/one", b"to Ilse"), 0o604)
    clean = os.stat(write("mail/clean", b"to all"))
    assert output("replace", "-e", "Ilse", "-r", "her", "--in-place", "mail") == b""
    assert tree() == {"mail/deep/one": b"to her", "mail/clean": b"to all"}
    assert mode("mail/deep/one") == 0o604
    assert os.stat("mail/clean").st_ino == clean.st_ino


def test_name_rules_choose_the_files():
    for name in "top/a.log", "top/a.txt", "top/old.log", "top/.git/b.log":
        write(name, b"Ilse")
    output(*REDACT, "--in-place", "--include=*.log", "--exclude=old*", "--exclude-dir=.git", "top")
    assert [name for name, text in tree().items() if text == b"****"] == ["top/a.log"]


def through(program):
    def call(*flags):
        return lambda data: subprocess.run([program, *flags], input=data, check=True,
                                           capture_output=True).stdout
    return call("-c"), call("-dc")


@pytest.mark.parametrize("flags", BOTH_WAYS, ids=" ".join)
@pytest.mark.parametrize("pack, unpack", [
    (gzip.compress, gzip.decompress), (bz2.compress, bz2.decompress),
    (lzma.compress, lzma.decompress), through("zstd"), through("lz4"),
    (lambda data: gzip.compress(lzma.compress(data)),
     lambda data: lzma.decompress(gzip.decompress(data))),
], ids=["gzip", "bzip2", "xz", "zstd", "lz4", "nested"])
def test_a_compressed_file_stays_compressed(flags, pack, unpack):
    write("log", pack(b"to Ilse\n" * 40_000))
    output(*REDACT, *flags, "log")
    is_same = unpack(Path(*flags[1:], "log").read_bytes()) == b"to ****\n" * 40_000
    assert is_same


@pytest.mark.parametrize("flags", BOTH_WAYS, ids=" ".join)
def test_what_cannot_be_read_whole_is_not_written(flags):
    write("top/cut.gz", gzip.compress(b"to Ilse\n" * 1000)[:-9])
    with zipfile.ZipFile("top/mail.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("letter", "to Ilse")
    before = tree()
    said = run(*REDACT, *flags, "top", status=2).stderr
    assert b"top/cut.gz: " in said and b"top/mail.zip: " in said
    assert tree() == before


def test_nothing_is_written_through_a_link():
    for name in "top/file", "top/hard", "top/sub/file", "elsewhere/file":
        write(name, b"Ilse")
    os.mkdir("out")
    os.symlink("../elsewhere/file", "out/file")
    os.link("elsewhere/file", "out/hard")
    os.symlink("../elsewhere", "out/sub")
    assert "top/sub/file: cannot write into 'sub'" in complaint(*REDACT, "--output-dir=out", "top")
    assert tree("out") == {"out/file": b"****", "out/hard": b"****"}

    os.symlink("../elsewhere/file", "top/link")
    os.symlink("../elsewhere", "top/folder")
    assert "through a link" in complaint(*REDACT, "--in-place", "top/link")
    output(*REDACT, "--in-place", "top")
    assert tree("elsewhere") == {"elsewhere/file": b"Ilse"}


def test_a_path_with_dots_stays_inside_the_folder(monkeypatch):
    write("top/file", b"Ilse")
    os.mkdir("here")
    monkeypatch.chdir("here")
    output(*REDACT, "--output-dir", "out", "../top/../top")
    assert tree("..") == {"../top/file": b"Ilse", "../here/out/file": b"****"}


def test_an_output_folder_inside_the_input_is_not_read():
    write("top/file", b"Ilse")
    for _ in range(2):
        output(*REDACT, "--output-dir", "top/out", "top")
    assert tree() == {"top/file": b"Ilse", "top/out/file": b"****"}


def test_of_two_inputs_with_one_name_the_first_is_written():
    files = [write("one/file", b"Ilse 1" * 100_000), write("two/file", b"Ilse 2")]
    assert "two/file: another input" in complaint(*REDACT, "-j2", "--output-dir", "out", *files)
    assert Path("out/file").read_bytes().startswith(b"**** 1")


@pytest.mark.parametrize("arguments, cause", [
    (["--in-place"], "standard input has no name"),
    (["--in-place", "--output-dir", "out", "top"], "cannot be combined"),
    (["--output-dir", "top", "top"], "is also an input"),
    (["--output-dir", "top", "top/file"], "would overwrite an input"),
    (["--output-dir", "top/file", "top"], "top/file"),
    (["--in-place", "/dev/null"], "not a regular file"),
])
def test_mistakes_change_nothing(arguments, cause):
    write("top/file", b"Ilse")
    assert cause in complaint(*REDACT, *arguments)
    assert tree() == {"top/file": b"Ilse"}


def test_what_in_place_cannot_keep_is_named():
    os.link(write("linked", b"Ilse"), "twin")
    assert b"hard links still hold" in run(*REDACT, "--in-place", "linked").stderr
    write("wide", "to Ilse".encode("utf-16"))
    assert b"now UTF-8" in run(*REDACT, "--in-place", "wide").stderr
    assert Path("wide").read_bytes() == b"to ****"


@pytest.mark.parametrize("flags", BOTH_WAYS, ids=" ".join)
def test_a_failed_write_leaves_the_original_whole(flags):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
    write("large", b"to Ilse\n" * 50_000)
    before = tree()
    assert "cannot write its copy" in complaint(*REDACT, *flags, "large",
                                                preexec_fn=limit_file_size)
    is_same = tree() == before
    assert is_same


def stop_while_writing(process):
    deadline = time.monotonic() + PATIENCE
    while int(Path(f"/proc/{process.pid}/io").read_text().split()[3]) < 10_000:  # wchar
        assert time.monotonic() < deadline and process.poll() is None
    process.send_signal(signal.SIGSTOP)


@pytest.fixture
def slow_file():
    """Small on the disk, and about a second of work."""
    member = gzip.compress(b"".join(b"to Ilse %d\n" % number for number in range(MIB // 16)), 1)
    return Path(write("slow.gz", member * 40))


def test_a_kill_leaves_the_original_whole(slow_file):
    before = slow_file.read_bytes()
    with started(*REDACT, "--in-place", slow_file) as process:
        stop_while_writing(process)
    is_same = slow_file.read_bytes() == before
    assert is_same


def test_what_is_written_meanwhile_is_not_lost(slow_file):
    with started(*REDACT, "--in-place", slow_file) as process:
        stop_while_writing(process)
        os.replace(write("newer", b"newer"), slow_file)
        process.send_signal(signal.SIGCONT)
        assert b"changed while it was read" in process.communicate(timeout=PATIENCE)[1]
    assert tree() == {"slow.gz": b"newer"}
