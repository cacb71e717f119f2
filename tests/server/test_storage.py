"""--data-dir and --sets-dir."""
import itertools
import random
import signal
import subprocess
import threading
import time
from pathlib import Path

import grpc
import pytest

from helpers import METRICS, delete, get_set, literals_of, names, refused, status_of
from support.stubs import patterns, pb
from support.trawld import Trawld, run_trawld, wait_until

QUICK = ("--reload-interval", 0.01)
NEVER = ("--reload-interval", 1000)


def set_files(folder):
    return sorted(path.name for path in folder.iterdir() if path.name != ".lock")


def test_without_a_data_dir_the_log_says_so(server):
    assert "sets live in memory only" in server.log()


def test_changes_survive_a_kill(tmp_path):
    folder = tmp_path / "new" / "data"
    rich = pb.Pattern(literal=b"\0\xff", label="é", tags=["t"], replacement=b"",
                      case_mode="CASE_MODE_UNICODE")
    with Trawld("--data-dir", folder) as server:
        server.compile(["first"], "kept")
        kept = server.compile([rich], "kept")
        server.compile(["x"], "gone")
        server.compile(["unnamed"])
        delete(server, "gone")
        server.kill()
    assert set_files(folder) == ["kept@2.trawl"]
    with Trawld("--data-dir", folder) as server:
        assert names(server) == ["kept"]
        page = get_set(server, "kept", page_size=9)
        assert (page.set, list(page.patterns)) == (kept, [rich])
        assert kept.source == pb.SET_SOURCE_STORED
        assert server.compile(["third"], "kept").version == 3


def test_a_kill_at_any_moment_loses_nothing_that_was_acknowledged(tmp_path):
    """Version N of the set holds the numbers below N."""
    def grow(server, acknowledged):
        with pytest.raises(grpc.RpcError):
            for number in itertools.count(acknowledged[-1]):
                request = pb.UpdatePatternsRequest(name="grown", add=patterns([str(number)]))
                acknowledged.append(server.stub.UpdatePatterns(request).set.version)

    with Trawld("--data-dir", tmp_path) as server:
        acknowledged = [server.compile(["0"], "grown").version]
    moments = random.Random(1)
    for _ in range(12):
        with Trawld("--data-dir", tmp_path) as server:
            version = get_set(server, "grown").set.version
            assert version - acknowledged[-1] in (0, 1)
            assert literals_of(server, "grown") == [b"%d" % number for number in range(version)]
            assert set_files(tmp_path) == [f"grown@{version}.trawl"]
            acknowledged = [version]
            writer = threading.Thread(target=grow, args=(server, acknowledged))
            writer.start()
            wait_until(lambda: len(acknowledged) > 1)
            time.sleep(moments.random() / 100)
            server.kill()
            writer.join()


def check_a_failed_write(server, folder):
    server.compile(["small"], "list")
    with refused("RESOURCE_EXHAUSTED", "cannot store"):
        server.compile([b"%0100d" % number for number in range(4000)], "list")
    assert literals_of(server, "list") == [b"small"]
    assert set_files(folder) == ["list@1.trawl"]
    assert server.compile(["fits"], "list").version == 2


def test_a_limit_on_file_size_leaves_the_old_version(tmp_path):
    with Trawld("--data-dir", tmp_path, prefix=["prlimit", "--fsize=65536"]) as server:
        check_a_failed_write(server, tmp_path)
    with Trawld("--data-dir", tmp_path) as server:
        assert literals_of(server, "list") == [b"fits"]


def test_a_full_disk_leaves_the_old_version(tmp_path):
    small_disk = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                  'mount -t tmpfs -o size=64k none "$0" && exec "$@"', tmp_path]
    if subprocess.run([*small_disk, "true"], capture_output=True, check=False).returncode != 0:
        pytest.skip("this user cannot mount a small file system")
    with Trawld("--data-dir", tmp_path, prefix=small_disk) as server:
        check_a_failed_write(server, Path(f"/proc/{server.pid}/root{tmp_path}"))
        assert "No space left" in server.log()


def test_what_crashes_and_damage_leave_behind(tmp_path):
    with Trawld("--data-dir", tmp_path) as server:
        for name in ("flipped", "cut", "empty", "sound"):
            server.compile([name], name)
    old = (tmp_path / "sound@1.trawl").read_bytes()
    (tmp_path / "sound@9.trawl").write_bytes(old)
    (tmp_path / "sound@10.trawl").write_bytes((tmp_path / "cut@1.trawl").read_bytes())
    (tmp_path / "flipped@1.trawl").write_bytes(old.replace(b"sound", b"round"))
    (tmp_path / "cut@1.trawl").write_bytes(old[:-1])
    (tmp_path / "cut@1.trawl.damaged").write_text("from an earlier time")
    for name in ("empty@1.trawl", ".partial", "notes.txt"):
        (tmp_path / name).write_bytes(b"")
    with Trawld("--data-dir", tmp_path, *METRICS) as server:
        assert (names(server), literals_of(server, "sound")) == (["sound"], [b"cut"])
        assert server.metric("trawl_damaged_set_files") == 3
        assert "damaged, and was set aside file=flipped@1.trawl.damaged" in server.log()
    assert set_files(tmp_path) == [
        "cut@1.trawl.damaged", "cut@1.trawl.damaged-2", "empty@1.trawl.damaged",
        "flipped@1.trawl.damaged", "notes.txt", "sound@10.trawl"]


def test_stored_sets_outlast_a_lower_limit(tmp_path):
    with Trawld("--data-dir", tmp_path) as server:
        server.compile(["a"], "kept")
    with Trawld("--data-dir", tmp_path, "--max-set-memory", 10) as server:
        assert names(server) == ["kept"]
        assert "exceed --max-set-memory" in server.log()


