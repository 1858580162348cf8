"""Raw records. They are added, each once, and never changed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from hashlib import blake2b
from itertools import islice
from typing import NamedTuple

import msgspec

from qa_rules.records import RECORD_TYPES, Record, kind_of
from store.database import Connection

CHUNK = 20_000


class Received(NamedTuple):
    record: Record
    body: bytes
    """Every field but kind, anchor and time, unknown ones too, as JSON in one spelling."""

    def digest(self) -> bytes:
        record = self.record
        return record_digest(kind_of(record), record.anchor, record.time, self.body)


def record_digest(kind: str, anchor: str, time: datetime, body: bytes) -> bytes:
    """The time is in UTC."""
    return blake2b(msgspec.json.encode((kind, anchor, time)) + body, digest_size=16).digest()


class Row(NamedTuple):
    anchor_key: int
    device: str | None
    received: Received
    import_id: int | None = None


class Arrived(NamedTuple):
    """Records of one anchor, kind and device that now count."""

    anchor_key: int
    kind: str
    device: str | None
    earliest: datetime
    latest: datetime
    added: int
    """Not those that were stored before and voided."""


def add_records(conn: Connection, rows: Sequence[Row]) -> list[bool]:
    """Store records and queue their anchors for checking. Call it in a transaction.

    Returns, for each row, whether it was new.
    """
    keys = [(row.anchor_key, row.received.digest()) for row in rows]
    first = {key: index for index, key in reversed(list(enumerate(keys)))}
    if not first:
        return []
    # One order for every writer, so that two which hold the same records cannot deadlock.
    order = sorted(first.items(), key=lambda item: (item[0][0], rows[item[1]].received.record.time, item[0][1]))
    unique = [rows[index] for _, index in order]
    inserted = conn.execute(
        """INSERT INTO records (anchor_key, digest, kind, time, device, body, import_id)
           SELECT anchor_key, digest, kind, time, device, body::json, import_id
           FROM unnest(%b::bigint[], %b::bytea[], %b::text[], %b::timestamptz[], %b::text[], %b::text[], %b::bigint[])
                AS new (anchor_key, digest, kind, time, device, body, import_id)
           ON CONFLICT DO NOTHING
           RETURNING anchor_key, digest""",
        [
            [row.anchor_key for row in unique],
            [digest for (_, digest), _ in order],
            [kind_of(row.received.record) for row in unique],
            [row.received.record.time for row in unique],
            [row.device for row in unique],
            [row.received.body.decode() for row in unique],
            [row.import_id for row in unique],
        ],
        binary=True,
    )
    new = {first[key] for key in inserted.fetchall()}
    repeated = [(row, keys[index][1]) for index, row in enumerate(rows) if index not in new]
    queue_arrivals(conn, [*_arrivals([rows[index] for index in new]), *_note_repeated_rows(conn, repeated)])
    return [index in new for index in range(len(rows))]


def _arrivals(rows: Sequence[Row]) -> list[Arrived]:
    times: dict[tuple[int, str, str | None], list[datetime]] = defaultdict(list)
    for row in rows:
        times[row.anchor_key, kind_of(row.received.record), row.device].append(row.received.record.time)
    return [Arrived(*group, min(each), max(each), len(each)) for group, each in times.items()]


def _note_repeated_rows(conn: Connection, repeated: Sequence[tuple[Row, bytes]]) -> list[Arrived]:
    if not repeated:
        return []
    rows = [
        (key, kind_of(received.record), received.record.time, digest, device, import_id)
        for (key, device, received, import_id), digest in repeated
    ]
    offered = """SELECT * FROM unnest(%(keys)b::bigint[], %(kinds)b::text[], %(times)b::timestamptz[],
                                      %(digests)b::bytea[], %(devices)b::text[], %(imports)b::bigint[])"""
    names = ("keys", "kinds", "times", "digests", "devices", "imports")
    return note_repeats(conn, offered, dict(zip(names, map(list, zip(*rows, strict=True)), strict=True)))


def note_repeats(conn: Connection, offered: str, values: Mapping[str, object]) -> list[Arrived]:
    """Note who else has supplied imported records, and bring back those that went with a voided import.

    `offered` is a query for the key, device and import of each record. Returns what came back.
    """
    rows = conn.execute(
        f"""WITH repeated AS (
                SELECT * FROM ({offered}) AS offered (anchor_key, kind, time, digest, device, import_id)
                -- By key and not by a join, which might read years of records for one repeated message.
                WHERE coalesce(import_id, 0) <> (
                    SELECT import_id FROM records WHERE anchor_key = offered.anchor_key AND kind = offered.kind
                                                    AND time = offered.time AND digest = offered.digest)
            ), noted AS (
                INSERT INTO repeats SELECT anchor_key, kind, time, digest, import_id FROM repeated
                ORDER BY anchor_key, time, digest ON CONFLICT DO NOTHING
            ), lifted AS (
                DELETE FROM voids USING repeated
                WHERE voids.import_id IS NOT NULL
                  AND (voids.anchor_key, voids.kind, voids.time, voids.digest)
                    = (repeated.anchor_key, repeated.kind, repeated.time, repeated.digest)
                RETURNING voids.*, device
            ), kept AS (
                INSERT INTO lifted_voids
                SELECT anchor_key, kind, time, digest, voided_at, actor, reason, import_id FROM lifted
            )
            SELECT anchor_key, kind, device, min(time), max(time), 0 FROM lifted GROUP BY anchor_key, kind, device""",
        values,
    )
    return [Arrived(*row) for row in rows]


def queue_arrivals(conn: Connection, groups: Sequence[Arrived], *, from_file: bool = False) -> None:
    """Count them, and queue their anchors for checking."""
    if not groups:
        return
    conn.execute(
        """WITH new AS (
               SELECT * FROM unnest(
                   %s::bigint[], %s::text[], %s::text[], %s::timestamptz[], %s::timestamptz[], %s::bigint[]
               ) AS new (anchor_key, kind, device, earliest, latest, stored)
           ), counted AS (
               INSERT INTO record_counts
               SELECT anchor_key, kind, sum(stored) FROM new GROUP BY 1, 2 ORDER BY 1, 2
               ON CONFLICT (anchor_key, kind) DO UPDATE SET stored = record_counts.stored + excluded.stored
           )
           INSERT INTO pending_checks (anchor_key, kind, device, earliest, latest, from_file)
           SELECT anchor_key, kind, device, earliest, latest, %s FROM new""",
        [*(list(column) for column in zip(*groups, strict=True)), from_file],
    )


def read_records(
    conn: Connection, anchor_key: int, anchor_id: str, kinds: Sequence[str], since: datetime | None = None
) -> Iterator[list[Record]]:
    """An anchor's live records in time order, in chunks. The connection is busy until the last is read."""
    with conn.cursor(binary=True) as cursor:
        rows = cursor.stream(
            """SELECT kind, time, body FROM live_records
               WHERE anchor_key = %s AND kind = ANY(%s) AND time >= %s ORDER BY time""",
            [anchor_key, list(kinds), since or datetime.fromisoformat("1970-01-01T00:00Z")],
            size=1000,
        )
        while chunk := list(islice(rows, CHUNK)):
            yield [
                msgspec.convert({**msgspec.json.decode(body), "anchor": anchor_id, "time": time}, RECORD_TYPES[kind])
                for kind, time, body in chunk
            ]


def latest_sent(conn: Connection, anchor_key: int, kind: str) -> tuple[str | None, datetime] | None:
    """The device and the time of the latest record of a kind that is not voided."""
    return conn.execute(
        "SELECT device, time FROM live_records WHERE anchor_key = %s AND kind = %s ORDER BY time DESC LIMIT 1",
        [anchor_key, kind],
    ).fetchone()


def awaits_check(conn: Connection, anchor_key: int) -> bool:
    """Whether the anchor's verdict is older than its records, its voids or its design."""
    [(waiting,)] = conn.execute("SELECT EXISTS (SELECT FROM pending_checks WHERE anchor_key = %s)", [anchor_key])
    return bool(waiting)


def record_counts(conn: Connection, project_id: str) -> dict[str, int]:
    counted = conn.execute(
        """SELECT kind, sum(stored)::bigint FROM record_counts JOIN anchors ON key = anchor_key
           WHERE project_id = %s GROUP BY kind""",
        [project_id],
    )
    return dict.fromkeys(RECORD_TYPES, 0) | dict(counted.fetchall())
