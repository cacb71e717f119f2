"""Everything that threads share, all at once. This is what ThreadSanitizer watches."""
import itertools
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

from helpers import METRICS, delete, get_set, literals_of, scan_stream, status_of
from support.stubs import Stub, patterns, pb, triples
from support.trawld import Trawld

TEXT = b"<0> <1> <2> <3> <4>"


def list_number(number):
    """Each list has its one match at an index and an offset of its own."""
    return [b"never %d" % filler for filler in range(number)] + [b"<%d>" % number]


def run_together(changers, repeaters):
    """Runs each changer once, and the repeaters over and over until those are done."""
    done = threading.Event()

    def repeat(step):
        for turn in itertools.takewhile(lambda turn: turn < 3 or not done.is_set(),
                                        itertools.count()):
            step(turn)

    with ThreadPoolExecutor(len(changers) + len(repeaters)) as pool:
        running = [pool.submit(repeat, step) for step in repeaters]
        try:
            for changer in [pool.submit(changer) for changer in changers]:
                changer.result()
        finally:
            done.set()
        for each in running:
            each.result()


def test_swaps_under_load_with_every_reply_checked(tmp_path):
    (tmp_path / "sets").mkdir()
    with Trawld("--workers", 3, "--data-dir", tmp_path / "data", "--sets-dir", tmp_path / "sets",
                "--reload-interval", 0.01, "--max-sets", 4, *METRICS) as server:
        expected = {server.compile(list_number(number), "live").id:
                    [(number, 4 * number, 4 * number + 3)] for number in range(5)}
        stubs = [Stub(server.channel()) for _ in range(3)]
        seen = set()

        def scan(turn):
            reply = stubs[turn % 3].Scan(
                pb.ScanRequest(set="live", data=TEXT.ljust(turn % 4 * 100_000)))
            assert triples(reply.matches) == expected[reply.set_id]
            seen.add(reply.set_id)

        def stream(turn):
            responses = list(scan_stream(stubs[turn % 3], "live", [TEXT[:9], TEXT[9:]]))
            set_id, = {each.set_id for each in responses}
            assert [m for each in responses for m in triples(each.matches)] == expected[set_id]

        def churn(turn):
            """Unnamed sets, which evict each other, and a file that comes and goes."""
            set_id = server.compile([b"churn %d" % (turn % 7)]).id
            assert status_of(server.scan, set_id, b"") in ("OK", "NOT_FOUND")
            (tmp_path / "sets" / "file").write_text(f"{turn}\n")
            server.signal(signal.SIGHUP)
            server.stub.ListSets(pb.ListSetsRequest())
            server.metrics_text()

        def swap():
            for turn in itertools.takewhile(lambda turn: turn < 60 or len(seen) < 5,
                                            itertools.count()):
                server.compile(list_number(turn % 5), "live")

        run_together([swap, swap], [scan, scan, stream, churn])


def test_no_concurrent_update_is_lost(server):
    def add(owner):
        for number in range(15):
            request = pb.UpdatePatternsRequest(name="shared", add=patterns([f"{owner}{number}"]))
            assert server.stub.UpdatePatterns(request).added == 1

    server.compile([], "shared")
    run_together([lambda owner=owner: add(owner) for owner in "abcd"], [])
    assert len(set(literals_of(server, "shared"))) == 60
    assert get_set(server, "shared").set.version == 61


def test_one_of_several_updates_of_a_version_wins(server):
    server.compile([], "contested")
    calls = [server.stub.UpdatePatterns.future(
        pb.UpdatePatternsRequest(name="contested", add=patterns([letter]), expected_version=1))
        for letter in "abcdef"]
    assert sorted(call.code().name for call in calls) == ["ABORTED"] * 5 + ["OK"]
    delete(server, "contested", expected_version=2)


def test_tokens_change_under_load(tmp_path):
    path = tmp_path / "tokens"
    path.write_text("admin steady\n")
    with Trawld("--workers", 2, "--token-file", path) as server:
        def rotate():
            for turn in range(30):
                (tmp_path / "next").write_text(f"scan passing{turn}\nadmin steady\n")
                (tmp_path / "next").rename(path)
                server.signal(signal.SIGHUP)
                call(turn)

        def call(_):
            server.stub.ListSets(pb.ListSetsRequest(),
                                 metadata=[("authorization", "Bearer steady")])

        run_together([rotate], [call, call])
