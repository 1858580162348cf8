"""All that is kept of an anchor's lock-offs and load readings. It takes them one at a time, in time order."""

from datetime import datetime, timedelta
from functools import partial

from msgspec import Struct, field

from qa_rules.alarms import AlarmLog
from qa_rules.basis import Basis
from qa_rules.prestress.cell import Gauges, Unreadable, plausible_kn
from qa_rules.prestress.drops import DropWatch, Reading
from qa_rules.prestress.levels import CONFIRM, Level, Threshold
from qa_rules.prestress.lock_off import lock_off_load
from qa_rules.prestress.thresholds import gain_thresholds, loss_thresholds, overload_thresholds
from qa_rules.records import Load, LockOff, Record
from qa_rules.text import Text
from qa_rules.tolerance import Band


class LoadLog(Struct):
    alarms: AlarmLog = field(default_factory=AlarmLog)
    lock_off: Reading | None = None
    lock_offs: list[tuple[datetime, float]] = []
    latest: Reading | None = None
    """The latest reading that could be believed."""
    loss: Level = field(default_factory=partial(Level, "prestress.loss"))
    gain: Level = field(default_factory=partial(Level, "prestress.gain"))
    overload: Level = field(default_factory=partial(Level, "prestress.overload"))
    drops: DropWatch = field(default_factory=DropWatch)
    gauges: Gauges = field(default_factory=Gauges)
    has_readings: bool = False
    implausible: Reading | None = None
    unreadable: Text | None = None
    unusable_in_a_row: int = 0

    def take(self, records: list[Record], basis: Basis) -> None:
        limits = _Limits.of(self.lock_off, basis)
        for record in records:
            if isinstance(record, LockOff):
                limits = self._lock_off(Reading(record.time, record.load_kn), basis)
            elif isinstance(record, Load) and (reading := self._believed(record, basis, limits.plausible_kn)):
                self._read(reading, limits)

    def expire(self, now: datetime) -> None:
        """Count the readings that have waited in vain for another."""
        for level in (self.loss, self.gain, self.overload):
            level.expire(now, self.alarms)
        self.drops.expire(now)
        self._note_drop()

    @property
    def waiting_until(self) -> datetime | None:
        waiting = self.loss.waiting or self.gain.waiting or self.overload.waiting or self.drops.waiting
        return self.latest.time + CONFIRM if waiting and self.latest else None

    def _lock_off(self, lock_off: Reading, basis: Basis) -> "_Limits":
        time, limits = lock_off.time, _Limits.of(lock_off, basis)
        self.expire(time)
        self.lock_off, self.drops = lock_off, DropWatch()
        self.lock_offs.append((time, lock_off.load_kn))
        self.alarms.note("prestress.sudden_drop", "pass", time)
        self.alarms.note("lock_off.load", lock_off_load(lock_off, basis).status, time)
        self.loss.restart(0.0, time, limits.loss, self.alarms)
        self.gain.restart(0.0, time, limits.gain, self.alarms)
        self.overload.restart(lock_off.load_kn, time, limits.overload, self.alarms)
        return limits

    def _believed(self, record: Load, basis: Basis, plausible: Band) -> Reading | None:
        self.has_readings = True
        self.unusable_in_a_row += 1
        last_whole = self.gauges.last_whole
        try:
            reading = Reading(record.time, self.gauges.load_kn(record, basis.cell))
        except Unreadable as error:
            self.unreadable = error.text
            return None
        self.unreadable = None
        if not plausible.holds(reading.load_kn):
            self.implausible, self.gauges.last_whole = reading, last_whole
            self.alarms.note("cell.implausible", "warn", reading.time)
            return None
        self.implausible, self.unusable_in_a_row = None, 0
        self.alarms.note("cell.implausible", "pass", reading.time)
        return reading

    def _read(self, reading: Reading, limits: "_Limits") -> None:
        time, load_kn = reading.time, reading.load_kn
        dense = self.latest is not None and time - self.latest.time < CONFIRM
        self.latest = reading
        self.overload.follow(load_kn, time, limits.overload, self.alarms, dense=dense)
        if self.lock_off:
            change_kn = load_kn - self.lock_off.load_kn
            self.loss.follow(-change_kn, time, limits.loss, self.alarms, dense=dense)
            self.gain.follow(change_kn, time, limits.gain, self.alarms, dense=dense)
            self.drops.follow(reading, limits.drop_kn, limits.drop_window)
            self._note_drop()

    def _note_drop(self) -> None:
        if self.drops.drop:
            self.alarms.note("prestress.sudden_drop", "fail", self.drops.drop.after.time)


class _Limits(Struct):
    """Worked out once for each lock-off, and not for each reading."""

    plausible_kn: Band
    loss: list[Threshold]
    gain: list[Threshold]
    overload: list[Threshold]
    drop_kn: float
    drop_window: timedelta

    @classmethod
    def of(cls, lock_off: Reading | None, basis: Basis) -> "_Limits":
        lock_off_kn, drop = lock_off.load_kn if lock_off else 0.0, basis.rule("prestress.sudden_drop")
        return cls(
            plausible_kn(basis),
            loss_thresholds(lock_off_kn, basis),
            gain_thresholds(lock_off_kn, basis),
            overload_thresholds(basis),
            lock_off_kn * drop["max_pct"] / 100,
            timedelta(minutes=drop["min_window_minutes"]),
        )
