from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from tieback.demo.cell import Cell, Creep, Glitch, LockOff, Shift, reading_times

LOCKED = datetime(2025, 3, 2, tzinfo=UTC)
HOUR, DAY = timedelta(hours=1), timedelta(days=1)
NOISY = Cell("A", (LockOff(LOCKED, 500),))
STEADY = replace(NOISY, relaxation_percent_per_decade=0, percent_per_c=0, noise_percent=0)


def loads_kn(cell, *offsets):
    return [cell.reading(LOCKED + offset)["load_kn"] for offset in offsets]


def test_a_reading_does_not_depend_on_those_taken_before_it():
    hourly = NOISY.records(reading_times(LOCKED, LOCKED + 2 * DAY, HOUR))
    daily = NOISY.records(reading_times(LOCKED, LOCKED + 2 * DAY, DAY))
    assert [each["kind"] for each in daily] == ["lock_off", "load", "load"]
    assert hourly[::24] == daily


def test_relaxation_takes_the_same_share_in_each_decade_of_time():
    cell = replace(STEADY, relaxation_percent_per_decade=1)
    assert loads_kn(cell, 9 * HOUR, 99 * HOUR, 999 * HOUR) == [495, 490, 485]


def test_load_follows_temperature():
    night, noon = (replace(STEADY, percent_per_c=0.1).reading(LOCKED + hours * HOUR) for hours in (18, 30))
    warming_c = noon["temperature_c"] - night["temperature_c"]
    assert warming_c == pytest.approx(8, abs=0.3)
    assert noon["load_kn"] - night["load_kn"] == pytest.approx(0.5 * warming_c, abs=0.2)


def test_digging_is_gradual_and_a_slip_is_sudden():
    cell = replace(STEADY, changes=(Shift(LOCKED + DAY, 4, 2 * DAY), Shift(LOCKED + 5 * DAY, -10)))
    assert loads_kn(cell, DAY, 2 * DAY, 5 * DAY - HOUR, 5 * DAY) == [500, 510, 520, 470]


def test_a_restress_takes_up_the_creep_so_far():
    lock_offs = (LockOff(LOCKED, 500), LockOff(LOCKED + 10 * DAY, 510))
    cell = replace(STEADY, lock_offs=lock_offs, changes=(Creep(LOCKED, 10),))
    assert loads_kn(cell, 9 * DAY, 10 * DAY) == [450, 510]


def test_a_glitch_spoils_one_reading():
    cell = replace(STEADY, glitches=(Glitch(LOCKED + 2 * HOUR, 20000),))
    assert loads_kn(cell, HOUR, 2 * HOUR, 3 * HOUR) == [500, 20000, 500]
