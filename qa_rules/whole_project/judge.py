"""Judging a project: its designs, its counts, and what its tests add up to."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from qa_rules.alarms import Alarm, AlarmLog
from qa_rules.basis import Basis
from qa_rules.design.calibration import grout_loss_finding
from qa_rules.design.rules import design_findings
from qa_rules.design.schedule import Design
from qa_rules.findings import Finding
from qa_rules.guard import crashed_findings, describe_crash
from qa_rules.project import Project
from qa_rules.rulebook import RULES
from qa_rules.whole_project import counts, outcomes
from qa_rules.whole_project.evidence import Evidence, Member
from qa_rules.whole_project.proposals import Proposal, proposals

COUNTS = {
    "project.acceptance_count": counts.acceptance_count,
    "project.test_counts": counts.other_test_counts,
    "project.monitored_count": counts.monitored_count,
    "project.grout_samples": counts.grout_samples,
}
BY_DESIGN = {"project.basic_ultimate": outcomes.basic_ultimate, "project.shortfall": outcomes.shortfall}


class ProjectVerdict(Struct):
    findings: list[Finding] = []
    alarms: list[Alarm] = []
    proposals: list[Proposal] = []


def judge_project(project: Project, evidence: Mapping[str, Evidence], stated_at: datetime) -> ProjectVerdict:
    """A design's alarms date from the project's first record or, before there is one, from `stated_at`."""
    members = [
        Member(each, project.designs[each.design], evidence.get(each.id) or Evidence()) for each in project.anchors
    ]
    began_at = min(filter(None, (member.evidence.first_record_at for member in members)), default=stated_at)
    basis, by_design = Basis.of_design(project, Design()), _by_design(members)
    logs: dict[str | None, AlarmLog] = defaultdict(AlarmLog)

    findings = []
    for name in project.designs:
        findings += _guarded("design.", basis, partial(_design, project, name, by_design[name]), name)
    for finding in findings:
        logs[finding.design].note(finding.rule, finding.status, began_at)
    if members:
        findings += _guarded("project.", basis, lambda: [*_counts(basis, members), *_outcomes(basis, members, logs)])
    alarms = [replace(alarm, design=design) for design, log in logs.items() for alarm in log.history()]
    return ProjectVerdict(findings, alarms, proposals(members))


def _design(project: Project, name: str, members: list[Member]) -> list[Finding]:
    basis = Basis.of_design(project, project.designs[name])
    findings = design_findings(basis)
    losses = {each.anchor.id: each.evidence.grout_loss for each in members if each.evidence.grout_loss is not None}
    if losses and basis.applies("design.grout_loss"):
        findings.append(grout_loss_finding(losses, basis))
    return findings


def _counts(basis: Basis, members: list[Member]) -> Iterator[Finding]:
    """These raise no alarm: every project starts with all its tests still to do."""
    for rule, count in COUNTS.items():
        if basis.applies(rule) and (finding := count(basis.rule(rule), members)):
            yield finding


def _outcomes(basis: Basis, members: list[Member], logs: dict[str | None, AlarmLog]) -> list[Finding]:
    """Judged after each test in turn, which gives their alarm history."""
    tested = [(index, each) for index, each in enumerate(members) if each.trials("acceptance") or each.trials("basic")]
    ended_at = {trial.ended_at for _, each in tested for trial in each.trials("acceptance") + each.trials("basic")}
    if not any(
        trial.status == "fail" or trial.purpose == "basic" for _, each in tested for trial in each.evidence.trials
    ):
        return []
    then, findings = list(members), []
    for time in sorted(ended_at):
        for index, member in tested:
            trials = [trial for trial in member.evidence.trials if trial.ended_at <= time]
            then[index] = member._replace(evidence=replace(member.evidence, trials=trials))
        findings = [replace(finding, time=time) for finding in _outcomes_now(basis, then)]
        statuses = {(finding.design, finding.rule): finding.status for finding in findings}
        standing = {(design, rule) for design, log in logs.items() for rule in log.open if rule.startswith("project.")}
        for design, rule in sorted(standing | set(statuses), key=str):
            logs[design].note(rule, statuses.get((design, rule), "pass"), time)
    return findings


def _outcomes_now(basis: Basis, members: list[Member]) -> Iterator[Finding]:
    if basis.applies("project.retests"):
        routine = basis.rule("project.acceptance_count")
        if finding := outcomes.retests(basis.rule("project.retests"), routine, members):
            yield finding
    for name, group in _by_design(members).items():
        for rule, judge in BY_DESIGN.items():
            if basis.applies(rule) and (finding := judge(basis.rule(rule), group)):
                yield replace(finding, design=name)


def _by_design(members: list[Member]) -> dict[str, list[Member]]:
    grouped = defaultdict(list)
    for member in members:
        grouped[member.anchor.design].append(member)
    return grouped


def _guarded(prefix: str, basis: Basis, judge: Callable[[], list[Finding]], design: str | None = None) -> list[Finding]:
    try:
        findings = judge()
    except Exception as error:
        findings = crashed_findings((rule for rule in RULES if rule.startswith(prefix)), describe_crash(error), basis)
    return [replace(finding, design=design) for finding in findings] if design else findings
