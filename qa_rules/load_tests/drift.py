"""Taking a wandering load out of the displacement.

A sag of 1 % shortens a long tendon by over a millimetre, which hides creep; the top-up after it looks like creep.
"""

import numpy as np

from qa_rules.load_tests.readings import Column, noise

FREE_SAG_SHARE = 0.02
"""A load that sinks further than this under a still head is an anchor that is moving."""
BIN_MINUTES = 1 / 6


def at_steady_load(minutes: Column, load_kn: Column, moved_mm: Column, mm_kn: float, following_mm_kn: float) -> Column:
    """Readings stand as they were taken unless the head is known to follow the load, or the load sank far."""
    if len(minutes) < 2:
        return moved_mm
    if following_mm_kn:
        return moved_mm - following_mm_kn * (load_kn - float(np.median(load_kn)))
    set_kn = float(np.median(load_kn[minutes <= minutes[0] + 0.5]))
    return moved_mm + mm_kn * np.maximum((1 - FREE_SAG_SHARE) * set_kn - load_kn, 0)


def seen_following_mm_kn(minutes: Column, load_kn: Column, moved_mm: Column, mm_kn: float) -> float:
    """How far the head follows each kN of the load's wandering; 0 if it is not seen to."""
    if len(minutes) < 2 or not mm_kn or not np.ptp(load_kn):
        return 0.0
    scatter_mm = noise(minutes, moved_mm, 1.0)
    _, bins, counts = np.unique(minutes // BIN_MINUTES, return_inverse=True, return_counts=True)
    times, loads, moves = (np.bincount(bins, column) / counts for column in (minutes, load_kn, moved_mm))
    if len(times) >= 10:
        # A trace of the next ramp would otherwise decide the matter alone.
        times, loads, moves = times[:-1], loads[:-1], moves[:-1]
    if len(times) >= 6:
        trend = np.column_stack([np.ones(len(times)), np.log1p(times), times])
        both = np.column_stack([loads, moves])
        wander_kn, wander_mm = (both - trend @ np.linalg.lstsq(trend, both, rcond=None)[0]).T
        power = float(wander_kn @ wander_kn)
        if power > 1e-6:
            slope = float(wander_kn @ wander_mm) / power
            error = float(np.sqrt(((wander_mm - slope * wander_kn) ** 2).sum() / (len(times) - 4) / power))
            if 0.3 * mm_kn <= slope <= 1.5 * mm_kn and slope > 4 * error:
                return slope
    # A steady sag cannot be told from time, but a head that goes back in has followed it.
    receded_mm = np.maximum.accumulate(moves) - moves
    sagged_kn = np.maximum.accumulate(loads) - loads
    worst = int(receded_mm.argmax())
    return mm_kn if 0.1 + 6 * scatter_mm < receded_mm[worst] <= 1.5 * mm_kn * sagged_kn[worst] else 0.0
