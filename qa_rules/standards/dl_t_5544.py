"""DL/T 5544-2018: anchor foundations of overhead transmission lines."""

from qa_rules.standards.limits import DL, Limit, Limits

LIMITS: Limits = {
    "hole.depth": {
        "min_over_mm": Limit(0, DL.table("6.1.3")),
        "max_over_mm": Limit(500, DL.table("6.1.3")),
    },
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
