"""Scan, ScanBatch, ScanStream, Replace and ReplaceStream, as the proto describes them."""
import random
from collections import Counter

import grpc
import pytest

from helpers import (FLOOD_PATTERNS, KIB, LARGE_REPLIES, MIB, OpenStream, chunked, occurrences,
                     refused, replace_stream, scan_stream)
from support.stubs import Stub, pb, triples

WORDS = [b"he", b"she", b"his", b"hers"]
LITERALS = [b"abc", b"bca", b"ab\0", b"cccc", b"abcab", b"abc"]


def random_text(size):
    return random.Random(size).randbytes(size).translate(b"abc\0xyzw" * 32)


def batch(server, reference, documents, **options):
    return server.stub.ScanBatch(pb.ScanBatchRequest(set=reference, documents=documents,
                                                     options=pb.ScanOptions(**options)))


def replace(server, reference, data, **options):
    return server.stub.Replace(
        pb.ReplaceRequest(set=reference, data=data, options=pb.ReplaceOptions(**options)))


@pytest.mark.parametrize("mode, expected", [
    ("MATCH_MODE_UNSPECIFIED", [(0, 0, 2), (1, 0, 3), (2, 1, 4)]),
    ("MATCH_MODE_ALL", [(0, 0, 2), (1, 0, 3), (2, 1, 4)]),
    ("MATCH_MODE_LONGEST", [(1, 0, 3)]), ("MATCH_MODE_FIRST", [(0, 0, 2)])])
def test_modes(server, mode, expected):
    compiled = server.compile(["ab", "abc", "bcd"])
    reply = server.scan(compiled.id, b"abcd", mode=mode)
    assert triples(reply.matches) == expected
    assert (reply.match_count, reply.truncated, reply.set_id) == (len(expected), False, compiled.id)


