import os
import subprocess
import sys

import pytest
import trawl.v1.matcher_pb2  # before support, which would generate its own
from support.trawld import PATIENCE, Trawld

# Another Python needs the sanitizer's runtime too, but trawld has its own and refuses a second.
PYTHON_ENVIRONMENT = dict(os.environ)
if os.environ.get("TRAWL_SANITIZE"):
    for name in "LD_PRELOAD", "ASAN_OPTIONS":
        os.environ.pop(name, None)


@pytest.fixture(scope="session")
def trawld():
    with Trawld("--workers", 2) as running:
        yield running


@pytest.fixture(scope="session")
def server(trawld):
    with trawl.connect(trawld.address) as connected:
        yield connected


@pytest.fixture(params=["local", "remote"])
def compile(request):
    """Runs a test on a set in this process, and then on a server's."""
    return trawl.compile if request.param == "local" else request.getfixturevalue("server").compile


@pytest.fixture
def python():
    """Runs a program in a new interpreter, and returns its output."""
    def run(program, *arguments):
        result = subprocess.run([sys.executable, "-B", "-c", program, *map(str, arguments)],
                                env=PYTHON_ENVIRONMENT, capture_output=True, text=True,
                                timeout=PATIENCE, check=False)
        assert result.returncode == 0, result.stderr
        return result.stdout
    return run
