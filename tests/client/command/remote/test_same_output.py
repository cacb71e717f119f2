"""A server changes nothing in what the command prints."""
import gzip
import json
import random

import pytest
from client.programs import TRAWL, complaint, objects, on, run, start_on
from support.trawld import SANITIZED, Trawld

PATTERNS = [
    {"pattern": "he", "label": "him \x1b", "tags": ["pronoun"]},
    {"pattern": "she", "boundary": "word", "tags": ["pronoun"], "replacement": "they"},
    {"pattern": "hers", "replacement": ""},
    {"pattern": "σοφός", "case": "unicode", "label": "wise"},
    {"pattern": "END", "case": "ascii", "boundary": "line"},
    {"pattern": "s\nhe"},
    {"pattern": "never there"}]
PIECES = [b"he", b"she", b"hers", b"s", "ΣΟΦΌΣ".encode(), b"\nend\r\n", b" ", b"\n", b"\xff", b"\0",
          "🔎".encode(), b" and a long way to go until it all comes to a stop " * 4]

MODES = [["--mode", mode] for mode in ("all", "longest", "first")]
FORMS = [[], ["--json"], ["--count"], ["--counts"], ["--lines"]]
COMMANDS = [["scan", *mode, *form] for mode in MODES for form in FORMS] + [
    line.split() for line in (
        "scan --json --offset-unit utf16", "scan --counts --json --include-zero",
        "scan --lines -n --color always", "scan --lines --count -m 3", "scan -m 5", "scan -l",
        "scan -q", "scan --tag pronoun", "replace", "replace --mode first -r <>", "redact",
        "redact --masking runs --mask [] --tag pronoun", "redact --masking characters",
        "scan --csv", "grep --raw -ranb -C1", "grep --decompress -raob", "grep --raw -rcv")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Inputs on both sides of the size at which one call becomes a stream."""
    folder = tmp_path_factory.mktemp("same")
    (folder / "list.jsonl").write_text("".join(json.dumps(row) + "\n" for row in PATTERNS))
    rng = random.Random(1)
    text = b"".join(rng.choices(PIECES, k=20_000))
    assert len(text) > 300_000
    inputs = folder / "inputs"
    inputs.mkdir()
    for size in (0, 1, 256 << 10, (256 << 10) + 1, len(text)):
        (inputs / f"size-{size}").write_bytes(text[:size])
    (inputs / "packed.gz").write_bytes(gzip.compress(text[:5000]))
    (inputs / "wide").write_text("she said: σοφός\n", encoding="utf-16")
    for number in range(30):
        (inputs / f"small-{number}").write_bytes(text[number * 300:][:300])
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with Trawld() as started:
        on(started, "sets", "put", "list", "-f", folder / "list.jsonl")
        yield started


def assert_same(server, *arguments, **settings):
    local = run(TRAWL, *arguments, status=None, **settings)
    remote = on(server, *arguments, status=local.returncode, **settings)
    assert remote.stderr == local.stderr
    same = remote.stdout == local.stdout  # too long for pytest to show the difference
    assert same
    return local


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_by_list_and_by_name(server, folder, command):
    local = assert_same(server, *command, "-f", "list.jsonl", "--format", "jsonl", "inputs",
                        cwd=folder)
    assert local.returncode == 0 and (local.stdout or "-q" in command)
    same = on(server, *command, "--set", "list", "inputs", cwd=folder).stdout == local.stdout
    assert same


def test_no_match_a_missing_file_and_a_set_file(server, folder):
    assert assert_same(server, "scan", "-e", "absent", "inputs", cwd=folder).returncode == 1
    run(TRAWL, "compile", "-f", "list.jsonl", "-o", "list.trawl", cwd=folder)
    result = assert_same(server, "scan", "--set", "list.trawl", "gone", "inputs/wide", cwd=folder)
    assert result.returncode == 2 and b"wise" in result.stdout


@pytest.mark.parametrize("flags", ["-wi he", "-x -e", "-vc she"])
def test_greps_own_rules(server, folder, flags):
    pattern = [""] * flags.endswith("-e")
    assert assert_same(server, "grep", "--raw", "-ra", *flags.split(), *pattern, "inputs",
                       cwd=folder).stdout


def test_files_are_rewritten_in_place(server, tmp_path):
    texts = {"small": b"a hat", "large": b"." * 600_000 + b"hat", "clean": b"." * 600_000}
    for name, text in texts.items():
        (tmp_path / name).write_bytes(text)
    clean = (tmp_path / "clean").stat().st_ino
    on(server, "redact", "-e", "hat", "--in-place", tmp_path)
    same = all((tmp_path / name).read_bytes() == text.replace(b"hat", b"***")
               for name, text in texts.items())
    assert same and (tmp_path / "clean").stat().st_ino == clean


def test_many_files(server, tmp_path):
    for number in range(1000):
        (tmp_path / str(number)).write_text(f"{number} is {'odd' if number % 2 else 'even'}\n")
    assert assert_same(server, "scan", "-e", "odd", "-j", 8, tmp_path).stdout.count(b"\n") == 500


def test_a_small_input_whose_results_overflow_one_reply():
    with Trawld("--max-reply-bytes", "64K") as server:
        text = b"a" * 20_000
        assert assert_same(server, "scan", "-e", "a", "-c", input=text).stdout == b"20000\n"
        result = assert_same(server, "replace", "-e", "a", "-r", "abcde", input=text)
        assert len(result.stdout) == 100_000


def test_a_huge_input_takes_little_memory(server):
    block, blocks = b"." * ((1 << 20) - 7) + b"needle\n", 160
    with start_on(server, "scan", "-e", "needle", "--json") as process:
        for number in range(blocks):
            process.stdin.write(block)
        with open(f"/proc/{process.pid}/status") as status:
            peak = next(int(line.split()[1]) for line in status if "VmHWM" in line)
        output = process.communicate()[0]
    assert [json.loads(line)["end"] + 1 for line in output.splitlines()] == [
        number << 20 for number in range(1, blocks + 1)]
    assert SANITIZED or peak < 64 << 10


def test_a_slow_pipe_is_answered_at_once_and_keeps_its_set(server):
    on(server, "sets", "put", "moving", "-e", "old")
    with start_on(server, "redact", "--set", "moving") as process:
        process.stdin.write(b"old new\n")
        assert process.stdout.readline() == b"*** new\n"
        on(server, "sets", "put", "moving", "-e", "new")
        assert process.communicate(b"old new\n") == (b"*** new\n", b"")


def test_compile_gives_the_local_id(server):
    [local] = objects(run(TRAWL, "compile", "-e", "one", "--json"))
    [remote] = objects(on(server, "compile", "-e", "one", "--json", "--name", "one"))
    assert (remote["id"], remote["name"], remote["version"]) == (local["id"], "one", 1)
    assert on(server, "scan", "--set", local["id"], "-c", input=b"one").stdout == b"1\n"


@pytest.mark.parametrize("command, message", [
    (["scan", "-t", "pets", "-t", "pest"], b"trawl: warning: no pattern has the tag 'pest'\n"),
    (["replace"], b"trawl: no pattern has a replacement")])
def test_a_named_set_gets_the_same_warnings(server, tmp_path, command, message):
    pets = tmp_path / "pets.csv"
    pets.write_text("pattern,tags\ncar\ncat,fur;pets\n")
    on(server, "sets", "put", "pets", "-f", pets)
    local = run(TRAWL, *command, "-f", pets, input=b"cat", status=None)
    named = on(server, *command, "--set", "pets", input=b"cat", status=local.returncode)
    assert (named.stdout, named.stderr) == (local.stdout, local.stderr)
    assert named.stderr.startswith(message)


@pytest.mark.parametrize("closing", ["<&-", ">&-"])
def test_a_closed_standard_stream_is_an_error(server, closing):
    command = f'exec "$0" scan -e cat --server {server.address} {closing}'
    assert b"Bad file descriptor" in run("sh", "-c", command, TRAWL, input=b"cat", status=2).stderr


def test_an_unknown_set(server):
    assert "NOT_FOUND" in complaint(server, "scan", "--set", "unknown")
