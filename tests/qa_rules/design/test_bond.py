import pytest
from pytest import approx

from tests.qa_rules.design.designs import C, D, H, J, checked, statuses

FIVE = {"steel": "1x7", "diameter_mm": 15.2, "count": 5}  # n π d = 238.761 mm
JET = {"use": "pit", "life": "temporary", "grade": 1, "underream_length_m": 3.5, "design_load_kn": 900}


def jet(tendon=(), **keys):
    return checked("bond", J, **JET | keys | {"tendon": FIVE | dict(tendon)})


def test_underream_bond_on_and_past_its_limit():
    # 3.5 m × 238.761 × 2.0 MPa × ψ 1.5 / Ks 1.8 = 1392.77 kN
    keys = JET | {"tendon": FIVE | {"bond_mpa": 2.0}}
    assert statuses("bond", J, keys, "design_load_kn", 1392.77, 1392.78) == ["pass", "fail"]


@pytest.mark.parametrize(
    ("life", "grade", "factor"),
    [
        ("temporary", 1, 1.8),
        ("temporary", 2, 1.6),
        ("temporary", 3, 1.4),
        ("permanent", 1, 2.0),
        ("permanent", 2, 1.8),
        ("permanent", 3, 1.6),
    ],
)
def test_underream_bond_factor(life, grade, factor):
    # 900 / (238.761 × 1.8 × 1.5) = 1.39610 m for each unit of Ks
    assert jet(life=life, grade=grade).low == approx(1.39610 * factor, abs=1e-3)


@pytest.mark.parametrize(("length_m", "psi"), [(2, 1.6), (2.99, 1.6), (3, 1.5), (4, 1.4), (5, 1.3), (6, 1.3)])
def test_length_factor_by_column(length_m, psi):
    # 1.8 × 900 / (238.761 × 2.0) = 3.39251 m
    assert jet({"bond_mpa": 2.0}, underream_length_m=length_m).low == approx(3.39251 / psi, abs=1e-3)


@pytest.mark.parametrize("length_m", [1.99, 6.01])
def test_an_underream_outside_the_table_is_unknown_until_tests_give_the_factor(length_m):
    finding = jet(underream_length_m=length_m, design_load_kn=100)
    assert (finding.status, finding.measured) == ("unknown", None)
    assert jet({"length_factor": 1.0}, underream_length_m=length_m, design_load_kn=100).status == "pass"


def test_tabled_bond_passes_at_its_low_end_and_fails_at_its_high_end():
    # 696.39 kN for each MPa: 1253.5 at 1.8, and 1671.3 at 2.4
    found = statuses("bond", J, JET | {"tendon": FIVE}, "design_load_kn", 1253.4, 1253.6, 1671.3, 1671.4)
    assert found == ["pass", "unknown", "unknown", "fail"]


def test_vertical_bars_lose_bond_as_a_bundle():
    # 3.5 × 2 π 32 × 1.5 / 1.8 = 586.43 kN a MPa: × 1.2 × 0.6 = 422.2, and × 1.8 × 0.85 = 897.2
    keys = JET | {"use": "uplift", "tendon": {"steel": "HRB400", "diameter_mm": 32, "count": 2}}
    found = statuses("bond", J, keys, "design_load_kn", 422.2, 422.3, 897.2, 897.3)
    assert found == ["pass", "unknown", "unknown", "fail"]


def test_the_sheath_shortens_the_bond_and_a_bearing_body_replaces_it():
    assert jet({"sheath_overlap_m": 0.3}).measured == 3.2
    assert jet({"bearing_body": True}) is None
    assert checked("bond", J, **JET, tendon_area_mm2=700) is None


def test_displacement_control_is_grade_1():
    assert jet(grade=3, displacement_control=True).low == jet(grade=1).low


COMPOSITE = {"use": "uplift", "design_load_kn": 500, "composite": {"tension_load_share": 0.4}}


def test_composite_tension_bond():
    # 0.4 × 2.0 × 500 / (238.761 × 1.0 MPa) = 1.6753 m at ζ = 1, and 2.3933 m at 0.7
    keys = COMPOSITE | {"tendon": FIVE | {"bond_mpa": 1.0}}
    found = statuses("bond", C, keys, "tension_bond_length_m", 1.675, 1.676, 2.393, 2.394)
    assert found == ["warn", "unknown", "unknown", "pass"]


def test_composite_bearing_plate():
    # 1.5 × 40 MPa × 10,000 mm² = 600 kN, against (1 − 0.4) × 2.0 × 500
    keys = COMPOSITE | {"composite": {"tension_load_share": 0.4, "bearing_area_mm2": 10_000, "confinement_gain": 1.5}}
    assert statuses("bond", C, keys, "grout_strength_mpa", 40, 39.9) == ["pass", "warn"]
    # The ground's π × 0.2 × 10 × 200 = 1256.6 kN is more than the 1000 kN needed, and 0.6 of it is 754.
    ground = {"hole_diameter_mm": 200, "bond_length_m": 10, "tension_bond_length_m": 4, "soil": {"bond_kpa": 200}}
    finding = checked("bond", C, **keys | ground, grout_strength_mpa=40)
    assert (finding.status, finding.measured, finding.low, finding.unit) == ("warn", 600, approx(754, abs=0.1), "kN")


FOOTING = {"bond_length_m": 3, "tendon": {"steel": "HRB400", "diameter_mm": 32}}


@pytest.mark.parametrize(("grout_mpa", "most_kn"), [(25, 241.27), (30, 271.43), (39, 271.43), (40, 301.59)])
def test_footing_bar_bond_by_grout_strength(grout_mpa, most_kn):
    # π × 0.032 × 3 × 800, 900 or 1000 kPa
    keys = FOOTING | {"grout_strength_mpa": grout_mpa}
    assert statuses("bond", D, keys, "design_load_kn", most_kn, most_kn + 0.01) == ["pass", "fail"]


def test_footing_bundle_and_weak_grout():
    # 2 × 271.43 kN × 0.70 = 380.0, and × 0.85 = 461.4
    keys = FOOTING | {"grout_strength_mpa": 30, "tendon": FOOTING["tendon"] | {"count": 2}}
    assert statuses("bond", D, keys, "design_load_kn", 380, 380.1, 461.4, 461.5) == [
        "pass",
        "unknown",
        "unknown",
        "fail",
    ]
    assert checked("bond", D, **FOOTING, grout_strength_mpa=24.9, design_load_kn=10).status == "unknown"


def test_handbook_bond():
    # 5 m × 238.761 × 0.8 / 1.6 = 596.9 kN a MPa: × 3 × 0.6 = 1074.4, and × 4 × 0.85 = 2029.5
    keys = {"life": "temporary", "grade": 2, "bond_length_m": 5, "tendon": FIVE}
    found = statuses("bond", H, keys, "design_load_kn", 1074.4, 1074.5, 2029.4, 2029.5)
    assert found == ["pass", "unknown", "unknown", "fail"]
    # The table stops at 6 m, which holds 1289.3 kN.
    assert statuses("bond", H, keys | {"bond_length_m": 12}, "design_load_kn", 1289.3, 1289.4) == ["pass", "unknown"]
