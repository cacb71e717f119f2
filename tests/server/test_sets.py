"""Compiling, names, versions, updates and paging."""
import hashlib

import pytest

from helpers import (METRICS, MIB, OpenStream, Outbox, delete, get_set, literals_of, names,
                     refused)
from support.stubs import patterns, pb
from support.trawld import Trawld, wait_until


def update(server, name, add=(), **fields):
    return server.stub.UpdatePatterns(
        pb.UpdatePatternsRequest(name=name, add=patterns(add), **fields))


def upload(server, *parts):
    return server.stub.UploadPatterns(
        pb.UploadPatternsRequest(name=name, patterns=patterns(items)) for name, items in parts).set


def test_a_list_is_compiled_once_and_known_by_its_hash(server):
    first = server.compile(["once"])
    assert first.id == hashlib.sha256(b"trawl-set-1\n\x01\x04\0\0\0once").hexdigest()
    assert (first.name, first.version, first.pattern_count, first.max_match_bytes) == ("", 0, 1, 4)
    assert first.source == pb.SET_SOURCE_CACHE and first.bytes and first.strategy
    compiles = server.metric("trawl_compiles_total")
    assert server.compile(["once"]) == first
    assert server.compile(["once"], "named-once").id == first.id
    assert server.metric("trawl_compiles_total") == compiles


def test_a_set_tells_of_its_tags_and_replacements(server):
    made = server.compile(["a", pb.Pattern(literal=b"b", tags=["x", "y"], replacement=b"")])
    assert made.has_replacements and not server.compile(["a"]).has_replacements
    assert [get_set(server, made.id, tag=tag).has_tag for tag in ("y", "z", "")] == [
        True, False, False]


def test_an_empty_list_matches_nothing(server):
    assert server.scan(server.compile([]).id, b"text").match_count == 0
    assert upload(server).id == server.compile([]).id


def test_bad_patterns_are_named_by_their_index(server):
    with refused("INVALID_ARGUMENT", "patterns[2]", "empty"):
        upload(server, ("", ["a"]), ("", ["b", ""]))
    with refused("INVALID_ARGUMENT", "patterns[1]", "case_mode is 7"):
        server.compile(["a", pb.Pattern(literal=b"b", case_mode=7)])
    with refused("INVALID_ARGUMENT", "patterns[0]", "label", "NUL"):
        server.compile([pb.Pattern(literal=b"b", label="a\0b")])
    with refused("INVALID_ARGUMENT", "patterns[0]", "tag"):
        server.compile([pb.Pattern(literal=b"b", tags=[""])])


@pytest.mark.parametrize("name", ["../up", "a/b", ".hidden", "-x", "a b", "é", "a@1", "a\nb",
                                  "a\0", "x" * 129, "f" * 64])
def test_bad_names(server, name):
    with refused("INVALID_ARGUMENT", "name"):
        server.compile(["a"], name)
    with refused("INVALID_ARGUMENT", "name"):
        update(server, name)


def test_a_version_rises_only_with_a_different_list(server):
    name = "A-z_0." + "x" * 122
    made = [server.compile([word], name) for word in ("one", "one", "two", "one")]
    assert [each.version for each in made] == [1, 1, 2, 3]
    assert get_set(server, name).set == made[-1]
    by_id = get_set(server, made[-1].id).set
    assert (by_id.name, by_id.version, by_id.source) == ("", 0, pb.SET_SOURCE_MEMORY)
    with refused("NOT_FOUND"):
        get_set(server, made[2].id)


def test_upload(server):
    made = upload(server, ("parts", ["a"]), ("", []), ("parts", ["b", "c"]))
    assert (made.name, made.id) == ("parts", server.compile(["a", "b", "c"]).id)
    with refused("INVALID_ARGUMENT", "'other'", "'parts'"):
        upload(server, ("parts", ["a"]), ("other", ["b"]))


def test_a_cancelled_upload_changes_nothing():
    with Trawld(*METRICS) as server:
        for _ in range(20):
            outbox = Outbox()
            call = server.stub.UploadPatterns.future(iter(outbox))
            outbox.send(pb.UploadPatternsRequest(name="half", patterns=patterns(["a"])))
            wait_until(lambda: server.metric("trawl_active_compiles") == 1)
            call.cancel()
            outbox.close()
            wait_until(lambda: server.metric("trawl_active_calls") == 0)
        assert names(server) == []


