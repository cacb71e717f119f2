"""The client library, through the command, against servers that fail or talk nonsense."""
import threading

import pytest
from client.programs import complaint, on
from client.scripted import Scripted, answering, failing, in_turn
from grpc import StatusCode
from support.stubs import pb

SCAN = ["scan", "--set", "names", "--count"]
FOUND = answering(pb.ScanResponse(matches=[pb.Match(start=0, end=2)], match_count=1))
STREAMED = b"x" * 300_000


@pytest.mark.parametrize("code", ["UNAVAILABLE", "CANCELLED", "INTERNAL", "UNKNOWN"])
def test_a_scan_is_tried_again(code):
    with Scripted(Scan=in_turn(failing(StatusCode[code]), FOUND)) as server:
        assert on(server, *SCAN, input=b"he").stdout == b"1\n"
    assert server.calls.count("Scan") == 2


@pytest.mark.parametrize("code, attempts", [
    ("UNAVAILABLE", 6), ("RESOURCE_EXHAUSTED", 1), ("INVALID_ARGUMENT", 1), ("NOT_FOUND", 1)])
def test_attempts_are_bounded(code, attempts):
    with Scripted(Scan=failing(StatusCode[code])) as server:
        assert f"as scripted ({code})" in complaint(server, *SCAN, input=b"he")
    assert server.calls.count("Scan") == attempts


@pytest.mark.parametrize("method, arguments", [
    ("CompilePatterns", ["put", "names", "-e", "a"]),
    ("UpdatePatterns", ["add", "names", "-e", "a"]),
    ("DeleteSet", ["delete", "names"])])
def test_a_change_is_never_repeated(method, arguments):
    with Scripted(**{method: failing(StatusCode.UNAVAILABLE)}) as server:
        assert "UNAVAILABLE" in complaint(server, "sets", *arguments)
    assert server.calls == [method]


def test_a_server_s_words_stay_text():
    with Scripted(Scan=failing(StatusCode.ABORTED, "a\x1b[2J\nb\x9bc\u202ed")) as server:
        message = complaint(server, *SCAN, input=b"he")
    assert message[:-1].isprintable() and "[2J" in message


@pytest.mark.parametrize("reply", [
    b"\xff\xff", pb.ScanResponse(matches=[pb.Match(start=1, end=3)]),
    pb.ScanResponse(matches=[pb.Match(start=2, end=1)])])
def test_an_impossible_reply_is_an_error(reply):
    with Scripted(Scan=answering(reply)) as server:
        assert "DATA_LOSS" in complaint(server, *SCAN, input=b"he")


def test_a_pattern_outside_the_list_is_an_error():
    reply = pb.ScanResponse(matches=[pb.Match(pattern=1, start=0, end=2)])
    lying = pb.GetSetResponse(set=pb.PatternSet(id="0" * 64, pattern_count=9))
    with Scripted(Scan=answering(reply), GetSet=answering(lying)) as server:
        assert "not in the set" in complaint(server, "scan", "-e", "he", "--counts", input=b"he")


def acknowledging(ending):
    def handler(requests, context):
        consumed = 0
        for request in requests:
            consumed += len(request.data)
            yield pb.ScanStreamResponse(consumed_bytes=consumed)
        yield from ending(consumed, context)
    return handler


@pytest.mark.parametrize("ending, status", [
    (lambda consumed, context: [], "DATA_LOSS"),
    (lambda consumed, context: [pb.ScanStreamResponse(done=True, consumed_bytes=consumed - 1)],
     "DATA_LOSS"),
    (failing(StatusCode.UNAVAILABLE), "UNAVAILABLE")])
def test_a_short_stream_is_an_error_and_is_not_repeated(ending, status):
    with Scripted(ScanStream=acknowledging(ending)) as server:
        assert status in complaint(server, *SCAN, input=STREAMED)
    assert server.calls.count("ScanStream") == 1


def test_opening_a_stream_is_tried_again():
    whole = acknowledging(
        lambda consumed, context: [pb.ScanStreamResponse(done=True, consumed_bytes=consumed)])
    with Scripted(ScanStream=in_turn(failing(StatusCode.UNAVAILABLE), whole)) as server:
        assert on(server, *SCAN, input=STREAMED, status=1).stdout == b"0\n"
    assert server.calls.count("ScanStream") == 2


@pytest.mark.parametrize("text", [b"he", STREAMED], ids=["call", "stream"])
def test_a_silent_server_is_given_up(text):
    over = threading.Event()

    def silence(request, context):
        over.wait()
        context.abort(StatusCode.ABORTED, "too late")

    with Scripted(Scan=silence, ScanStream=silence) as server:
        try:
            assert "DEADLINE_EXCEEDED" in complaint(server, *SCAN, "--timeout", 0.2, input=text)
        finally:
            over.set()
