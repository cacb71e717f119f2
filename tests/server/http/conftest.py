import pytest

from web import serving


@pytest.fixture(scope="module")
def web():
    """A client of a server with default limits, shared by the tests of one file."""
    with serving("--workers", 2) as client:
        client.put("pets?format=csv", "pattern,label,tags,replacement\n"
                   "cat,feline,small,dog\ncatfish,fish,,\nZoë,,,\n").ok()
        yield client
