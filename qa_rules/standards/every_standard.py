"""Limits that hold whichever standard a project follows. None of the three standards limits prestress itself."""

from qa_rules.standards.limits import CECS, HANDBOOK, JGJ, OURS, Limit, Limits

LIMITS: Limits = {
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
        "max_lock_off_pct": Limit(110, JGJ.commentary("4.7.2")),
    },
    "prestress.sudden_drop": {
        "max_pct": Limit(5, OURS),
        "min_window_minutes": Limit(60, OURS),
    },
    "cell.implausible": {"max_below_zero_pct": Limit(2, OURS)},
    "project.unknown_anchor": {"listed": Limit(None, OURS)},
}
