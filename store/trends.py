"""What tells a page whether the loads that it holds are still current, and the little that ranks an anchor."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

import msgspec
from msgspec import Struct

from qa_rules.anchor_log import TRACK_KINDS
from qa_rules.findings import Status
from qa_rules.verdict import AsBuilt
from store.database import Connection


class Revision(NamedTuple):
    """Of an anchor's lock-offs and readings. Both counts only grow, so equal counts mean equal records."""

    stored: int
    voided: int
    """How often one was voided or brought back."""


class FindingBrief(Struct):
    rule: str
    status: Status
    measured: float | None = None
    time: datetime | None = None


class ForecastBrief(Struct):
    expected_at: datetime | None
    earliest_at: datetime | None


class VerdictBrief(Struct):
    """A verdict without its wording and curves, which are most of the cost of reading one."""

    findings: list[FindingBrief] = []
    as_built: AsBuilt = msgspec.field(default_factory=AsBuilt)
    lock_off_kn: float | None = None
    forecast: ForecastBrief | None = None


_brief = msgspec.json.Decoder(VerdictBrief).decode


def load_revision(conn: Connection, anchor_key: int) -> Revision:
    [row] = conn.execute(
        """SELECT (SELECT coalesce(sum(stored), 0)::bigint FROM record_counts
                   WHERE anchor_key = %(key)s AND kind = ANY(%(kinds)s)),
                  (SELECT count(*) FROM voids WHERE anchor_key = %(key)s AND kind = ANY(%(kinds)s))
                  + 2 * (SELECT count(*) FROM lifted_voids WHERE anchor_key = %(key)s AND kind = ANY(%(kinds)s))""",
        {"key": anchor_key, "kinds": list(TRACK_KINDS["loads"])},
    )
    return Revision(*row)


def monitored_checks(conn: Connection, project_id: str, keys_with_cell: Sequence[int]) -> dict[int, datetime | None]:
    """When each anchor that has readings, or is locked off on a cell, was last checked."""
    with_cell = set(keys_with_cell)
    rows = conn.execute(
        """SELECT key, kind, checked_at
           FROM anchors JOIN anchor_states ON anchor_key = key JOIN record_counts USING (anchor_key)
           WHERE project_id = %s AND kind IN ('load', 'lock_off')""",
        [project_id],
        binary=True,
    )
    return {key: checked_at for key, kind, checked_at in rows.fetchall() if kind == "load" or key in with_cell}


def verdict_briefs(conn: Connection, anchor_keys: Sequence[int]) -> Iterator[tuple[int, VerdictBrief]]:
    """The connection is busy until the last is read."""
    with conn.cursor(binary=True) as cursor:
        query = "SELECT anchor_key, verdict FROM anchor_states WHERE anchor_key = ANY(%s)"
        for key, verdict in cursor.stream(query, [list(anchor_keys)], size=100):
            yield key, _brief(verdict) if verdict else VerdictBrief()
