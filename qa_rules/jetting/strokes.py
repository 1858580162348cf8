"""A stroke is travel in one direction with the jet on, up to the next turn, stop or hole in the record.

Time and readings are gathered by centimetre of depth, so it does not matter how the rig samples.
"""

import math

import numpy as np
from msgspec import Struct

from qa_rules.findings import Span
from qa_rules.jetting import spans
from qa_rules.jetting.bands import JetBands
from qa_rules.jetting.samples import Sample
from qa_rules.jetting.stretches import SHORTEST_CM, Series, running_median, runs, smoothed, stretches_beyond
from qa_rules.tolerance import NOISE, Band

DWELL_CM = 3
"""Left out of the speed at each end: the dwell there, spread by encoder jitter."""
TRAVEL_RESOLUTION_CM = 0.2
RUSHED_END_CM = 7.0
PROFILE_STEP_CM = 5


class Slice(Struct, array_like=True):
    """What the nozzle did in one centimetre of the hole. Readings are weighted by time."""

    reached_s: float
    seconds: float = 0.0
    pressure_sum: float = 0.0
    pressure_s: float = 0.0
    rotation_sum: float = 0.0
    rotation_s: float = 0.0
    water_s: float = 0.0

    def add(self, sample: Sample, seconds: float) -> None:
        self.seconds += seconds
        if sample.pressure_mpa is not None:
            self.pressure_sum += sample.pressure_mpa * seconds
            self.pressure_s += seconds
        if sample.rotation_rpm is not None:
            self.rotation_sum += sample.rotation_rpm * seconds
            self.rotation_s += seconds
        if sample.water:
            self.water_s += seconds

    def absorb(self, later: "Slice") -> None:
        self.seconds += later.seconds
        self.pressure_sum += later.pressure_sum
        self.pressure_s += later.pressure_s
        self.rotation_sum += later.rotation_sum
        self.rotation_s += later.rotation_s
        self.water_s += later.water_s


def spread(slices: dict[int, Slice], before: Sample, after: Sample, seconds: float) -> None:
    """Share the time between two samples among the centimetres crossed. Each takes the nearer's readings."""
    seconds = max(seconds, 1e-3)
    start_cm, end_cm = before.depth_m * 100, after.depth_m * 100
    top_cm, bottom_cm = spans.between(start_cm, end_cm)
    crossed = range(math.floor(top_cm + 1e-6), math.floor(bottom_cm + 1e-6) + 1)
    for centimetre in crossed:
        share = 1.0
        if len(crossed) > 1:
            share = max(0.0, min(bottom_cm, centimetre + 1) - max(top_cm, centimetre)) / (bottom_cm - top_cm)
        middle_cm = centimetre + 0.5
        nearer = before if abs(middle_cm - start_cm) < abs(middle_cm - end_cm) else after
        if centimetre not in slices:
            slices[centimetre] = Slice(nearer.at_s)
        slices[centimetre].add(nearer, max(seconds * share, 1e-6))


class Course(Struct):
    """Where a stroke ran."""

    start_m: float
    end_m: float
    start_s: float
    end_s: float
    after_stop: bool
    start_doubt_m: float = 0.0
    """How much earlier it may have started, unseen between two samples."""
    end_doubt_m: float = 0.0

    @property
    def direction(self) -> int:
        """1 is down the hole and -1 up."""
        return 1 if self.end_m > self.start_m else -1

    @property
    def span_m(self) -> Span:
        return spans.between(self.start_m, self.end_m)

    @property
    def length_m(self) -> float:
        return abs(self.end_m - self.start_m)


class Excursion(Struct):
    span_m: Span
    measured: float
    at_s: float
    growing: bool


class Signal(Struct):
    """One quantity along a stroke."""

    typical: float | None
    excursions: list[Excursion]
    unmeasured_m: list[Span]
    profile: list[float | None]
    """For charts: the judged value at each of the stroke's `profile_m`."""


class Stroke(Struct):
    course: Course
    pressure: Signal
    speed: Signal
    rotation: Signal
    water_m: list[Span]
    reached_m: Span | None
    """From the first to the last depth at which design pressure and speed were reached."""
    profile_m: list[float]


