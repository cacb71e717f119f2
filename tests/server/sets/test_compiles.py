"""A list that is too large, or that nobody waits for, is stopped early."""
import gzip
import random
import subprocess

import pytest

from helpers import METRICS, MIB, literals_of, names, refused
from served import QUICK
from support.stubs import patterns, pb
from support.trawld import BIN, SANITIZED, Trawld, wait_until

LARGE = 500_000
ONE_MORE = pb.UpdatePatternsRequest(name="list", add=patterns(["one more"]))


@pytest.fixture(scope="module")
def large_folder(tmp_path_factory):
    """Has `list.txt`, and the same list as a data folder keeps it."""
    folder = tmp_path_factory.mktemp("large")
    (folder / "list.txt").write_text("".join(f"{n * 2654435761:x}\n" for n in range(LARGE)))
    subprocess.run([BIN / "trawl", "compile", "-f", "list.txt", "-o", "list@1.trawl"], cwd=folder,
                   check=True, capture_output=True)
    return folder


def test_a_deadline_or_a_drain_cancels_the_compile_of_a_call(large_folder):
    with Trawld("--data-dir", large_folder, "--drain-timeout", 0, "--log-level", "debug",
                *METRICS) as server:
        def passes_its_deadline_in_the_compile():
            with refused("DEADLINE_EXCEEDED"):
                server.stub.UpdatePatterns(ONE_MORE, timeout=0.02)
            wait_until(lambda: server.metric("trawl_active_compiles") == 0)
            return "a compile was cancelled" in server.log()

        wait_until(passes_its_deadline_in_the_compile)
        assert server.metric("trawl_compiles_total") == 1

        two_more = pb.UpdatePatternsRequest(name="list", add=patterns(["one more", "two more"]))
        call = server.stub.UpdatePatterns.future(two_more)
        wait_until(lambda: f"compiling patterns={LARGE + 2}" in server.log())
        assert server.stop() == 0
        assert call.code().name in ("CANCELLED", "UNAVAILABLE")
        assert f"a compile was cancelled patterns={LARGE + 2}" in server.log()
    assert [path.name for path in large_folder.glob("*.trawl")] == ["list@1.trawl"]


def test_a_stop_cancels_the_compile_of_a_file(large_folder, tmp_path):
    with Trawld("--sets-dir", tmp_path, "--log-level", "debug", *QUICK) as server:
        (tmp_path / "list.txt").symlink_to(large_folder / "list.txt")
        wait_until(lambda: "compiling" in server.log())
        assert server.stop() == 0
        assert "a compile was cancelled" in server.log() and " error " not in server.log()


def test_a_list_that_cannot_fit_is_not_compiled():
    with Trawld("--max-set-memory", "1M", *METRICS) as server:
        server.compile(["small"], "list")
        with refused("RESOURCE_EXHAUSTED", "--max-set-memory", MIB):
            server.compile([b"%x" % (number * 2654435761) for number in range(50_000)], "list")
        assert server.metric("trawl_compiles_total") == 1
        assert literals_of(server, "list") == [b"small"]


@pytest.mark.skipif(SANITIZED, reason="a sanitizer keeps freed memory")
def test_a_list_that_turns_out_too_large_is_stopped_early():
    """Its bytes are under a third of the limit, and its tables would pass that by far."""
    limit = 32 * MIB
    lines = random.Random(1).randbytes(5_000_000).hex("\n", 5).encode()
    with Trawld("--max-set-memory", limit) as server:
        before = server.memory("VmHWM")
        put = subprocess.run([BIN / "trawl", "sets", "put", "list", "-f", "-", "--server",
                              server.address], input=lines, capture_output=True, check=False)
        assert put.returncode == 2 and b"the set would take" in put.stderr
        assert server.memory("VmHWM") - before < 2.75 * limit


@pytest.mark.parametrize("name, flag, limit", [("list.txt", "--max-set-memory", "1M"),
                                               ("list.txt.gz", "--max-set-memory", "1M"),
                                               ("list.txt.gz", "--max-patterns", 3)])
def test_a_file_that_cannot_fit_is_not_read_to_its_end(tmp_path, name, flag, limit):
    with open(tmp_path / name, "wb") as file:
        if name.endswith(".gz"):
            file.write(gzip.compress(b"a\nb\nc\nd\n" * (MIB // 8)) * 512)
        else:
            file.truncate(512 * MIB)
    with Trawld("--sets-dir", tmp_path, flag, limit) as server:
        assert names(server) == []
        assert flag in server.log()
        assert SANITIZED or server.memory("VmHWM") < 128 * MIB
