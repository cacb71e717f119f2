"""Scanning and rewriting over HTTP."""
import gzip
import json
import random
import zlib

import pytest

from web import form

PETS = "/v1/sets/pets"


def test_a_scan_has_the_documented_shape(web):
    assert web.post(f"{PETS}/scan", "a cat").json == {
        "matches": [{"pattern": 0, "start": 2, "end": 5, "text": "cat", "label": "feline"}],
        "match_count": 1, "truncated": False, "stopped_early": False,
        "set_id": web.get(PETS).json["id"]}


@pytest.mark.parametrize("query, found", [
    ("", ["cat", "catfish", "Zoë"]), ("mode=longest", ["catfish", "Zoë"]),
    ("mode=first", ["cat", "Zoë"]), ("tags=small,other", ["cat"]),
    ("tags=other&tags=small", ["cat"]), ("max_matches=1", ["cat"]), ("max-matches=1&", ["cat"])])
def test_options_choose_the_matches(web, query, found):
    assert web.found(f"{PETS}/scan?{query}", "catfish Zoë") == found


def test_counts_and_offset_units(web):
    assert web.post(f"{PETS}/scan?counts_only", "cat cat").json["counts"] == [
        {"pattern": 0, "count": 2, "label": "feline"}]
    for unit, start in [("code-points", 2), ("utf16", 3)]:
        reply = web.post(f"{PETS}/scan?offset_unit={unit}&include_text=false", "🐈 cat")
        assert reply.json["matches"] == [{"pattern": 0, "start": 5, "end": 8, "label": "feline",
                                          "char_start": start, "char_end": start + 3}]


@pytest.mark.parametrize("kind", ["application/json", "application/x-www-form-urlencoded",
                                  "multipart/form-data; boundary=x", "text/plain; charset=utf-16"])
def test_the_body_is_the_text_whatever_its_type(web, kind):
    assert web.found(f"{PETS}/scan", "a=c%61t&cat", {"Content-Type": kind}) == ["cat"]


def test_both_doors_agree_on_random_bytes(web):
    chance = random.Random(13)
    alphabet = b'ab"\\\0\n\xff\xc3\xa9'
    literals = {bytes(chance.choices(alphabet, k=chance.randint(1, 4))) for _ in range(30)}
    set_id = web.server.compile(sorted(literals)).id
    for size in (0, 1, 50, 3000, 70_000):
        text = bytes(chance.choices(alphabet, k=size))
        matches = web.post(f"/v1/sets/{set_id}/scan", text).json["matches"]
        assert [(match["pattern"], match["start"], match["end"]) for match in matches] == [
            (match.pattern, match.start, match.end)
            for match in web.server.scan(set_id, text).matches]
        for match in matches:
            exact = bytes.fromhex(match.get("text_hex", match["text"].encode().hex()))
            assert exact == text[match["start"]:match["end"]]


def test_a_body_may_be_chunked_or_compressed(web):
    packed = gzip.compress(b"x" * 100_000 + b" cat")
    assert web.found(f"{PETS}/scan", iter([b"c", b"a", b"t"])) == ["cat"]
    assert web.found(f"{PETS}/scan", packed, {"Content-Encoding": "gzip"}) == ["cat"]
    assert web.found(f"{PETS}/scan", iter([packed[:9], packed[9:]]),
                     {"Content-Encoding": "gzip"}) == ["cat"]
    assert web.found(f"{PETS}/scan", zlib.compress(b"cat"),
                     {"Content-Encoding": "deflate"}) == ["cat"]


def test_every_member_of_a_gzip_body_is_scanned(web):
    members = gzip.compress(b"cat ") + gzip.compress("Zoë".encode())
    assert web.found(f"{PETS}/scan", members, {"Content-Encoding": "gzip"}) == ["cat", "Zoë"]


def test_a_body_that_cannot_be_read_is_never_called_clean(web):
    packed = gzip.compress(b"cat")
    for body in (packed[:-5], b"cat", packed + b"cat"):
        web.post(f"{PETS}/scan", body, {"Content-Encoding": "gzip"}).refused(400)
    web.post(f"{PETS}/scan", "cat", {"Content-Encoding": "br"}).refused(415, "'br'", "gzip")


