"""Loose case, domains, addresses, exceptions, encoded forms and decoding, through every call."""
import base64
import json

import pytest

from helpers import chunked, get_set, refused, replace_stream, scan_stream
from support.stubs import pb
from support.trawld import Trawld


def pattern(literal, **options):
    return pb.Pattern(literal=literal.encode(), **options)


LOOSE = pattern("Zoë Lee", case_mode="CASE_MODE_LOOSE")
DOMAIN = pattern("bad.example", boundary="BOUNDARY_DOMAIN")
RANGES = [pattern(each, boundary="BOUNDARY_ADDRESS") for each in ("192.0.2.0/28", "2001:db8::/32")]
EXCEPTED = [pattern("rat"), pattern("strategy", exception=True)]
ENCODED = pattern("secret", encodings=["ENCODING_UTF16LE", "ENCODING_BASE64"])
EVERY_KIND = [LOOSE, DOMAIN, *RANGES, *EXCEPTED, ENCODED]

# The patterns, the decodings, and a text with «» around each match.
CASES = {
    "loose": ([LOOSE], [], "é «ZOE\u0308\u00a0\n lee», 😀 «ｚｏｅ Lee», zoe le"),
    "domain": ([DOMAIN], [], "www.«BAD.example» not-bad.example bad.example.org «bad.example»."),
    "address": (RANGES, [], "«192.0.2.15» 192.0.2.150 «2001:0DB8:0::1» 2001:db9::1 «192.0.2.1»"),
    "exception": (EXCEPTED, [], "a «rat», a strategy, a st«rat»um"),
    "encoded": ([ENCODED], [], "«secret» «s\0e\0c\0r\0e\0t\0» «c2VjcmV0»"),
    "json": ([pattern("Zoë")], ["DECODING_JSON"], r'{"a": "«Zo\u00eb» and «Zoë»"}'),
    "url": ([pattern("a b")], ["DECODING_URL"], "?q=«a+b»&r=«%61%20b»&s=a%2"),
    "html": ([pattern("R&D")], ["DECODING_HTML"], "<p>«R&amp;D» «R&#38;D»</p>"),
    "ansi": ([pattern("error")], ["DECODING_ANSI"], "an «er\x1b[1mror»"),
    "json and loose": ([LOOSE], ["DECODING_JSON"], r'["«ZO\u00cb\nLee»"]')}


def unmarked(marked):
    """The text, and its matches in code points."""
    text, spans = "", []
    for index, part in enumerate(marked.replace("»", "«").split("«")):
        if index % 2:
            spans.append((len(text), len(text) + len(part)))
        text += part
    return text, spans


@pytest.mark.parametrize("mode", ["MATCH_MODE_ALL", "MATCH_MODE_LONGEST", "MATCH_MODE_FIRST"])
@pytest.mark.parametrize("case", CASES)
def test_every_scan_finds_the_marked_text(server, case, mode):
    patterns, decode, marked = CASES[case]
    text, spans = unmarked(marked)
    set_id, data = server.compile(patterns).id, text.encode()
    options = dict(mode=mode, decode=decode, include_text=True,
                   offset_unit="OFFSET_UNIT_CODE_POINTS")
    reply = server.scan(set_id, data, **options)
    assert [(each.char_start, each.char_end) for each in reply.matches] == spans
    for match, (start, end) in zip(reply.matches, spans):
        assert match.text == data[match.start:match.end] == text[start:end].encode()
    batch = server.stub.ScanBatch(pb.ScanBatchRequest(
        set=set_id, documents=[data, b"", data], options=pb.ScanOptions(**options)))
    whole = list(reply.matches)
    assert [list(each.matches) for each in batch.results] == [whole, [], whole]
    responses = list(scan_stream(server.stub, set_id, chunked(data, 1), **options))
    assert [match for each in responses for match in each.matches] == whole
    assert {each.decoded for each in (reply, batch, *responses)} == {bool(decode)}


@pytest.mark.parametrize("case", CASES)
def test_every_rewrite_replaces_the_marked_text(server, case):
    patterns, decode, marked = CASES[case]
    set_id, data = server.compile(patterns).id, unmarked(marked)[0].encode()
    expected = "#".join(marked.replace("»", "«").split("«")[::2]).encode()
    for action in ({}, {"redact": True, "masking": "MASKING_RUNS"}):
        options = dict(replacement=b"#", decode=decode, **action)
        reply = server.stub.Replace(
            pb.ReplaceRequest(set=set_id, data=data, options=pb.ReplaceOptions(**options)))
        responses = list(replace_stream(server.stub, set_id, chunked(data, 1), **options))
        assert reply.data == b"".join(each.data for each in responses) == expected
        assert {each.decoded for each in (reply, *responses)} == {bool(decode)}


def test_a_match_names_its_encoding(server):
    data = b"secret " + "secret".encode("utf-16-le") + b" " + base64.b64encode(b"a secret!")
    matches = server.scan(server.compile([ENCODED]).id, data).matches
    assert [pb.Encoding.Name(each.encoding) for each in matches] == [
        "ENCODING_UNSPECIFIED", "ENCODING_UTF16LE", "ENCODING_BASE64"]


def test_redacted_json_stays_json_across_blocks(server):
    data = json.dumps([{"name": "Zoë", "id": 4711, "ok": True}] * 5000).encode()
    options = pb.ReplaceOptions(replacement=b'"', decode=["DECODING_JSON"])
    set_id = server.compile(["Zoë", "4711", "true"]).id
    reply = server.stub.Replace(pb.ReplaceRequest(set=set_id, data=data, options=options))
    assert json.loads(reply.data) == [{"name": '"', "id": '"', "ok": True}] * 5000


def test_the_options_survive_an_update_and_a_restart(tmp_path):
    with Trawld("--data-dir", tmp_path) as first:
        first.compile(EVERY_KIND[:-1], "list")
        update = first.stub.UpdatePatterns(pb.UpdatePatternsRequest(name="list", add=EVERY_KIND))
        assert update.added == 1
    with Trawld("--data-dir", tmp_path) as second:
        stored = get_set(second, "list", page_size=100)
        assert (stored.set.id, list(stored.patterns)) == (update.set.id, EVERY_KIND)


def test_each_option_changes_the_id(server):
    variants = [{}, {"case_mode": "CASE_MODE_LOOSE"}, {"boundary": "BOUNDARY_DOMAIN"},
                {"boundary": "BOUNDARY_ADDRESS"}, {"exception": True},
                {"encodings": ["ENCODING_BASE64"]}, {"encodings": ["ENCODING_UTF16BE"]}]
    ids = {server.compile([pattern("192.0.2.1", **options)]).id for options in variants}
    assert len(ids) == len(variants)


@pytest.mark.parametrize("bad, words", [
    (pattern("192.0.2.256", boundary="BOUNDARY_ADDRESS"), "address"),
    (pattern("\u200b", case_mode="CASE_MODE_LOOSE"), "nothing"),
    (pattern("secret", encodings=[9]), "encodings"),
    (pattern("secret", encodings=["ENCODING_UNSPECIFIED"]), "encodings")])
def test_a_bad_pattern_is_refused_with_its_place(server, bad, words):
    with refused("INVALID_ARGUMENT", "patterns[1]", words):
        server.compile(["fine", bad])


def test_an_unknown_decoding_is_refused(server):
    with refused("INVALID_ARGUMENT", "decode", 9):
        server.scan(server.compile(["a"]).id, b"", decode=[9])
