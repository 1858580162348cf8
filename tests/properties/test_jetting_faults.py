"""A planted fault is found, placed within 100 mm, and blamed on nothing else."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.properties.holes import BY_TIME, FINELY_BY_DEPTH, Hole, good_holes, hundredths, theoretical_volume_l
from tests.properties.judging import ANCHOR, START, judge, time_of, trying
from tieback.demo.crew import Burst, Crew, Habits, Job, Lapse
from tieback.demo.recorder import Instruments
from tieback.demo.rig import Rig

PLACING_M = 0.1 + 1e-9
WRONG_PRESSURE = hundredths(0.60, 0.84) | hundredths(1.16, 1.30)
WRONG_SPEED = hundredths(1.25, 2.5) | hundredths(0.4, 0.75)


@st.composite
def stretches(draw, job, min_length_m=0.3):
    """A pass and two depths. It may reach an end of the underream only if another pass marks that end."""
    margin_m = 0.0 if len(job.passes) > 1 else 0.3
    length_m = draw(hundredths(min_length_m, 1.0))
    top_m = draw(hundredths(job.top_m + margin_m, job.bottom_m - margin_m - length_m))
    return draw(st.integers(0, len(job.passes) - 1)), top_m, round(top_m + length_m, 2)


@st.composite
def holes_with_a_lapse(draw, setting, factors):
    hole = draw(good_holes())
    wrong = round(hole.design[f"jet_{setting}"] * draw(factors), 2)
    return hole.but(lapses=(Lapse(*draw(stretches(hole.job)), **{setting: wrong}),))


WRONG_PRESSURE_HOLES = holes_with_a_lapse("pressure_mpa", WRONG_PRESSURE)
WRONG_SPEED_HOLES = holes_with_a_lapse("speed_cm_min", WRONG_SPEED)


def assert_placed(finding, hole):
    (lapse,) = hole.job.lapses
    # Sampled by depth, a change made while the nozzle waits shows only a step and an interval later.
    unrecorded_m = (hole.instruments.interval_m or 0) + (hole.job.habits.step_m or 0) + hole.instruments.jitter_m
    # Under step lifting a speed exists only from wait to wait, so its edge is known to a step either way.
    blurred_m = 2 * (hole.job.habits.step_m or 0) if lapse.speed_cm_min else 0
    placing_m = max(PLACING_M, unrecorded_m, blurred_m)
    assert finding["spans_m"] == [pytest.approx([lapse.top_m, lapse.bottom_m], abs=placing_m)]


@trying(12)
@given(WRONG_PRESSURE_HOLES)
def test_wrong_pressure(hole):
    verdict = hole.judge()

    assert verdict.status("jet.pressure") == "fail"
    assert_placed(verdict.finding("jet.pressure"), hole)
    assert verdict.alarmed_rules - {"jet.pressure_step"} == {"jet.pressure"}


@trying(12)
@given(WRONG_SPEED_HOLES)
def test_wrong_speed(hole):
    verdict = hole.judge()

    assert verdict.status("jet.speed") == "fail"
    assert_placed(verdict.finding("jet.speed"), hole)
    assert verdict.alarmed_rules == {"jet.speed"}


@trying(12)
@given(good_holes(), st.sampled_from([2, 3, 4, 18, 25]), st.data())
def test_wrong_rotation(hole, rotation_rpm, data):
    hole = hole.but(lapses=(Lapse(*data.draw(stretches(hole.job)), rotation_rpm=rotation_rpm),))

    verdict = hole.judge()

    assert verdict.status("jet.rotation") == "warn"
    assert_placed(verdict.finding("jet.rotation"), hole)
    assert verdict.alarmed_rules == {"jet.rotation"}


@trying(12)
@given(WRONG_PRESSURE_HOLES | WRONG_SPEED_HOLES)
def test_jetting_the_reported_depths_again_brings_fail_down_to_warn(hole):
    rule = "jet.pressure" if hole.job.lapses[0].pressure_mpa else "jet.speed"
    crew = Crew(Rig(ANCHOR, START, hole.instruments, hole.seed), hole.job)
    crew.drill_and_jet()
    records = crew.rig.take()
    advice = judge(hole.design, records, at=time_of(records[-1])).finding(rule)
    assert advice["status"] == "fail"

    for top_m, bottom_m in advice["spans_m"]:
        crew.rejet((top_m - 0.1, bottom_m + 0.1))
    crew.grout_and_leave()
    verdict = judge(hole.design, records + crew.rig.take())

    assert verdict.status(rule) == "warn"
    assert verdict.alarmed_rules - {"jet.pressure_step"} == {rule}


@trying(12)
@given(good_holes(sampling=BY_TIME, labelled=True), st.integers(25, 120), st.data())
def test_burst_hose(hole, unnoticed_s, data):
    depth_m = data.draw(hundredths(hole.job.top_m + 0.4, hole.job.bottom_m - 0.4))
    burst = Burst(data.draw(st.integers(0, len(hole.job.passes) - 1)), depth_m, unnoticed_s)

    verdict = hole.but(bursts=(burst,)).judge()

    assert verdict.alarmed_rules == {"jet.pressure_step"}
    assert {alarm["status"] for alarm in verdict.alarms("jet.pressure_step")} == {"warn"}


# A recorder that writes only every few centimetres cannot tell a short overlap from a proper one.
@trying(12)
@given(good_holes(sampling=BY_TIME | FINELY_BY_DEPTH), hundredths(0, 0.04))
def test_missing_overlap(hole, overlap_m):
    verdict = hole.with_habits(rod_length_m=1.5, overlap_m=overlap_m).judge()

    assert verdict.status("jet.overlap") == "fail"
    assert verdict.alarmed_rules == {"jet.overlap"}
    for span_m in verdict.finding("jet.overlap")["spans_m"]:
        middle_m = sum(span_m) / 2
        assert middle_m == pytest.approx(1.5 * round(middle_m / 1.5), abs=PLACING_M)


@trying(12)
@given(good_holes(min_passes=2, bases=["fill"]))
def test_missing_pass(hole):
    verdict = hole.but(passes=hole.job.passes[1:]).judge()

    assert verdict.status("jet.passes") == "fail"
    assert verdict.alarmed_rules == {"jet.passes"}


@trying(12)
@given(good_holes(min_passes=2, bases=["fill"], labelled=True))
def test_water_last(hole):
    verdict = hole.but(passes=(*hole.job.passes[1:], "water")).judge()

    assert verdict.status("jet.final_medium") == "fail"
    assert verdict.alarmed_rules == {"jet.final_medium"}


@trying(12)
@given(good_holes(bases=["fill"]), hundredths(0.32, 1.0))
def test_short_underream(hole, shortfall_m):
    top_m = hole.job.top_m + shortfall_m

    verdict = hole.but(top_m=top_m).judge()

    assert verdict.status("underream.length") == "fail"
    assert verdict.as_built["underream_top_m"] == pytest.approx(top_m, abs=PLACING_M)
    assert verdict.alarmed_rules <= {"underream.length", "underream.position", "jet.passes"}


@trying(12)
@given(good_holes(), hundredths(0.32, 1.0))
def test_misplaced_underream(hole, too_high_m):
    top_m, bottom_m = hole.job.top_m - too_high_m, hole.job.bottom_m - too_high_m

    verdict = hole.but(top_m=top_m, bottom_m=bottom_m).judge()

    assert verdict.status("underream.position") == "warn"
    assert verdict.as_built["underream_top_m"] == pytest.approx(top_m, abs=PLACING_M)
    assert verdict.alarmed_rules <= {"underream.position", "jet.passes"}


@trying(12)
@given(good_holes(bases=["fill"], labelled=True), hundredths(0.4, 0.95))
def test_too_little_grout(hole, share):
    verdict = hole.but(grout_l=share * theoretical_volume_l(hole.design)).judge()

    assert verdict.status("grout.volume") == verdict.status("underream.diameter") == "fail"
    assert verdict.alarmed_rules == {"grout.volume", "underream.diameter"}


@trying(12)
@given(good_holes(), st.data())
def test_a_hole_in_the_record_is_unknown_and_neither_pass_nor_fail(hole, data):
    lapse = Lapse(*data.draw(stretches(hole.job, min_length_m=0.4)), recorded=False)
    # A rod change inside the stretch would be recorded, and cut the hole into two too short to count.
    hole = hole.with_habits(rod_length_m=None).but(lapses=(lapse,))

    verdict = hole.judge()

    assert verdict.alarmed_rules == set()
    for rule in ("rig.record_gap", "jet.pressure", "jet.speed"):
        assert verdict.status(rule) == "unknown"
    assert_placed(verdict.finding("rig.record_gap"), hole)


def test_a_speed_fault_under_step_lifting_is_followed_across_a_rod_change():
    design = {"length_m": 16.69, "underream_length_m": 3.24, "jet_pressure_mpa": 29, "jet_speed_cm_min": 14}
    habits = Habits(step_m=0.06, rod_length_m=3.0, overlap_m=0.27)
    lapse = Lapse(1, 14.13, 15.06, speed_cm_min=21)
    job = Job(17, 13.45, 16.69, pressure_mpa=29, speed_cm_min=14, grout_l=2000, habits=habits, lapses=(lapse,))
    hole = Hole(design, job, Instruments(interval_s=2, jitter_m=0), seed=0)

    assert_placed(hole.judge().finding("jet.speed"), hole)
