"""The simulated rig is the yardstick for the rules, so it is checked against plain arithmetic."""

import json
from dataclasses import replace
from datetime import UTC, datetime
from itertools import pairwise
from statistics import mean

import pytest

from tieback.demo.crew import Burst, Habits, Job, Lapse, simulate_hole
from tieback.demo.recorder import Instruments

START = datetime(2025, 3, 2, 1, tzinfo=UTC)
JOB = Job(hole_depth_m=12.2, top_m=9, bottom_m=12, pressure_mpa=28, speed_cm_min=15, grout_l=1500)
EXACT = Instruments(jitter_m=0)


def samples(instruments=EXACT, **changes):
    return simulate_hole("A", START, replace(JOB, **changes), instruments)[:-1]


def seconds(record):
    return (datetime.fromisoformat(record["time"]) - START).total_seconds()


def jetting(records, top_m=0, bottom_m=99):
    return [each for each in records if each["pressure_mpa"] > 14 and top_m < each["depth_m"] < bottom_m]


def test_a_seed_fixes_the_records():
    first, again, other = (simulate_hole("A", START, JOB, Instruments(), seed) for seed in (1, 1, 2))
    assert json.loads(json.dumps(first)) == again != other
    assert first[-1]["kind"] == "finished"


@pytest.mark.parametrize("habits", [Habits(), Habits(up_first=False), Habits(same_direction=True)])
def test_the_jet_covers_the_underream_and_nothing_else(habits):
    depths_m = [each["depth_m"] for each in jetting(samples(habits=habits))]
    assert (min(depths_m), max(depths_m)) == (9, 12)
    assert depths_m[0] == (12 if habits.up_first else 9)
    assert (depths_m[-1] == depths_m[0]) != habits.same_direction


@pytest.mark.parametrize("step_m", [None, 0.02, 0.08])
def test_a_pass_takes_its_length_over_its_speed(step_m):
    middle = jetting(samples(passes=("cement",), habits=Habits(step_m=step_m)), 9.5, 11.5)
    assert len(middle) == pytest.approx(2.0 / 0.15 * 60, rel=0.01)


def test_sampling_by_time_is_even():
    records = samples(Instruments(interval_s=2.5))
    assert {seconds(b) - seconds(a) for a, b in pairwise(records)} == {2.5}


def test_sampling_by_depth_gives_a_record_each_interval_of_each_pass():
    records = jetting(samples(replace(EXACT, interval_m=0.1)), 10.05, 10.35)
    assert [each["depth_m"] for each in records] == [10.3, 10.2, 10.1, 10.1, 10.2, 10.3]


def test_a_rod_change_resumes_further_back_by_the_overlap():
    records = jetting(samples(passes=("cement",), habits=Habits(rod_length_m=2, overlap_m=0.12)))
    stops = [(a["depth_m"], b["depth_m"]) for a, b in pairwise(records) if seconds(b) - seconds(a) > 60]
    assert stops == [(10, 10.12)]


@pytest.mark.parametrize("instruments", [EXACT, Instruments(interval_s=10), Instruments(interval_m=0.1)])
def test_the_meter_shows_the_grout_that_was_pumped(instruments):
    meter_l = [each["volume_l"] for each in samples(instruments) if each["phase"] == "grout"]
    assert meter_l[-1] - meter_l[0] == pytest.approx(1500, abs=0.2)


def test_the_meter_starts_again_at_its_limit():
    meter_l = [each["volume_l"] for each in samples(Instruments(meter_limit_l=2000))]
    assert max(meter_l) <= 2000
    assert sum(b < a for a, b in pairwise(meter_l)) == samples()[-1]["volume_l"] // 2000


def test_a_lapse_changes_only_its_own_stretch():
    records = samples(passes=("cement",), lapses=(Lapse(0, 10, 10.5, pressure_mpa=22),))
    means_mpa = [
        mean(each["pressure_mpa"] for each in jetting(records, top_m, top_m + 0.45)) for top_m in (9.5, 10, 10.5)
    ]
    assert means_mpa == pytest.approx([28, 22, 28], abs=0.4)


def test_an_unrecorded_lapse_leaves_a_hole_in_the_record():
    records = samples(passes=("cement",), lapses=(Lapse(0, 10, 10.5, recorded=False),))
    assert max(seconds(b) - seconds(a) for a, b in pairwise(records)) == pytest.approx(200, abs=1)


def test_a_burst_hose_loses_pressure_but_not_flow():
    records = samples(bursts=(Burst(0, 10.5, unnoticed_s=30),))
    spilling = [each for each in records if each["pressure_mpa"] < 5 and each["flow_l_min"] > 100]
    assert [each["depth_m"] for each in spilling if each["phase"] == "jet"] == pytest.approx([10.5] * 30)
