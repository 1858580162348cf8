"""What the site page shows."""

from collections import Counter, defaultdict
from datetime import datetime, timedelta

from msgspec import Struct

from qa_rules.alarm_states import TrackedAlarm
from qa_rules.findings import ALARMING, SEVERITY, Finding, Status
from qa_rules.rulebook import RULES
from store import overview
from store.alarms import read_alarms
from store.database import Connection
from store.overview import RigAtWork, Standing
from store.projects import StoredProject
from store.rejected import Rejected, latest_rejected, rejected_count
from store.results import project_verdict

ALARMS_SHOWN = 100
REJECTED_SHOWN = 5
RIG_SILENT_AFTER = timedelta(minutes=5)


class OpenAlarm(Struct):
    id: int
    anchor: str | None
    rule: str
    status: Status
    """As it stands now, which after a repair is better than the worst that the alarm reached."""
    worst: Status
    since: datetime
    finding: Finding | None
    rig_on_hole: bool
    """The rods are still in, so it can be put right now."""


class Row(Struct):
    name: str | None
    anchors: list[tuple[str, Standing]]


class SiteView(Struct):
    counts: dict[Standing, int]
    rows: list[Row]
    alarms: list[OpenAlarm]
    alarm_count: int
    findings: list[Finding]
    rigs: list[RigAtWork]
    rejected: list[Rejected]
    rejected_count: int


def read_site(conn: Connection, stored: StoredProject) -> SiteView:
    site = stored.project.site
    standings = overview.standings(conn, site.id)
    rigs = overview.rigs_at_work(conn, site.id, RIG_SILENT_AFTER)
    findings = project_verdict(conn, site).findings
    alarms = _open_alarms(conn, stored, findings, {rig.anchor for rig in rigs})
    rows: dict[str | None, list[tuple[str, Standing]]] = defaultdict(list)
    for anchor in stored.project.anchors:
        rows[None if anchor.row is None else str(anchor.row)].append((anchor.id, standings[anchor.id]))
    return SiteView(
        counts=dict(Counter(standings.values())),
        rows=[Row(name, anchors) for name, anchors in rows.items()],
        alarms=alarms[:ALARMS_SHOWN],
        alarm_count=len(alarms),
        findings=findings,
        rigs=rigs,
        rejected=latest_rejected(conn, site.id, REJECTED_SHOWN)[::-1],
        rejected_count=rejected_count(conn, site.id),
    )


def _open_alarms(
    conn: Connection, stored: StoredProject, of_project: list[Finding], holes_in_work: set[str]
) -> list[OpenAlarm]:
    """Failures first; among equals, those that a rig can still put right, and then the newest."""
    rows = read_alarms(conn, stored.project.site.id, only_open=True)
    rows = [row for row in rows if not row.alarm.cleared_at]
    verdicts = overview.verdicts_of(conn, [stored.anchor_keys[row.anchor] for row in rows if row.anchor])
    findings: dict[str | None, list[Finding]] = {anchor: each.findings for anchor, each in verdicts.items()}
    findings[None] = of_project
    alarms = [_as_it_stands(row, findings.get(row.anchor, []), row.anchor in holes_in_work) for row in rows]
    return sorted(alarms, key=lambda alarm: (SEVERITY[alarm.status], alarm.rig_on_hole), reverse=True)


def _as_it_stands(row: TrackedAlarm, findings: list[Finding], rig_at_work: bool) -> OpenAlarm:
    alarm = row.alarm
    finding = next((each for each in findings if (each.rule, each.design) == (alarm.rule, alarm.design)), row.finding)
    return OpenAlarm(
        id=row.id,
        anchor=row.anchor,
        rule=alarm.rule,
        # A rule that cannot be judged just now has not cleared its alarm.
        status=finding.status if finding and finding.status in ALARMING else alarm.status,
        worst=alarm.status,
        since=alarm.raised_at,
        finding=finding,
        rig_on_hole=rig_at_work and RULES[alarm.rule].source == "rig",
    )
