import pytest
from library import Library


@pytest.fixture
def library():
    opened = Library()
    yield opened
    assert opened.close() == 0
