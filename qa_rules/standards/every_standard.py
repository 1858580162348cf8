"""Limits that hold whichever standard a project follows. None of the three standards limits prestress itself."""

from qa_rules.standards.limits import CECS, HANDBOOK, JGJ, OURS, Limit, Limits

LIMITS: Limits = {
    # Hole, tendon and grout
    "grout.second_stage": {"design_stages": Limit(None, OURS)},
    # Stressing and load tests
    "lift_off.load": {
        "tolerance_pct": Limit(10, CECS.clause("7.5.9")),
    },
    # Prestress
    "lock_off.load": {"tolerance_pct": Limit(10, CECS.clause("7.5.9"))},
    "prestress.loss": {
        "max_pct": Limit(10, HANDBOOK.section("17.7.2")),
        "max_unwarned_pct": Limit(8, OURS),
        "early_h": Limit(48, HANDBOOK.section("17.5.5")),
    },
    "prestress.gain": {
        "max_design_load_pct": Limit(10, HANDBOOK.section("17.7.2")),
        "max_lock_off_pct": Limit(10, HANDBOOK.section("17.7.2")),
    },
    "prestress.overload": {
        "max_design_load_pct": Limit(100, JGJ.commentary("4.7.2")),
        "max_lock_off_pct": Limit(110, OURS),
    },
    "prestress.sudden_drop": {
        "max_pct": Limit(5, OURS),
        "min_window_minutes": Limit(60, OURS),
    },
    "prestress.forecast": {
        "min_time_to_limit_d": Limit(90, OURS),
        "readings_needed": Limit(8, OURS),
        "span_needed_d": Limit(7, OURS),
    },
    "cell.implausible": {"max_below_zero_pct": Limit(2, OURS)},
    "cell.gauge": {
        "max_eccentricity_pct": Limit(50, OURS),
        "max_light_load_pct": Limit(20, OURS),
    },
    "cell.silent": {
        "max_missed_intervals": Limit(3, OURS),
        "max_loading_silence_d": Limit(3, CECS.clause("8.3.4")),
        "max_stable_silence_d": Limit(10, CECS.clause("8.3.4")),
        "max_in_service_silence_d": Limit(60, CECS.clause("8.3.4")),
    },
    # The project as a whole
    "project.unknown_anchor": {"listed": Limit(None, OURS)},
}
