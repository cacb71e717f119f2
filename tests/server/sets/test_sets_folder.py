"""--sets-dir: what is served, and under which name."""
import bz2
import gzip
import lzma
import signal
import subprocess

import pytest

from helpers import METRICS, delete, get_set, literals_of, names, refused
from served import NEVER, QUICK, found, put, serves
from support.stubs import pb
from support.trawld import Trawld, run_trawld, wait_until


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
    path = tmp_path / "list.jsonl"
    with Trawld("--sets-dir", tmp_path, *QUICK, *METRICS) as server:
        put(path, '{"pattern": "one"}\n')
        wait_until(lambda: serves(server, "list", [b"one"]))
        put(path, '{"pattern": "confidential\n')
        wait_until(lambda: server.metric("trawl_bad_pattern_files") == 1)
        assert serves(server, "list", [b"one"])
        assert "its old version stays file=list.jsonl" in server.log()
        assert "confidential" not in server.log()
        put(path, '{"pattern": "two"}\n')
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


def test_the_log_says_where_the_flags_go_that_the_reader_advises(tmp_path):
    (tmp_path / "doubtful.txt").write_text("# people\n")
    (tmp_path / "headless.csv").write_text("key,secret\n")
    (tmp_path / "bad name.txt").write_text("x\n")
    with Trawld("--sets-dir", tmp_path) as server:
        hints = {name: "in a file beside it" in line for line in server.log().splitlines()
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
    with Trawld("--sets-dir", folder, *QUICK, *METRICS) as server:
        folder.rename(tmp_path / "away")
        wait_until(lambda: "unreadable" in server.log())
        assert serves(server, "list", [b"one"])
        assert server.metric("trawl_bad_pattern_files") == 1
        (tmp_path / "away").rename(folder)
        wait_until(lambda: server.metric("trawl_bad_pattern_files") == 0)


def test_a_file_gets_its_name_and_its_room_once_they_are_free(tmp_path):
    with Trawld("--sets-dir", tmp_path, "--max-sets", 1, *QUICK, *METRICS) as server:
        for name in ("list", "other"):
            server.compile(["by a call"], name)
            put(tmp_path / "list.txt", "by a file")
            wait_until(lambda: server.metric("trawl_bad_pattern_files") == 1)
            delete(server, name)
            wait_until(lambda: serves(server, "list", [b"by a file"]))
            (tmp_path / "list.txt").unlink()
            wait_until(lambda: names(server) == [])


def compressed(program, contents):
    return subprocess.check_output([program, "-c"], input=contents)


# Each is a file's name, its bytes, its flags, a text, and the patterns that are found in that.
FORMS = [
    ("a.hosts", b"0.0.0.0 localhost ads.example # x\n", "--format hosts",
     b"localhost ads.example", [0]),
    ("b.txt", b"0.0.0.0 ads.example\n", "--format hosts --domain",
     b"x.ads.example not-ads.example", [0]),
    ("c.pairs", b"old==>new\n", "--format pairs", b"old new", [0]),
    ("d.txt", b"bad[.]example\n192[.]0[.]2[.]0/24\nrat\n", "--indicators # a feed\n--refang",
     b"BAD.example 192.0.2.9 strategy Rat", [0, 1, 2]),
    ("e.json", b'{"name": "MISP", "list": ["10.0.0.0/8"]}', "--address", b"10.1.2.3", [0]),
    ("f.txt", b"who;why\nAnn;friend\n", "--pattern-column who --label-column=why --delimiter ';'",
     b"who Ann", [0]),
    ("g.csv.gz", gzip.compress(b"pattern,case\nZo\xc3\xab,loose\n"), None, b"ZOE", [0]),
    ("h.txt.xz", lzma.compress(b"one\n"), None, b"one", [0]),
    ("i.bz2", bz2.compress(b"one\n"), None, b"one", [0]),
    ("o.txt.zst", compressed("zstd", b"one\n"), None, b"one", [0]),
    ("p.txt.lz4", compressed("lz4", b"one\n"), None, b"one", [0]),
    ("j.csv", b"pattern,exception\nrat,\nstrategy,true\n", None, b"strategy rat", [0]),
    ("k.txt", b"password\n", "--also base64,utf16le", b"cGFzc3dvcmQ=", [0]),
    ("l.txt", b"rat\n", '--except "rat race"', b"rat race, rat", [0]),
    ("m.txt", b"4d5a\n", "--hex", b"MZ", [0]),
    ("n.txt", b"caf\xe9\n", "--encoding windows-1252 -i", "CAFÉ".encode(), [0]),
]


def test_every_form_of_list_is_served(tmp_path):
    for name, contents, flags, _, _ in FORMS:
        (tmp_path / name).write_bytes(contents)
        if flags:
            (tmp_path / f"{name}.flags").write_text(flags)
    with Trawld("--sets-dir", tmp_path) as server:
        assert names(server) == sorted(name[0] for name, *_ in FORMS), server.log()
        for name, _, _, text, expected in FORMS:
            assert found(server, name[0], text) == found(server, name, text) == expected, name


def test_flags_and_files_of_exceptions_are_followed(tmp_path):
    (tmp_path / "words.txt").write_text("rat\n")
    (tmp_path / ".allowed").write_text("strategy\n")
    with Trawld("--sets-dir", tmp_path, "--sets-case", "loose", *QUICK) as server:
        def finds(count):
            wait_until(lambda: len(found(server, "words", b"RAT strategy pirate")) == count)

        finds(3)
        put(tmp_path / "words.txt.flags", "--except-file .allowed")
        finds(2)
        put(tmp_path / ".allowed", "strategy\npirate\n")
        finds(1)
        (tmp_path / "words.txt.flags").unlink()
        finds(3)


@pytest.mark.parametrize("name, flags, complaint", [
    ("list.txt.flags", "--domian", "--domian"),
    ("list.txt.flags", "--except 'confidential", "is never closed"),
    ("list.txt.flags", "--except top confidential", "put quotes around"),
    ("list.txt.flags", "# nothing", "it has no flags"),
    ("list.txt.flags", "\0\0", "NUL bytes"),
    ("list.txt.flags", "--except-file .missing", "No such file"),
    ("list.txt.flags", "--except-file /etc/hosts", "relative to the sets folder"),
    ("list.flags", "--domain", "these flags have no list")])
def test_bad_flags_keep_the_old_version(tmp_path, name, flags, complaint):
    (tmp_path / "list.txt").write_text("one\n")
    with Trawld("--sets-dir", tmp_path, *QUICK, *METRICS) as server:
        put(tmp_path / name, flags)
        wait_until(lambda: server.metric("trawl_bad_pattern_files") == 1)
        assert complaint in server.log() and "confidential" not in server.log()
        assert serves(server, "list", [b"one"])
