from types import SimpleNamespace

from client.programs import complaint, objects, on, start_on
from client.scripted import Scripted, answering, failing, in_turn
from grpc import StatusCode
from support.trawld import Trawld

SERVING, NOT_SERVING = answering(b"\x08\x01"), answering(b"\x08\x02")


def test_a_real_server(tmp_path):
    with Trawld(listen=f"unix:{tmp_path}/a b") as server:
        assert on(server, "health").stdout.decode() == f"{server.address}: SERVING\n"
        on(server, "health", "--service", "trawl.v1.Matcher")
        assert "NOT_FOUND" in complaint(server, "health", "--service", "other")
        server.stop()
        assert "is trawld running there?" in complaint(server, "health")


def test_waiting_for_a_server_to_start(tmp_path):
    later = SimpleNamespace(address=f"unix:{tmp_path}/socket")
    with start_on(later, "health", "--wait", 100) as process:
        assert "No such file" in complaint(later, "health")
        with Trawld(listen=later.address):
            assert process.wait() == 0


def test_each_server_is_asked_and_the_worst_decides():
    with (Scripted(Check=SERVING) as good, Scripted(Check=NOT_SERVING) as draining,
          Scripted(Check=failing(StatusCode.UNAVAILABLE)) as broken):
        two = SimpleNamespace(address=f"{draining.address},{good.address}")
        assert objects(on(two, "health", "--json", status=1)) == [
            {"server": draining.address, "status": "NOT_SERVING"},
            {"server": good.address, "status": "SERVING"}]
        three = SimpleNamespace(address=f"{broken.address},{two.address}")
        first, _, _ = objects(on(three, "health", "--json", status=2))
        assert first["status"] == "UNKNOWN" and "as scripted" in first["error"]


def test_waiting():
    with Scripted(Check=in_turn(failing(StatusCode.UNAVAILABLE), NOT_SERVING, SERVING)) as server:
        on(server, "health", "--wait", 100)
    assert len(server.calls) == 3
    with Scripted(Check=NOT_SERVING) as server:
        on(server, "health", "--wait", 0.1, status=1)