def measure(course: Course, slices: dict[int, Slice], bands: JetBands, *, under_way: bool) -> Stroke:
    """Judge one stroke. A stroke that is `under_way` may yet get longer."""
    top_m, bottom_m = course.span_m
    order = range(math.floor(top_m * 100 + 1e-6), math.ceil(bottom_m * 100 - 1e-6))[:: course.direction]
    row = [slices.get(centimetre) or Slice(course.start_s, 1e-6) for centimetre in order]
    edges_m = np.clip((order[0] + (course.direction < 0) + course.direction * np.arange(len(row) + 1)) / 100,
                      top_m, bottom_m)  # fmt: skip
    ruler = _Ruler(edges_m, np.array([each.reached_s for each in row]), under_way)
    seconds = np.array([each.seconds for each in row])
    pressures = _means([(each.pressure_sum, each.pressure_s) for each in row])
    rotations = _means([(each.rotation_sum, each.rotation_s) for each in row])
    speed, too_fast = _speed(seconds, bands.speed_cm_min, ruler)
    reached = np.flatnonzero(~too_fast & (pressures >= bands.pressure_mpa.low * (1 - NOISE)))
    return Stroke(
        course=course,
        pressure=_reading(pressures, bands.pressure_mpa, ruler),
        speed=speed,
        rotation=_reading(rotations, bands.rotation_rpm, ruler),
        water_m=[ruler.span(*run) for run in runs(np.array([each.water_s for each in row]) > seconds / 2)],
        reached_m=ruler.span(reached[0], reached[-1] + 1) if len(reached) else None,
        profile_m=[depth for depth in _profile((edges_m[:-1] + edges_m[1:]) / 2) if depth is not None],
    )


class _Ruler(Struct):
    """Turns positions along a stroke back into depths and times."""

    edges_m: Series
    reached_s: Series
    under_way: bool

    def span(self, start: int, stop: int) -> Span:
        return spans.between(float(self.edges_m[start]), float(self.edges_m[stop]))

    def excursion(self, start: int, stop: int, measured: float) -> Excursion:
        growing = self.under_way and len(self.reached_s) - stop < SHORTEST_CM
        return Excursion(self.span(start, stop), float(measured), float(self.reached_s[start]), growing)


def _means(sums: list[tuple[float, float]]) -> Series:
    """Median-filtered readings. Short dropouts are bridged, and long ones stay NaN."""
    values = np.array([total / weight if weight else np.nan for total, weight in sums])
    missing = np.isnan(values)
    if missing.all():
        return values
    places = np.arange(len(values))
    values = running_median(np.interp(places, places[~missing], values[~missing]))
    for start, stop in runs(missing):
        if stop - start >= SHORTEST_CM:
            values[start:stop] = np.nan
    return values


def _reading(values: Series, band: Band, ruler: _Ruler) -> Signal:
    missing = np.isnan(values)
    excess = np.maximum(band.low - values, values - band.high) / max(band.low, 1.0)
    excursions = []
    for start, stop in stretches_beyond(np.where(missing, -1.0, excess)):
        part = values[start:stop]
        outside = max(part[part < band.low], part[part > band.high], key=len)
        excursions.append(ruler.excursion(start, stop, np.median(outside)))
    return Signal(
        typical=None if missing.all() else float(np.median(values[~missing])),
        excursions=excursions,
        unmeasured_m=[ruler.span(*run) for run in runs(missing)],
        profile=_profile(values),
    )


def _speed(seconds: Series, band: Band, ruler: _Ruler) -> tuple[Signal, np.typing.NDArray[np.bool_]]:
    """The speed, and the centimetres that were rushed.

    It is judged as seconds per centimetre, which add up over a stretch as speeds do not.
    """
    count = len(seconds)
    haste = 1 - seconds * band.high / 60
    too_fast = np.zeros(count, dtype=np.bool_)
    # An end rushed for too short a stretch to be a fault is still no part of the underream.
    for view, flags in ((haste, too_fast), (haste[::-1], too_fast[::-1])):
        gained = np.cumsum(view[:SHORTEST_CM])
        if gained.max() > RUSHED_END_CM:
            flags[: int(np.argmax(gained)) + 1] = True
    if count <= 2 * DWELL_CM:
        return Signal(None, [], [], _profile(np.full(count, np.nan))), too_fast

    moving = seconds[DWELL_CM:-DWELL_CM]
    excursions = []
    for excess in (haste[DWELL_CM:-DWELL_CM], moving * band.low / 60 - 1):
        for first, last in stretches_beyond(excess, TRAVEL_RESOLUTION_CM):
            cm_min = 60 / float(np.mean(moving[first:last]))
            start = first + DWELL_CM if first > DWELL_CM else 0
            stop = last + DWELL_CM if last < len(moving) - DWELL_CM else count
            too_fast[start:stop] |= cm_min > band.high
            excursions.append(ruler.excursion(start, stop, cm_min))
    speeds = 60 / smoothed(moving)
    return Signal(float(np.median(speeds)), excursions, [], _profile(np.pad(speeds, DWELL_CM, "edge"))), too_fast


def _profile(values: Series) -> list[float | None]:
    kept = [*values[:-1:PROFILE_STEP_CM].tolist(), float(values[-1])]
    return [None if math.isnan(value) else round(value, 2) for value in kept]
