from contextlib import nullcontext

import pytest
from client.fleet.replicas import Fleet, Traffic, haproxy
from client.programs import complaint, objects, on, start_on
from support.trawld import wait_until

ROUTES = pytest.mark.parametrize("route", [nullcontext, haproxy], ids=["direct", "haproxy"])
SCANS = 'trawl_calls_total{method="trawl.v1.Matcher/Scan",code="OK"}'


@ROUTES
@pytest.mark.parametrize("by_name", [True, False], ids=["by name", "by id"])
def test_a_rolling_restart_and_a_kill_lose_no_call(tmp_path, route, by_name):
    words = tmp_path / "words.txt"
    words.write_text("he\nshe\nhis\nhers\n" + "".join(f"word{number}\n" for number in range(100)))
    flags = ["--metrics-listen", "127.0.0.1:0", *(["--sets-dir", tmp_path] if by_name else [])]
    with (Fleet(*flags) as fleet, route(fleet) as front,
          Traffic(front.address, words, *(["words"] if by_name else [])) as traffic):
        def wait_for_all_to_serve():
            wait_until(lambda: all(replica.metric(SCANS) > 20 for replica in fleet.replicas))

        wait_for_all_to_serve()
        for index, replica in enumerate(fleet.replicas):
            assert replica.stop() == 0
            traffic.go_on()
            fleet.start_again(index)
            wait_for_all_to_serve()

        fleet.replicas[1].kill()
        traffic.go_on()
        fleet.start_again(1)
        wait_for_all_to_serve()
        totals = traffic.finish()
    assert (totals["lost"], totals["wrong"]) == (0, 0)


@ROUTES
@pytest.mark.parametrize("command", [["scan", "--lines"], ["redact"]], ids=["scan", "redact"])
def test_a_broken_stream_is_an_error(route, command):
    with Fleet() as fleet, route(fleet) as front, start_on(front, *command, "-e", "key") as process:
        process.stdin.write(b"a key\n")
        assert process.stdout.readline() in (b"a key\n", b"a ***\n")
        for replica in fleet.replicas:
            replica.kill()
        for index in range(3):
            fleet.start_again(index)
        output, errors = process.communicate(b"another key\n")
    assert (process.returncode, output) == (2, b"")
    assert front.address.encode() in errors


@ROUTES
def test_the_command_gets_its_list_to_each_replica(tmp_path, route):
    for number in range(60):
        (tmp_path / str(number)).write_bytes(b"key " + b"." * (300_000 if number < 6 else 0))
    with Fleet() as fleet, route(fleet) as front:
        fleet.replicas[0].kill()
        assert on(front, "scan", "-e", "key", "--count", tmp_path).stdout == b"60\n"


def test_a_change_by_rpc_reaches_one_replica_only():
    with Fleet() as fleet, haproxy(fleet) as front:
        on(front, "sets", "put", "keys", "-e", "key")
        held = [len(objects(on(replica, "sets", "--json"))) for replica in fleet.replicas]
    assert sorted(held) == [0, 0, 1]


def test_no_replica_is_an_error():
    with Fleet() as fleet:
        for replica in fleet.replicas:
            replica.kill()
        assert "UNAVAILABLE" in complaint(fleet, "scan", "-e", "key")
