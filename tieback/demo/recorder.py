"""A rig's data recorder: turns what the machine truly did into the noisy records that it sends."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple, TypeAlias

Record: TypeAlias = dict[str, Any]
Medium: TypeAlias = Literal["cement", "water"]
Phase: TypeAlias = Literal["drill", "jet", "grout"]

GAUGE_OFFSET_MPA = 0.18
PRESSURE_NOISE = 0.007
FLOW_NOISE = 0.003
ROTATION_NOISE = 0.03


class State(NamedTuple):
    """The true state of the machine at one instant."""

    time_s: float
    depth_m: float
    pressure_mpa: float
    flow_l_min: float
    volume_l: float

    def towards(self, other: "State", fraction: float) -> "State":
        return State(*(a + (b - a) * fraction for a, b in zip(self, other, strict=True)))


class Stroke(NamedTuple):
    """A stretch of time over which the machine changes evenly from one state to the next."""

    start: State
    end: State
    rotation_rpm: float
    medium: Medium
    phase: Phase


@dataclass(frozen=True)
class Instruments:
    """What a rig measures, how often and how well."""

    interval_s: float = 1.0
    interval_m: float | None = None  # Sample by depth instead: standing still then leaves no records.
    pulsation: float = 0.025  # The swing of each pump stroke, as a fraction of the pressure.
    jitter_m: float = 0.002  # The depth encoder's greatest error.
    meter_limit_l: float = math.inf  # The grout meter starts again from zero here.
    sends_phase: bool = True
    sends_medium: bool = True
    sends_flow: bool = True


class Recorder:
    """Samples strokes, which must be given in order and with no time between them."""

    def __init__(self, anchor: str, start: datetime, instruments: Instruments, seed: int | str) -> None:
        self.switched_on = True
        self._anchor = anchor
        self._start = start
        self._instruments = instruments
        self._random = random.Random(seed)
        self._records: list[Record] = []

    def follow(self, stroke: Stroke) -> None:
        for fraction in self._sampling_points(stroke):
            self._sample(stroke, stroke.start.towards(stroke.end, fraction))

    def mark(self, stroke: Stroke) -> None:
        """Note the end of a stroke, so that a recorder driven by depth still reads the meter there."""
        if self._instruments.interval_m is not None:
            self._sample(stroke, stroke.end)

    def finish(self, time_s: float) -> None:
        self._records.append({"kind": "finished", "anchor": self._anchor, "time": self._timestamp(time_s)})

    def take(self) -> list[Record]:
        """Hand over the records made since the last call, oldest first."""
        records, self._records = self._records, []
        return records

    def _sampling_points(self, stroke: Stroke) -> Iterator[float]:
        if self._instruments.interval_m is None:
            return _crossings(stroke.start.time_s, stroke.end.time_s, self._instruments.interval_s)
        return _crossings(stroke.start.depth_m, stroke.end.depth_m, self._instruments.interval_m)

    def _sample(self, stroke: Stroke, state: State) -> None:
        if not self.switched_on:
            return
        instruments, noise = self._instruments, self._random
        # The pump strokes several times a second, so each sample catches it at an unrelated point.
        swing = instruments.pulsation * math.sin(noise.uniform(0, math.tau)) + noise.gauss(0, PRESSURE_NOISE)
        jitter_m = noise.uniform(-instruments.jitter_m, instruments.jitter_m)
        speed_m_s = (stroke.end.depth_m - stroke.start.depth_m) / (stroke.end.time_s - stroke.start.time_s)
        record: Record = {
            "kind": "rig",
            "anchor": self._anchor,
            "time": self._timestamp(state.time_s),
            "depth_m": round(max(0.0, state.depth_m + jitter_m), 3),
            "pressure_mpa": round(state.pressure_mpa * (1 + swing) + GAUGE_OFFSET_MPA, 2),
            "speed_cm_min": round(speed_m_s * 6000, 1),
            "rotation_rpm": round(stroke.rotation_rpm * noise.gauss(1, ROTATION_NOISE), 1),
            "volume_l": round(state.volume_l % instruments.meter_limit_l, 1),
        }
        if instruments.sends_flow:
            record["flow_l_min"] = round(state.flow_l_min * noise.gauss(1, FLOW_NOISE), 1)
        if instruments.sends_medium:
            record["medium"] = stroke.medium
        if instruments.sends_phase:
            record["phase"] = stroke.phase
        self._records.append(record)

    def _timestamp(self, time_s: float) -> str:
        return (self._start + timedelta(seconds=time_s)).isoformat(timespec="milliseconds")


def _crossings(start: float, end: float, interval: float) -> Iterator[float]:
    """How far along from start (excluded) to end (included) each multiple of the interval lies."""
    if end < start:
        start, end = -start, -end
    first, last = (math.floor(value / interval + 1e-9) for value in (start, end))
    for multiple in range(first + 1, last + 1):
        yield min(1.0, (multiple * interval - start) / (end - start))
