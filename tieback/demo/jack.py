"""A jack on the head of an anchor, read by a logger or by a technician.

A programme is a list of stages. A fault is planted in the anchor (`creep_mm`, `free_length_m`, `ultimate_kn`,
`locked_kn`) or in the programme (`holding`, `without`, `hurried`).
"""

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from tieback.demo.recorder import Record

SHEET_MINUTES = (0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 45, *range(60, 361, 15))
PULL_OUT_MM = 40.0
LOCKED_GIVE = 0.04
"""Until it lifts, a locked head gives this share of what a free one would."""


class Stage(NamedTuple):
    load_kn: float
    minutes: float
    kn_min: float = 90.0
    """The rate at which the jack gets there."""


class Programme(NamedTuple):
    purpose: str
    stages: tuple[Stage, ...]

    @property
    def top(self) -> int:
        return max(range(len(self.stages)), key=lambda number: self.stages[number].load_kn)

    def holding(self, number: int, minutes: float) -> "Programme":
        """With one stage held for another time: extended, or cut short."""
        changed = self.stages[number]._replace(minutes=minutes)
        return self._replace(stages=(*self.stages[:number], changed, *self.stages[number + 1 :]))

    def without(self, number: int) -> "Programme":
        return self._replace(stages=self.stages[:number] + self.stages[number + 1 :])

    def hurried(self, kn_min: float) -> "Programme":
        return self._replace(stages=tuple(stage._replace(kn_min=kn_min) for stage in self.stages))


def stressing(design_kn: float, lock_off_kn: float, *, clay: bool = False, peak: float = 1.15) -> Programme:
    """By JGJ/T 282 Table 5.7.2, ending at the load for locking."""
    rising = [(0.15, 2, 90), (0.5, 5, 90), (0.75, 5, 90), (1.0, 10 if clay else 5, 45), (peak, 15 if clay else 10, 45)]
    stages = [Stage(share * design_kn, minutes, kn_min) for share, minutes, kn_min in rising]
    return Programme("stressing", (*stages, Stage(lock_off_kn, 1)))


def acceptance(top_kn: float, design_kn: float, standard: str = "jgj-t-282") -> Programme:
    of_kn, initial, shares, minutes, top_minutes = {
        "jgj-t-282": (design_kn, 0.1, (0.5, 0.75, 1.0, 1.2, 1.35), 5, 10),
        "tcecs-composite": (top_kn, 0.1, (0.3, 0.5, 0.6, 0.7, 0.8, 0.9), 15, 15),
        "dl-t-5544": (top_kn, 0.1, (0.3, 0.5, 0.7, 0.8, 0.9), 5, 10),
        "handbook": (design_kn, 0.3, (0.5, 0.75, 1.0, 1.2, 1.33), 5, 10),
    }[standard]
    rising = [Stage(share * of_kn, minutes) for share in (initial, *shares) if share * of_kn < 0.97 * top_kn]
    return Programme("acceptance", (*rising, Stage(top_kn, top_minutes), Stage(initial * of_kn, 1, 180)))


def basic(top_kn: float, peak_minutes: float = 15) -> Programme:
    """Cycles from a tenth of the top load, each a tenth higher than the last."""
    stages = [Stage(0.1 * top_kn, 5)]
    for tenths in range(3, 11):
        on_the_way = [Stage((tenths - 1) / 10 * top_kn, 2)] * (tenths > 3)
        stages += [*on_the_way, Stage(tenths / 10 * top_kn, peak_minutes), Stage(0.1 * top_kn, 2, 180)]
    return Programme("basic", tuple(stages))


def creep(design_kn: float, *, permanent: bool = False) -> Programme:
    """By JGJ/T 282 Table 6.3.2."""
    times = (10, 30, 60, 120, 240, 360) if permanent else (0, 10, 30, 60, 90, 120)
    held = [Stage(number / 4 * design_kn, minutes) for number, minutes in enumerate(times, start=1) if minutes]
    return Programme("creep", (Stage(0.1 * design_kn, 2), *held, Stage(0.1 * design_kn, 1, 180)))


def lift_off(lock_off_kn: float, top: float = 1.3) -> Programme:
    rising = [Stage(twentieths / 20 * lock_off_kn, 5) for twentieths in range(2, round(top * 20) + 1)]
    return Programme("lift_off", (*rising, Stage(0.1 * lock_off_kn, 0, 180)))


@dataclass(frozen=True)
class Anchor:
    name: str
    free_length_m: float
    """The length that really stretches."""
    area_mm2: float
    modulus_gpa: float = 195.0
    set_mm_per_100_kn: float = 0.5
    creep_mm: float = 0.3
    """For each tenfold of time, under the programme's top load. It falls with the square of the load."""
    ultimate_kn: float = math.inf
    locked_kn: float = 0.0

    def elastic_mm(self, load_kn: float) -> float:
        pulling_kn = max(load_kn - self.locked_kn, 0) + LOCKED_GIVE * min(load_kn, self.locked_kn)
        return pulling_kn * self.free_length_m * 1000 / (self.area_mm2 * self.modulus_gpa)

    def set_mm(self, greatest_kn: float) -> float:
        """What it keeps of having been loaded so far. Beyond its ultimate load it starts to come out."""
        bedded_mm = self.set_mm_per_100_kn * max(greatest_kn - self.locked_kn, 0) / 100
        return bedded_mm + PULL_OUT_MM * max(greatest_kn / self.ultimate_kn - 1, 0) / 0.05