def test_a_batch_has_a_result_for_each_document(web):
    documents = ["cat", "", 'no "pet"\n', "\0 Zoë 🐈", "x" * 40_000 + "cat"]
    results = web.post(f"{PETS}/scan-batch", {"documents": documents}).json["results"]
    assert [[match["start"] for match in each["matches"]] for each in results] == [
        [0], [], [], [2], [40_000]]
    assert web.post(f"{PETS}/scan-batch", {"documents": []}).json["results"] == []


@pytest.mark.parametrize("body, words", [
    ("", "ends at byte 0"), ("[]", "needs an object"), ("{}", "'documents'"),
    ('{"documents": "cat"}', "needs an array"), ('{"documents": ["a", 1]}', "documents[1]"),
    ('{"documents": ["a"', "ends at byte 18"), ('{"documents": ["a",]}', "needs a string"),
    ('{"documents": []} x', "nothing more"), ('{"documents": [], "mode": "all"}', "'mode'"),
    ('{"documents": [], "documents": []}', "once"), ('{"documents": ["\\ud800"]}', "malformed"),
    (b'{"documents": ["\xff"]}', "malformed"), ('{"documents": ["a\nb"]}', "malformed")])
def test_a_malformed_batch_is_refused_with_the_cause(web, body, words):
    web.post(f"{PETS}/scan-batch", body).refused(400, words)


def documents_in(body):
    """By Python's reading; None unless the body is a batch."""
    try:
        [(key, documents)] = json.loads(body.decode()).items()
        is_batch = key == "documents" and isinstance(documents, list)
        return [str.encode(each) for each in documents] if is_batch else None
    except (ValueError, TypeError, AttributeError):
        return None


def test_a_damaged_batch_is_read_as_python_reads_it(web):
    chance = random.Random(7)
    sound = '{"documents" : ["cat", "", "Zo\\u00eb\\n\\"Zoë\\\\", "\\ud83d\\udc08 c\\u0061t"]} '
    outcomes = set()
    for _ in range(400):
        body = bytearray(sound.encode())
        place = chance.randrange(len(body))
        body[place:place + chance.randrange(3)] = chance.choices(b'"\\,[]{}: u0\0\xc3',
                                                                 k=chance.randrange(2))
        reply, documents = web.post(f"{PETS}/scan-batch", bytes(body)), documents_in(body)
        outcomes.add(reply.status)
        if documents is None:
            reply.refused(400)
        else:
            assert [[match["end"] for match in each["matches"]]
                    for each in reply.ok().json["results"]] == [
                [match.end for match in web.server.scan("pets", each).matches]
                for each in documents]
    assert outcomes == {200, 400}


def test_a_full_reply_says_so_and_still_counts(web):
    reply = web.post(f"{PETS}/scan?max_reply_bytes=1024", "cat " * 500)
    assert len(reply.body) <= 1024
    assert reply.json["matches"] and reply.json["truncated"] and reply.json["match_count"] == 500
    reply = web.post(f"{PETS}/scan-batch?max_reply_bytes=1024", {"documents": ["cat " * 20] * 5})
    assert len(reply.body) <= 1024
    assert [each["match_count"] for each in reply.json["results"]] == [20] * 5
    web.post(f"{PETS}/scan-batch?max_reply_bytes=1024", {"documents": [""] * 50}).refused(413, 1024)


@pytest.mark.parametrize("route, rewritten", [
    ("replace", "dog catfish Zoë"), ("replace?replacement=%3F", "dog ? ?"),
    ("replace?replacement=&mode=first", "dog dogfish "), ("redact", "*** ******* ****"),
    ("redact?masking=characters&mask=%E2%96%88", "███ ███████ ███"),
    ("redact?masking=runs&replacement=x&tags=small", "x xfish Zoë")])
