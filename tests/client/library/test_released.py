"""The released command with today's server, and today's command with the released server.

`./dev compat` builds the released programs, and names their folder in TRAWL_RELEASED_BIN.
"""
import os
from pathlib import Path

import pytest
from client.library.test_old_server import NEW_FLAGS
from client.programs import TRAWL, complaint, on, run
from support.trawld import Trawld

RELEASED = Path(os.environ["TRAWL_RELEASED_BIN"]).resolve()
SHORT = b"she sells shells\n"
LONG = SHORT * 20_000  # goes as a stream
COMMANDS = [["scan"], ["scan", "--json", "--mode", "longest"], ["scan", "--counts"],
            ["replace", "-r", "x"], ["redact"]]


@pytest.fixture(scope="module")
def old():
    with Trawld(programs=RELEASED) as server:
        yield server


@pytest.fixture(scope="module")
def new():
    with Trawld() as server:
        yield server


@pytest.mark.parametrize("text", [SHORT, LONG], ids=["call", "stream"])
@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_every_pairing_gives_the_released_output(old, new, command, text):
    arguments = [*command, "-i", "-e", "SHE", "-e", "ells"]
    expected = run(RELEASED / "trawl", *arguments, input=text).stdout
    for program, server in ((RELEASED / "trawl", new), (TRAWL, old), (TRAWL, new)):
        assert run(program, *arguments, "--server", server.address, input=text).stdout == expected


def test_a_large_list_keeps_its_id_in_every_pairing(old, new, tmp_path):
    """It goes as an upload."""
    path = tmp_path / "list.txt"
    path.write_text("".join(f"{number:0100}\n" for number in range(50_000)))
    ids = set()
    for program in (RELEASED / "trawl", TRAWL):
        for server in (old, new):
            run(program, "sets", "put", "large", "-f", path, "--server", server.address)
            ids.add(server.scan("large", b"").set_id)
    assert len(ids) == 1


def test_the_old_command_refuses_a_set_file_of_version_2():
    fixture = Path(__file__).parents[2] / "engine/fixtures/version-2.trawl"
    result = run(RELEASED / "trawl", "scan", "--set", fixture, input=b"net", status=2)
    assert (result.stdout, b"format version 2" in result.stderr) == (b"", True)


def test_a_list_that_uses_nothing_new_keeps_its_set_file(tmp_path):
    for program, name in ((RELEASED / "trawl", "old"), (TRAWL, "new")):
        run(program, "compile", "-i", "-w", "-e", "she", "-e", "sells", "-o", tmp_path / name)
    assert (tmp_path / "old").read_bytes() == (tmp_path / "new").read_bytes()


def test_the_old_command_scans_with_a_new_kind_of_set(new):
    on(new, "sets", "put", "people", "--loose", "-e", "zoe", "--except", "zoetrope")
    redacted = run(RELEASED / "trawl", "redact", "--set", "people", "--masking", "runs",
                   "--server", new.address, input="ZOË's zoetrope".encode())
    assert redacted.stdout == b"*'s zoetrope"


@pytest.mark.parametrize("flags", NEW_FLAGS, ids=lambda flags: flags[0])
@pytest.mark.parametrize("command", [["scan"], ["sets", "put", "kept"], ["sets", "add", "kept"]],
                         ids=" ".join)
def test_the_old_server_stores_nothing_new(old, command, flags):
    before = old.compile(["a"], "kept")
    assert "too old" in complaint(old, *command, "-e", "192.0.2.1", *flags, input=b"192.0.2.1")
    assert old.scan("kept", b"").set_id == before.id


@pytest.mark.parametrize("text", [b"%41nn\n", b"%41nn\n" * 60_000], ids=["call", "stream"])
@pytest.mark.parametrize("command", ["scan", "redact"])
def test_the_old_server_does_not_pass_for_decoding(old, command, text):
    result = on(old, command, "-e", "Ann", "--decode", "url", input=text, status=2)
    assert (result.stdout, b"too old to decode" in result.stderr) == (b"", True)
