import pytest

from support.postgres import Postgres


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as running:
        yield running


@pytest.fixture
def database(postgres):
    """An empty one."""
    postgres.clear()
    return postgres
