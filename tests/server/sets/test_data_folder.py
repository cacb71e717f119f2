"""--data-dir."""
import itertools
import os
import random
import re
import shutil
import subprocess
import threading
import time
from pathlib import Path

import grpc
import pytest

from helpers import METRICS, delete, get_set, literals_of, names, refused
from served import (EVERY_OPTION, EVERY_OPTION_MATCHES, EVERY_OPTION_TEXT, NOBODY, RELEASED_ID,
                    RELEASED_SET, found, update, without_privileges)
from support.stubs import ROOT, patterns, pb
from support.trawld import Trawld, run_trawld, wait_until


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


def test_the_alert_lasts_until_each_damaged_set_is_back_or_given_up(tmp_path):
    lost = ["given-up", "restored", "stored-again"]
    with Trawld("--data-dir", tmp_path) as server:
        for name in lost:
            server.compile([name], name)
    backup = (tmp_path / "restored@1.trawl").read_bytes()
    for name in lost:
        (tmp_path / f"{name}@1.trawl").write_bytes(backup[:-1])
    for _ in range(3):
        with Trawld("--data-dir", tmp_path, *METRICS) as server:
            assert server.metric("trawl_damaged_set_files") == 3
            assert re.search("is missing.* name=restored", server.log())
    (tmp_path / "restored@1.trawl").write_bytes(backup)
    with Trawld("--data-dir", tmp_path, *METRICS) as server:
        assert server.metric("trawl_damaged_set_files") == 2
        server.compile(["new"], "stored-again")
        assert server.metric("trawl_damaged_set_files") == 1
        (tmp_path / "given-up@1.trawl.damaged").unlink()
        assert server.metric("trawl_damaged_set_files") == 0
        delete(server, "restored")
    with Trawld("--data-dir", tmp_path, *METRICS) as server:
        assert (names(server), server.metric("trawl_damaged_set_files")) == (["stored-again"], 0)
    assert (tmp_path / "restored@1.trawl.superseded").read_bytes() == backup[:-1]


def test_an_older_version_does_not_end_the_alert(tmp_path):
    shutil.copy(RELEASED_SET, tmp_path / "list@1.trawl")
    (tmp_path / "list@2.trawl").write_bytes(b"")
    for _ in range(2):
        with Trawld("--data-dir", tmp_path, *METRICS) as server:
            assert get_set(server, "list").set.version == 1
            assert server.metric("trawl_damaged_set_files") == 1


def test_the_manual_restores_files_that_another_user_has_backed_up(tmp_path):
    data, backup = tmp_path / "data", tmp_path / "backup"
    data.mkdir()
    backup.mkdir()
    saved = Path(shutil.copy(RELEASED_SET, backup / "list@3.trawl"))
    saved.chmod(0o600)
    copied = Path(shutil.copy(saved, data))
    if os.geteuid() == 0:
        os.chown(saved, NOBODY, NOBODY)
        os.chown(copied, NOBODY, NOBODY)
    else:
        copied.chmod(0)
    with pytest.raises(RuntimeError, match="belongs to user .* but trawld runs as .* chown"):
        Trawld("--data-dir", data, prefix=without_privileges())

    manual = (ROOT / "docs/sets.md").read_text()
    commands = re.search(r"### Restoring\n.*?```sh\n(.*?)```", manual, re.S)[1]
    commands = commands.replace("sudo ", "").replace("/var/lib/trawl", str(data))
    subprocess.run(["sh", "-ec", commands], cwd=tmp_path, check=True)
    with Trawld("--data-dir", data, prefix=without_privileges()) as server:
        assert get_set(server, "list").set.version == 3


def test_a_folder_of_the_first_release_opens_and_stays_readable_for_it(tmp_path):
    shutil.copy(RELEASED_SET, tmp_path / "old@7.trawl")
    with Trawld("--data-dir", tmp_path) as server:
        described = get_set(server, "old").set
        assert (described.id, described.version) == (RELEASED_ID, 7)
        update(server, "old", add=["for a moment"])
        update(server, "old", remove=[b"for a moment"])
    assert (tmp_path / "old@9.trawl").read_bytes() == RELEASED_SET.read_bytes()


def test_every_option_survives_edits_and_a_restart(tmp_path):
    with Trawld("--data-dir", tmp_path) as server:
        server.compile(["first", *EVERY_OPTION[:3]], "list")
        edit = update(server, "list", add=EVERY_OPTION, remove=[b"first"])
        assert (edit.added, edit.removed) == (3, 1)
        assert edit.set.id == server.compile(EVERY_OPTION).id
    with Trawld("--data-dir", tmp_path) as server:
        assert get_set(server, "list").set.id == edit.set.id
        assert found(server, "list", EVERY_OPTION_TEXT) == EVERY_OPTION_MATCHES
        # The same literals with other options are other patterns.
        assert update(server, "list", add=["strategy", "password"]).added == 2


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
