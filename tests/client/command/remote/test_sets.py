import json
from types import SimpleNamespace

import pytest
from client.programs import TRAWL, complaint, objects, on, run
from client.scripted import Scripted, answering
from support.stubs import pb
from support.trawld import Trawld


@pytest.fixture
def server():
    with Trawld() as started:
        yield started


def sets(server, *arguments):
    return on(server, "sets", *arguments).stdout.decode()


def test_the_life_of_a_set(server):
    assert sets(server, "put", "pets", "-e", "cat") == "pets: version 1, 1 pattern\n"
    assert (sets(server, "add", "pets", "-e", "cat", "-e", "dog", "-e", "eel") ==
            "pets: version 2, 3 patterns (2 added, 0 removed)\n")
    [changed] = objects(on(server, "sets", "remove", "pets", "-e", "cat", "--json"))
    assert (changed.pop("added"), changed.pop("removed"), changed["version"]) == (0, 1, 3)
    assert objects(on(server, "sets", "show", "pets", "--json")) == [changed]
    assert changed in objects(on(server, "sets", "list", "--json"))
    assert sets(server, "patterns", "pets") == "dog\neel\n"
    assert objects(run(TRAWL, "sets", "--json", "--server", server.address, "--timeout=99",
                       "show", "pets")) == [changed]
    assert sets(server, "patterns", changed["id"]) == "dog\neel\n"

    heading, row, *_ = map(str.split, sets(server).splitlines())
    assert dict(zip(heading, row)) == {
        "NAME": "pets", "VERSION": "3", "PATTERNS": "2", "BYTES": str(changed["bytes"]),
        "SOURCE": "memory", "ID": changed["id"]}
    details = sets(server, "show", "pets")
    assert all(changed[key] in details for key in ("id", "strategy", "source"))

    assert objects(on(server, "sets", "delete", "pets", "--json")) == [{"deleted": "pets"}]
    assert "NOT_FOUND" in complaint(server, "sets", "show", "pets")


def test_a_stale_version_changes_nothing(server):
    sets(server, "put", "pets", "-e", "cat")
    for change in (["add", "-e", "dog"], ["remove", "-e", "cat"], ["delete"]):
        assert "ABORTED" in complaint(server, "sets", *change, "pets", "--expected-version", 2)
    assert sets(server, "patterns", "pets") == "cat\n"
    assert sets(server, "delete", "pets", "--expected-version", 1) == "pets: deleted\n"


@pytest.mark.parametrize("literal, flags, shown", [
    (b'a"\t\x1b', [], 'a"\\t\\x1b'), (b"\xff\0", ["--hex"], "ff00")])
def test_printed_patterns_make_the_same_set(server, tmp_path, literal, flags, shown):
    patterns = [pb.Pattern(literal=literal, label="l\n", tags=["s", "t"], replacement=b"r",
                           case_mode=pb.CASE_MODE_ASCII, boundary=pb.BOUNDARY_WORD),
                pb.Pattern(literal=b"b", replacement=b""), pb.Pattern(literal=b"c")]
    made = server.stub.CompilePatterns(pb.CompilePatternsRequest(name="old", patterns=patterns))
    assert sets(server, "patterns", "old", *flags).splitlines()[0].lower().split("\t") == [
        shown, "label=l\\n", "tag=s", "tag=t", "case=ascii", "boundary=word", "replacement=r"]
    copy = tmp_path / "copy.jsonl"
    copy.write_text(sets(server, "patterns", "old", "--json", *flags))
    assert json.loads(sets(server, "put", "new", "-f", copy, "--json", *flags))["id"] == made.set.id
    if flags:
        assert "add --hex" in complaint(server, "sets", "patterns", "old", "--json")


def test_every_page_is_listed():
    def page(request, context):
        number = int(request.page_token or 0)
        return pb.ListSetsResponse(sets=[pb.PatternSet(name=f"\x1b{number}")],
                                   next_page_token=str(number + 1) if number < 2 else "")

    with Scripted(ListSets=page) as server:
        names = [line.split()[0].lower() for line in sets(server, "list").splitlines()]
    assert names == ["name", "\\x1b0", "\\x1b1", "\\x1b2"]


def test_a_long_reason_is_shown_whole():
    reply = pb.GetSetResponse(set=pb.PatternSet(strategy_reason="why " * 200))
    with Scripted(GetSet=answering(reply)) as server:
        assert "why " * 200 in sets(server, "show", "pets")


def test_mistakes_are_named(server):
    assert "needs one set, but has 0" in complaint(server, "sets", "show")
    assert "no patterns" in complaint(server, "sets", "put", "pets")
    assert "unknown command 'sets drop'" in complaint(server, "sets", "drop")
    assert "INVALID_ARGUMENT" in complaint(server, "sets", "put", "../pets", "-e", "cat")
    both = SimpleNamespace(address=f"{server.address},{server.address}")
    assert "one server only" in complaint(both, "sets", "put", "pets", "-e", "cat")
    assert "one server only" in complaint(both, "compile", "--name", "pets", "-e", "cat")
    assert objects(on(server, "sets", "--json")) == []


@pytest.mark.parametrize("name", ["list", "show", "patterns", "put", "add", "remove", "delete"])
def test_help(name):
    assert f"\n  {name} ".encode() in run(TRAWL, "sets", "--help").stdout
    assert f"Usage: trawl sets {name}".encode() in run(TRAWL, "sets", name, "--help").stdout


def test_help_as_a_command():
    assert run(TRAWL, "help", "sets", "put").stdout.startswith(b"Usage: trawl sets put")
