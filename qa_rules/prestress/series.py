"""An anchor's load history as series to draw, converted and screened as the rules do it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from qa_rules.basis import Basis
from qa_rules.prestress.cell import Gauges, Unreadable, plausible_kn
from qa_rules.records import Load, LockOff, Record

Points: TypeAlias = NDArray[np.float64]
"""Rows of Unix seconds and kN, oldest first."""


def _points(rows: Iterable[tuple[float, float]] = ()) -> Points:
    return np.array(list(rows), dtype=np.float64).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class LoadSeries:
    lock_offs: Points = field(default_factory=_points)
    readings: Points = field(default_factory=_points)
    implausible: Points = field(default_factory=_points)
    """Apart from the readings, so that one wild value cannot flatten a chart."""
    gauges: Gauges = field(default_factory=Gauges)
    records_taken: int = 0
    until: datetime | None = None

    def extended(self, records: Iterable[Record], basis: Basis) -> "LoadSeries":
        """This series followed by later records, which must be in time order."""
        lock_offs, readings, implausible = [], [], []
        plausible, gauges = plausible_kn(basis), Gauges(self.gauges.last_whole)
        taken, until = self.records_taken, self.until
        for record in records:
            taken, until = taken + 1, record.time
            if isinstance(record, LockOff):
                lock_offs.append((record.time.timestamp(), record.load_kn))
            elif isinstance(record, Load):
                last_whole = gauges.last_whole
                try:
                    load_kn = gauges.load_kn(record, basis.cell)
                except Unreadable:
                    continue
                if plausible.holds(load_kn):
                    readings.append((record.time.timestamp(), load_kn))
                else:
                    implausible.append((record.time.timestamp(), load_kn))
                    gauges.last_whole = last_whole
        return LoadSeries(
            np.concatenate([self.lock_offs, _points(lock_offs)]),
            np.concatenate([self.readings, _points(readings)]),
            np.concatenate([self.implausible, _points(implausible)]),
            gauges,
            taken,
            until,
        )


def thinned(points: Points, columns: int) -> Points:
    """Both ends, and the highest and lowest in each of so many equal times: no spike or drop is lost."""
    if len(points) <= 2 * columns:
        return points
    times, loads = points.T
    starts = np.unique(np.searchsorted(times, np.linspace(times[0], times[-1], columns, endpoint=False)))
    kept = {0, len(points) - 1}
    for start, column in zip(starts, np.split(loads, starts[1:]), strict=True):
        kept |= {start + column.argmin(), start + column.argmax()}
    return points[sorted(kept)]
