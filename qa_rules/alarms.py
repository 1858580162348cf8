"""The history of each rule: the stretches of time that it spent at warn or fail."""

from datetime import datetime

from msgspec import Struct

from qa_rules.findings import ALARMING, Status


class Alarm(Struct):
    rule: str
    status: Status
    """The worst that it reached."""
    raised_at: datetime
    failed_at: datetime | None = None
    cleared_at: datetime | None = None
    design: str | None = None


class AlarmLog(Struct):
    cleared: list[Alarm] = []
    open: dict[str, Alarm] = {}

    def note(self, rule: str, status: Status, time: datetime) -> None:
        """Record a rule's status from this time on. Call it in time order for each rule."""
        if status in ALARMING:
            alarm = self.open.setdefault(rule, Alarm(rule, "warn", time))
            if status == "fail" and alarm.failed_at is None:
                alarm.status, alarm.failed_at = "fail", time
        elif rule in self.open:
            alarm = self.open.pop(rule)
            alarm.cleared_at = time
            self.cleared.append(alarm)

    def history(self) -> list[Alarm]:
        return [*self.cleared, *self.open.values()]
