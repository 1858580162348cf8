"""An anchor's load history as series to draw, converted and screened as the rules do it."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from qa_rules.basis import Basis
from qa_rules.prestress.cell import CellMemory, Meter, Unreadable
from qa_rules.records import Load, LockOff, Record

Points: TypeAlias = NDArray[np.float64]
"""Rows of Unix seconds and a value, oldest first. The value is in kN unless a name says otherwise."""


def _points(rows: Iterable[tuple[float, float]] = ()) -> Points:
    return np.array(list(rows), dtype=np.float64).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class LoadSeries:
    lock_offs: Points = field(default_factory=_points)
    readings: Points = field(default_factory=_points)
    implausible: Points = field(default_factory=_points)
    """Apart from the readings, so that one wild value cannot flatten a chart."""
    cell: CellMemory = field(default_factory=CellMemory)
    records_taken: int = 0
    until: datetime | None = None
    temperatures_c: Points = field(default_factory=_points)
    implausible_count: int = 0
    """A rollup does not keep them all."""

    def extended(self, records: Iterable[Record], basis: Basis) -> "LoadSeries":
        """This series followed by later records, which must be in time order."""
        lock_offs: list[tuple[float, float]] = []
        readings: list[tuple[float, float]] = []
        implausible: list[tuple[float, float]] = []
        temperatures_c: list[tuple[float, float]] = []
        cell, meter = copy(self.cell), None
        taken, until = self.records_taken, self.until
        for record in records:
            taken, until = taken + 1, record.time
            if isinstance(record, LockOff):
                lock_offs.append((record.time.timestamp(), record.load_kn))
            elif isinstance(record, Load):
                meter = meter or Meter(cell, basis, record.time)
                try:
                    measured = meter.read(record)
                except Unreadable:
                    continue
                time_s = record.time.timestamp()
                (readings if measured.plausible else implausible).append((time_s, measured.load_kn))
                if record.temperature_c is not None:
                    temperatures_c.append((time_s, record.temperature_c))
        return LoadSeries(
            np.concatenate([self.lock_offs, _points(lock_offs)]),
            np.concatenate([self.readings, _points(readings)]),
            np.concatenate([self.implausible, _points(implausible)]),
            cell,
            taken,
            until,
            np.concatenate([self.temperatures_c, _points(temperatures_c)]),
            self.implausible_count + len(implausible),
        )

    def by_lock_off(self, points: Points) -> list[Points]:
        """The points under each lock-off. One at the very instant of a lock-off is under it, as in the rules."""
        return np.split(points, np.searchsorted(points[:, 0], self.lock_offs[:, 0]))[1:]


def thinned(points: Points, columns: int) -> Points:
    """Both ends, and the highest and lowest in each of so many equal times: no spike or drop is lost."""
    if len(points) <= 2 * columns:
        return points
    times, loads = points.T
    starts = np.unique(np.searchsorted(times, np.linspace(times[0], times[-1], columns, endpoint=False)))
    kept = {0, len(points) - 1}
    for start, end in pairwise([*starts.tolist(), len(points)]):
        column = loads[start:end]
        kept |= {start + int(column.argmin()), start + int(column.argmax())}
    return points[sorted(kept)]
