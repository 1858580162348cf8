"""Whether the checks keep up, seen from outside the workers."""

from typing import NamedTuple

from store.database import Connection


class Backlog(NamedTuple):
    pending: int
    oldest_pending_s: float | None


def backlog(conn: Connection) -> Backlog:
    [row] = conn.execute(
        """SELECT count(DISTINCT anchor_key), extract(epoch FROM clock_timestamp() - min(since))::float8
           FROM owed_checks"""
    )
    return Backlog(*row)
