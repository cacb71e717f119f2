"""Managing sets over HTTP."""
import gzip
import json
import subprocess

import pytest

from support.trawld import BIN
from web import form, serving


def patterns_of(web, name):
    return web.get(f"/v1/sets/{name}?page_size=1000").ok().json["patterns"]


def test_a_set_put_through_one_door_is_served_by_the_other(web):
    put = web.put("here?case=ascii&boundary=word", "one\ntwo\n").ok().json
    assert web.server.scan("here", b"ONE twofold").match_count == 1
    shown = subprocess.run([BIN / "trawl", "sets", "show", "here", "--json", "--server",
                            web.server.address], capture_output=True, check=True)
    assert put == json.loads(shown.stdout) == web.get("/v1/sets/here").json
    web.server.compile([b"three"], "there")
    assert web.found("/v1/sets/there/scan", "three") == ["three"]


@pytest.mark.parametrize("query, body, headers", [
    ("?format=csv", "pattern,label\nox,big\n", {}),
    ("", "pattern,label\nox,big\n", {"Content-Type": "text/csv; charset=utf-8"}),
    ("", "pattern\tlabel\nox\tbig\n", {"Content-Type": "text/tab-separated-values"}),
    ("", [{"pattern": "ox", "label": "big"}], {"Content-Type": "application/json"}),
    ("?format=csv", "pattern,label\nox,big\n", {"Content-Type": "application/json"}),
    ("?pattern_column=a&label_column=b", "a,b\nox,big\n", {}),
    ("?format=csv", gzip.compress(b"pattern,label\nox,big\n"), {}),
    ("?format=csv", gzip.compress(b"pattern,label\nox,big\n"), {"Content-Encoding": "gzip"}),
    ("", *form(patterns=("list.csv", b"pattern,label\nox,big\n")))], ids=range(9))
def test_the_query_or_the_type_tells_the_format(web, query, body, headers):
    web.put(f"formats{query}", body, headers).ok()
    assert patterns_of(web, "formats") == [{"pattern": "ox", "label": "big"}]


def test_a_set_file_can_be_put(web):
    compiled = subprocess.run([BIN / "trawl", "compile", "-i", "-e", "ox", "-o", "-"],
                              capture_output=True, check=True).stdout
    web.put("compiled", compiled).ok()
    assert web.found("/v1/sets/compiled/scan", "OX") == ["OX"]


def test_doubts_come_back_as_warnings(web):
    [warning] = web.put("doubt", "# animals\nox\n").json["warnings"]
    assert "body:1:" in warning and "comment" in warning
    assert "warnings" not in web.put("doubt?comments", "# animals\nox\n").json


def test_a_bad_list_changes_nothing(web):
    before = web.put("kept", "ox").json
    web.put("kept?format=csv", "pattern,case\nox,shouty\n").refused(400, "body:2:", "shouty")
    web.put("kept?case=shouty", "ox").refused(400, "case", "'shouty'")
    web.put("kept?hex", "4d5").refused(400, "body:1:")
    assert web.get("/v1/sets/kept").json == before


def test_an_empty_list_gets_a_warning(web):
    reply = web.put("empty", b"").json
    assert reply["pattern_count"] == 0 and "no patterns" in reply["warnings"][0]


@pytest.mark.parametrize("name", ["a%20b", "..", "%FF", "x" * 129, "x" * 999, "0" * 64])
def test_a_bad_name_is_refused(web, name):
    web.put(name, "ox").refused(400, "name")


def test_a_list_without_a_name_is_used_by_its_id(web):
    made = web.post("/v1/sets", "nameless").json
    assert (made["name"], made["source"]) == (None, "cache")
    assert web.found(f"/v1/sets/{made['id']}/scan", "nameless") == ["nameless"]


def test_patch_adds_and_removes_in_one_step(web):
    web.put("edited", "one\n two\n").ok()
    change = {"add": ["three", {"pattern": "four", "tags": ["even"], "case": "exact"}],
              "remove": [" two", "absent"], "expected_version": 1}
    reply = web.call("PATCH", "/v1/sets/edited?case=ascii", change).json
    assert (reply["version"], reply["added"], reply["removed"]) == (2, 2, 1)
    assert patterns_of(web, "edited") == [
        {"pattern": "one"}, {"pattern": "three", "case": "ascii"},
        {"pattern": "four", "tags": ["even"]}]
    web.call("PATCH", "/v1/sets/edited", change).refused(409, "version")
    web.call("PATCH", "/v1/sets/edited?expected_version=1", {}).refused(409, "version")
    web.call("PATCH", "/v1/sets/absent", {}).refused(404)
    assert web.get("/v1/sets/edited?tag=even").json["has_tag"]


@pytest.mark.parametrize("body, words", [
    ("add=ox", "needs an object"), ({"ad": []}, "'ad'"), ({"add": "ox"}, "array"),
    ({"add": ["ox", 7]}, "add[1]"), ({"add": [{"pattern": "ox", "lable": "x"}]}, "'lable'"),
    ({"add": [{"pattern": "ox", "case": "shouty"}]}, "shouty"), ({"add": [""]}, "empty"),
    ({"add": [{"label": "x"}]}, "add[0]: it lacks"), ({"expected_version": "1"}, "whole number")])
def test_a_bad_patch_changes_nothing(web, body, words):
    web.call("PATCH", "/v1/sets/pets", body).refused(400, words)
    assert web.get("/v1/sets/pets").json["version"] == 1


def test_delete(web):
    web.put("gone", "ox").ok()
    web.call("DELETE", "/v1/sets/gone?expected_version=2").refused(409)
    web.call("DELETE", "/v1/sets/gone", {"expected_version": 2}).refused(400, "query")
    assert web.call("DELETE", "/v1/sets/gone?expected_version=1").json == {"deleted": "gone"}
    web.call("DELETE", "/v1/sets/gone").refused(404, "gone")


def test_sets_and_patterns_come_in_pages(web):
    web.put("paged?hex", "61\nff00\n63").ok()
    first = web.get("/v1/sets/paged?page_size=2").json
    assert first["patterns"][1] == {"pattern": "\ufffd\0", "pattern_hex": "ff00"}
    last = web.get(f"/v1/sets/paged?page_size=2&hex&page_token={first['next_page_token']}").json
    assert (last["patterns"], last["next_page_token"]) == ([{"pattern": "63"}], "")
    first = web.get("/v1/sets?page_size=1").json
    rest = web.get(f"/v1/sets?page_token={first['next_page_token']}").json
    assert first["sets"] + rest["sets"] == web.get("/v1/sets").json["sets"]


def test_a_stored_set_outlives_the_server_and_a_file_cannot_be_changed(tmp_path):
    (tmp_path / "lists").mkdir()
    (tmp_path / "lists/filed.txt").write_text("ox\n")
    flags = ("--data-dir", tmp_path / "data", "--sets-dir", tmp_path / "lists")
    with serving(*flags) as web:
        stored = web.put("stored", "ox\nyak").json
        web.put("filed", "yak").refused(409, "file")
    with serving(*flags) as web:
        assert web.get("/v1/sets/stored").json == stored
