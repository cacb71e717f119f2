from client.programs import TEST_PROGRAMS, run
from support.trawld import Trawld


def test_every_call_agrees_with_the_engine(tmp_path):
    with Trawld(listen=f"unix:{tmp_path}/socket"):
        result = run(TEST_PROGRAMS / "client-calls", cwd=tmp_path)
    assert b"PASSED" in result.stderr
