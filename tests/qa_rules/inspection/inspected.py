"""One design that gives every figure that an inspection is judged against."""

from tests.sites import Judged, record

J, C, D, H = "jgj-t-282", "tcecs-composite", "dl-t-5544", "handbook"
DESIGN = {
    "ground": "rock",
    "length_m": 27.0,
    "hole_diameter_mm": 130,
    "inclination_deg": 25,
    "spacing_m": 1.4,
    "tendon_length_m": 28.5,
    "tendon_type": "strand",
    "bond_length_m": 10.0,
    "tension_bond_length_m": 4.0,
    "grout_strength_mpa": 35,
}


def inspected(standard, design=None, **fields):
    return Judged([record("inspection", **fields)], standard=standard, **DESIGN | (design or {}))


def figures(finding):
    return finding["status"], finding["measured"], finding["low"], finding["high"]
