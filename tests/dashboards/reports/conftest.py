import pytest

from dashboards.app import create_app
from dashboards.backend import Backend
from store.database import open_pool
from tests.servers.databases import empty_database


@pytest.fixture
def database_url(request):
    """The embedded database, unless a test asks for another."""
    with empty_database(request.getfixturevalue(f"{getattr(request, 'param', 'embedded')}_server_url")) as url:
        yield url


@pytest.fixture
def app(site, database_url):
    with open_pool(database_url, 2) as pool:
        yield create_app(Backend(pool, "token", wake=lambda: None))
