import sys

import pytest
from client.programs import TEST_PROGRAMS, run
from support.stubs import ROOT
from support.trawld import Trawld

EXAMPLES = ROOT / "client/examples"
SCRIPT_OUTPUT = b"""\
scan: detective Holmes
scan: doctor Watson
batch: document 0 has 0 matches
batch: document 1 has 2 matches
stream: doctor 8-14
stream: detective 21-27
"""


@pytest.fixture(scope="module")
def server():
    with Trawld() as started:
        yield started


def test_python(server, tmp_path):
    run(sys.executable, "-m", "grpc_tools.protoc", "-I", ROOT / "proto", "--python_out=.",
        "--grpc_python_out=.", "trawl/v1/matcher.proto", cwd=tmp_path)
    result = run(sys.executable, EXAMPLES / "python/example.py", server.address,
                 PYTHONPATH=str(tmp_path))
    assert result.stdout == SCRIPT_OUTPUT


def test_node(server):
    assert run("node", EXAMPLES / "node/example.js", server.address).stdout == SCRIPT_OUTPUT


def test_c_with_a_server(server):
    assert run(TEST_PROGRAMS / "example-remote", server.address).stdout.decode().splitlines() == [
        "scan 0: Holmes 0-6", "scan 0: Watson 11-17", "batch 0: Holmes 3-9", "batch 1: Watson 3-9",
        "stream 0: Watson 8-14"]


def test_c_embedded():
    assert run(TEST_PROGRAMS / "example-embed").stdout.decode().splitlines() == [
        f"{way}: {match}" for way in ("scan", "stream")
        for match in ("she 1-4", "he 2-4", "hers 2-6")]