def test_rewriting(web, route, rewritten):
    reply = web.post(f"{PETS}/{route}", "cat catfish Zoë").ok()
    assert reply.body.decode() == rewritten
    assert reply.headers["Content-Type"] == "text/plain; charset=utf-8"


def test_bytes_that_are_not_utf8_survive(web):
    reply = web.post(f"{PETS}/redact", b"\xff\0cat\xc3")
    assert reply.body == b"\xff\0***\xc3"
    assert reply.headers["Content-Type"] == "application/octet-stream"
    assert reply.headers["Trawl-Match-Count"] == "1"
    assert web.post(f"{PETS}/replace", b"\xff\0cat\xc3").body == b"\xff\0dog\xc3"
    assert web.post(f"{PETS}/redact", b"").ok().body == b""


@pytest.mark.parametrize("route, words", [
    ("scan?mdoe=all", ["'mdoe'", "mode, max_matches"]), ("scan?mode=best", ["mode", "'best'"]),
    ("scan?mode", ["mode"]), ("scan?max_matches=-1", ["max_matches", "'-1'"]),
    ("scan?counts_only=maybe", ["counts_only", "'maybe'"]), ("scan?case=loose", ["'case'"]),
    ("scan?decode=rot13", ["decode", "'rot13'", "json"]), ("scan?tags=%FF", ["UTF-8"]),
    ("scan?%1B%FF=1", [r"'\x1b\xff'"]), ("scan?tags=a%00b", ["%00"]),
    ("redact?tags=", ["tags has an empty tag"]), ("scan?tags=a,,b", ["empty tag"]),
    ("replace?mode=all", ["'all'", "longest"]), ("redact?mode=all", ["'mode'"])])
def test_a_bad_option_is_refused_by_name(web, route, words):
    web.post(f"{PETS}/{route}", "cat").refused(400, *words)


def test_wrong_paths_and_methods(web):
    web.post("/v1/sets/none/scan", "cat").refused(404, "none")
    web.post(f"{PETS}/find", "cat").refused(404, "/openapi.json")
    assert web.get(f"{PETS}/scan").refused(405, "POST").headers["Allow"] == "POST"
    assert web.call("HEAD", PETS).ok().body == b""


def test_a_list_on_trial_is_not_stored(web):
    before = web.get("/v1/sets").json
    parts = form(patterns=("list.csv", b"pattern,label\nOX,big\n"), text=b"\xffox box")
    reply = web.post("/v1/try/scan?case=ascii&boundary=word", *parts)
    assert [(match["start"], match["label"]) for match in reply.json["matches"]] == [(1, "big")]
    assert web.post("/v1/try/redact?ascii_case", *parts).body == b"\xff** b**"
    assert web.post("/v1/try/replace?ascii_case&replacement=y", *parts).body == b"\xffy by"
    assert web.found("/v1/try/scan", *form(patterns=b"ox", text=b"")) == []
    assert web.get("/v1/sets").json == before
    web.get(f"/v1/sets/{reply.json['set_id']}").refused(404)


def test_a_form_keeps_every_byte(web):
    chance = random.Random(5)
    pieces = [b"\r\n", b"--", b"\r\n--edg", b"\r", b"\0", b"x" * 997, b"\r\n-"]
    for count in (1, 2, 3, 10, 100, 1000):
        text = b"".join(chance.choices(pieces, k=count))
        assert web.post("/v1/try/redact", *form(patterns=b"ox", text=text)).ok().body == text


def test_a_bad_form_is_refused(web):
    body, headers = form(patterns=b"ox", text=b"an ox")
    web.post("/v1/try/scan", "ox").refused(415, "multipart/form-data")
    web.post("/v1/try/scan", body[:-12], headers).refused(400, "boundary")
    web.post("/v1/try/scan", body[:-10] + body, headers).refused(400, "twice")
    web.post("/v1/try/scan", *form(patterns=b"ox")).refused(400, "'text'")
    web.post("/v1/try/scan", *form(patterns=b"ox", text=b"", mode=b"all")).refused(400, "'mode'")
