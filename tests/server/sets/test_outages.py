"""--database, while the database and the replicas fail."""
import itertools
import random
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import grpc
import pytest

from helpers import delete, get_set, literals_of, names, refused, status_of
from served import found, is_serving, replica, replicas, serves, update
from support.postgres import PASSWORD, Postgres
from support.trawld import wait_until

STALENESS = "trawl_database_stale_seconds"


@pytest.mark.parametrize("outage", [Postgres.killed, Postgres.frozen])
def test_scans_go_on_and_changes_are_refused(database, outage):
    with replicas(database, 2, patient=False) as (one, other):
        one.compile(["a"], "list")
        with outage(database):
            for change in (lambda: one.compile(["b"], "list"), lambda: delete(one, "list"),
                           lambda: update(one, "list", add=["b"])):
                with refused("UNAVAILABLE", "database"):
                    change()
            assert found(one, "list", b"ab") == [0]
            assert found(one, one.compile(["needs no database"]).id, b"needs no database") == [0]
            wait_until(lambda: one.metric("trawl_database_up") == 0 and one.metric(STALENESS) > 1)
            assert is_serving(one)
        wait_until(lambda: status_of(other.compile, ["c"], "list") == "OK")
        wait_until(lambda: serves(one, "list", [b"c"]) and one.metric(STALENESS) < 1)
        assert one.metric("trawl_database_up") == 1
        assert PASSWORD not in one.log()


def test_the_first_change_after_a_restart_works(database):
    with replica(database) as server:
        server.compile(["a"], "list")
        database.kill()
        database.start()
        assert update(server, "list", add=["b"]).set.version == 2


def test_a_new_replica_waits_for_the_database(database):
    with replica(database) as server:
        server.compile(["a"], "list")
    with ExitStack() as stack:
        with database.killed():
            server = stack.enter_context(replica(database))
            assert not is_serving(server)
            for call in (lambda: server.scan("list", b"a"), lambda: server.compile(["b"], "list")):
                with refused("UNAVAILABLE"):
                    call()
        wait_until(lambda: is_serving(server))
        assert serves(server, "list", [b"a"])
        with refused("NOT_FOUND"):
            server.scan("other", b"a")


def test_a_wiped_database_deletes_no_set(database):
    with replica(database) as server:
        server.compile(["a"], "list")
        database.sql("DROP TABLE trawl_catalog, trawl_sets, trawl_chunks;"
                     "DROP SEQUENCE trawl_list_numbers")
        wait_until(lambda: "does not exist" in server.log())
        with replica(database) as new:
            assert names(new) == []
            wait_until(lambda: "holds another catalog" in server.log())
        with refused("FAILED_PRECONDITION", "another catalog"):
            server.compile(["b"], "list")
        assert serves(server, "list", [b"a"])


def test_a_restored_backup_is_followed_though_its_versions_are_older(database):
    with replica(database) as server:
        server.compile(["a"], "list")
        backup = subprocess.check_output([database.client("pg_dump"), "-Fc", database.url])
        server.compile(["b"], "list")
        server.compile(["b"], "later")
        subprocess.run([database.client("pg_restore"), "--clean", "--single-transaction",
                        "--dbname", database.url], input=backup, check=True)
        wait_until(lambda: names(server) == ["list"] and serves(server, "list", [b"a"]))
        assert update(server, "list", add=["c"]).set.version == 2


def test_a_notice_is_believed_though_the_counter_looks_the_same(database):
    with replica(database) as server:
        server.compile(["a"], "list")
        for name in "second", "third":
            database.sql(f"UPDATE trawl_sets SET name = '{name}'; NOTIFY trawl_changes")
            wait_until(lambda: names(server) == [name])


class Load:
    """Adds words to one set, and scans with it, on replicas that may die at any moment."""

    def __init__(self, fleet):
        self.fleet = fleet
        self.over = threading.Event()
        self.tried = []
        self.acknowledged = {}  # the set that each word made
        self.scans = set()      # a set's id, the words of the text, and the matches
        self._numbers = itertools.count()

    def _repeat(self, step, seed):
        choices = random.Random(seed)
        while not self.over.wait(0.004):
            try:
                step(choices.choice(self.fleet))
            except grpc.RpcError as error:
                assert error.code().name in ("UNAVAILABLE", "CANCELLED"), error.details()
            except ValueError as error:
                assert "closed channel" in str(error) or "Channel closed" in str(error)

    def _change(self, server):
        word = b"<%d>" % next(self._numbers)
        self.tried.append(word)
        self.acknowledged[word] = update(server, "list", add=[word]).set

    def _scan(self, server):
        words = self.tried[-40:]
        text = b"".join(words)
        reply = server.scan("list", text)
        self.scans.add((reply.set_id, tuple(words),
                        tuple((match.pattern, text[match.start:match.end])
                              for match in reply.matches)))

    def start(self, threads):
        self._runs = [threads.submit(self._repeat, step, seed)
                      for seed, step in enumerate([self._change, self._change, self._scan])]

    def go_on(self, changes=5, scans=5):
        goals = len(self.acknowledged) + changes, len(self.scans) + scans
        wait_until(lambda: any(run.done() and run.result() for run in self._runs)
                   or (len(self.acknowledged) >= goals[0] and len(self.scans) >= goals[1]))

    def finish(self):
        self.over.set()
        for run in self._runs:
            run.result()


def test_kills_under_load_lose_no_acknowledged_change(database):
    with ExitStack() as stack, ThreadPoolExecutor(3) as threads:
        fleet = [stack.enter_context(replica(database)) for _ in range(3)]
        fleet[0].compile([], "list")
        wait_until(lambda: all(names(server) for server in fleet))
        load = Load(fleet)
        load.start(threads)
        try:
            for victim in range(3):
                load.go_on()
                fleet[victim].kill()
                load.go_on()
                fleet[victim] = stack.enter_context(replica(database))
                load.go_on()
                with database.killed():
                    load.go_on(changes=0)
            load.go_on()
        finally:
            load.finish()

        latest = update(fleet[0], "list").set
        for server in fleet:
            wait_until(lambda: get_set(server, "list").set == latest)
        # Each change appends one word, so version N is the first N - 1 words of the last version.
        words = literals_of(fleet[0], "list")
        assert len(words) == len(set(words)) == latest.version - 1
        ids = [fleet[0].compile(words[:count]).id for count in range(len(words) + 1)]
    for word, made in load.acknowledged.items():
        assert (words[made.version - 2], ids[made.version - 1]) == (word, made.id)
    for set_id, text, matches in load.scans:
        served = words[:ids.index(set_id)]
        assert list(matches) == [(served.index(word), word) for word in text if word in served]
