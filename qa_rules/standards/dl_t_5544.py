"""DL/T 5544-2018: anchor foundations of overhead transmission lines."""

from qa_rules.standards.limits import DL, OURS, Limit, Limits

LIMITS: Limits = {
    # The design
    "design.geometry": {
        "min_bar_diameter_mm": Limit(16, DL.clause("5.0.1")),
        "min_grout_cover_mm": Limit(25, DL.clause("5.0.3")),
        "min_advised_hole_diameter_bars": Limit(2, DL.clause("5.0.4")),
        "max_advised_rock_hole_diameter_bars": Limit(3, DL.clause("5.0.4")),
        "min_advised_soil_hole_diameter_mm": Limit(120, DL.clause("5.0.4")),
        "min_spacing_holes": Limit(2.5, DL.clause("5.0.5")),
        "min_advised_spacing_holes": Limit(3, DL.clause("5.0.5")),
        "max_advised_spacing_holes": Limit(4, DL.clause("5.0.5")),
        "min_hole_gap_m": Limit(0.16, DL.clause("5.0.5")),
        "min_advised_rock_bond_length_m": Limit(3, DL.clause("5.0.7")),
        "max_advised_rock_bond_length_m": Limit(8, DL.clause("5.0.7")),
        "min_advised_soil_bond_length_m": Limit(6, DL.clause("5.0.7")),
        "max_advised_soil_bond_length_m": Limit(12, DL.clause("5.0.7")),
        "min_rock_bond_length_bars": Limit(25, DL.table("5.0.7")),
        "min_moderate_weathering_bond_length_bars": Limit(35, DL.table("5.0.7")),
        "min_strong_weathering_bond_length_bars": Limit(45, DL.table("5.0.7")),
        "min_soil_bond_length_bars": Limit(50, DL.table("5.0.7")),
        "max_overrun_mm": Limit(0, OURS),
    },
    "design.tendon": {"min_factor": Limit(1, DL.clause("4.2.1"))},
    "design.bond": {
        "bar_formula": Limit(None, DL.clause("4.2.2")),
        "bond_kpa_from_25_mpa": Limit(800, DL.table("4.2.2")),
        "bond_kpa_from_30_mpa": Limit(900, DL.table("4.2.2")),
        "bond_kpa_from_40_mpa": Limit(1000, DL.table("4.2.2")),
        "least_bundle_factor": Limit(0.7, DL.clause("4.2.2")),
        "most_bundle_factor": Limit(0.85, DL.clause("4.2.2")),
    },
    "design.capacity": {
        "footing_formula": Limit(None, DL.clause("4.1.6")),
        "own_factor": Limit(None, DL.clause("4.1.5")),
        "min_suspension_factor": Limit(2.0, DL.clause("4.1.5")),
        "min_tension_factor": Limit(2.2, DL.clause("4.1.5")),
        "min_terminal_factor": Limit(2.5, DL.clause("4.1.5")),
        "rock_length_factor_at_6_m": Limit(1.0, DL.table("4.2.3-3")),
        "rock_length_factor_at_9_m": Limit(0.8, DL.table("4.2.3-3")),
        "rock_length_factor_at_12_m": Limit(0.6, DL.table("4.2.3-3")),
        "soil_length_factor_at_10_m": Limit(1.0, DL.table("4.2.3-3")),
        "soil_length_factor_at_14_m": Limit(0.8, DL.table("4.2.3-3")),
        "soil_length_factor_at_18_m": Limit(0.6, DL.table("4.2.3-3")),
        "group_formula": Limit(None, DL.clause("4.3.1")),
        "least_group_factor": Limit(0.7, DL.clause("4.3.1")),
        "most_group_factor": Limit(0.9, DL.clause("4.3.1")),
        "group_cone_formula": Limit(None, DL.clause("4.3.2")),
    },
    # Hole, tendon and grout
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
    "hole.depth": {
        "min_over_mm": Limit(0, DL.table("6.1.3")),
        "max_over_mm": Limit(500, DL.table("6.1.3")),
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
    # Stressing and load tests
    "acceptance.load": {
        "min_pct": Limit(100, DL.clause("6.3.1")),
    },
    "acceptance.steps": {
        "of_top_load": Limit(None, DL.clause("6.3.1")),
        "steps_advised": Limit(None, DL.clause("6.3.1")),
        "initial_pct": Limit(10, DL.clause("6.3.1")),
        "step_1_pct": Limit(30, DL.clause("6.3.1")),
        "step_2_pct": Limit(50, DL.clause("6.3.1")),
        "step_3_pct": Limit(70, DL.clause("6.3.1")),
        "step_4_pct": Limit(80, DL.clause("6.3.1")),
        "step_5_pct": Limit(90, DL.clause("6.3.1")),
        "min_hold_minutes": Limit(5, DL.clause("6.3.1")),
        "min_top_hold_minutes": Limit(10, DL.clause("6.3.1")),
        "tolerance_step_pct": Limit(4, OURS),
    },
    "acceptance.tendon": {
        "max_acceptance_yield_pct": Limit(90, DL.clause("6.3.1")),
        "max_basic_yield_pct": Limit(100, DL.clause("6.2.3")),
        "basic_advised": Limit(None, DL.clause("6.2.3")),
    },
    "acceptance.stability": {
        "max_period_1_mm": Limit(1.0, DL.clause("6.3.2")),
        "period_1_from_minutes": Limit(1, DL.clause("6.3.2")),
        "period_1_to_minutes": Limit(10, DL.clause("6.3.2")),
        "max_period_2_mm": Limit(2.0, DL.clause("6.3.2")),
        "period_2_from_minutes": Limit(6, DL.clause("6.3.2")),
        "period_2_to_minutes": Limit(60, DL.clause("6.3.2")),
    },
    "acceptance.elastic": {
        "min_pct": Limit(90, DL.clause("6.3.2")),
        "max_bond_pct": Limit(100 / 3, DL.clause("6.3.2")),
    },
    "basic.ultimate": {
        "step_before_failure": Limit(None, DL.clause("C.0.3")),
        "max_increment_ratio": Limit(2, DL.clause("C.0.2")),
        "max_creep_mm": Limit(2.0, DL.table("C.0.1")),
        "creep_minutes": Limit(120, DL.table("C.0.1")),
        "min_design_load_pct": Limit(100, OURS),
    },
    # The project as a whole
    "project.acceptance_count": {
        "min_pct": Limit(5, DL.clause("6.3.1")),
        "min_per_tower": Limit(3, DL.clause("6.3.1")),
    },
    "project.retests": {"min_per_failure": Limit(3, DL.clause("6.3.3"))},
    "project.basic_ultimate": {
        "max_range_pct": Limit(30, DL.clause("C.0.3")),
        "max_of_mean_pct": Limit(0, DL.clause("C.0.3")),
    },
    "project.test_counts": {
        "min_basic_if_any": Limit(3, DL.clause("6.2.3")),
        "min_creep": Limit(3, DL.clause("6.2.7")),
        "max_plasticity_index": Limit(17, DL.clause("6.2.7")),
    },
    "project.shortfall": {"made_up": Limit(None, DL.clause("6.3.3"))},
}
