"""Loose case, domains, addresses, exceptions, encoded forms and decoding, over HTTP."""
import json

import pytest

from web import form


@pytest.mark.parametrize("query, patterns, text, found", [
    ("case=loose", "Zoë Müller", "ZOE\u00a0 MULLER!", ["ZOE\u00a0 MULLER"]),
    ("loose&whole_word", "ann", "Ánn Joann", ["Ánn"]),
    ("boundary=domain", "*.bad.example", "a.BAD.example not-bad.example", ["BAD.example"]),
    ("boundary=address", "192.0.2.0/28\n2001:db8::1", "192.0.2.15 192.0.2.16 2001:DB8:0::1",
     ["192.0.2.15", "2001:DB8:0::1"]),
    ("indicators&refang", "bad[.]example\n192.0.2[.]1\nmimikatz",
     "x.bad.example 192.0.2.15 192.0.2.1 Mimikatz", ["bad.example", "192.0.2.1", "Mimikatz"]),
    ("format=hosts&domain", "0.0.0.0 ads.example localhost", "localhost ads.example",
     ["ads.example"]),
    ("except=strategy&except=crate", "rat", "strategy rat crate", ["rat"]),
    ("format=csv", "pattern,exception\nrat,\nstrategy,true", "strategy rat", ["rat"])])
def test_a_stored_list_and_one_on_trial(web, query, patterns, text, found):
    web.put(f"meant?{query}", patterns).ok()
    assert web.found("/v1/sets/meant/scan", text) == found
    parts = form(patterns=patterns.encode(), text=text.encode())
    assert web.found(f"/v1/try/scan?{query}", *parts) == found


def test_exceptions_come_as_a_file_or_in_a_patch(web):
    web.put("screen", *form(patterns=b"rat", exceptions=b"strategy")).ok()
    assert web.found("/v1/sets/screen/scan", "strategy crate") == ["rat"]
    web.call("PATCH", "/v1/sets/screen", {"add": [{"pattern": "crate", "exception": True}]}).ok()
    assert web.found("/v1/sets/screen/scan", "strategy crate") == []
    listed = web.get("/v1/sets/screen?page_size=9").json["patterns"]
    assert [each.get("exception", False) for each in listed] == [False, True, True]


def test_a_match_names_its_encoding(web):
    web.put("keys?also=utf16le,base64", "secret-key").ok()
    text = b"secret-key c2VjcmV0LWtleQ== " + "secret-key".encode("utf-16-le")
    matches = web.post("/v1/sets/keys/scan", text).json["matches"]
    assert [match.get("encoding") for match in matches] == [None, "base64", "utf16le"]
    assert web.get("/v1/sets/keys?page_size=1").json["patterns"][0]["encodings"] == "utf16le,base64"


@pytest.mark.parametrize("decode, spelled", [
    ("json", "Zo\\u00eb"), ("url", "Zo%C3%AB"), ("html", "Zo&euml;"), ("ansi", "Z\x1b[1moë"),
    ("url,html", "Zo%26euml;")])
def test_decoding(web, decode, spelled):
    text = f'"{spelled}"'
    assert web.found("/v1/sets/pets/scan", text) == []
    assert web.found(f"/v1/sets/pets/scan?decode={decode}", text) == [spelled]
    batch = web.post(f"/v1/sets/pets/scan-batch?decode={decode}", {"documents": [text]})
    assert batch.json["results"][0]["match_count"] == 1
    assert web.post(f"/v1/sets/pets/redact?decode={decode}&masking=runs", text).body == b'"*"'


def test_rewritten_json_still_parses(web):
    reply = web.post("/v1/sets/pets/replace?decode=json&replacement=%22", {"who": "Zoë"})
    assert json.loads(reply.body) == {"who": '"'}


def test_an_entry_that_is_no_address_is_refused_with_its_line(web):
    web.put("ranges?boundary=address", "192.0.2.0/24\nbanana\n").refused(400, ":2:", "banana")
