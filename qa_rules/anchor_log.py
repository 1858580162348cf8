"""An anchor's records folded into a small state, from which its verdict follows.

Each kind of evidence is a track. A track takes records in time order and can be stored and resumed, so a
new record costs the same however long the history is. The service and `tieback check` both judge this way.
"""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from typing import Generic, NamedTuple, Protocol, TypeVar

import msgspec
from msgspec import Struct, field

from qa_rules.basis import Basis
from qa_rules.construction import judge_construction
from qa_rules.design.capacity import estimated_capacity_kn
from qa_rules.guard import crashed_findings, describe_crash
from qa_rules.inspection.log import InspectionLog
from qa_rules.jetting.rig_log import IDLE_S, RigLog
from qa_rules.load_tests.jack_log import JackLog
from qa_rules.load_tests.judge import Context, judge_load_tests
from qa_rules.prestress.load_log import LoadLog
from qa_rules.prestress.rules import judge_prestress
from qa_rules.records import RECORD_TYPES, Record
from qa_rules.rulebook import RULES
from qa_rules.verdict import Verdict
from qa_rules.whole_project.gathering import gather

TRACK_KINDS = {
    "rig": ("rig", "finished"),
    "inspections": ("inspection",),
    "jack": ("jack",),
    "loads": ("lock_off", "load"),
}
_KIND_ORDER = {shape: rank for rank, shape in enumerate(RECORD_TYPES.values())}
_RULE_ORDER = {rule: rank for rank, rule in enumerate(RULES)}


class Clock(NamedTuple):
    """What the time since the latest records means. By default, nothing: more may be on their way."""

    cell_at: datetime | None = None
    jack_at: datetime | None = None
    rig_left: bool = False
    """It has been silent for long enough to have left the hole."""
    rig_finished: bool = False
    jack_finished: bool = False


class Log(Protocol):
    def take(self, records: list[Record], basis: Basis) -> None: ...


L = TypeVar("L", bound=Log)


class Track(Struct, Generic[L]):
    log: L
    newest: list[Record] = []
    """The records of the latest instant, kept out of the log because another may yet join them."""
    first_at: datetime | None = None
    error: str | None = None

    @property
    def resume_at(self) -> datetime | None:
        """Records from this time on can be added. An earlier one needs a new track."""
        return self.newest[0].time if self.newest else None

    def extend(self, records: Iterable[Record], basis: Basis) -> None:
        records = sorted({*self.newest, *records}, key=_order)
        if not records:
            return
        if self.resume_at and records[0].time < self.resume_at:
            raise ValueError("a track cannot take a record from before its latest")
        self.first_at = self.first_at or records[0].time
        self.newest = [record for record in records if record.time == records[-1].time]
        self._take(records[: -len(self.newest)], basis)

    def flush(self, basis: Basis) -> None:
        self._take(self.newest, basis)

    def _take(self, records: list[Record], basis: Basis) -> None:
        try:
            if self.error is None:
                self.log.take(records, basis)
        except Exception as error:
            self.error = describe_crash(error)


def _order(record: Record) -> tuple[datetime, int, bytes]:
    """A total order, so that the way in which records arrived can never show in a result."""
    return record.time, _KIND_ORDER[type(record)], msgspec.msgpack.encode(record)


class AnchorLog(Struct):
    rig: Track[RigLog] = field(default_factory=lambda: Track(RigLog()))
    inspections: Track[InspectionLog] = field(default_factory=lambda: Track(InspectionLog()))
    jack: Track[JackLog] = field(default_factory=lambda: Track(JackLog()))
    loads: Track[LoadLog] = field(default_factory=lambda: Track(LoadLog()))

    def track(self, name: str) -> Track[Log]:
        track: Track[Log] = getattr(self, name)
        return track

    def forget(self, name: str) -> None:
        setattr(self, name, AnchorLog().track(name))

    def extend(self, records: Iterable[Record], basis: Basis) -> None:
        records = list(records)
        for name, kinds in TRACK_KINDS.items():
            shapes = tuple(RECORD_TYPES[kind] for kind in kinds)
            self.track(name).extend((record for record in records if isinstance(record, shapes)), basis)

    @property
    def rig_idle_from(self) -> datetime | None:
        """When the rig's silence will mean that it has left the hole."""
        return self.rig.resume_at + timedelta(seconds=IDLE_S) if self.rig.resume_at else None

    def rig_idle_at(self, time: datetime) -> bool:
        return self.rig_idle_from is not None and time >= self.rig_idle_from

    def to_bytes(self) -> bytes:
        return msgspec.msgpack.encode(self)

    @classmethod
    def from_bytes(cls, stored: bytes) -> "AnchorLog":
        return msgspec.msgpack.decode(stored, type=cls)

    def judge(self, basis: Basis, clock: Clock) -> Verdict:
        log = AnchorLog.from_bytes(self.to_bytes())
        tracks = [log.track(name) for name in TRACK_KINDS]
        for track in tracks:
            track.flush(basis)
        verdict = Verdict(
            basis.version,
            first_record_at=min(filter(None, (track.first_at for track in tracks)), default=None),
            last_record_at=max(filter(None, (track.resume_at for track in tracks)), default=None),
        )
        rig, inspections, loads = log.rig.log, log.inspections.log, log.loads.log

        def load_tests() -> None:
            grouted_at = self.rig.resume_at
            context = Context(inspections, grouted_at, loads.lock_offs, clock.jack_at, clock.jack_finished)
            judge_load_tests(log.jack.log, context, basis, verdict)

        def construction() -> None:
            if rig.newest and (clock.rig_left or clock.rig_finished):
                rig.leave(basis, rig.newest.at_s if clock.rig_finished else None)
            judge_construction(rig, inspections, basis, verdict)
            verdict.as_built.estimated_capacity_kn = estimated_capacity_kn(verdict.as_built, basis)

        def prestress() -> None:
            judge_prestress(loads, clock.cell_at, basis, verdict)

        # The tests come first, since they outrank what is computed from the rig's record.
        if log.jack.newest:
            _guarded(load_tests, log.jack.error, TRACK_KINDS["jack"], basis, verdict)
        _guarded(construction, log.rig.error or log.inspections.error, ("rig", "inspection"), basis, verdict)
        _guarded(prestress, log.loads.error, TRACK_KINDS["loads"], basis, verdict)
        verdict.findings.sort(key=lambda finding: _RULE_ORDER[finding.rule])
        verdict.alarms.sort(key=lambda alarm: (alarm.raised_at, alarm.rule))
        verdict.evidence = gather(verdict, rig, inspections, loads, basis)
        return verdict


def _guarded(
    judge: Callable[[], None], error: str | None, sources: tuple[str, ...], basis: Basis, verdict: Verdict
) -> None:
    """Run one stage's rules. If they crash they are `unknown`, and the other stages still count."""
    try:
        if error is None:
            judge()
            return
    except Exception as crash:
        error = describe_crash(crash)
    crashed = [name for name, rule in RULES.items() if rule.source in sources]
    verdict.findings = [finding for finding in verdict.findings if finding.rule not in crashed]
    verdict.findings += crashed_findings(crashed, error, basis)
    verdict.crashed += crashed
