"""A load cell under the head of a locked-off anchor.

A reading depends only on the cell and the time, so a series can be taken up again at any point,
or at another rate, without contradicting what was already sent.
"""

import math
import random
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from tieback.demo.recorder import Record

HOUR = timedelta(hours=1)
DAY_S = 86_400
YEAR_S = 365.25 * DAY_S
MEAN_TEMPERATURE_C = 16.0
# A site in eastern China is warmest at 14:00 local time, and in late July.
WARMEST_OF_DAY_S = 6 * 3600
WARMEST_OF_YEAR_S = 205 * DAY_S
ECCENTRICITY = 0.12


@dataclass(frozen=True)
class Shift:
    """The load moves by a percentage of lock-off: up as the pit is dug, down at once as a wedge slips."""

    time: datetime
    percent: float
    duration: timedelta = timedelta(0)

    def percent_at(self, time: datetime) -> float:
        if time >= self.time + self.duration:
            return self.percent
        return self.percent * ((time - self.time) / self.duration) if time > self.time else 0.0


@dataclass(frozen=True)
class Creep:
    """From this time the ground yields, and the load falls with the logarithm of the days since."""

    time: datetime
    percent_per_decade: float

    def percent_at(self, time: datetime) -> float:
        return -self.percent_per_decade * math.log10(1 + max(0.0, (time - self.time) / timedelta(days=1)))


@dataclass(frozen=True)
class LockOff:
    time: datetime
    load_kn: float


@dataclass(frozen=True)
class Glitch:
    """The logger reports nonsense, if it takes a reading at this very time."""

    time: datetime
    load_kn: float


@dataclass(frozen=True)
class Wires:
    """The gauges of a vibrating-wire cell, which reports their digits and no load. The last one can die."""

    zero_digits: tuple[float, ...]
    kn_per_digit: float
    kn_per_c: float
    zero_temperature_c: float
    last_dies: datetime | None = None

    def digits(self, load_kn: float, temperature_c: float, time: datetime) -> list[float | None]:
        mean = (load_kn - self.kn_per_c * (temperature_c - self.zero_temperature_c)) / self.kn_per_digit
        turn = math.tau / len(self.zero_digits)
        digits = [
            round(zero + mean * (1 + ECCENTRICITY * math.cos(gauge * turn)), 1)
            for gauge, zero in enumerate(self.zero_digits)
        ]
        return [*digits[:-1], None if self.last_dies and time >= self.last_dies else digits[-1]]


@dataclass(frozen=True)
class Cell:
    anchor: str
    lock_offs: tuple[LockOff, ...]  # Oldest first. Each later one is a re-stress.
    changes: tuple[Shift | Creep, ...] = ()
    glitches: tuple[Glitch, ...] = ()
    relaxation_percent_per_decade: float = 0.7
    daily_swing_c: float = 4.0
    seasonal_swing_c: float = 11.0
    percent_per_c: float = 0.06
    noise_percent: float = 0.1
    seed: int | str = 0
    wires: Wires | None = None

    def records(self, times: Iterable[datetime]) -> list[Record]:
        """The lock-offs, and a reading at each of these times, oldest first."""
        timed = [(lock_off.time, self._lock_off_record(lock_off)) for lock_off in self.lock_offs]
        timed += [(time, self.reading(time)) for time in times]
        return [record for _, record in sorted(timed, key=lambda pair: pair[0])]

    def reading(self, time: datetime) -> Record:
        noise = random.Random(f"{self.seed} {self.anchor} {time.timestamp()}")
        load_kn = self.true_load_kn(time) * noise.gauss(1, self.noise_percent / 100)
        load_kn = next((glitch.load_kn for glitch in self.glitches if glitch.time == time), load_kn)
        temperature_c = round(self._temperature_c(time) + noise.gauss(0, 0.05), 2)
        measured: Record = {"load_kn": round(load_kn, 1)}
        if self.wires:
            measured = {"gauges_digits": self.wires.digits(load_kn, temperature_c, time)}
        return {
            "kind": "load",
            "anchor": self.anchor,
            "time": time.isoformat(),
            **measured,
            "temperature_c": temperature_c,
        }

    def true_load_kn(self, time: datetime) -> float:
        locked = next((each for each in reversed(self.lock_offs) if each.time <= time), None)
        if locked is None:
            return 0.0
        # The jack takes up whatever had happened before, so only what changed since counts.
        percent = sum(change.percent_at(time) - change.percent_at(locked.time) for change in self.changes)
        percent += self.percent_per_c * (self._temperature_c(time) - self._temperature_c(locked.time))
        percent -= self.relaxation_percent_per_decade * math.log10(1 + (time - locked.time) / HOUR)
        return max(0.0, locked.load_kn * (1 + percent / 100))

    def _temperature_c(self, time: datetime) -> float:
        unix_s = time.timestamp()
        daily_c = self.daily_swing_c * math.cos(math.tau * (unix_s - WARMEST_OF_DAY_S) / DAY_S)
        seasonal_c = self.seasonal_swing_c * math.cos(math.tau * (unix_s - WARMEST_OF_YEAR_S) / YEAR_S)
        return MEAN_TEMPERATURE_C + daily_c + seasonal_c

    def _lock_off_record(self, lock_off: LockOff) -> Record:
        return {
            "kind": "lock_off",
            "anchor": self.anchor,
            "time": lock_off.time.isoformat(),
            "load_kn": round(lock_off.load_kn, 1),
        }


def reading_times(after: datetime, until: datetime, interval: timedelta) -> list[datetime]:
    """The times at which a logger with this interval reads, counted from `after` and not including it."""
    return [after + count * interval for count in range(1, (until - after) // interval + 1)]
