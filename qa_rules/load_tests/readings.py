"""Jack readings as columns, and what has to be put right before they can be read."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Column = NDArray[np.float64]

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
LOGGED_MINUTES = 0.9
"""Nobody writes down readings that are closer together than this."""
SPIKE_SHARE = 0.02
SPIKE_MM = 0.5
LOAD_LEVELS = 12


@dataclass(frozen=True, eq=False)
class Readings:
    at_us: NDArray[np.int64]
    load_kn: Column
    displacement_mm: Column
    """NaN where it was not read."""

    def __len__(self) -> int:
        return len(self.at_us)

    def __getitem__(self, which: slice | NDArray[np.intp]) -> "Readings":
        return Readings(self.at_us[which], self.load_kn[which], self.displacement_mm[which])

    def time(self, index: int) -> datetime:
        return EPOCH + timedelta(microseconds=int(self.at_us[index]))

    @cached_property
    def minutes(self) -> Column:
        return np.asarray((self.at_us - self.at_us[0]) / 60e6)

    @cached_property
    def load_noise_kn(self) -> float:
        return noise(self.minutes, self.load_kn, 0.025 * float(np.abs(self.load_kn).max()))

    @cached_property
    def displacement_noise_mm(self) -> float:
        read = ~np.isnan(self.displacement_mm)
        return noise(self.minutes[read], self.displacement_mm[read], 1.0)

    def tidied(self) -> "Readings":
        """In the order in which they were taken, without lone spikes, and with outward movement positive."""
        ordered = self[self._order()]
        top_kn = float(np.median(np.sort(ordered.load_kn)[-3:]))
        kept = ordered[np.flatnonzero(~_spikes(ordered.minutes, ordered.load_kn, SPIKE_SHARE * abs(top_kn)))]
        moved_mm = np.where(_spikes(kept.minutes, kept.displacement_mm, SPIKE_MM), np.nan, kept.displacement_mm)
        rising = slice(int(np.argmax(kept.load_kn)) + 1)
        read = ~np.isnan(moved_mm[rising])
        counts_down = _counts_down(kept.load_kn[rising][read], moved_mm[rising][read])
        return Readings(kept.at_us, kept.load_kn, -moved_mm if counts_down else moved_mm)

    def _order(self) -> NDArray[np.intp]:
        """Of the lines written against one time, the one nearest to the load before came first."""
        order = np.arange(len(self))
        _, starts, counts = np.unique(self.at_us, return_index=True, return_counts=True)
        for start, count in zip(starts[counts > 1], counts[counts > 1], strict=True):
            before_kn = self.load_kn[order[start - 1]] if start else 0.0
            away_kn = np.abs(self.load_kn[start : start + count] - before_kn)
            order[start : start + count] = start + np.argsort(away_kn, kind="stable")
        return order


def _counts_down(load_kn: Column, moved_mm: Column) -> bool:
    """Whether the gauge falls as the load rises. Judged between levels of load, since in a hold there is only noise."""
    if not len(load_kn) or not np.ptp(load_kn):
        return False
    levels = np.round((load_kn - load_kn.min()) / np.ptp(load_kn) * LOAD_LEVELS)
    moves_mm = np.diff([np.median(moved_mm[levels == level]) for level in np.unique(levels)])
    # One leap may be the gauge being set again, so it counts for no more than the next largest.
    most_mm = np.sort(np.abs(moves_mm))[-2:][0]
    return bool(np.clip(moves_mm, -most_mm, most_mm).sum() < 0)


def noise(minutes: Column, values: Column, greatest_change: float) -> float:
    """The scatter of close readings about the line through their neighbours, as a standard deviation."""
    gaps, changes = np.diff(minutes), np.diff(values)
    close = (gaps > 0) & (gaps < 1.5) & (np.abs(changes) <= greatest_change)
    both = close[:-1] & close[1:]
    if both.sum() < 8:
        return 0.0
    share = gaps[:-1][both] / (gaps[:-1] + gaps[1:])[both]
    off_line = changes[:-1][both] - share * (changes[:-1] + changes[1:])[both]
    # Two thirds of a normal scatter lie within one deviation; the corners of the curve are among the rest.
    return float(np.quantile(np.abs(off_line) / np.sqrt(1 + share**2 + (1 - share) ** 2), 0.68))


def _spikes(minutes: Column, values: Column, least: float) -> NDArray[np.bool_]:
    """Logged readings that leap away from their neighbours, far faster than anything around them moves."""
    spikes = np.zeros(len(values), dtype=bool)
    if len(values) < 5:
        return spikes
    changes = np.diff(values)
    out, back = changes[1:-2], changes[2:-1]
    around = np.maximum(np.abs(out + back), np.maximum(np.abs(changes[:-3]), np.abs(changes[3:])))
    leaps = (out * back < 0) & (np.minimum(np.abs(out), np.abs(back)) > least + 3 * around)
    spikes[2:-2] = leaps & (minutes[3:-1] - minutes[1:-3] < 2 * LOGGED_MINUTES)
    return spikes
