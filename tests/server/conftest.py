import pytest

from support.trawld import Trawld


@pytest.fixture(scope="module")
def server():
    """With default limits, shared by the tests of one file."""
    with Trawld("--workers", 2, "--metrics-listen", "127.0.0.1:0") as running:
        yield running