def test_update(server):
    tagged = pb.Pattern(literal=b"c", tags=["x", "y"])
    server.compile(["a", "b", pb.Pattern(literal=b"b", label="too"), tagged], "edited")
    reply = update(server, "edited", remove=[b"b", b"absent"], expected_version=1,
                   add=["a", "b", "b", "c", pb.Pattern(literal=b"c", tags=["y", "x"])])
    assert (reply.added, reply.removed, reply.set.version) == (2, 2, 2)
    assert literals_of(server, "edited") == [b"a", b"c", b"b", b"c"]
    assert update(server, "edited", ["a"]) == pb.UpdatePatternsResponse(set=reply.set)
    with refused("ABORTED", "expected_version is 1", "version 2"):
        update(server, "edited", ["z"], expected_version=1)
    with refused("INVALID_ARGUMENT", "remove[1]"):
        update(server, "edited", remove=[b"a", b""])
    with refused("NOT_FOUND", "'missing'"):
        update(server, "missing", ["z"])


def test_delete(server):
    cached = server.compile(["kept by its id"])
    server.compile(["kept by its id"], "doomed")
    with refused("FAILED_PRECONDITION", "name"):
        delete(server, cached.id)
    with refused("ABORTED"):
        delete(server, "doomed", expected_version=2)
    delete(server, "doomed", expected_version=1)
    with refused("NOT_FOUND"):
        delete(server, "doomed")
    assert get_set(server, cached.id).set == cached
    delete(server, cached.id)
    with refused("NOT_FOUND"):
        server.scan(cached.id, b"")


def test_a_stream_keeps_its_set_and_then_lets_it_go(server):
    old = server.compile(["old"], "moving")
    stream = OpenStream(server.stub, "moving")
    server.compile(["new"], "moving")
    delete(server, "moving")
    answer = stream.exchange(b"new old", set="moving")
    assert (answer.set_id, answer.matches[0].start) == (old.id, 4)
    assert server.metric("trawl_retired_set_bytes") >= old.bytes
    assert stream.finish().done
    wait_until(lambda: server.metric("trawl_retired_set_bytes") == 0)


def pages(server, reference, size):
    token = ""
    while True:
        page = get_set(server, reference, page_size=size, page_token=token)
        yield page
        if not (token := page.next_page_token):
            return


def test_patterns_come_back_in_pages(server):
    items = patterns(["a", "b", pb.Pattern(literal=b"\0", case_mode="CASE_MODE_ASCII", label="é",
                                           boundary="BOUNDARY_LINE", tags=["t"], replacement=b"")])
    server.compile(items, "paged")
    first, second = pages(server, "paged", 2)
    assert [*first.patterns, *second.patterns] == items
    assert [(len(page.patterns), page.next_page_token) for page in pages(server, "paged", 0)] == [
        (0, "")]
    for token in ("nonsense", first.set.id + ":", first.set.id + ":3"):
        with refused("INVALID_ARGUMENT", "page_token"):
            get_set(server, "paged", page_size=1, page_token=token)
    server.compile(["other"], "paged")
    with refused("ABORTED"):
        get_set(server, "paged", page_size=2, page_token=first.next_page_token)


def test_a_page_fits_a_stock_client(server):
    made = server.compile(pb.Pattern(literal=b"%d" % n, replacement=b"x" * MIB) for n in range(5))
    assert [len(page.patterns) for page in pages(server, made.id, 100)] == [3, 2]


def test_sets_are_listed_by_name_and_then_by_id():
    with Trawld() as server:
        ids = sorted(server.compile([word]).id for word in ("x", "y", "z"))
        for name in ("b", "c", "a"):
            server.compile(["shared"], name)
        for size in (0, 1, 2, 3, 6):
            listed, token = [], None
            while token != "":
                page = server.stub.ListSets(pb.ListSetsRequest(page_size=size, page_token=token))
                assert 0 < len(page.sets) <= (size or 1000)
                listed += [each.name or each.id for each in page.sets]
                token = page.next_page_token
            assert listed == ["a", "b", "c", *ids]
        with refused("INVALID_ARGUMENT", "page_token"):
            server.stub.ListSets(pb.ListSetsRequest(page_token="?"))
