"""Broken framing, the corners of gRPC's specification, and a crowd of health watchers."""
import gzip

import pytest

from frames import framed, raw_call
from helpers import OpenStream, literals_of, refused
from support.stubs import Stub, health_pb, patterns, pb
from support.trawld import Trawld

CHECK = health_pb.HealthCheckRequest()
SERVING = health_pb.HealthCheckResponse.SERVING
GZIP = [("grpc-encoding", "gzip")]


def upload(literals, **fields):
    return framed(pb.UploadPatternsRequest(patterns=patterns(literals), **fields))


@pytest.mark.parametrize("kept", [1, 4, 5, 6, -1])
@pytest.mark.parametrize("method", ["UploadPatterns", "CompilePatterns"])
def test_a_list_that_is_cut_in_a_message_is_not_stored(server, method, kept):
    server.compile(["old"], "list")
    first, second = upload(["one"], name="list"), upload(["two"])
    for parts in ([first, second[:kept]], [first + second[:kept]], [first[:kept]]):
        outcome = raw_call(server, method, *parts)
        assert (outcome.code, outcome.messages) == ("INTERNAL", [])
        assert "middle of a message" in outcome.headers["grpc-message"]
    assert literals_of(server, "list") == [b"old"]


def test_a_whole_upload_is_stored_however_it_is_framed(server):
    whole = upload(["one"], name="list") + upload(["two"])
    for cut in range(len(whole)):
        assert raw_call(server, "UploadPatterns", whole[:cut], whole[cut:]).code == "OK"
    assert literals_of(server, "list") == [b"one", b"two"]


def test_an_update_with_a_second_message_or_part_of_one(server):
    server.compile(["old"], "list")
    update = framed(pb.UpdatePatternsRequest(name="list", remove=[b"old"]))
    assert raw_call(server, "UpdatePatterns", update, update[:7]).code == "INTERNAL"
    assert raw_call(server, "UpdatePatterns", update, update).code == "UNIMPLEMENTED"
    assert literals_of(server, "list") == [b"old"]


def test_a_message_with_a_bad_flag_does_not_end_an_upload(server):
    server.compile(["old"], "list")
    damaged = b"\x07" + upload(["two"])[1:]
    assert raw_call(server, "UploadPatterns", upload(["one"], name="list"), damaged).code != "OK"
    assert literals_of(server, "list") == [b"old"]


def test_a_message_with_a_bad_flag_does_not_pass_for_a_clean_one(server):
    server.compile(["secret"], "list")
    damaged = b"\x07" + framed(pb.ScanStreamRequest(set="list", data=b"secret"))[1:]
    first = framed(pb.ScanStreamRequest(set="list"))
    assert raw_call(server, "ScanStream", first, damaged).code == "INTERNAL"
    assert raw_call(server, "ListSets", damaged).code == "INTERNAL"


def test_an_upload_that_ends_early_between_messages(server):
    server.compile(["old"], "list")
    first = upload(["one"], name="list", pattern_count=2)
    assert raw_call(server, "UploadPatterns", first).code == "DATA_LOSS"
    assert literals_of(server, "list") == [b"old"]
    assert raw_call(server, "UploadPatterns", first, upload(["two"])).code == "OK"


@pytest.mark.parametrize("kept", [2, -1])
@pytest.mark.parametrize("method", ["ScanStream", "ReplaceStream"])
def test_a_stream_that_is_cut_in_a_message_is_not_done(server, method, kept):
    server.compile(["secret"], "list")
    request, response = (getattr(pb, method + kind) for kind in ("Request", "Response"))
    outcome = raw_call(server, method, framed(request(set="list", data=b"clean")),
                       framed(request(data=b"secret"))[:kept])
    assert outcome.code == "INTERNAL"
    assert not any(response.FromString(message).done for message in outcome.messages)


