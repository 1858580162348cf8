"""The same records give the same results, in whatever order and however often they arrive."""

import random
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from tests.properties.cells import good_cells
from tests.properties.holes import good_holes
from tests.properties.judging import judge, trying
from tieback.demo.cell import Glitch, LockOff, Shift
from tieback.demo.crew import Lapse

# A seed, and not Hypothesis's own shuffle, which cannot draw thousands of choices for one example.
SHUFFLERS = st.integers(0, 999).map(random.Random)


def assert_same_when_scrambled(design, records, shuffler):
    scrambled = records + shuffler.choices(records, k=len(records) // 3)
    shuffler.shuffle(scrambled)
    in_order = judge(design, records)
    assert in_order.alarmed_rules
    assert judge(design, scrambled).document == in_order.document


@trying(6)
@given(good_holes(), SHUFFLERS)
def test_rig_records(hole, shuffler):
    job = hole.job
    lapse = Lapse(0, job.top_m + 0.5, job.top_m + 1.2, pressure_mpa=0.7 * job.pressure_mpa)

    assert_same_when_scrambled(hole.design, hole.but(lapses=(lapse,)).records(), shuffler)


@trying(6)
@given(good_holes(), SHUFFLERS)
def test_rig_records_from_a_clock_too_coarse_to_order_them(hole, shuffler):
    records = hole.but(hole_depth_m=hole.design["length_m"] + 1).records()
    to_the_second = [record | {"time": record["time"][:19] + "Z"} for record in records]

    assert_same_when_scrambled(hole.design, to_the_second, shuffler)


@trying(30)
@given(good_cells(), SHUFFLERS)
def test_load_records_even_where_two_loggers_disagree(monitoring, shuffler):
    times = monitoring.times
    eventful = monitoring.but(
        changes=(Shift(times[5], -15),),
        glitches=(Glitch(times[12], 20_000),),
        lock_offs=(monitoring.lock_off, LockOff(times[20], monitoring.lock_off.load_kn)),
    )
    second_logger = replace(eventful.cell, seed="second", noise_percent=3)
    records = eventful.records() + [second_logger.reading(time) for time in times[::4]]

    assert_same_when_scrambled(monitoring.design, records, shuffler)
