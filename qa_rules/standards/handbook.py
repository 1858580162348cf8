"""Chapter 17 of the excavation handbook, which is guidance and not a standard."""

from qa_rules.standards.limits import DEEP_PIT_BOND, DEEP_PIT_KRANZ, HANDBOOK, OURS, Limit, Limits

LIMITS: Limits = {
    # The design
    "design.geometry": {
        "min_advised_support_free_length_m": Limit(5, HANDBOOK.section("17.4.1")),
        "min_support_past_slip_plane_m": Limit(1.5, HANDBOOK.section("17.4.1")),
        "max_support_inclination_deg": Limit(45, HANDBOOK.section("17.4.1")),
        "min_support_off_horizontal_deg": Limit(10, HANDBOOK.section("17.4.1")),
        "min_advised_support_cover_m": Limit(4, HANDBOOK.section("17.4.1")),
        "min_advised_support_spacing_m": Limit(1.5, HANDBOOK.section("17.4.1")),
        "min_advised_support_row_spacing_m": Limit(2, HANDBOOK.section("17.4.1")),
        "min_advised_soil_bond_length_m": Limit(4, HANDBOOK.section("17.4.3")),
        "max_advised_soil_bond_length_m": Limit(15, HANDBOOK.section("17.4.3")),
        "min_rock_bond_length_m": Limit(3, HANDBOOK.section("17.4.3")),
        "max_advised_rock_bond_length_m": Limit(8, HANDBOOK.section("17.4.3")),
        "max_advised_rock_bond_length_holes": Limit(55, HANDBOOK.section("17.4.3")),
        "max_advised_passive_rock_bond_length_m": Limit(6.5, HANDBOOK.section("17.4.3")),
        "max_advised_passive_rock_bond_length_holes": Limit(45, HANDBOOK.section("17.4.3")),
        "max_overrun_mm": Limit(0, OURS),
    },
    "design.tendon": {
        "min_temporary_factor": Limit(1.6, HANDBOOK.section("17.4.1")),
        "min_permanent_factor": Limit(1.8, HANDBOOK.section("17.4.1")),
    },
    "design.bond": {
        "straight_formula": Limit(None, HANDBOOK.section("17.4.3")),
        "max_bond_used_pct": Limit(80, HANDBOOK.section("17.4.3")),
        "least_bar_bond_mpa": Limit(2, HANDBOOK.section("17.4.3")),
        "most_bar_bond_mpa": Limit(3, HANDBOOK.section("17.4.3")),
        "least_strand_bond_mpa": Limit(3, HANDBOOK.section("17.4.3")),
        "most_strand_bond_mpa": Limit(4, HANDBOOK.section("17.4.3")),
        "least_bundle_factor": Limit(0.6, HANDBOOK.section("17.4.3")),
        "most_bundle_factor": Limit(0.85, HANDBOOK.section("17.4.3")),
        "max_tabled_length_m": Limit(6, HANDBOOK.section("17.4.3")),
    },
    "design.capacity": {
        "max_bond_used_pct": Limit(80, HANDBOOK.section("17.4.3")),
        "own_factor": Limit(None, DEEP_PIT_BOND),
        "min_temporary_grade_1_factor": Limit(1.8, HANDBOOK.section("17.4.1")),
        "min_temporary_grade_2_factor": Limit(1.6, HANDBOOK.section("17.4.1")),
        "min_temporary_grade_3_factor": Limit(1.4, HANDBOOK.section("17.4.1")),
        "min_permanent_grade_1_factor": Limit(2.2, HANDBOOK.section("17.4.1")),
        "min_permanent_grade_2_factor": Limit(2.0, HANDBOOK.section("17.4.1")),
        "min_permanent_grade_3_factor": Limit(1.8, HANDBOOK.section("17.4.1")),
    },
    "design.stability": {"min_kranz_factor": Limit(1.5, DEEP_PIT_KRANZ)},
    # Hole, tendon and grout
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
    # Stressing and load tests
    "stress.readiness": {
        "min_stressing_grout_pct": Limit(80, HANDBOOK.section("17.5.5")),
        "min_test_grout_pct": Limit(80, HANDBOOK.section("17.5.5")),
        "advised": Limit(None, HANDBOOK.section("17.5.5")),
    },
    "stress.pretension": {
        "min_lock_off_pct": Limit(5, HANDBOOK.section("17.5.5")),
        "max_lock_off_pct": Limit(10, HANDBOOK.section("17.5.5")),
        "advised": Limit(None, HANDBOOK.section("17.5.5")),
    },
    "stress.steps": {
        "min_steps": Limit(3, HANDBOOK.section("17.5.5")),
        "advised": Limit(None, HANDBOOK.section("17.5.5")),
    },
    "stress.rate": {
        "max_lock_off_pct_min": Limit(10, HANDBOOK.section("17.5.5")),
        "max_unloading_lock_off_pct_min": Limit(20, HANDBOOK.section("17.5.5")),
        "advised": Limit(None, HANDBOOK.section("17.5.5")),
        "tolerance_pct": Limit(20, OURS),
    },
    "stress.peak_load": {
        "min_lock_off_pct": Limit(105, HANDBOOK.section("17.5.5")),
        "max_lock_off_pct": Limit(110, HANDBOOK.section("17.5.5")),
        "advised": Limit(None, HANDBOOK.section("17.5.5")),
    },
    "stress.hold": {
        "min_minutes": Limit(2, HANDBOOK.section("17.5.5")),
        "strictly_longer": Limit(None, HANDBOOK.section("17.5.5")),
        "advised": Limit(None, HANDBOOK.section("17.5.5")),
    },
    "acceptance.load": {
        "min_pct": Limit(150, HANDBOOK.section("17.7.1")),
    },
    "acceptance.steps": {
        "steps_advised": Limit(None, HANDBOOK.section("17.7.1")),
        "initial_pct": Limit(30, HANDBOOK.section("17.7.1")),
        "step_1_pct": Limit(50, HANDBOOK.section("17.7.1")),
        "step_2_pct": Limit(75, HANDBOOK.section("17.7.1")),
        "step_3_pct": Limit(100, HANDBOOK.section("17.7.1")),
        "step_4_pct": Limit(120, HANDBOOK.section("17.7.1")),
        "step_5_pct": Limit(133, HANDBOOK.section("17.7.1")),
        "step_6_pct": Limit(150, HANDBOOK.section("17.7.1")),
        "min_hold_minutes": Limit(5, HANDBOOK.section("17.7.1")),
        "min_top_hold_minutes": Limit(10, HANDBOOK.section("17.7.1")),
        "tolerance_step_pct": Limit(4, OURS),
    },
    "acceptance.tendon": {
        "max_acceptance_breaking_pct": Limit(80, HANDBOOK.section("17.7.1")),
        "max_basic_breaking_pct": Limit(90, HANDBOOK.section("17.7.1")),
        "basic_advised": Limit(None, HANDBOOK.section("17.7.1")),
    },
    "acceptance.stability": {
        "max_period_1_mm": Limit(1.0, HANDBOOK.section("17.7.1")),
        "period_1_from_minutes": Limit(1, HANDBOOK.section("17.7.1")),
        "period_1_to_minutes": Limit(10, HANDBOOK.section("17.7.1")),
        "max_period_2_mm": Limit(2.0, OURS),
        "period_2_from_minutes": Limit(6, OURS),
        "period_2_to_minutes": Limit(60, HANDBOOK.section("17.7.1")),
        "max_long_hold_mm": Limit(2.0, HANDBOOK.section("17.7.1")),
        "long_hold_minutes": Limit(120, HANDBOOK.section("17.7.1")),
    },
    "acceptance.elastic": {
        "min_pct": Limit(80, HANDBOOK.section("17.7.1")),
        "max_bond_pct": Limit(50, HANDBOOK.section("17.7.1")),
        "from_pct": Limit(50, HANDBOOK.section("17.7.1")),
    },
    "basic.ultimate": {
        "step_before_failure": Limit(None, HANDBOOK.section("17.7.1")),
        "max_increment_ratio": Limit(2, HANDBOOK.section("17.7.1")),
        "max_creep_mm": Limit(2.0, OURS),
        "creep_minutes": Limit(120, OURS),
        "min_design_load_pct": Limit(100, OURS),
    },
    "creep.rate": {
        "max_mm": Limit(0.4, HANDBOOK.section("17.7.1")),
        "procedure": Limit(None, HANDBOOK.section("17.7.1")),
        "min_load_pct": Limit(100, HANDBOOK.section("17.7.1")),
        "min_hold_minutes": Limit(60, HANDBOOK.section("17.7.1")),
        "tolerance_step_pct": Limit(4, OURS),
    },
    # The project as a whole
    "project.acceptance_count": {
        "min_pct": Limit(15, HANDBOOK.section("17.7.1")),
        "min_anchors": Limit(3, HANDBOOK.section("17.7.1")),
    },
    "project.test_counts": {"min_basic": Limit(3, HANDBOOK.section("17.7.1"))},
    "project.monitored_count": {
        "min_permanent_pct": Limit(10, HANDBOOK.section("17.7.2")),
        "min_temporary_pct": Limit(5, HANDBOOK.section("17.7.2")),
    },
}
