"""Generates holes that are built well, to varied designs, by crews with every acceptable habit."""

import math
from dataclasses import dataclass, replace

from hypothesis import strategies as st

from tests.properties.judging import ANCHOR, START, judge
from tieback.demo.crew import Habits, Job, cavity_volume_l, simulate_hole
from tieback.demo.recorder import Instruments
from tieback.demo.rig import NOZZLE_L_MIN_AT_1_MPA

HOLE_DIAMETER_M = 0.13


@dataclass(frozen=True)
class Hole:
    design: dict
    job: Job
    instruments: Instruments
    seed: int

    @property
    def sampling_step_m(self):
        """The furthest that the nozzle travels between two samples while jetting."""
        even_m = sampling_step_m(self.instruments, self.job.speed_cm_min)
        return even_m if self.instruments.interval_m else max(even_m, self.job.habits.step_m or 0)

    def but(self, **job_changes):
        return replace(self, job=replace(self.job, **job_changes))

    def with_habits(self, **changes):
        return self.but(habits=replace(self.job.habits, **changes))

    def records(self):
        return simulate_hole(ANCHOR, START, self.job, self.instruments, self.seed)

    def judge(self):
        return judge(self.design, self.records())


def hundredths(low, high):
    """Two-decimal numbers, as an engineer writes them, so that failures are easy to read."""
    return st.integers(round(low * 100), round(high * 100)).map(lambda count: count / 100)


def sampling_step_m(instruments, speed_cm_min):
    return instruments.interval_m or instruments.interval_s * speed_cm_min / 6000


def theoretical_volume_l(design):
    return cavity_volume_l(
        design["length_m"], HOLE_DIAMETER_M, design["underream_length_m"], design["underream_diameter_m"]
    )


BY_TIME = st.sampled_from([5.0, 10.0, 3.0, 2.0, 1.0, 0.5]).map(lambda seconds: {"interval_s": seconds})
BY_DEPTH = hundredths(0.01, 0.10).map(lambda metres: {"interval_m": metres})
FINELY_BY_DEPTH = st.just({"interval_m": 0.01})

HABITS = st.builds(
    Habits,
    up_first=st.booleans(),
    same_direction=st.booleans(),
    step_m=st.none() | hundredths(0.02, 0.08),
    rod_length_m=st.none() | st.sampled_from([1.5, 2.0, 3.0]),
    rod_change_s=st.integers(40, 400),
    overlap_m=hundredths(0.10, 0.30),
    ramp_s=st.integers(3, 60),
    dwell_s=st.integers(0, 180),
    turn_s=st.integers(0, 40),
    run_down_s=st.integers(1, 8),
)


@st.composite
def designs(draw, min_passes, bases):
    design = {
        "length_m": draw(hundredths(9, 20)),
        "hole_diameter_mm": round(HOLE_DIAMETER_M * 1000),
        "underream_length_m": draw(hundredths(2, 5)),
        "underream_diameter_m": draw(hundredths(0.5, 1.0)),
        "jet_pressure_mpa": draw(st.integers(23, 40)),
        "jet_speed_cm_min": draw(st.integers(10, 25)),
        "jet_passes": draw(st.integers(min_passes, 4)),
        "diameter_basis": draw(st.sampled_from(bases)),
        "grout_loss": draw(hundredths(0.1, 0.3)),
    }
    if design["diameter_basis"] == "jet":  # Such a design can ask for no more than its nozzles deliver.
        flow_m3_min = NOZZLE_L_MIN_AT_1_MPA * math.sqrt(design["jet_pressure_mpa"]) / 1000
        area_m2 = flow_m3_min / (design["jet_speed_cm_min"] / 100) / (1 + design["grout_loss"])
        design["underream_diameter_m"] = round(0.6 * math.sqrt(4 * area_m2 / math.pi), 2)
    return design


@st.composite
def instruments(draw, sampling, speed_cm_min, labelled):
    sampled = Instruments(**draw(sampling))
    # Strong pulsation can be told from a wrong pressure only where samples are dense enough to average.
    dense = sampling_step_m(sampled, speed_cm_min) <= 0.004
    return replace(
        sampled,
        pulsation=draw(hundredths(0, 0.08 if dense else 0.04)),
        jitter_m=draw(st.integers(0, 5)) / 1000,
        meter_limit_l=draw(st.sampled_from([math.inf, 10_000, 4000])),
        sends_phase=labelled or draw(st.booleans()),
        sends_medium=labelled or draw(st.booleans()),
        sends_flow=labelled or draw(st.booleans()),
    )


@st.composite
def good_holes(draw, sampling=BY_TIME | BY_DEPTH, min_passes=1, bases=("fill", "jet"), labelled=False):
    """With `labelled`, the rig sends every optional field."""
    design = draw(designs(min_passes, bases))
    speed_cm_min = round(design["jet_speed_cm_min"] * draw(hundredths(0.96, 1.04)), 2)
    water_passes = draw(st.integers(0, design["jet_passes"] - 1))
    job = Job(
        hole_depth_m=round(design["length_m"] + draw(hundredths(0.11, 0.45)), 2),
        top_m=round(design["length_m"] - design["underream_length_m"] + draw(hundredths(-0.02, 0.02)), 2),
        bottom_m=round(design["length_m"] + draw(hundredths(-0.02, 0.02)), 2),
        pressure_mpa=round(design["jet_pressure_mpa"] * draw(hundredths(0.97, 1.03)), 2),
        speed_cm_min=speed_cm_min,
        rotation_rpm=draw(st.integers(6, 14)),
        grout_l=round(theoretical_volume_l(design) * (1 + design["grout_loss"]) * draw(hundredths(1.1, 1.3))),
        passes=("water",) * water_passes + ("cement",) * (design["jet_passes"] - water_passes),
        habits=draw(HABITS),
    )
    seed = draw(st.integers(0, 999))
    return Hole(design, job, draw(instruments(sampling, speed_cm_min, labelled)), seed)
