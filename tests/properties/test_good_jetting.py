"""Good work raises nothing, however the crew works and however the rig samples."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.properties.holes import BY_TIME, FINELY_BY_DEPTH, HOLE_DIAMETER_M, good_holes
from tests.properties.judging import judge, time_of, trying


@trying(30)
@given(good_holes())
def test_good_work_raises_no_alarm_and_its_underream_is_rebuilt(hole):
    verdict = hole.judge()

    assert verdict.alarmed_rules == set()
    rebuilt_m = verdict.as_built["underream_top_m"], verdict.as_built["underream_bottom_m"]
    tolerance_m = max(0.05, hole.sampling_step_m + hole.instruments.jitter_m)
    assert rebuilt_m == pytest.approx((hole.job.top_m, hole.job.bottom_m), abs=tolerance_m)


@trying(30)
@given(good_holes(), st.integers(1, 99))
def test_good_work_raises_no_alarm_while_it_is_going_on(hole, percent_done):
    records = hole.records()

    verdict = judge(hole.design, records, at=time_of(records[len(records) * percent_done // 100]))

    assert verdict.alarmed_rules == set()
    assert verdict.anchor["status"] == "unknown"


# A coarser record may leave an end or an overlap in doubt, and that is unknown, not pass.
@trying(30)
@given(good_holes(sampling=BY_TIME | FINELY_BY_DEPTH, bases=["fill"], labelled=True))
def test_good_work_fully_recorded_passes_with_the_diameter_that_its_grout_fills(hole):
    job = hole.job
    length_m = job.bottom_m - job.top_m
    filled_m3 = job.grout_l / 1000 / (1 + hole.design["grout_loss"])
    shaft_m3 = math.pi / 4 * HOLE_DIAMETER_M**2 * (job.hole_depth_m - length_m)

    verdict = hole.judge()

    assert {each["rule"] for each in verdict.anchor["findings"] if each["status"] != "pass"} == set()
    diameter_m = math.sqrt(4 * (filled_m3 - shaft_m3) / (math.pi * length_m))
    assert verdict.as_built["underream_diameter_m"] == pytest.approx(diameter_m, rel=0.05)
