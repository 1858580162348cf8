"""Turning a noisy series into a steady status: no chatter at a limit, and no alarm for a lone spike."""

from datetime import datetime, timedelta
from typing import NamedTuple

from msgspec import Struct

from qa_rules.alarms import AlarmLog
from qa_rules.findings import SEVERITY, Status
from qa_rules.tolerance import above

CONFIRM = timedelta(minutes=10)


class Threshold(NamedTuple):
    status: Status
    limit_kn: float
    clear_kn: float
    """The level clears only here, one percentage point inside its limit."""


class Level(Struct):
    """The status of one rule whose limits are ceilings on some load."""

    rule: str
    status: Status = "pass"
    since: datetime | None = None
    value_kn: float = 0.0
    """The latest value that counted."""
    waiting: tuple[Status, datetime, float] | None = None

    def follow(
        self, value_kn: float, time: datetime, thresholds: list[Threshold], alarms: AlarmLog, *, dense: bool
    ) -> None:
        """Take a reading. One that is `dense`, close behind another, changes nothing until the next agrees."""
        self.expire(time, alarms)
        if self.waiting:
            proposed, first_time, _ = self.waiting
            # The middle of the three is as far as both readings go from the present status.
            agreed = sorted((self.status, proposed, self._status_of(value_kn, thresholds)), key=SEVERITY.__getitem__)
            self._enter(agreed[1], first_time, alarms)
        status = self._status_of(value_kn, thresholds)
        if status != self.status and dense:
            self.waiting = status, time, value_kn
        else:
            self._enter(status, time, alarms)
            self.value_kn = value_kn

    def expire(self, now: datetime, alarms: AlarmLog) -> None:
        """A reading counts once it has waited long enough for another."""
        if self.waiting and now - self.waiting[1] >= CONFIRM:
            status, time, self.value_kn = self.waiting
            self._enter(status, time, alarms)

    def restart(self, value_kn: float, time: datetime, thresholds: list[Threshold], alarms: AlarmLog) -> None:
        """A lock-off is a new start, which owes nothing to earlier readings."""
        self.expire(time, alarms)
        self._enter(Level(self.rule)._status_of(value_kn, thresholds), time, alarms)
        self.value_kn = value_kn

    def _status_of(self, value_kn: float, thresholds: list[Threshold]) -> Status:
        def beyond(threshold: Threshold) -> bool:
            held = SEVERITY[self.status] >= SEVERITY[threshold.status]
            return above(value_kn, threshold.clear_kn if held else threshold.limit_kn)

        return max((each.status for each in thresholds if beyond(each)), key=SEVERITY.__getitem__, default="pass")

    def _enter(self, status: Status, time: datetime, alarms: AlarmLog) -> None:
        self.waiting = None
        if status != self.status:
            self.status, self.since = status, time
            alarms.note(self.rule, status, time)
