"""--sets-dir: a file that may not be whole never replaces its set, and never goes unreported."""
import gzip
import os
import signal
import subprocess
from contextlib import contextmanager

import pytest

from helpers import METRICS, get_set, names
from served import NOBODY, QUICK, is_serving, put, serves, without_privileges
from support.trawld import Trawld, wait_until

WORDS = [b"word%d" % number for number in range(10)]


def lines(words):
    return b"".join(word + b"\n" for word in words)


@contextmanager
def serving_words(folder, *flags, **options):
    if not (folder / "list.txt").exists():
        (folder / "list.txt").write_bytes(lines(WORDS))
    with Trawld("--sets-dir", folder, *QUICK, *METRICS, *flags, **options) as server:
        assert serves(server, "list", WORDS)
        yield server


def holds_back(server, complaint, words=WORDS):
    wait_until(lambda: complaint in server.log() and server.metric("trawl_bad_pattern_files") == 1)
    assert serves(server, "list", words)
    assert is_serving(server)


def takes_up(server, words):
    wait_until(lambda: serves(server, "list", words))
    wait_until(lambda: server.metric("trawl_bad_pattern_files") == 0)


@pytest.mark.parametrize("contents, complaint", [
    (b"", "it has no patterns"),
    (b"\n\n", "it has no patterns"),
    (b"# only a comment\n", "it has no patterns"),
    (bytes(3), "zero bytes"),
    (bytes(4096), "zero bytes"),
    (b"word0\nwo" + bytes(40), "zero bytes"),
    (bytes(40) + b"rd9\n", "zero bytes"),
    (b"word0\n" + bytes(512) + b"word9\n", "zero bytes")], ids=range(8))
def test_an_emptied_or_zeroed_file_keeps_its_old_version(tmp_path, contents, complaint):
    with serving_words(tmp_path, "--sets-comments") as server:
        (tmp_path / "list.txt").write_bytes(contents)
        holds_back(server, complaint)
        server.signal(signal.SIGHUP)
        put(tmp_path / "list.txt", "new\n")
        takes_up(server, [b"new"])
        assert get_set(server, "list").set.version == 2


@pytest.mark.parametrize("name, contents", [
    ("list.csv", "pattern,label\n"), ("list.json", '{"list": []}'),
    ("list.tsv", "pattern\texception\nstrategy\ttrue\n")])
def test_so_does_a_list_that_takes_another_form_and_has_no_patterns(tmp_path, name, contents):
    with serving_words(tmp_path) as server:
        put(tmp_path / name, contents)
        (tmp_path / "list.txt").unlink()
        holds_back(server, "it has no patterns")
        (tmp_path / name).unlink()
        wait_until(lambda: names(server) == [])


def test_so_does_a_compressed_list_that_is_cut_short(tmp_path):
    put(tmp_path / "list.txt.gz", gzip.compress(lines(WORDS)))
    with Trawld("--sets-dir", tmp_path, *QUICK, *METRICS) as server:
        put(tmp_path / "list.txt.gz", gzip.compress(lines(WORDS[:5]))[:-4])
        holds_back(server, "its old version stays")


def test_flags_say_that_it_is_meant(tmp_path):
    with serving_words(tmp_path, "--sets-max-shrink", 10) as server:
        put(tmp_path / "list.txt.flags", "--allow-empty --literal")
        put(tmp_path / "list.txt", "")
        takes_up(server, [])
        put(tmp_path / "list.txt", b"a" + bytes(9))
        takes_up(server, [b"a" + bytes(9)])


def test_a_list_that_shrinks_too_far_is_held_back(tmp_path):
    with serving_words(tmp_path, "--sets-max-shrink", 20) as server:
        put(tmp_path / "list.txt", lines(WORDS[:7]))
        holds_back(server, "shrunk from 10 patterns to 7, but the limit is 20%")
        put(tmp_path / "list.txt", lines(WORDS[:8]))
        takes_up(server, WORDS[:8])
        put(tmp_path / "list.txt", lines(WORDS[:1]))
        holds_back(server, "shrunk from 8 patterns to 1", WORDS[:8])
        put(tmp_path / "list.txt.flags", "--allow-shrink")
        takes_up(server, WORDS[:1])


def give_away(file):
    if os.geteuid() != 0:
        pytest.skip("only root can make a file of another user")
    os.chown(file, NOBODY, NOBODY)


