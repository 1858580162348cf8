"""The results document, which `tieback check --json` and the `results` route both give."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from msgspec import structs

from qa_rules.alarms import Alarm
from qa_rules.findings import Finding
from qa_rules.text import Language, Text
from qa_rules.verdict import Verdict

Json = dict[str, Any]


class Rejection(NamedTuple):
    where: str
    reason: Text


class Wording(NamedTuple):
    """The language of messages, and the zone of times."""

    language: Language
    zone: ZoneInfo

    def time(self, time: datetime | None) -> str | None:
        return time.astimezone(self.zone).isoformat() if time else None

    def finding(self, finding: Finding) -> Json:
        return {
            "rule": finding.rule,
            "status": finding.status,
            "measured": finding.measured,
            "low": finding.low,
            "high": finding.high,
            "unit": finding.unit,
            "clause": finding.clause.say(self.language),
            "spans_m": [list(span) for span in finding.spans_m],
            "time": self.time(finding.time),
            "message": finding.message.say(self.language),
            "action": finding.action.say(self.language) if finding.action else None,
        }

    def alarm(self, anchor: str | None, alarm: Alarm) -> Json:
        return {
            "anchor": anchor,
            "rule": alarm.rule,
            "status": alarm.status,
            "raised_at": self.time(alarm.raised_at),
            "failed_at": self.time(alarm.failed_at),
            "cleared_at": self.time(alarm.cleared_at),
        }


def results_document(
    verdicts: Mapping[str, Verdict],
    project_findings: Iterable[Finding],
    alarms: Iterable[tuple[str | None, Alarm]],
    rejected: Iterable[Rejection],
    wording: Wording,
) -> Json:
    in_order = sorted(alarms, key=lambda pair: (pair[1].raised_at, pair[0] or "", pair[1].rule))
    return {
        "anchors": {
            anchor: {
                "status": verdict.status,
                "design_version": verdict.design_version,
                "as_built": structs.asdict(verdict.as_built),
                "findings": [wording.finding(finding) for finding in verdict.findings],
            }
            for anchor, verdict in verdicts.items()
        },
        "project": {"findings": [wording.finding(finding) for finding in project_findings]},
        "alarms": [wording.alarm(anchor, alarm) for anchor, alarm in in_order],
        "rejected": [{"where": where, "reason": reason.say(wording.language)} for where, reason in rejected],
    }
