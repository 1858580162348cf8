"""Connections. They autocommit, so every transaction is an explicit `with` block."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any, cast

import psycopg
from psycopg.types.json import set_json_loads
from psycopg_pool import ConnectionPool

Connection = psycopg.Connection[tuple[Any, ...]]
Pool = ConnectionPool[Connection]

Unavailable = (psycopg.OperationalError, psycopg.InterfaceError, psycopg.errors.ReadOnlySqlTransaction)
"""Errors after which the same work is worth trying again, on a new connection."""

_OPTIONS: dict[str, Any] = {
    "autocommit": True,
    "connect_timeout": 5,
    "client_encoding": "UTF8",
    "application_name": "tieback",
    # Without these, a connection to a server that vanished would wait for hours.
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 30_000,
}


def connect(url: str) -> Connection:
    conn = psycopg.connect(url, **_OPTIONS)
    _configure(conn)
    return conn


def is_read_only(conn: Connection) -> bool:
    """Such a connection can stay so after the database takes writes again."""
    return "on" in map(conn.info.parameter_status, ("default_transaction_read_only", "in_hot_standby"))


class _Pool(ConnectionPool[Connection]):
    def putconn(self, conn: Connection) -> None:
        if not conn.closed and is_read_only(conn):
            conn.close()  # Pages can still be read through it, but the next request gets a new one.
        super().putconn(conn)


def open_pool(url: str, size: int) -> Pool:
    return _Pool(
        url,
        kwargs=_OPTIONS,
        configure=_configure,
        check=ConnectionPool.check_connection,
        min_size=1,
        max_size=size,
        timeout=5,
        # Give up soon and start afresh with the next request, or the back-off outlasts a restart by minutes.
        reconnect_timeout=4,
        open=True,
    )


def _configure(conn: Connection) -> None:
    set_json_loads(lambda text: text, conn)  # JSON is decoded by its reader, straight into its type.
    conn.execute("SET TIME ZONE 'UTC'")
    conn.execute("SET jit = off")
    # A checkpoint is rewritten at every reading, and the default method would take longer than the check.
    conn.execute(
        """SELECT set_config(name, 'lz4', false) FROM pg_settings
           WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"""
    )
    # An acknowledgement means "on disk", whatever the server's default.
    conn.execute(
        "SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'"
    )


@contextmanager
def snapshot(conn: Connection) -> Iterator[None]:
    """A transaction in which every statement sees the database as it was at the first."""
    with conn.transaction():
        conn.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


def clock(conn: Connection) -> datetime:
    """The database's clock, which every machine shares."""
    [(now,)] = conn.execute("SELECT clock_timestamp()")
    return cast(datetime, now)


def installation_id(conn: Connection) -> str:
    """Random, and the same for as long as the database lives."""
    [(identity,)] = conn.execute("SELECT id FROM installation")
    return str(identity.hex)


class Reconnecting:
    """One long-lived connection, opened again after it breaks."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._conn: Connection | None = None

    def get(self) -> Connection:
        if self._conn is None or self._conn.closed:
            self._conn = connect(self._url)
        return self._conn

    def close(self) -> None:
        if self._conn:
            self._conn.close()
