"""Alarms as rows. The rules derive the history; a row keeps its id however that history is corrected."""

from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from qa_rules.alarms import Alarm
from store.database import Connection

_NEVER = datetime.max.replace(tzinfo=UTC)


class StoredAlarm(NamedTuple):
    id: int
    anchor: str | None
    alarm: Alarm


def save_history(
    conn: Connection, project_id: str, anchor_key: int | None, history: Sequence[Alarm], leave_rules: Collection[str]
) -> None:
    """Make the rows of an anchor, or of the project itself, agree with its history, except for `leave_rules`."""
    rows = conn.execute(
        """SELECT id, withdrawn_at IS NOT NULL, rule, status, raised_at, failed_at, cleared_at, design FROM alarms
           WHERE project_id = %s AND coalesce(anchor_key, 0) = %s AND rule <> ALL(%s)
           ORDER BY withdrawn_at DESC, raised_at""",
        [project_id, anchor_key or 0, list(leave_rules)],
    )
    unmatched = {alarm_id: (withdrawn, Alarm(*fields)) for alarm_id, withdrawn, *fields in rows}
    standing = {_key(alarm): alarm_id for alarm_id, (withdrawn, alarm) in unmatched.items() if not withdrawn}
    changed = [alarm for alarm in history if unmatched.pop(standing.pop(_key(alarm), None), None) is None]
    for alarm in changed:
        fields = [alarm.status, alarm.raised_at, alarm.failed_at, alarm.cleared_at]
        same = next((alarm_id for alarm_id, (_, old) in unmatched.items() if _same_event(old, alarm)), None)
        if same is None:
            conn.execute(
                """INSERT INTO alarms (status, raised_at, failed_at, cleared_at, project_id, anchor_key, design, rule)
                   VALUES (%s, %s, %s, %s, %s, %s, %s, %s)""",
                [*fields, project_id, anchor_key, alarm.design, alarm.rule],
            )
        else:
            del unmatched[same]
            conn.execute(
                """UPDATE alarms SET status = %s, raised_at = %s, failed_at = %s, cleared_at = %s, withdrawn_at = NULL
                   WHERE id = %s""",
                [*fields, same],
            )
    if gone := [alarm_id for alarm_id, (withdrawn, _) in unmatched.items() if not withdrawn]:
        conn.execute("UPDATE alarms SET withdrawn_at = now() WHERE id = ANY(%s)", [gone])


def _key(alarm: Alarm) -> tuple[object, ...]:
    return alarm.rule, alarm.design, alarm.status, alarm.raised_at, alarm.failed_at, alarm.cleared_at


def _same_event(old: Alarm, new: Alarm) -> bool:
    overlap = old.raised_at <= (new.cleared_at or _NEVER) and new.raised_at <= (old.cleared_at or _NEVER)
    return (old.rule, old.design) == (new.rule, new.design) and overlap


def raise_project_alarm(conn: Connection, project_id: str, rule: str, time: datetime) -> None:
    conn.execute(
        """INSERT INTO alarms (project_id, rule, status, raised_at) VALUES (%s, %s, 'warn', %s)
           ON CONFLICT (project_id, rule) WHERE rule = 'project.unknown_anchor' AND cleared_at IS NULL
           DO UPDATE SET raised_at = excluded.raised_at WHERE excluded.raised_at < alarms.raised_at""",
        [project_id, rule, time],
    )


def clear_project_alarm(conn: Connection, project_id: str, rule: str) -> None:
    conn.execute(
        """UPDATE alarms SET cleared_at = greatest(now(), raised_at)
           WHERE project_id = %s AND rule = %s AND anchor_key IS NULL AND cleared_at IS NULL""",
        [project_id, rule],
    )


def read_alarms(
    conn: Connection, project_id: str, anchor_id: str | None = None, *, only_open: bool = False
) -> list[StoredAlarm]:
    """Open ones first, then newest first."""
    rows = conn.execute(
        """SELECT alarms.id, anchors.id, rule, status, raised_at, failed_at, cleared_at, design
           FROM alarms LEFT JOIN anchors ON anchors.key = anchor_key
           WHERE alarms.project_id = %(project)s AND withdrawn_at IS NULL
             AND (%(anchor)s::text IS NULL OR anchors.id = %(anchor)s) AND (cleared_at IS NULL OR NOT %(only_open)s)
           ORDER BY cleared_at IS NOT NULL, raised_at DESC, alarms.id DESC""",
        {"project": project_id, "anchor": anchor_id, "only_open": only_open},
    )
    return [StoredAlarm(alarm_id, anchor, Alarm(*fields)) for alarm_id, anchor, *fields in rows]
