"""--database, while the database is up."""
import gzip
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import pytest

from helpers import delete, get_set, literals_of, names, refused
from served import (EVERY_OPTION, EVERY_OPTION_MATCHES, EVERY_OPTION_TEXT, QUICK, RELEASED_ID,
                    RELEASED_SET, found, is_serving, put, replica, replicas, serves, update)
from support.postgres import PASSWORD
from support.stubs import pb
from support.trawld import BIN, PATIENCE, Trawld, run_trawld, wait_until

SCHEMA_1 = Path(__file__).with_name("schema-1.sql")


def test_every_replica_serves_every_change(database):
    with replicas(database, 2) as (one, other):
        first = one.compile(["a"], "list")
        assert (first.version, first.source) == (1, pb.SET_SOURCE_STORED)
        assert database.sql("SELECT name, version, id FROM trawl_sets") == f"list|1|{first.id}"
        wait_until(lambda: serves(other, "list", [b"a"]))
        assert get_set(other, "list").set == first
        assert other.compile(["a"], "list").version == 1
        assert update(other, "list", add=["b"]).set.version == 2
        wait_until(lambda: serves(one, "list", [b"a", b"b"]))
        with refused("ABORTED", "has version 2"):
            delete(one, "list", expected_version=1)
        delete(one, "list", expected_version=2)
        assert names(one) == []
        for change in (delete, update):
            with refused("NOT_FOUND", "'list'"):
                change(other, "list")
        wait_until(lambda: names(other) == [])
        assert other.compile(["c"], "list").version == 1
        delete(one, one.compile(["has no name"]).id)
    assert database.sql("SELECT count(*) FROM trawl_chunks") == "1"


def test_a_change_starts_from_the_database_and_not_from_a_replica_that_lags(database):
    with replicas(database, 2) as pair:
        for version in range(1, 30, 3):
            pair[0].compile([str(version)], "list")
            assert update(pair[1], "list", add=["x"], expected_version=version).added == 1
            assert update(pair[0], "list", remove=[b"x"]).removed == 1
            assert literals_of(pair[0], "list") == [b"%d" % version]


def test_a_change_arrives_without_its_notice(database):
    with replica(database) as server:
        server.compile(["a"], "list")
        database.sql("UPDATE trawl_sets SET name = 'renamed';"
                     "UPDATE trawl_catalog SET revision = revision + 1")
        wait_until(lambda: names(server) == ["renamed"])


def test_each_change_sends_a_notice_and_each_replica_listens(database):
    with replica(database) as server:
        server.compile(["a"], "list")
        removal = f"\\! {BIN}/trawl sets delete list --server {server.address}"
        assert 'notification "trawl_changes"' in database.sql(
            f"LISTEN trawl_changes;\n{removal}\nSELECT 1")
    database.sql(f"ALTER DATABASE {database.database} SET log_statement = 'all'")
    with replica(database):
        assert "LISTEN trawl_changes" in database.log()


def test_every_option_survives_the_database(database):
    with replica(database) as server:
        server.compile(EVERY_OPTION[:3], "list")
    with replica(database) as server:
        wanted = update(server, "list", add=EVERY_OPTION).set
    with replica(database) as server:
        assert get_set(server, "list").set == wanted
        assert found(server, "list", EVERY_OPTION_TEXT) == EVERY_OPTION_MATCHES


def test_a_feed_that_is_put_over_http_reaches_the_other_replica(database):
    feed = gzip.compress(b"0.0.0.0 localhost bad[.]example\n")
    with replica(database, "--http-listen", "127.0.0.1:0") as one, replica(database) as other:
        with closing(HTTPConnection(one.http_address, timeout=PATIENCE)) as connection:
            connection.request("PUT", "/v1/sets/feed?format=hosts&refang=true&boundary=domain",
                               feed)
            reply = connection.getresponse()
            assert reply.status in (200, 201), reply.read()
        wait_until(lambda: serves(other, "feed", [b"bad.example"]))
        assert found(other, "feed", b"x.bad.example not-bad.example") == [0]


