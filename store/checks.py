"""The queue of anchors to check. It lives here and not in Redis, so that no restart can lose it."""

from datetime import datetime
from typing import NamedTuple

import msgspec

from qa_rules.basis import Basis
from qa_rules.prestress.standing import LoadStanding
from qa_rules.verdict import Verdict
from store.database import Connection


class Arrival(NamedTuple):
    """Records of one kind that were stored together."""

    kind: str
    earliest: datetime
    latest: datetime
    device: str | None
    arrived_at: datetime
    from_file: bool = False


class Claim(NamedTuple):
    """An anchor that this transaction alone may check."""

    anchor_key: int
    project_id: str
    anchor_id: str
    basis: Basis
    checkpoint: bytes | None
    """None where it was made with other rules or another design."""
    notes: bytes | None
    arrivals: list[Arrival]
    now: datetime


def due_anchors(conn: Connection, limit: int) -> list[int]:
    """Those that have waited longest come first."""
    rows = conn.execute(
        """SELECT anchor_key FROM owed_checks JOIN anchor_states USING (anchor_key)
           WHERE not_before IS NULL OR not_before <= now()
           GROUP BY anchor_key ORDER BY min(since) LIMIT %s""",
        [limit],
    )
    return [anchor_key for (anchor_key,) in rows]


def claim(conn: Connection, anchor_key: int, rules_revision: str) -> Claim | None:
    """None if another worker has the anchor or has just checked it. Call it in a snapshot."""
    row = conn.execute(
        """SELECT project_id, id, basis, checkpoint, rules_revision, design_version, notes,
                  due_at <= now() OR key IN (SELECT anchor_key FROM pending_checks), clock_timestamp()
           FROM anchor_states JOIN anchors ON key = anchor_key WHERE anchor_key = %s
           FOR NO KEY UPDATE OF anchor_states SKIP LOCKED""",
        [anchor_key],
    ).fetchone()
    if row is None:
        return None
    project_id, anchor_id, stored_basis, checkpoint, revision, design_version, notes, owed, now = row
    if not owed:
        return None
    basis = msgspec.json.decode(stored_basis, type=Basis)
    arrivals = conn.execute(
        """SELECT kind, earliest, latest, device, arrived_at, from_file FROM pending_checks
           WHERE anchor_key = %s AND kind IS NOT NULL ORDER BY arrived_at""",
        [anchor_key],
    )
    usable = (revision, design_version) == (rules_revision, basis.version)
    return Claim(
        anchor_key, project_id, anchor_id, basis, checkpoint if usable else None, notes,
        [Arrival(*arrival) for arrival in arrivals], now,
    )  # fmt: skip


def postpone(conn: Connection, anchor_key: int, until: datetime) -> None:
    conn.execute("UPDATE anchor_states SET not_before = %s WHERE anchor_key = %s", [until, anchor_key])


def complete(
    conn: Connection,
    claim: Claim,
    verdict: Verdict,
    *,
    checkpoint: bytes,
    rules_revision: str,
    notes: bytes,
    due_at: datetime | None,
) -> None:
    """Store a verdict, and strike off the arrivals that this snapshot saw.

    A verdict on another design is kept, and the project is queued if the anchor's evidence has changed.
    """
    conn.execute(
        """WITH struck AS (
               DELETE FROM pending_checks WHERE anchor_key = %(key)s
           ), before AS (
               SELECT anchor_states.*, project_id, version
               FROM anchor_states JOIN anchors ON key = anchor_key JOIN projects ON projects.id = project_id
               WHERE anchor_key = %(key)s
           ), kept AS (
               INSERT INTO earlier_verdicts (anchor_key, project_version, verdict)
               SELECT anchor_key, project_version, verdict FROM before WHERE design_version <> %(design)s
           ), queued AS (
               INSERT INTO pending_project_checks (project_id)
               SELECT project_id FROM before WHERE evidence::text IS DISTINCT FROM %(evidence)s::text
           )
           UPDATE anchor_states SET
               status = %(status)s, verdict = %(verdict)s, passes = %(passes)s, evidence = %(evidence)s::text::json,
               checkpoint = %(checkpoint)b, rules_revision = %(revision)s, design_version = %(design)s,
               project_version = (SELECT version FROM before), notes = %(notes)s,
               load_standing = %(standing)s, rig_at_work = %(rig_at_work)s,
               checked_at = clock_timestamp(), due_at = %(due)s, not_before = NULL, crashed = %(crashed)s,
               backfilled_at = CASE WHEN is_history(%(oldest)s) THEN clock_timestamp() ELSE backfilled_at END
           WHERE anchor_key = %(key)s""",
        {
            "evidence": msgspec.json.encode(verdict.evidence).decode(),
            "key": claim.anchor_key,
            "status": verdict.status,
            "verdict": msgspec.json.encode(msgspec.structs.replace(verdict, alarms=[], passes=[])).decode(),
            "passes": msgspec.json.encode(verdict.passes).decode(),
            "checkpoint": checkpoint,
            "revision": rules_revision,
            "design": verdict.design_version,
            "notes": notes.decode(),
            "standing": msgspec.json.encode(LoadStanding.of(verdict)).decode(),
            "rig_at_work": verdict.rig_at_work,
            "due": due_at,
            "crashed": bool(verdict.crashed),
            "oldest": min(
                (each.earliest for each in claim.arrivals), default=None if claim.checkpoint else verdict.last_record_at
            ),
        },
    )


def give_up_for_now(conn: Connection, anchor_key: int, error: str) -> None:
    """A check that cannot be completed stays owed, and the anchor's old passes no longer count."""
    with conn.transaction():
        row = conn.execute(
            "SELECT verdict FROM anchor_states WHERE anchor_key = %s FOR UPDATE", [anchor_key]
        ).fetchone()
        verdict = msgspec.json.decode(row[0], type=Verdict).distrusted(error) if row and row[0] else None
        conn.execute(
            """UPDATE anchor_states SET status = %s, verdict = %s, checkpoint = NULL, checked_at = now(),
                                        crashed = true, not_before = now() + interval '30 seconds'
               WHERE anchor_key = %s""",
            [
                verdict.status if verdict else "unknown",
                verdict and msgspec.json.encode(verdict).decode(),
                anchor_key,
            ],
        )


def queue_outdated(conn: Connection, rules_revision: str) -> None:
    """After an upgrade, every verdict is made again by the new rules."""
    conn.execute(
        """WITH projects AS (
               INSERT INTO pending_project_checks (project_id)
               SELECT project_id FROM project_states WHERE rules_revision <> %(revision)s)
           INSERT INTO pending_checks (anchor_key)
           SELECT anchor_key FROM anchor_states WHERE rules_revision <> %(revision)s""",
        {"revision": rules_revision},
    )


def pending_count(conn: Connection, project_id: str, owed_by: datetime | None = None) -> int:
    """The anchors that wait to be checked. The project's own check counts as one once they are done."""
    [(anchors, anything)] = conn.execute(
        """SELECT count(DISTINCT anchor_key), count(*) > 0 FROM owed_checks
           WHERE project_id = %s AND (anchor_key IS NULL OR since <= coalesce(%s::timestamptz, 'infinity'))""",
        [project_id, owed_by],
    )
    return int(anchors or anything)