@dataclass(frozen=True)
class Logger:
    interval_s: float = 5.0
    jitter: float = 0.2
    """Each interval is longer or shorter by up to this share."""
    load_noise_kn: float = 1.0
    displacement_noise_mm: float = 0.01
    sag_percent: float = 0.8
    """The load sinks this far in a hold before the pump tops it up."""
    top_up_minutes: float = 2.3


class _Leg(NamedTuple):
    """The ramp to a stage, and its hold. Times are minutes from the start."""

    from_kn: float
    stage: Stage
    ramp_at: float
    hold_at: float
    greatest_kn: float
    crept_mm: float
    creep_mm: float


@dataclass(frozen=True)
class Jacking:
    anchor: Anchor
    programme: Programme
    start: datetime
    seed: int | str = 0

    def logged(self, logger: Logger | None = None) -> list[Record]:
        logger, chance = logger or Logger(), random.Random(f"{self.seed} {self.anchor.name} {self.start}")
        records, minute = [], 0.0
        legs = list(self._legs())
        for leg in legs:
            # A slow logger still gets one reading of the last stage.
            minutes = max(leg.stage.minutes, logger.interval_s / 30 * (leg is legs[-1]))
            while minute <= leg.hold_at + minutes:
                load_kn, moved_mm = self._state(leg, minute, logger)
                load_kn += chance.gauss(0, logger.load_noise_kn)
                records.append(self._record(minute, load_kn, moved_mm + chance.gauss(0, logger.displacement_noise_mm)))
                minute += logger.interval_s * (1 + chance.uniform(-logger.jitter, logger.jitter)) / 60
        return records

    def written(self, minutes: Sequence[float] = SHEET_MINUTES) -> list[Record]:
        """The lines of a sheet: these minutes of each hold, and its end. The ramps take whole minutes."""
        steady = replace(Logger(), sag_percent=0)
        return [
            self._record(leg.hold_at + minute, *self._state(leg, leg.hold_at + minute, steady))
            for leg in self._legs(whole_minutes=True)
            for minute in [*(minute for minute in minutes if minute < leg.stage.minutes), leg.stage.minutes]
        ]

    @property
    def _top_kn(self) -> float:
        return self.programme.stages[self.programme.top].load_kn

    @property
    def _stages(self) -> tuple[Stage, ...]:
        """The crew unloads, and stops, after the stage at which the anchor starts to come out."""
        stages = self.programme.stages
        failing = next((number for number, stage in enumerate(stages) if stage.load_kn > self.anchor.ultimate_kn), None)
        return stages if failing is None else (*stages[: failing + 1], stages[-1])

    def _legs(self, whole_minutes: bool = False) -> Iterator[_Leg]:
        load_kn = minute = greatest_kn = crept_mm = 0.0
        for stage in self._stages:
            ramp_minutes = abs(stage.load_kn - load_kn) / stage.kn_min
            hold_at = minute + (math.ceil(ramp_minutes) if whole_minutes else ramp_minutes)
            creep_mm = self.anchor.creep_mm * (stage.load_kn / self._top_kn) ** 2 * (stage.load_kn > greatest_kn)
            yield _Leg(load_kn, stage, minute, hold_at, greatest_kn, crept_mm, creep_mm)
            load_kn, minute, greatest_kn = stage.load_kn, hold_at + stage.minutes, max(greatest_kn, stage.load_kn)
            crept_mm += creep_mm * math.log10(1 + stage.minutes)

    def _state(self, leg: _Leg, minute: float, logger: Logger) -> tuple[float, float]:
        held = max(minute - leg.hold_at, 0)
        set_kn = leg.stage.load_kn
        if minute < leg.hold_at:
            set_kn = leg.from_kn + (set_kn - leg.from_kn) * (minute - leg.ramp_at) / (leg.hold_at - leg.ramp_at)
        load_kn = set_kn * (1 - logger.sag_percent / 100 * (held / logger.top_up_minutes % 1))
        lasting_mm = self.anchor.set_mm(max(leg.greatest_kn, set_kn)) + leg.crept_mm
        return load_kn, self.anchor.elastic_mm(load_kn) + lasting_mm + leg.creep_mm * math.log10(1 + held)

    def _record(self, minute: float, load_kn: float, moved_mm: float) -> Record:
        return {
            "kind": "jack",
            "anchor": self.anchor.name,
            "time": (self.start + timedelta(seconds=round(minute * 60, 2))).isoformat(),
            "purpose": self.programme.purpose,
            "load_kn": round(load_kn, 1),
            "displacement_mm": round(moved_mm, 2),
        }