@pytest.mark.parametrize("is_link", [False, True], ids=["file", "link"])
@pytest.mark.parametrize("is_own", [True, False], ids=["own", "another user's"])
def test_a_writer_is_waited_for(tmp_path, is_own, is_link):
    folder = tmp_path / "sets"
    folder.mkdir()
    path = (tmp_path if is_link else folder) / "list.txt"
    path.write_bytes(lines(WORDS))
    if is_link:
        (folder / "list.txt").symlink_to(path)
    if not is_own:
        give_away(path)
    with serving_words(folder, prefix=without_privileges()) as server:
        with open(path, "wb", buffering=0) as writer:
            writer.write(b"first\nsec")
            holds_back(server, "open for writing")
            server.signal(signal.SIGHUP)
            writer.write(b"ond\n")
        takes_up(server, [b"first", b"second"])
        assert get_set(server, "list").set.version == 2


@pytest.mark.parametrize("is_own", [True, False], ids=["own", "another user's"])
def test_so_is_the_writer_of_a_new_file(tmp_path, is_own):
    with serving_words(tmp_path, prefix=without_privileges()) as server:
        with open(tmp_path / "new.txt", "wb", buffering=0) as writer:
            if not is_own:
                give_away(writer.fileno())
            writer.write(b"hal")
            holds_back(server, "open for writing")
            assert names(server) == ["list"]
            writer.write(b"f\n")
        wait_until(lambda: serves(server, "new", [b"half"]))


def link_to_itself(path):
    path.with_name(".new").symlink_to(path.name)
    path.with_name(".new").rename(path)


def link_to_nothing(path):
    path.with_name(".new").symlink_to("unmounted/list.txt")
    path.with_name(".new").rename(path)


def make_a_pipe(path):
    os.mkfifo(path.with_name(".new"))
    path.with_name(".new").rename(path)


@pytest.mark.parametrize("spoil, complaint", [
    (link_to_itself, "Too many levels"), (link_to_nothing, "No such file"),
    (make_a_pipe, "not a regular file"), (lambda path: path.chmod(0), "Permission denied")])
def test_a_file_that_cannot_be_read_is_not_gone(tmp_path, spoil, complaint):
    with serving_words(tmp_path, prefix=without_privileges()) as server:
        spoil(tmp_path / "list.txt")
        holds_back(server, complaint)
        put(tmp_path / "list.txt", "new\n")
        takes_up(server, [b"new"])


def test_nor_is_one_in_a_folder_that_can_be_listed_but_not_entered(tmp_path):
    with serving_words(tmp_path, prefix=without_privileges()) as server:
        tmp_path.chmod(0o400)
        try:
            holds_back(server, "Permission denied")
        finally:
            tmp_path.chmod(0o700)
        takes_up(server, WORDS)


def test_nor_one_whose_file_system_is_unmounted(tmp_path):
    on_a_mount = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                  'mount -t tmpfs none "$0" && echo one >"$0/list.txt" && exec "$@"', tmp_path]
    if subprocess.run([*on_a_mount, "true"], capture_output=True, check=False).returncode != 0:
        pytest.skip("this user cannot mount a small file system")
    with Trawld("--sets-dir", tmp_path, *QUICK, *METRICS, prefix=on_a_mount) as server:
        subprocess.run(["nsenter", "--target", str(server.pid), "--user", "--mount",
                        "--preserve-credentials", "umount", "--lazy", tmp_path], check=True)
        holds_back(server, "was mounted there", [b"one"])
        server.signal(signal.SIGHUP)
        wait_until(lambda: names(server) == [])


def test_a_server_is_not_ready_until_every_file_has_loaded_once(tmp_path):
    (tmp_path / "empty.txt").write_text("")
    (tmp_path / "broken.jsonl").write_text("{\n")
    link_to_nothing(tmp_path / "lost.txt")
    with serving_words(tmp_path) as server:
        for bad, mend in [(3, lambda: put(tmp_path / "empty.txt", "one\n")),
                          (2, lambda: put(tmp_path / "broken.jsonl", '{"pattern": "one"}\n')),
                          (1, (tmp_path / "lost.txt").unlink)]:
            wait_until(lambda: server.metric("trawl_bad_pattern_files") == bad)
            assert (is_serving(server), server.metric("trawl_ready")) == (False, 0)
            mend()
        wait_until(lambda: is_serving(server))
        assert server.metric("trawl_ready") == 1
        # A later mistake reaches every replica at once, and must not take them all out.
        put(tmp_path / "later.txt", "")
        holds_back(server, "file=later.txt")
