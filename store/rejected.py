"""What could not be stored as a record, kept with its bytes and the reason."""

from collections.abc import Sequence
from datetime import datetime
from hashlib import blake2b
from typing import NamedTuple

from qa_rules.text import Text
from store.database import Connection

WAITS_FOR_PROJECT = ""


class Refused(NamedTuple):
    position: int
    """In its message, from 0."""
    payload: bytes
    reason: Text
    waits_for: str | None = None
    """The anchor that the project does not list, where nothing else is wrong."""
    time: datetime | None = None


class Rejected(NamedTuple):
    id: int
    device: str | None
    received_at: datetime
    position: int
    reason: Text


class RejectedBytes(NamedTuple):
    id: int
    device: str | None
    received_at: datetime
    reason: Text
    waits_for: str | None
    size: int
    head: bytes
    """The start of its payload."""


class Waiting(NamedTuple):
    device: str | None
    payload: bytes


def add_rejected(conn: Connection, project_id: str, refusals: Sequence[tuple[str | None, Refused]]) -> None:
    """The same bytes from the same device are kept once, since a broker may deliver them again."""
    rows = [
        (blake2b(f"{device}/".encode() + each.payload, digest_size=16).digest(), device, each)
        for device, each in refusals
    ]
    with conn.cursor() as cursor:
        cursor.executemany(
            """INSERT INTO rejected
                   (project_id, digest, device, position, payload, reason, reason_zh, waits_for, record_time)
               VALUES (%s, %s, %s, %s, %s, %s, %s, %s, %s) ON CONFLICT DO NOTHING""",
            [
                (project_id, digest, device, position, payload, reason.en, reason.zh, waits_for, time)
                for digest, device, (position, payload, reason, waits_for, time) in rows
            ],
        )


def take_waiting(conn: Connection, project_id: str, limit: int) -> list[Waiting]:
    """Hand over some of what waited for an anchor or a project that now exists, to be read again."""
    rows = conn.execute(
        """WITH taken AS (
               UPDATE rejected SET taken_in_at = now() WHERE id IN (
                   SELECT id FROM rejected
                   WHERE project_id = %(project)s AND taken_in_at IS NULL
                     AND (waits_for = '' OR waits_for IN (SELECT id FROM anchors WHERE project_id = %(project)s))
                   ORDER BY id LIMIT %(limit)s)
               RETURNING id, device, payload)
           SELECT device, payload FROM taken ORDER BY id""",
        {"project": project_id, "limit": limit},
    )
    return [Waiting(*row) for row in rows]


def unlisted_anchors(conn: Connection, project_id: str) -> list[tuple[str, int, datetime]]:
    """Each anchor that records wait for, with their number and the time of the first."""
    return conn.execute(
        """SELECT waits_for, count(*), min(record_time) FROM rejected
           WHERE project_id = %s AND waits_for <> '' AND taken_in_at IS NULL GROUP BY waits_for""",
        [project_id],
    ).fetchall()


def latest_rejected(conn: Connection, project_id: str, limit: int) -> list[Rejected]:
    """Oldest first."""
    rows = conn.execute(
        """SELECT id, device, received_at, position, reason, reason_zh FROM rejected
           WHERE project_id = %s AND taken_in_at IS NULL ORDER BY id DESC LIMIT %s""",
        [project_id, limit],
    )
    return [
        Rejected(key, device, time, position, Text(en, zh))
        for key, device, time, position, en, zh in reversed(rows.fetchall())
    ]


def rejected_page(conn: Connection, project_id: str, limit: int, offset: int, head_bytes: int) -> list[RejectedBytes]:
    """Newest first."""
    rows = conn.execute(
        """SELECT id, device, received_at, reason, reason_zh, waits_for, length(payload), substr(payload, 1, %s)
           FROM rejected WHERE id IN (
               SELECT id FROM rejected WHERE project_id = %s AND taken_in_at IS NULL
               ORDER BY id DESC LIMIT %s OFFSET %s)
           ORDER BY id DESC""",
        [head_bytes, project_id, limit, offset],
    )
    return [RejectedBytes(key, device, time, Text(en, zh), *rest) for key, device, time, en, zh, *rest in rows]


def rejected_payload(conn: Connection, project_id: str, rejected_id: int) -> bytes | None:
    row = conn.execute(
        "SELECT payload FROM rejected WHERE project_id = %s AND id = %s", [project_id, rejected_id]
    ).fetchone()
    return row[0] if row else None


def rejected_count(conn: Connection, project_id: str) -> int:
    [(count,)] = conn.execute(
        "SELECT count(*) FROM rejected WHERE project_id = %s AND taken_in_at IS NULL", [project_id]
    )
    return int(count)
