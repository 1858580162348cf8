"""Records on which a plain reading of the clause would give the wrong verdict."""

import math
import random

import pytest

from tests.qa_rules.load_tests.sheets import ACCEPTANCE, C, D, H, J, acceptance, judged
from tests.sites import record


def at_top(standard, creep, minutes):
    top_kn = ACCEPTANCE[standard][0][-1]
    return acceptance(standard, minutes={top_kn: minutes}, creep={top_kn: creep})


@pytest.mark.parametrize("standard", [J, C, D, H])
def test_a_head_that_rests_and_then_runs_away_fails(standard):
    sheet = at_top(standard, {10: 0.5, 20: 4, 30: 8, 45: 14, 60: 20}, 60)
    assert judged(sheet, standard)["acceptance.stability"]["status"] == "fail"


def test_a_gauge_that_slips_during_the_hold_cannot_pass():
    assert judged(at_top(J, {5: 2.5, 6: -2, 10: 0}, 10))["acceptance.stability"]["status"] == "unknown"


def test_an_extended_hold_read_only_at_the_clauses_minutes_passes():
    sheet = at_top(J, {10: 2.1, 20: 2.12, 30: 2.14, 40: 2.16, 50: 2.18, 60: 2.2}, 60)
    unread = {record("jack", sheet.began[1500] + minute)["time"] for minute in (1, 5, 6, 15, 45)}
    finding = judged([each for each in sheet.records if each["time"] not in unread])["acceptance.stability"]
    assert (finding["status"], finding["measured"]) == ("pass", pytest.approx(0.1))


@pytest.mark.parametrize("gauge", [1, -1])
@pytest.mark.parametrize("seed", range(6))
def test_noise_in_the_load_does_not_turn_the_gauge_round(seed, gauge):
    noise, records, minute = random.Random(seed), [], 0.0
    for load_kn, minutes in ((100, 5), (500, 10), (1000, 30), (1500, 60)):
        for step in range(minutes * 30):
            moved_mm = 0.105 * load_kn + 5 * math.log10(1 + step / 30) * (load_kn == 1500) + noise.gauss(0, 0.02)
            reading = {"load_kn": load_kn + noise.gauss(0, 6), "displacement_mm": gauge * moved_mm}
            records.append(record("jack", minute + step / 30, purpose="creep", **reading))
        minute += minutes + 0.1
    finding = judged(records)["creep.rate"]
    assert (finding["status"], finding["measured"]) == ("fail", pytest.approx(4.7, abs=0.6))
