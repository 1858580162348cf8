"""A sudden fall of load, as when a strand breaks or a wedge slips."""

from datetime import datetime, timedelta

from msgspec import Struct

from qa_rules.prestress.levels import CONFIRM
from qa_rules.tolerance import above


class Reading(Struct, array_like=True):
    time: datetime
    load_kn: float


class Drop(Struct):
    before: Reading
    after: Reading


class DropWatch(Struct):
    drop: Drop | None = None
    """The first since the latest lock-off. It stands until the next."""
    waiting: Drop | None = None
    last: Reading | None = None
    before_last_kn: float | None = None
    """Set only where `last` came close behind it, and so could be a spike."""

    def follow(self, reading: Reading, limit_kn: float, window: timedelta) -> None:
        self.expire(reading.time)
        waiting, self.waiting = self.waiting, None
        if waiting and above(waiting.before.load_kn - reading.load_kn, limit_kn):
            self.drop = waiting
        last, self.last = self.last, reading
        if last is None or self.drop:
            return

        dense = reading.time - last.time < CONFIRM
        level_kn = last.load_kn
        if dense and self.before_last_kn is not None and level_kn - self.before_last_kn > limit_kn / 5:
            level_kn = self.before_last_kn  # The return from a spike is not a drop.
        self.before_last_kn = last.load_kn if dense else None
        if reading.time - last.time <= window and above(level_kn - reading.load_kn, limit_kn):
            if dense:
                self.waiting = Drop(Reading(last.time, level_kn), reading)
            else:
                self.drop = Drop(last, reading)

    def expire(self, now: datetime) -> None:
        if self.waiting and now - self.waiting.after.time >= CONFIRM:
            self.drop, self.waiting = self.waiting, None