def test_two_servers_cannot_share_a_folder(tmp_path):
    with Trawld("--data-dir", tmp_path):
        second = run_trawld("--listen", "127.0.0.1:0", "--data-dir", tmp_path)
    assert second.returncode == 1
    assert f"another trawld is using the data folder '{tmp_path}'" in second.stderr


def serves(server, name, literals):
    return status_of(get_set, server, name) == "OK" and literals_of(server, name) == literals


def test_files_are_served_by_name_and_calls_cannot_change_them(tmp_path):
    (tmp_path / "names.txt").write_text("# people\nAda \n")
    (tmp_path / "table.csv").write_text("pattern,label\nkey,secret\n")
    for ignored in (".hidden", "names.txt~", "README.md"):
        (tmp_path / ignored).write_text("x\n")
    (tmp_path / "folder").mkdir()
    with Trawld("--sets-dir", tmp_path, "--sets-case", "ascii", "--sets-boundary", "word",
                "--sets-comments", "--sets-trim") as server:
        assert names(server) == ["names", "table"]
        assert server.scan("names", b"# people ADA adam").match_count == 1
        assert server.scan("table.csv", b"key").matches[0].label == "secret"
        assert get_set(server, "names").set.source == pb.SET_SOURCE_FILE
        with refused("NOT_FOUND"):
            server.scan("names.csv", b"")
        with refused("FAILED_PRECONDITION", "--sets-dir"):
            server.compile(["a"], "names")
        with refused("FAILED_PRECONDITION", "--sets-dir"):
            server.compile(["a"], "names.txt")
        with refused("FAILED_PRECONDITION", "--sets-dir"):
            server.stub.UpdatePatterns(pb.UpdatePatternsRequest(name="names"))
        with refused("FAILED_PRECONDITION", "--sets-dir"):
            delete(server, "names.txt")


def test_files_are_followed_and_a_bad_one_keeps_its_old_version(tmp_path):
    def put(text):
        (tmp_path / ".new").write_text(text)
        (tmp_path / ".new").rename(tmp_path / "list.jsonl")

    with Trawld("--sets-dir", tmp_path, *QUICK, *METRICS) as server:
        put('{"pattern": "one"}\n')
        wait_until(lambda: serves(server, "list", [b"one"]))
        put('{"pattern": "confidential\n')
        wait_until(lambda: server.metric("trawl_bad_pattern_files") == 1)
        assert serves(server, "list", [b"one"])
        assert "its old version stays file=list.jsonl" in server.log()
        assert "confidential" not in server.log()
        put('{"pattern": "two"}\n')
        wait_until(lambda: serves(server, "list", [b"two"]))
        assert get_set(server, "list").set.version == 2
        (tmp_path / "list.jsonl").unlink()
        wait_until(lambda: names(server) == [])
        assert server.metric("trawl_bad_pattern_files") == 0


def test_a_config_map_swaps_its_link(tmp_path):
    def publish(word):
        (tmp_path / f"..{word}").mkdir()
        (tmp_path / f"..{word}" / "list.txt").write_text(word)
        (tmp_path / "..data_tmp").symlink_to(f"..{word}")
        (tmp_path / "..data_tmp").rename(tmp_path / "..data")

    publish("one")
    (tmp_path / "list.txt").symlink_to("..data/list.txt")
    with Trawld("--sets-dir", tmp_path, *QUICK) as server:
        assert serves(server, "list", [b"one"])
        publish("two")
        wait_until(lambda: literals_of(server, "list") == [b"two"])


def test_the_log_says_whose_flags_the_reader_advises(tmp_path):
    (tmp_path / "doubtful.txt").write_text("# people\n")
    (tmp_path / "headless.csv").write_text("key,secret\n")
    (tmp_path / "bad name.txt").write_text("x\n")
    with Trawld("--sets-dir", tmp_path) as server:
        hints = {name: "for 'trawl compile" in line for line in server.log().splitlines()
                 for name in ("doubtful.txt", "headless.csv", "bad name.txt") if name in line}
    assert hints == {"doubtful.txt": True, "headless.csv": True, "bad name.txt": False}


def test_sighup_reloads_and_names_do_not_collide(tmp_path):
    (tmp_path / "twin.csv").write_text("pattern\ntable\n")
    (tmp_path / "twin.txt").write_text("plain\n")
    (tmp_path / "bad name.txt").write_text("x\n")
    with Trawld("--sets-dir", tmp_path, *NEVER, *METRICS) as server:
        assert serves(server, "twin", [b"table"])
        assert server.metric("trawl_bad_pattern_files") == 2
        server.compile(["by a call"], "taken")
        (tmp_path / "taken.txt").write_text("by a file\n")
        (tmp_path / "twin.csv").unlink()
        server.signal(signal.SIGHUP)
        wait_until(lambda: literals_of(server, "twin") == [b"plain"])
        assert serves(server, "taken", [b"by a call"])
        assert "a call has given the name 'taken'" in server.log()


def test_a_sets_folder_must_exist_at_the_start_but_may_vanish(tmp_path):
    folder = tmp_path / "sets"
    result = run_trawld("--listen", "127.0.0.1:0", "--sets-dir", folder)
    assert (result.returncode, str(folder) in result.stderr) == (1, True)
    folder.mkdir()
    (folder / "list").write_text("one\n")
    with Trawld("--sets-dir", folder, *QUICK) as server:
        folder.rename(tmp_path / "away")
        wait_until(lambda: "unreadable" in server.log())
        assert serves(server, "list", [b"one"])
