"""Replicas that change one set at the same time."""
import re
from concurrent.futures import ThreadPoolExecutor

from helpers import MIB, delete, get_set, literals_of, names, status_of
from served import replicas, serves, update
from support.trawld import wait_until


def test_of_changes_that_expect_one_version_exactly_one_wins(database):
    with replicas(database, 3) as fleet, ThreadPoolExecutor(6) as threads:
        fleet[0].compile(["first"], "list")
        winners = [b"first"]
        for version in range(1, 16):
            words = [b"%d-%d" % (version, number) for number in range(6)]
            results = list(threads.map(
                lambda server, word: status_of(update, server, "list", [word],
                                               expected_version=version), 2 * fleet, words))
            assert sorted(results) == 5 * ["ABORTED"] + ["OK"]
            winners.append(words[results.index("OK")])
        for server in fleet:
            wait_until(lambda: serves(server, "list", winners))
            assert get_set(server, "list").set.version == 16


def test_changes_that_expect_nothing_are_all_made(database):
    words = [b"%02d" % number for number in range(48)]
    with replicas(database, 3) as fleet, ThreadPoolExecutor(6) as threads:
        fleet[0].compile([], "list")
        versions = threads.map(lambda server, word: update(server, "list", [word]).set.version,
                               16 * fleet, words)
        assert sorted(versions) == list(range(2, 50))
        for server in fleet:
            wait_until(lambda: sorted(literals_of(server, "list")) == words)


def test_a_slow_load_never_undoes_a_later_change(database):
    large = [bytes([letter]) * (MIB // 2) for letter in b"abc"]
    with replicas(database, 2) as (one, other):
        for number in range(6):
            one.compile([*large, str(number)], "list")
            if number % 2:
                delete(other, "list")
            else:
                other.compile(["small"], "list")
            # Large lists load in turn, so once this one has arrived the other's load has ended.
            marker = one.compile([*large, f"marker {number}"], "marker")
            wait_until(lambda: status_of(get_set, other, marker.id) == "OK")
            assert names(other) == ["marker"] if number % 2 else serves(other, "list", [b"small"])
        versions = re.findall(r"set (published|removed) name=list version=(\d+)", other.log())
    for (earlier, before), (event, after) in zip(versions, versions[1:]):
        assert "removed" in (earlier, event) or int(after) > int(before)