@pytest.mark.parametrize("size", [0, 1, 300, 16 * KIB, 16 * KIB + 1, 64 * KIB + 1, 600 * KIB])
def test_every_call_agrees_with_brute_force(server, size):
    data, set_id = random_text(size), server.compile(LITERALS).id
    expected = occurrences(LITERALS, data)
    assert triples(server.scan(set_id, data).matches) == expected
    results = batch(server, set_id, [data, b"", b"abc", data]).results
    assert [triples(result.matches) for result in results] == [
        expected, [], [(0, 0, 3), (5, 0, 3)], expected]
    responses = list(scan_stream(server.stub, set_id, chunked(data, size // 7 + 1)))
    assert [match for each in responses for match in triples(each.matches)] == expected
    assert [each.done for each in responses] == [False] * (len(responses) - 1) + [True]
    assert (responses[-1].match_count, responses[-1].consumed_bytes) == (len(expected), size)
    counts = server.scan(set_id, data, counts_only=True)
    assert [(each.pattern, each.count) for each in counts.counts] == sorted(
        Counter(match[0] for match in expected).items())
    assert (counts.match_count, len(counts.matches)) == (len(expected), 0)


@pytest.mark.parametrize("compression", [grpc.Compression.Gzip, grpc.Compression.Deflate])
def test_compressed_requests(server, compression):
    data = random_text(100 * KIB)
    request = pb.ScanRequest(set=server.compile(LITERALS).id, data=data)
    reply = server.stub.Scan(request, compression=compression)
    assert triples(reply.matches) == occurrences(LITERALS, data)


def test_pattern_options_labels_text_and_units(server):
    set_id = server.compile([
        pb.Pattern(literal="σοφία".encode(), case_mode="CASE_MODE_UNICODE", label="wisdom",
                   tags=["greek"]),
        pb.Pattern(literal=b"cat", boundary="BOUNDARY_WORD", case_mode="CASE_MODE_ASCII")]).id
    data = "😀 ΣΟΦΊΑ cats CAT".encode()
    for unit, starts in (("OFFSET_UNIT_CODE_POINTS", [2, 13]), ("OFFSET_UNIT_UTF16", [3, 14])):
        whole = server.scan(set_id, data, include_text=True, offset_unit=unit).matches
        assert [(each.label, each.text.decode(), each.char_start, each.char_end - each.char_start)
                for each in whole] == [("wisdom", "ΣΟΦΊΑ", starts[0], 5), ("", "CAT", starts[1], 3)]
        responses = scan_stream(server.stub, set_id, chunked(data, 1), include_text=True,
                                offset_unit=unit)
        assert [match for each in responses for match in each.matches] == list(whole)
    assert triples(server.scan(set_id, data, tags=["greek"]).matches) == [(0, 5, 15)]
    assert server.scan(set_id, data, counts_only=True).counts[0].label == "wisdom"


@pytest.mark.parametrize("data, more", [
    (b"he he", True), (b"he", False), (b"he".ljust(256 * KIB), False),
    (b"he".ljust(256 * KIB + 1), True), (b"he".ljust(200 * KIB) + b"he", True),
    (b"he".rjust(600 * KIB), False)], ids=range(6))
def test_max_matches(server, data, more):
    reply = server.scan(server.compile(WORDS).id, data, max_matches=1)
    assert (len(reply.matches), reply.match_count) == (1, 1)
    assert (reply.truncated, reply.stopped_early) == (more, more)


def test_max_matches_applies_to_each_document(server):
    results = batch(server, server.compile(WORDS).id, [b"he he he", b"he", b""],
                    max_matches=2).results
    assert [(each.match_count, each.truncated) for each in results] == [
        (2, True), (1, False), (0, False)]


def test_max_matches_ends_a_stream_that_is_still_open(server):
    stream = server.stub.ScanStream(iter([
        pb.ScanStreamRequest(set=server.compile(WORDS).id, data=b"he, ",
                             options=pb.ScanOptions(max_matches=1))] * 3))
    last, = stream
    assert (triples(last.matches), last.done, last.truncated) == ([(0, 0, 2)], True, True)


def test_a_default_reply_fits_a_stock_client_and_counts_the_rest(server):
    set_id = server.compile(["a"]).id
    reply = server.scan(set_id, b"a" * MIB)
    assert 4 * MIB - 200 < reply.ByteSize() <= 4 * MIB
    assert (reply.match_count, reply.truncated, reply.stopped_early) == (MIB, True, False)
    assert reply.matches[-1].end == len(reply.matches)
    request = pb.ScanRequest(set=set_id, data=b"a" * 500_000,
                             options=pb.ScanOptions(max_reply_bytes=8 * MIB))
    larger = Stub(server.channel(options=LARGE_REPLIES)).Scan(request)
    assert (len(larger.matches), larger.truncated) == (500_000, False)


def test_counting_gives_up_in_a_flood(server):
    reply = server.scan(server.compile(FLOOD_PATTERNS).id, b"a" * MIB, max_reply_bytes=1024)
    assert reply.match_count == len(reply.matches) + (1 << 26)
    assert reply.truncated and reply.stopped_early


def test_a_batch_has_one_cap_on_counting_and_calls_no_document_clean(server):
    flood, cap = b"a" * 10_000, 1 << 26
    documents = [flood] * 6 + [b"b", b"ba"] + [flood] * 200
    results = batch(server, server.compile(FLOOD_PATTERNS).id, documents,
                    max_reply_bytes=4096).results
    counts = [each.match_count for each in results]
    assert counts[:3] == [20_000_000] * 3
    assert sum(counts[:4]) == len(results[0].matches) + cap
    assert counts[4:] == [1, 1, 0, 1] + [1] * 200
    assert [each.stopped_early for each in results] == [False] * 3 + [
        count > 0 for count in counts[3:]]


@pytest.mark.parametrize("options", [{}, {"max_matches": 2}, {"counts_only": True},
                                     {"mode": "MATCH_MODE_LONGEST", "include_text": True}], ids=str)
def test_a_batch_of_mixed_sizes_agrees_with_single_scans(server, options):
    """The sizes fall on both sides of each limit on grouping."""
    chance, set_id = random.Random(1), server.compile(LITERALS).id
    sizes = [0, 1, 3, 40, 256, 1024, 1025, 16 * KIB, 16 * KIB + 1]
    drawn = chance.choices(sizes, k=60) + chance.choices(sizes[:4], k=700)
    expected = {size: server.scan(set_id, random_text(size), **options) for size in sizes}
    results = batch(server, set_id, [random_text(size) for size in drawn], **options).results
    assert len(results) == len(drawn)
    for size, result in zip(drawn, results):
        for field in ("matches", "match_count", "truncated", "counts", "stopped_early"):
            assert getattr(result, field) == getattr(expected[size], field)


def test_documents_share_the_room_in_order(server):
    reply = batch(server, server.compile(["a"]).id, [b"a" * 50] * 4 + [b"b", b"a"],
                  max_reply_bytes=1024)
    assert reply.ByteSize() <= 1024
    assert [each.match_count for each in reply.results] == [50, 50, 50, 50, 0, 1]
    assert [each.truncated for each in reply.results] == [False, False, True, True, False, True]
    with refused("RESOURCE_EXHAUSTED", 1024, "max_reply_bytes"):
        batch(server, reply.set_id, [b"a"] * 300, max_reply_bytes=1024)


def test_a_stream_splits_its_matches_and_never_unsettles(server):
    literals, data = [b"a", b"aaaa"], b"a" * 3000
    responses = list(scan_stream(server.stub, server.compile(literals).id, chunked(data, 1000),
                                 max_reply_bytes=1024))
    assert [match for each in responses for match in triples(each.matches)] == occurrences(
        literals, data)
    settled = 0
    for each in responses:
        assert each.ByteSize() <= 1024
        assert all(match.start >= settled for match in each.matches)
        assert each.settled_offset >= settled
        settled = each.settled_offset
    assert settled == len(data)


def test_counts_that_outgrow_a_response(server):
    literals = [b"<%d>" % number for number in range(1500)]
    set_id, data = server.compile(literals).id, b"".join(literals[::2])
    responses = scan_stream(server.stub, set_id, [data], counts_only=True, max_reply_bytes=1024)
    assert [(count.pattern, count.count) for each in responses for count in each.counts] == [
        (index, 1) for index in range(0, 1500, 2)]
    reply = server.scan(set_id, data, counts_only=True, max_reply_bytes=1024)
    assert (reply.match_count, reply.truncated, reply.stopped_early) == (750, True, False)


def test_a_match_too_large_for_any_response_fails_a_stream(server):
    set_id = server.compile([pb.Pattern(literal=b"a", label="x" * 2000)]).id
    with refused("RESOURCE_EXHAUSTED", "one match", 1024):
        list(scan_stream(server.stub, set_id, [b"a"], max_reply_bytes=1024))


def test_each_chunk_is_answered_before_the_next(server):
    server.compile(WORDS, "words")
    stream = OpenStream(server.stub, "words")
    assert not stream.exchange(b"ush").matches
    answer = stream.exchange(b"e", set="words")
    assert (triples(answer.matches), answer.consumed_bytes) == ([(1, 1, 4), (0, 2, 4)], 4)
    with refused("INVALID_ARGUMENT", "'other'", "'words'"):
        stream.exchange(b"", set="other")


@pytest.mark.parametrize("options, output, count", [
    ({}, b"u[she]rs he", 1), ({"replacement": b""}, b"u[she]rs ", 2),
    ({"redact": True}, b"u***** **", 2),
    ({"redact": True, "replacement": b"#", "masking": "MASKING_RUNS"}, b"u# #", 2),
    ({"tags": ["plural"], "replacement": b"?"}, b"us? he", 1)])
def test_replace(server, options, output, count):
    set_id = server.compile([b"he", pb.Pattern(literal=b"she", replacement=b"[she]"),
                             pb.Pattern(literal=b"hers", tags=["plural"])]).id
    reply = replace(server, set_id, b"ushers he", **options)
    responses = list(replace_stream(server.stub, set_id, chunked(b"ushers he", 2), **options))
    assert reply.data == b"".join(each.data for each in responses) == output
    assert reply.match_count == responses[-1].match_count == count
    assert reply.set_id == responses[0].set_id == set_id
    assert (responses[-1].done, responses[-1].consumed_bytes) == (True, 9)


def test_a_replacement_larger_than_a_stock_response_streams(server):
    responses = replace_stream(server.stub, server.compile(["a"]).id, [b"ab" * 1000],
                               replacement=b"x" * 5000)
    assert b"".join(each.data for each in responses) == (b"x" * 5000 + b"b") * 1000


def test_bad_options(server):
    set_id = server.compile(WORDS).id
    with refused("INVALID_ARGUMENT", "options: mode is 9"):
        server.scan(set_id, b"", mode=9)
    with refused("INVALID_ARGUMENT", "max_reply_bytes is 1023", 1024):
        server.scan(set_id, b"", max_reply_bytes=1023)
    with refused("INVALID_ARGUMENT", "tags", "NUL"):
        server.scan(set_id, b"", tags=["a\0b"])
    with refused("INVALID_ARGUMENT", "MATCH_MODE_ALL"):
        replace(server, set_id, b"", mode="MATCH_MODE_ALL")


@pytest.mark.parametrize("reference, code", [
    ("nobody", "NOT_FOUND"), ("0" * 64, "NOT_FOUND"), ("", "INVALID_ARGUMENT"),
    ("../x", "INVALID_ARGUMENT"), ("a\0", "INVALID_ARGUMENT"), ("x" * 999, "INVALID_ARGUMENT")])
def test_unknown_sets(server, reference, code):
    with refused(code, "set"):
        server.scan(reference, b"")
    with refused(code, "set"):
        list(replace_stream(server.stub, reference, [b""]))


def test_a_stream_without_requests(server):
    with refused("INVALID_ARGUMENT", "set"):
        list(server.stub.ScanStream(iter([])))


@pytest.mark.parametrize("method", pb.DESCRIPTOR.services_by_name["Matcher"].methods_by_name)
def test_malformed_messages(server, method):
    call = server.channel().stream_stream(f"/trawl.v1.Matcher/{method}")
    for message in (b"\x0a\x05ab", b"\xff" * 11, b"\x00", b"\x0b", b"\x15\x00\x00\x00\x00"):
        with refused("INVALID_ARGUMENT", "malformed"):
            list(call(iter([message])))


def test_fields_may_come_in_any_order_repeat_and_be_unknown(server):
    parts = [pb.ScanRequest(data=b"his"), pb.ScanRequest(options=pb.ScanOptions(max_matches=1)),
             pb.ScanRequest(data=b"he he", options=pb.ScanOptions(include_text=True)),
             pb.ScanRequest(set=server.compile(WORDS).id)]
    call = server.channel().unary_unary("/trawl.v1.Matcher/Scan", None, pb.ScanResponse.FromString)
    reply = call(b"\xf8\x07\x01".join(part.SerializeToString() for part in parts))
    assert ([match.text for match in reply.matches], reply.truncated) == ([b"he"], True)


def test_an_unknown_method(server):
    with refused("UNIMPLEMENTED", "/trawl.v1.Matcher/Guess"):
        server.channel().unary_unary("/trawl.v1.Matcher/Guess")(b"")