def test_patterns_stay_data(database):
    literals = [b"'); DROP TABLE trawl_sets; --", b"\\x00$1", bytes(range(256))]
    with replicas(database, 2) as (one, other):
        one.compile(literals, "list")
        wait_until(lambda: serves(other, "list", literals))
        with refused("INVALID_ARGUMENT"):
            delete(one, "list' OR true --")


def test_a_million_patterns_reach_a_running_replica_and_a_new_one(database, tmp_path):
    (tmp_path / "list.txt").write_text("".join(f"<{number}>\n" for number in range(1_000_000)))
    text = b"<0> <999999> <1000000>"
    with replicas(database, 2) as (one, other):
        subprocess.run([BIN / "trawl", "sets", "put", "list", "-f", tmp_path / "list.txt",
                        "--server", one.address], check=True, capture_output=True)
        with replica(database, "--max-patterns", 1, "--max-set-memory", "1K") as new:
            assert is_serving(new) and found(new, "list", text) == [0, 999_999]
        wait_until(lambda: names(other) == ["list"])
        assert found(other, "list", text) == [0, 999_999]
        assert [server.metric("trawl_compiles_total") for server in (one, other)] == [1, 1]
    assert int(database.sql("SELECT count(*) FROM trawl_chunks")) > 10


def test_many_names_come_and_go(database):
    with replica(database) as server:
        for number in range(150):
            server.compile(["same"], f"list{number}")
        server.compile(["has no name"])
        database.sql("DELETE FROM trawl_sets WHERE name <> 'list77';"
                     "UPDATE trawl_catalog SET revision = revision + 1")
        wait_until(lambda: names(server) == ["list77", ""])


def test_a_refused_change_stores_nothing(database):
    with replica(database, "--max-sets", 1) as server:
        server.compile(["a"], "first")
        with refused("RESOURCE_EXHAUSTED", "--max-sets"):
            server.compile(["b"], "second")
        database.sql("REVOKE INSERT ON trawl_sets FROM trawl")
        with refused("FAILED_PRECONDITION", "permission denied"):
            server.compile(["b"], "first")
        assert serves(server, "first", [b"a"])
    assert database.sql("SELECT count(*) FROM trawl_sets, trawl_chunks") == "1"


def test_a_stored_set_takes_its_name_from_a_file(database, tmp_path):
    put(tmp_path / "list.txt", "file")
    with replica(database, "--sets-dir", tmp_path, *QUICK) as one, replica(database) as other:
        for change in (lambda: one.compile(["call"], "list"), lambda: delete(one, "list.txt")):
            with refused("FAILED_PRECONDITION", "--sets-dir"):
                change()
        other.compile(["call"], "list")
        wait_until(lambda: one.metric("trawl_bad_pattern_files") == 1)
        assert serves(one, "list", [b"call"])
        delete(other, "list")
        wait_until(lambda: serves(one, "list", [b"file"]))


@pytest.mark.parametrize("damage", [
    "UPDATE trawl_chunks SET bytes = set_byte(bytes, 45, 0)", "DELETE FROM trawl_chunks",
    "UPDATE trawl_sets SET id = repeat('0', 64)"])
def test_a_replica_is_not_ready_without_a_damaged_set(database, damage):
    with replica(database) as server:
        server.compile(["a long enough word"], "list")
    database.sql(damage)
    with replica(database) as server:
        assert not is_serving(server) and server.metric("trawl_damaged_set_files") == 1
        with refused("UNAVAILABLE", "not yet loaded"):
            server.scan("list", b"")
        server.compile(["a long enough word"], "list")
        wait_until(lambda: is_serving(server) and server.metric("trawl_damaged_set_files") == 0)
    with replica(database) as server:
        assert is_serving(server)


def test_replicas_that_start_together_make_one_schema(database):
    with ThreadPoolExecutor(6) as threads:
        started = [threads.submit(replica, database) for _ in range(6)]
    for start in started:
        with start.result() as server:
            assert is_serving(server) and " error " not in server.log()
    assert database.sql("SELECT schema_version FROM trawl_catalog") == "1"


