"""Limits on the hole, the tendon and the grout.

`acceptance_item` marks a row of a standard's acceptance table, which is `unknown` until it has been measured.
"""

from qa_rules.standards.limits import CECS, DL, HANDBOOK, JGJ, OURS, Limit, Limits

J: Limits = {
    "hole.position": {
        "max_mm": Limit(100, JGJ.clause("5.3.1")),
        "acceptance_item": Limit(None, JGJ.table("5.8.3")),
    },
    "hole.inclination": {
        "tolerance_deg": Limit(2, JGJ.table("5.8.3")),
        "acceptance_item": Limit(None, JGJ.table("5.8.3")),
    },
    "hole.diameter": {"max_under_mm": Limit(3, JGJ.clause("5.3.1"))},
    "hole.casing": {"min_uncased_deg": Limit(90, JGJ.clause("5.3.2"))},
    "tendon.insertion": {
        "max_under_mm": Limit(30, JGJ.table("5.8.3")),
        "max_over_mm": Limit(100, JGJ.table("5.8.3")),
        "max_advised_under_mm": Limit(0, JGJ.clause("5.5.2")),
        "acceptance_item": Limit(None, JGJ.table("5.8.3")),
    },
    "tendon.length": {
        "max_under_mm": Limit(0, JGJ.table("5.8.3")),
        "acceptance_item": Limit(None, JGJ.table("5.8.3")),
    },
    "tendon.spacers": {
        "min_m": Limit(1.0, JGJ.section("5.2")),
        "max_bar_m": Limit(2.0, JGJ.clause("5.2.2")),
        "max_strand_m": Limit(1.5, JGJ.clause("5.2.3")),
    },
    "tendon.deviation": {"max_pct": Limit(2, JGJ.clause("5.5.2"))},
    "grout.strength": {
        "design_strength": Limit(None, JGJ.table("5.8.3")),
        "min_mpa": Limit(20, JGJ.clause("5.6.5")),
        "acceptance_item": Limit(None, JGJ.table("5.8.3")),
    },
    "grout.water_cement": {
        "min_ratio": Limit(0.4, JGJ.clause("5.6.2")),
        "max_ratio": Limit(0.6, JGJ.clause("5.6.2")),
    },
    "grout.pipe": {"max_mm": Limit(300, JGJ.clause("5.6.1"))},
    "grout.return": {"like_the_mix": Limit(None, JGJ.clause("5.6.4"))},
    "jet.water_cement": {
        "min_ratio": Limit(1.0, JGJ.clause("5.4.5")),
        "max_ratio": Limit(1.5, JGJ.clause("5.4.5")),
    },
    "jet.hose": {"max_m": Limit(50, JGJ.clause("5.4.6"))},
}
C: Limits = {
    "hole.position": {
        "max_mm": Limit(100, CECS.table("8.2.4")),
        "max_advised_mm": Limit(50, CECS.clause("6.2.4")),
        "acceptance_item": Limit(None, CECS.table("8.2.4")),
    },
    "hole.inclination": {
        "tolerance_deg": Limit(3, CECS.table("8.2.4")),
        "acceptance_item": Limit(None, CECS.table("8.2.4")),
    },
    "hole.diameter": {
        "max_under_mm": Limit(10, CECS.table("8.2.4")),
        "acceptance_item": Limit(None, CECS.table("8.2.4")),
    },
    "tendon.insertion": {
        "min_pct": Limit(98, CECS.table("8.2.4")),
        "acceptance_item": Limit(None, CECS.table("8.2.4")),
    },
    "tendon.length": {
        "max_under_mm": Limit(30, CECS.table("8.2.4")),
        "max_over_mm": Limit(100, CECS.table("8.2.4")),
        "acceptance_item": Limit(None, CECS.table("8.2.4")),
    },
    "tendon.bearing_plate": {
        "tolerance_mm": Limit(50, CECS.table("8.2.4")),
        "acceptance_item": Limit(None, CECS.table("8.2.4")),
    },
    "tendon.compression_bond": {"tolerance_mm": Limit(100, CECS.clause("6.3.5"))},
    "tendon.tension_bond": {"tolerance_mm": Limit(100, CECS.clause("6.3.5"))},
    "tendon.spacer_offset": {"max_mm": Limit(200, CECS.clause("6.3.5"))},
    "grout.strength": {
        "design_strength": Limit(None, CECS.table("8.2.4")),
        "min_mpa": Limit(30, CECS.clause("4.1.5")),
        "acceptance_item": Limit(None, CECS.table("8.2.4")),
    },
    "grout.return": {"like_the_mix": Limit(None, CECS.clause("6.4.4"))},
}
D: Limits = {
    "hole.position": {
        "max_spacing_pct": Limit(5, DL.table("6.1.3")),
        "acceptance_item": Limit(None, DL.table("6.1.3")),
    },
    "hole.inclination": {
        "tolerance_deg": Limit(0.573, DL.table("6.1.3")),  # 1 % of the length
        "acceptance_item": Limit(None, DL.table("6.1.3")),
    },
    "hole.diameter": {
        "max_under_mm": Limit(0, DL.table("6.1.3")),
        "max_over_mm": Limit(20, DL.table("6.1.3")),
        "acceptance_item": Limit(None, DL.table("6.1.3")),
    },
    "hole.sediment": {
        "max_mm": Limit(50, DL.table("6.1.3")),
        "acceptance_item": Limit(None, DL.table("6.1.3")),
    },
    "tendon.length": {
        "max_under_mm": Limit(30, DL.table("6.1.4")),
        "max_over_mm": Limit(100, DL.table("6.1.4")),
        "acceptance_item": Limit(None, DL.table("6.1.4")),
    },
    "tendon.bend": {
        "max_mm_m": Limit(2.5, DL.table("6.1.4")),
        "acceptance_item": Limit(None, DL.table("6.1.4")),
    },
    "grout.strength": {
        "design_strength": Limit(None, DL.clause("3.3.1")),
        "min_mpa": Limit(30, DL.clause("3.3.1")),
    },
    "grout.slump": {
        "min_mm": Limit(180, DL.clause("6.1.5")),
        "max_mm": Limit(220, DL.clause("6.1.5")),
    },
}
H: Limits = {
    "tendon.head_alignment": {"max_deg": Limit(5, HANDBOOK.section("17.5.3"))},
    "grout.strength": {"min_mpa": Limit(30, HANDBOOK.section("17.5.4"))},
    "grout.early_strength": {"min_mpa": Limit(20, HANDBOOK.section("17.5.4"))},
    "grout.water_cement": {
        "min_ratio": Limit(0.38, HANDBOOK.section("17.5.4")),
        "max_ratio": Limit(0.5, HANDBOOK.section("17.5.4")),
    },
    "grout.cement_sand": {
        "min_ratio": Limit(0.8, HANDBOOK.section("17.5.4")),
        "max_ratio": Limit(1.5, HANDBOOK.section("17.5.4")),
    },
    "grout.second_stage": {
        "min_delay_h": Limit(4, HANDBOOK.section("17.5.4")),
        "max_delay_h": Limit(24, HANDBOOK.section("17.5.4")),
        "design_stages": Limit(None, OURS),
    },
}
EVERY: Limits = {
    "grout.second_stage": {"design_stages": Limit(None, OURS)},
}
