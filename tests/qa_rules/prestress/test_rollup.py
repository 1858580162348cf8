"""A rollup against the readings that it stands for."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from qa_rules.prestress.rollup import COLUMNS, DAY_S, LEAST_AGE_D, LOG_SPAN, WINDOWS_D, rolled_up
from qa_rules.prestress.series import LoadSeries

START_S = datetime(2026, 3, 2, tzinfo=UTC).timestamp()


def history(seed, count=20_000):
    """Days or years, read in bursts with gaps between, re-stressed, and with many equal values."""
    chance = np.random.default_rng(seed)
    gaps = chance.lognormal(0, 2, count)
    times_s = START_S + np.round(np.cumsum(gaps) / gaps.sum() * DAY_S * chance.choice([2, 40, 500, 1825]))
    locked_s = np.sort(chance.choice(times_s, seed % 4))
    readings = np.column_stack([times_s, chance.normal(590, 3, count).round()])
    return LoadSeries(np.column_stack([locked_s, np.full(len(locked_s), 600.0)]), readings, until=at(times_s[-1]))


def at(time_s):
    return datetime.fromtimestamp(time_s, UTC)


@pytest.mark.parametrize("seed", range(12))
def test_continued_at_any_times_it_is_the_same_as_made_at_once(seed):
    whole, rollup, since_s = history(seed), LoadSeries(), 0
    times_s = whole.readings[:, 0]
    for until_s in [*np.sort(np.random.default_rng(seed).choice(times_s, 60)), times_s[-1]]:
        readings = np.concatenate([rollup.readings, whole.readings[(times_s > since_s) & (times_s <= until_s)]])
        lock_offs = whole.lock_offs[whole.lock_offs[:, 0] <= until_s]
        rollup, since_s = rolled_up(LoadSeries(lock_offs, readings, until=at(until_s))), until_s
    assert np.array_equal(rollup.readings, rolled_up(whole).readings)


@pytest.mark.parametrize("seed", range(12))
def test_within_a_column_of_any_chart_it_keeps_a_reading_as_high_and_one_as_low(seed):
    whole = history(seed)
    rollup, (first_s, last_s) = rolled_up(whole), whole.readings[[0, -1], 0]
    assert len(rollup.readings) < len(whole.readings) / 3
    periods = [(-np.inf, whole.readings, rollup.readings)] * (not len(whole.lock_offs))
    periods += zip(
        whole.lock_offs[:, 0], whole.by_lock_off(whole.readings), whole.by_lock_off(rollup.readings), strict=True
    )
    for locked_s, readings, kept in periods:
        assert np.array_equal(kept[[0, -1]], readings[[0, -1]])
        for time_s, load_kn in readings[::7]:
            spans_s = [last_s - first_s, LOG_SPAN * max(time_s - locked_s, LEAST_AGE_D * DAY_S)]
            spans_s += [days * DAY_S for days in WINDOWS_D if time_s >= last_s - days * DAY_S]
            near = kept[abs(kept[:, 0] - time_s) <= min(spans_s) / COLUMNS, 1]
            assert near.min() <= load_kn <= near.max()


def test_ten_times_the_readings_make_it_hardly_larger():
    def size(every_s):
        times_s = START_S + np.arange(0, 1825 * DAY_S, every_s)
        readings = np.column_stack([times_s, np.random.default_rng(1).normal(590, 1, len(times_s))])
        return len(rolled_up(LoadSeries(np.array([[START_S, 600]]), readings, until=at(times_s[-1]))).readings)

    assert size(90) < 1.2 * size(900) < 6000


def test_a_broken_thermistor_does_not_hide_the_coldest_reading():
    temperatures_c = np.array([[START_S, 20], [START_S, 3], [START_S, -999], [START_S, 21]])
    rollup = rolled_up(replace(LoadSeries(), temperatures_c=temperatures_c, until=at(START_S)))
    assert rollup.temperatures_c[:, 1].tolist() == [20, 3, 21]
