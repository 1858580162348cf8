"""What the anchor page shows."""

from typing import NamedTuple

from msgspec import Struct

from qa_rules.alarms import Alarm
from qa_rules.anchor_log import TRACK_KINDS
from qa_rules.basis import Basis
from qa_rules.design.schedule import Design
from qa_rules.findings import ALARMING, SEVERITY, Finding, Span, Status
from qa_rules.jetting.profile import PassProfile
from qa_rules.project import Anchor
from qa_rules.text import Text
from qa_rules.verdict import Verdict
from store.alarms import read_alarms
from store.database import Connection
from store.overview import Standing, anchor_record_counts
from store.projects import StoredProject
from store.results import read_passes, read_verdicts

ALARMS_SHOWN = 50


class Comparison(NamedTuple):
    name: Text
    unit: str
    designed: float | Span | None
    built: float | Span | None
    status: Status | None


class AnchorView(Struct):
    key: int
    anchor: Anchor
    basis: Basis
    standing: Standing
    verdict: Verdict
    to_act_on: list[Finding]
    other_findings: list[Finding]
    comparisons: list[Comparison]
    passes: list[PassProfile]
    load_records: int
    alarms: list[Alarm]
    alarm_count: int


def read_anchor(conn: Connection, stored: StoredProject, anchor_id: str) -> AnchorView:
    project, key = stored.project, stored.anchor_keys[anchor_id]
    anchor = next(each for each in project.anchors if each.id == anchor_id)
    basis = Basis.of(project, anchor)
    verdict = read_verdicts(conn, project.site.id, anchor_id)[anchor_id]
    counts = anchor_record_counts(conn, key)
    alarms = [
        row.alarm for row in read_alarms(conn, project.site.id, stored.anchor_keys[anchor_id]) if not row.withdrawn_at
    ]
    findings = sorted(verdict.findings, key=lambda finding: -SEVERITY[finding.status])
    to_act_on = _to_act_on(findings)
    return AnchorView(
        key=key,
        anchor=anchor,
        basis=basis,
        standing=verdict.status if counts else "not_started",
        verdict=verdict,
        to_act_on=to_act_on,
        other_findings=[finding for finding in findings if finding not in to_act_on],
        comparisons=_comparisons(basis.design, verdict),
        passes=read_passes(conn, key),
        load_records=sum(counts.get(kind, 0) for kind in TRACK_KINDS["loads"]),
        alarms=alarms[:ALARMS_SHOWN],
        alarm_count=len(alarms),
    )


def _to_act_on(findings: list[Finding]) -> list[Finding]:
    """A hole in the rig's record leaves many rules unknown, and its own finding speaks for them all."""
    gap = next((finding for finding in findings if finding.rule == "rig.record_gap"), None)

    def repeats_gap(finding: Finding) -> bool:
        return gap is not None and finding is not gap and finding.action == gap.action

    return [each for each in findings if each.status in ALARMING or (each.action and not repeats_gap(each))]


def _comparisons(design: Design, verdict: Verdict) -> list[Comparison]:
    built, statuses = verdict.as_built, {finding.rule: finding.status for finding in verdict.findings}
    top_m, bottom_m = built.underream_top_m, built.underream_bottom_m
    span_m = None if top_m is None or bottom_m is None else (top_m, bottom_m)

    def row(
        rule: str, en: str, zh: str, unit: str, designed: float | Span | None, actual: float | Span | None
    ) -> Comparison:
        return Comparison(Text(en, zh), unit, designed, actual, statuses.get(rule))

    rows = [
        row("hole.depth", "Hole depth", "钻孔深度", "m", design.length_m, built.hole_depth_m),
        row("underream.position", "Underream position", "扩大头位置", "m", design.underream_span_m, span_m),
        row("underream.length", "Underream length", "扩大头长度", "m",
            design.underream_length_m, built.underream_length_m),
        row("underream.diameter", "Diameter, volume-equivalent", "扩大头体积等效直径", "m",
            design.underream_diameter_m, built.underream_diameter_m),
        row("grout.volume", "Grout volume", "注浆量", "L", None, built.grout_volume_l),
        row("lock_off.load", "Lock-off load", "锁定荷载", "kN", design.lock_off_kn, verdict.lock_off_kn),
        row("", "Latest load", "当前荷载", "kN", None, built.load_kn),
    ]  # fmt: skip
    return [each for each in rows if each.designed is not None or each.built is not None]