def test_a_database_of_schema_1_opens(database):
    database.sql("SET ROLE trawl;" + SCHEMA_1.read_text())
    with replica(database) as server:
        assert get_set(server, "fish").set.version == 7
        assert [match.label for match in server.scan("fish", b"COD codex").matches] == ["fish"]
        assert update(server, "fish", add=["eel"]).set.version == 8


def test_the_schema_of_a_later_release_is_left_alone(database):
    with replica(database) as server:
        server.compile(["a"], "list")
        database.sql("UPDATE trawl_catalog SET schema_version = 99")
        with refused("FAILED_PRECONDITION", "schema version 99"):
            server.compile(["b"], "list")
        wait_until(lambda: server.metric("trawl_database_up") == 0)
        assert serves(server, "list", [b"a"])
    result = run_trawld("--listen", "127.0.0.1:0", "--database", database.url)
    assert (result.returncode, "schema version 99" in result.stderr) == (1, True)


@pytest.mark.parametrize("url", [
    "postgresql://trawl:{secret}@{place}/sets?no_such_parameter=1",
    "postgresql://trawl:{secret}%zz@{place}/sets", "postgresql://trawl:x@{secret}@{place}/sets",
    "postgresql://trawl:{secret}/x@{place}/sets", "postgres:/trawl:{secret}@{place}/sets",
    "postgresql://{place}?password={secret}@x", "mysql://trawl:{secret}@{place}/sets",
    "password=x {secret}"])
def test_a_bad_url_is_refused_without_its_password(postgres, url):
    url = url.format(secret=PASSWORD, place=f"{postgres.host}:{postgres.port}")
    result = run_trawld("--listen", "127.0.0.1:0", "--database", url)
    assert result.returncode == 2 and "--database must be like" in result.stderr
    assert PASSWORD not in result.stdout + result.stderr


def test_a_refused_login_is_logged_without_its_password(database):
    url = database.url.replace("//trawl:", f"//{PASSWORD}:")  # PostgreSQL quotes the user's name
    with Trawld("--database", url, "--log-level", "debug") as server:
        assert not is_serving(server)
        assert "password authentication failed" in server.log() and PASSWORD not in server.log()


def import_folder(database, folder):
    return run_trawld("--database", database.url, "--import-data-dir", folder)


def test_one_command_moves_a_data_folder(database, tmp_path):
    shutil.copy(RELEASED_SET, tmp_path / "old@7.trawl")
    with Trawld("--data-dir", tmp_path) as server:
        new = server.compile(EVERY_OPTION, "new")
        assert "another trawld is using" in import_folder(database, tmp_path).stderr
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with replica(database) as server:
        result = import_folder(database, tmp_path)
        assert (result.returncode, result.stdout) == (
            0, "new: version 1, imported\nold: version 7, imported\n")
        wait_until(lambda: names(server) == ["new", "old"])
        assert get_set(server, "new").set == new
        old = get_set(server, "old").set
        assert (old.id, old.version) == (RELEASED_ID, 7)
    again = import_folder(database, tmp_path)
    assert (again.returncode, again.stdout.count("in the database already")) == (0, 2)
    assert database.sql("SELECT count(*) FROM trawl_chunks") == "2"
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
    with Trawld(env={"TRAWLD_DATABASE": database.url, "TRAWLD_DATA_DIR": str(tmp_path)}) as server:
        assert "the sets of the data folder are not served" in server.log()


def test_an_import_takes_all_sets_or_none(database, tmp_path):
    def is_refused(folder, status, complaint):
        result = import_folder(database, folder)
        assert (result.returncode, result.stdout) == (status, "") and complaint in result.stderr
        assert database.sql("SELECT name FROM trawl_sets, trawl_chunks") == "taken"

    with replica(database) as server:
        server.compile(["another list"], "taken")
    is_refused(tmp_path / "mistyped", 2, "mistyped' is no readable folder")
    for name in ("free", "taken"):
        shutil.copy(RELEASED_SET, tmp_path / f"{name}@1.trawl")
    is_refused(tmp_path, 1, "another list called 'taken'")
    (tmp_path / "taken@1.trawl").write_bytes(b"damaged")
    is_refused(tmp_path, 1, "lost sets to damage")
