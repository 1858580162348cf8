"""Finding where the load was held, in a logger's record or a technician's sheet.

The load is simplified to straight lines. Stretches that stay level are plateaus, and the ramps are trimmed off their
ends. A turning point, or a line that stands alone in time, is a plateau of one reading.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from qa_rules.load_tests.readings import LOGGED_MINUTES, Column, Readings

Plateau = tuple[int, int]
"""Its first and last reading."""

SAG_SHARE = 0.08
"""The load may sink this far, and be topped up, within one hold."""
SAG_SHARE_PER_MINUTE = 0.015
SHORTEST_MINUTES = 0.4
ALONE_MINUTES = 1.6
"""A reading this far from a neighbour was written down for a step, and is not part of a ramp."""


@dataclass(frozen=True)
class LoadPath:
    readings: Readings
    scale_kn: float
    """The size of load that the test deals in, even if it has not got there yet."""
    level_share: float
    """Loads closer than this share of themselves are one level."""

    def band_kn(self, load_kn: float) -> float:
        return max(self.level_share * load_kn, self.level_share / 2 * self.scale_kn, 4 * self.readings.load_noise_kn)

    def level_kn(self, plateau: Plateau) -> float:
        return float(np.median(self.readings.load_kn[plateau[0] : plateau[1] + 1]))

    @cached_property
    def plateaus(self) -> list[Plateau]:
        level = self._joined(self._level_stretches())
        if self._has_ramps(level):
            level = self._without_ramps(level)
        return self._without_overshoots(sorted([*level, *self._lone_readings(level)]))

    @cached_property
    def logged(self) -> bool:
        """The readings follow a logger's clock, so a hold began and ended somewhere between two of them."""
        return self._has_ramps(self.plateaus)

    @cached_property
    def _blur_kn(self) -> float:
        return max(5 * self.readings.load_noise_kn, 0.002 * self.scale_kn)

    @cached_property
    def _corners(self) -> list[int]:
        """Douglas and Peucker's simplification."""
        load_kn = self.readings.load_kn
        minutes = self.readings.minutes + 1e-7 * np.arange(len(load_kn))
        corners, pending = {0, len(load_kn) - 1}, [(0, len(load_kn) - 1)]
        while pending:
            first, last = pending.pop()
            if last - first < 2:
                continue
            chord_kn = np.interp(minutes[first:last], minutes[[first, last]], load_kn[[first, last]])
            off_kn = np.abs(load_kn[first:last] - chord_kn)
            if off_kn.max() > self._blur_kn:
                corner = first + int(off_kn.argmax())
                corners.add(corner)
                pending += [(first, corner), (corner, last)]
        return sorted(corners)

    @cached_property
    def _ramp_kn_min(self) -> float:
        """The rate at which most of the load was put on."""
        rises_kn = np.maximum(np.diff(self.readings.load_kn[self._corners]), 0)
        rates = rises_kn / np.maximum(np.diff(self.readings.minutes[self._corners]), 1e-3)
        rises_kn[rises_kn < self.band_kn(0)] = 0
        if not rises_kn.any():
            return 0.1 * self.scale_kn
        order = np.argsort(rates)
        return float(rates[order][np.searchsorted(np.cumsum(rises_kn[order]), rises_kn.sum() / 2)])

    def _level_stretches(self) -> list[Plateau]:
        corners, minutes, load_kn = self._corners, self.readings.minutes, self.readings.load_kn
        stretches, start = [], 0
        while start < len(corners) - 1:
            end = self._level_until(start)
            first, last = corners[start], corners[end]
            lasted = minutes[last] - minutes[first]
            slow = abs(load_kn[last] - load_kn[first]) <= 0.3 * self._ramp_kn_min * lasted
            if lasted >= SHORTEST_MINUTES and (slow or lasted >= LOGGED_MINUTES * (last - first)):
                stretches.append((first, last))
                start = end
            else:
                start += 1
        return stretches

    def _level_until(self, start: int) -> int:
        corners, minutes, load_kn = self._corners, self.readings.minutes, self.readings.load_kn
        low_kn = high_kn = float(load_kn[corners[start]])
        for end in range(start, len(corners) - 1):
            here, there = corners[end], corners[end + 1]
            low_kn, high_kn = min(low_kn, load_kn[there]), max(high_kn, load_kn[there])
            fall_kn, lasted = load_kn[here] - load_kn[there], minutes[there] - minutes[here]
            sagging = 0 < fall_kn <= min(SAG_SHARE_PER_MINUTE * high_kn, 0.3 * self._ramp_kn_min) * lasted
            if high_kn - low_kn > max(self.band_kn(high_kn), sagging * SAG_SHARE * high_kn):
                return end
        return len(corners) - 1

    def _joined(self, stretches: list[Plateau]) -> list[Plateau]:
        """One plateau for stretches that only a sag and a top-up divide."""
        load_kn = self.readings.load_kn
        joined: list[Plateau] = []
        set_kn = 0.0
        for first, last in stretches:
            level_kn = float(np.quantile(load_kn[first : last + 1], 0.75))
            if joined:
                between_kn = load_kn[joined[-1][1] : first + 1]
                band_kn = self.band_kn(set_kn)
                sank_on = first == joined[-1][1] and (1 - SAG_SHARE) * set_kn <= level_kn <= set_kn
                near = np.abs(between_kn - set_kn).max() <= max(SAG_SHARE * set_kn, 1.5 * band_kn)
                if sank_on or (near and abs(level_kn - set_kn) <= band_kn):
                    joined[-1] = joined[-1][0], last
                    continue
                first += first == joined[-1][1]
            joined.append((first, last))
            set_kn = level_kn
        return joined

    def _has_ramps(self, plateaus: list[Plateau]) -> bool:
        gaps, rises_kn = np.diff(self.readings.minutes), np.diff(self.readings.load_kn)
        if len(gaps) < 2:
            return False
        climbing = (gaps > 0) & (gaps < ALONE_MINUTES) & (rises_kn > 0)
        on_ramp = np.concatenate([[False], climbing[:-1] & climbing[1:], [False]])
        for first, last in plateaus:
            on_ramp[first : last + 1] = False
        return bool(on_ramp.any() or np.median(gaps[gaps > 0] if gaps.any() else 1) < LOGGED_MINUTES)

    def _without_ramps(self, plateaus: list[Plateau]) -> list[Plateau]:
        trimmed: list[Plateau] = []
        following = [first for first, _ in plateaus[1:]] + [len(self.readings)]
        for (first, last), stop in zip(plateaus, following, strict=False):
            middle = (first + last) // 2
            start = self._edge(first, middle, trimmed[-1][1] + 1 if trimmed else 0, 1)
            trimmed.append((start, self._edge(last, max(middle, min(start + 1, last)), stop - 1, -1)))
        return trimmed

    def _edge(self, edge: int, middle: int, outermost: int, inward: int) -> int:
        """The outermost reading at one end of a plateau that is not on the ramp."""
        readings, load_kn = self.readings, self.readings.load_kn
        level_kn = self.level_kn((min(edge, middle), max(edge, middle)))
        band_kn = self.band_kn(level_kn)
        while edge != outermost and abs(load_kn[edge - inward] - level_kn) <= band_kn:
            edge -= inward
        path = np.arange(edge, middle + inward, inward)
        if len(path) < 2:
            return edge
        minutes = np.abs(readings.minutes[path] - readings.minutes[edge])
        toward = np.sign(level_kn - load_kn[np.clip(edge - inward, 0, len(load_kn) - 1)])
        cut = self._past_ramp(minutes, toward * load_kn[path], sag_helps=toward * inward < 0)
        return int(path[cut + self._hidden_ramp(minutes[cut:], readings.displacement_mm[path[cut:]])])

    def _past_ramp(self, minutes: Column, toward_kn: Column, sag_helps: bool) -> int:
        """The first reading, going inward, from which the load stops closing on the plateau."""
        noise_kn, rate = self.readings.load_noise_kn, self._ramp_kn_min
        sag_kn_min = min(SAG_SHARE_PER_MINUTE * abs(toward_kn[-1]), 0.15 * rate) if sag_helps else 0.02 * rate
        stride = max(1e-6, 12 * noise_kn / rate)
        for cut in range(len(minutes) - 1):
            ahead = min(int(np.searchsorted(minutes, minutes[cut] + stride)), len(minutes) - 1)
            gap, closed_kn = minutes[ahead] - minutes[cut], toward_kn[ahead] - toward_kn[cut]
            if closed_kn <= 3 * noise_kn + sag_kn_min * gap:
                return cut
            if ahead == cut + 1 and gap > SHORTEST_MINUTES and closed_kn < 0.25 * rate * gap:
                return ahead
        return len(minutes) - 1

    def _hidden_ramp(self, minutes: Column, moved_mm: Column) -> int:
        """Noise in the load hides the very end of a ramp, which the displacement still shows."""
        readings = self.readings
        if np.isnan(moved_mm[:2]).any():
            return 0
        span_mm = float(np.nanmax(readings.displacement_mm) - np.nanmin(readings.displacement_mm))
        mm_kn = span_mm / max(float(np.ptp(readings.load_kn)), self.band_kn(0))
        ahead = np.searchsorted(minutes, minutes + 0.05)
        for cut in range(len(minutes)):
            near = ahead[cut]
            if near >= len(minutes) or ahead[near] >= len(minutes):
                return cut
            far, gap = ahead[near], minutes[near] - minutes[cut]
            jump_mm = abs(moved_mm[near] - moved_mm[cut])
            creep_mm = abs(moved_mm[far] - moved_mm[near]) * gap / (minutes[far] - minutes[near])
            least_mm = min(0.25 * self._ramp_kn_min * mm_kn * gap, 2 * creep_mm + 0.05)
            hidden = abs(moved_mm[cut + 1] - moved_mm[0]) <= 6 * readings.load_noise_kn * mm_kn
            if not (hidden and jump_mm > least_mm + 2 * readings.displacement_noise_mm):
                return cut
        return 0

    def _lone_readings(self, plateaus: list[Plateau]) -> list[Plateau]:
        """Turning points, the two ends of the record, and steps that were read once."""
        load_kn, count = self.readings.load_kn, len(self.readings)
        wide = np.diff(self.readings.minutes) >= ALONE_MINUTES
        alone = np.concatenate([[True], wide]) | np.concatenate([wide, [True]])
        lone: list[Plateau] = []
        for (_, before), (after, _) in pairwise([(-1, -1), *plateaus, (count, count)]):
            found = {*(before + 1 + np.flatnonzero(alone[before + 1 : after])).tolist()}
            found |= self._turns(max(before, 0), min(after, count - 1)) - {before, after}
            beside = [index for index in (before, after) if 0 <= index < count]
            for index in sorted(found):
                if all(abs(load_kn[index] - load_kn[other]) > self.band_kn(load_kn[index]) for other in beside):
                    lone.append((index, index))
                    beside = [index, *[after] * (after < count)]
        return lone

    def _turns(self, first: int, last: int) -> set[int]:
        load_kn = self.readings.load_kn
        turns, furthest, direction = set(), first, 0
        for index in [*(corner for corner in self._corners if first < corner < last), last]:
            change_kn = load_kn[index] - load_kn[furthest]
            if change_kn * direction > 0:
                furthest = index
            elif abs(change_kn) > self.band_kn(load_kn[furthest]):
                turns.add(furthest)
                furthest, direction = index, 1 if change_kn > 0 else -1
        return turns

    def _without_overshoots(self, plateaus: list[Plateau]) -> list[Plateau]:
        minutes, kept = self.readings.minutes, []
        for (first, last), following in pairwise(plateaus):
            over_kn = self.level_kn((first, last)) - self.level_kn(following)
            brief = first == last and minutes[following[0]] - minutes[last] < LOGGED_MINUTES
            if not (brief and following[0] < following[1] and 0 < over_kn <= SAG_SHARE * self.level_kn(following)):
                kept.append((first, last))
        return kept + plateaus[-1:]
