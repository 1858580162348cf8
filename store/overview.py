"""What the pages ask every few seconds, so none of it reads a series or every anchor's verdict."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

import msgspec

from qa_rules.findings import Status
from qa_rules.records import Phase
from qa_rules.verdict import Verdict
from store.database import Connection

Standing = Status | Literal["not_started"]
"""An anchor's status, with those that have no records told apart from the other unknowns."""


class RigAtWork(NamedTuple):
    """The latest record from a hole that its rig has not left."""

    anchor: str
    device: str | None
    time: datetime
    silent: bool
    depth_m: float
    pressure_mpa: float | None
    phase: Phase | None


class _RigBody(msgspec.Struct):
    depth_m: float
    pressure_mpa: float | None = None
    phase: Phase | None = None


def standings(conn: Connection, project_id: str) -> dict[str, Standing]:
    rows = conn.execute(
        """SELECT id, CASE WHEN key IN (SELECT anchor_key FROM record_counts) THEN status ELSE 'not_started' END
           FROM anchors JOIN anchor_states ON anchor_key = key WHERE project_id = %s ORDER BY position""",
        [project_id],
    )
    return dict(rows.fetchall())


def verdicts_of(conn: Connection, anchor_keys: Sequence[int]) -> dict[str, Verdict]:
    rows = conn.execute(
        """SELECT id, verdict FROM anchors JOIN anchor_states ON anchor_key = key
           WHERE key = ANY(%s) AND verdict IS NOT NULL""",
        [list(anchor_keys)],
    )
    return {anchor: msgspec.json.decode(verdict, type=Verdict) for anchor, verdict in rows}


def rigs_at_work(conn: Connection, project_id: str, silent_after: timedelta) -> list[RigAtWork]:
    # Such an anchor is always due for another look, and that index spares parsing the other verdicts.
    rows = conn.execute(
        """SELECT id, device, time, received_at < now() - %s, body
           FROM anchors JOIN anchor_states ON anchor_key = key, LATERAL (
               SELECT device, time, received_at, body FROM records
               WHERE records.anchor_key = key AND kind = 'rig' ORDER BY time DESC LIMIT 1
           ) AS latest
           WHERE project_id = %s AND due_at IS NOT NULL AND (verdict ->> 'rig_at_work')::boolean
           ORDER BY device, position""",
        [silent_after, project_id],
    )
    return [
        RigAtWork(anchor, device, time, silent, *msgspec.structs.astuple(msgspec.json.decode(body, type=_RigBody)))
        for anchor, device, time, silent, body in rows
    ]


def anchor_record_counts(conn: Connection, anchor_key: int) -> dict[str, int]:
    rows = conn.execute("SELECT kind, stored FROM record_counts WHERE anchor_key = %s ORDER BY kind", [anchor_key])
    return dict(rows.fetchall())
