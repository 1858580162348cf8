"""The embedded PostgreSQL by itself, and empty databases on any server."""

import secrets
from contextlib import contextmanager

import psycopg

from deploy.folder import DataFolder
from deploy.ports import reserve
from deploy.postgres import start_postgres
from deploy.supervisor import Supervisor


@contextmanager
def embedded_server(path):
    folder = DataFolder(path)
    with reserve() as address, Supervisor(folder) as supervisor:
        url = start_postgres(supervisor, folder, address)
        supervisor.wait_until_ready()
        yield url


@contextmanager
def empty_database(server_url):
    """It has no tables and no extension: on TimescaleDB, creating that is the migrations' job."""
    name = f"test_{secrets.token_hex(6)}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield f"{server_url.rpartition('/')[0]}/{name}"
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")