def test_other_calls_are_not_taken_for_a_cut(server):
    """A waiting stream is told from its neighbours in memory by its address."""
    server.compile(["a"], "list")
    streams = [OpenStream(server.stub, "list") for _ in range(40)]
    for _ in range(3):
        request = pb.ScanRequest(set="list", data=b"a")
        for call in [server.stub.Scan.future(request) for _ in range(100)]:
            call.result()
    for stream in streams[::2]:
        stream.exchange(b"a")
    assert all(stream.finish().done for stream in streams)


def test_an_empty_compressed_message(server):
    server.compile(["a"], "list")
    first = framed(pb.ScanStreamRequest(set="list", data=b"a"))
    for empty in (b"", gzip.compress(b"")):
        assert raw_call(server, "ListSets", framed(empty, True), headers=GZIP).code == "OK"
        assert raw_call(server, "ScanStream", first, framed(empty, True), headers=GZIP).code == "OK"


@pytest.mark.parametrize("headers", [[("grpc-encoding", "snappy")], []], ids=["named", "unnamed"])
@pytest.mark.parametrize("method", ["Scan", "ScanStream", "CompilePatterns"])
def test_an_unknown_encoding(server, method, headers):
    """The bytes would pass for a request, if they were taken as they are."""
    server.compile(["a"], "list")
    request = pb.ScanRequest(set="list") if method.startswith("Scan") else b""
    outcome = raw_call(server, method, framed(request, True), headers=headers)
    if headers and 'grpc_core="29.' not in server.metrics_text() and outcome.code == "INTERNAL":
        # Unlike 1.51, a current gRPC refuses the header itself, and trawld never sees the call.
        assert (outcome.messages, "grpc-encoding" in outcome.headers["grpc-message"]) == ([], True)
        return
    assert (outcome.code, outcome.messages) == ("UNIMPLEMENTED", [])
    accepted = outcome.headers["grpc-accept-encoding"].replace(" ", "").split(",")
    assert sorted(accepted) == ["deflate", "gzip", "identity"]


def test_unknown_groups_are_skipped(server):
    def sized(number, content):
        return bytes([number << 3 | 2, len(content)]) + content

    def call(method, request):
        reply = server.channel().unary_unary(f"/trawl.v1.Matcher/{method}")(request)
        return getattr(pb, f"{method}Response").FromString(reply)

    # Group 14 holds what would be a request's `set` and `data`, and group 15.
    group = b"\x73" + sized(1, b"no") + sized(2, b"aaaa") + b"\x7b\x08\x01\x7c\x74"
    made = call("CompilePatterns", group + sized(1, group + sized(1, b"a") + group)).set
    assert made.id == server.compile(["a"], "list").id
    reply = call("Scan", sized(1, b"list") + sized(2, b"aaa") + group
                 + sized(3, group + b"\x10\x02") + group)
    assert (reply.match_count, reply.truncated) == (2, True)
    assert call("GetSet", sized(1, b"list") + group).set.id == made.id
    for broken in (group[:-1], b"\x74", b"\x73\x7c"):
        with refused("INVALID_ARGUMENT", "malformed", "group"):
            call("Scan", sized(1, b"list") + broken)
    with refused("RESOURCE_EXHAUSTED", "100 levels"):
        call("Scan", b"\x73" * 101 + b"\x74" * 101)


def test_health_list(server):
    listed = Stub(server.channel(), health_pb).List(health_pb.HealthListRequest()).statuses
    assert {name: each.status for name, each in listed.items()} == {
        "": SERVING, "trawl.v1.Matcher": SERVING}


def test_a_new_health_watcher_is_never_locked_out():
    with Trawld("--max-watchers", 1025) as server:
        health = Stub(server.channel(), health_pb)
        watchers = []
        for _ in range(1026):
            watchers.append(health.Watch(CHECK))
            assert next(watchers[-1]).status == SERVING
        with refused("UNAVAILABLE", "--max-watchers"):
            next(watchers[0])
        assert not any(watcher.done() for watcher in watchers[1:])
