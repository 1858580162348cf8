"""JGJ/T 282-2012: underreamed anchors made by jet grouting."""

from qa_rules.standards.limits import HANDBOOK, JGJ, OURS, Limit, Limits

LIMITS: Limits = {
    "hole.depth": {
        "min_over_mm": Limit(0, JGJ.clause("5.3.1")),
        "max_over_mm": Limit(500, JGJ.clause("5.3.1")),
    },
    "jet.pressure": {
        "tolerance_pct": Limit(10, JGJ.table("5.8.3")),
        "min_mpa": Limit(20, JGJ.clause("5.4.2")),
    },
    "jet.speed": {
        "tolerance_pct": Limit(10, JGJ.table("5.8.3")),
        "min_cm_min": Limit(10, JGJ.clause("5.4.2")),
        "max_cm_min": Limit(25, JGJ.clause("5.4.2")),
    },
    "jet.rotation": {
        "min_rpm": Limit(5, JGJ.clause("5.4.2")),
        "max_rpm": Limit(15, JGJ.clause("5.4.2")),
    },
    "jet.pressure_step": {
        "steady": Limit(None, JGJ.clause("5.4.9")),
        "max_change_pct": Limit(20, OURS),
    },
    "jet.overlap": {"min_mm": Limit(100, JGJ.clause("5.4.7"))},
    "jet.passes": {
        "min_passes": Limit(2, JGJ.clause("5.4.8")),
        "max_end_allowance_mm": Limit(100, JGJ.table("5.8.3")),
    },
    "jet.final_medium": {"cement": Limit(None, JGJ.clause("5.4.8"))},
    "underream.length": {"tolerance_mm": Limit(100, JGJ.table("5.8.3"))},
    "underream.position": {"tolerance_mm": Limit(100, OURS)},
    "underream.diameter": {"min_pct": Limit(100, JGJ.table("5.8.3"))},
    "grout.volume": {"min_pct": Limit(100, JGJ.table("5.8.3"))},
    "grout.duration": {
        "max_minutes": Limit(60, JGJ.clause("5.6.1")),
        "max_pause_minutes": Limit(5, OURS),
    },
    "rig.record_gap": {
        "whole": Limit(None, JGJ.clause("5.1.5")),
        "max_silence_s": Limit(60, OURS),
        "max_travel_mm": Limit(300, OURS),
    },
    "project.acceptance_count": {
        "min_pct": Limit(5, JGJ.clause("5.8.2")),
        "min_anchors": Limit(3, JGJ.clause("5.8.2")),
    },
    "project.retests": {"min_per_failure": Limit(3, JGJ.clause("5.8.2"))},
    "project.basic_ultimate": {
        "max_range_pct": Limit(30, JGJ.clause("6.2.7")),
        "max_of_mean_pct": Limit(95, JGJ.clause("6.2.7")),
    },
    "project.test_counts": {
        "min_basic": Limit(3, JGJ.clause("6.2.2")),
        "min_creep": Limit(3, JGJ.clause("6.3.1")),
        "max_plasticity_index": Limit(17, JGJ.clause("6.3.1")),
    },
    "project.monitored_count": {
        "min_permanent_pct": Limit(10, HANDBOOK.section("17.7.2")),
        "min_temporary_pct": Limit(5, HANDBOOK.section("17.7.2")),
    },
    "project.grout_samples": {"max_anchors_per_set": Limit(30, JGJ.clause("5.6.5"))},
    "project.shortfall": {"made_up": Limit(None, JGJ.clause("5.9.2"))},
}
