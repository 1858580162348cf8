"""The T/CECS draft on tension-compression composite anchors."""

from qa_rules.standards.limits import CECS, Limit, Limits

LIMITS: Limits = {
    "hole.depth": {
        "min_over_mm": Limit(100, CECS.table("8.2.4")),
        "min_over_rock_mm": Limit(100, CECS.clause("6.2.7")),
        "max_over_rock_mm": Limit(300, CECS.clause("6.2.7")),
        "min_over_soil_mm": Limit(300, CECS.clause("6.2.7")),
        "max_over_soil_mm": Limit(1000, CECS.clause("6.2.7")),
    },
    "project.acceptance_count": {
        "min_pct": Limit(5, CECS.clause("7.1.7")),
        "min_anchors": Limit(6, CECS.clause("7.1.7")),
    },
    "project.retests": {
        "min_per_failure": Limit(3, CECS.clause("7.4.6")),
        "min_anchors": Limit(6, CECS.clause("7.4.6")),
        "min_mean_pct": Limit(100, CECS.clause("7.4.6")),
        "min_least_pct": Limit(90, CECS.clause("7.4.6")),
    },
    "project.basic_ultimate": {
        "max_range_pct": Limit(30, CECS.clause("7.3.10")),
        "max_of_mean_pct": Limit(100, CECS.clause("7.3.10")),
    },
    "project.test_counts": {
        "min_basic": Limit(6, CECS.clause("7.1.7")),
        "min_creep": Limit(3, CECS.clause("7.3.13")),
        "max_plasticity_index": Limit(20, CECS.clause("7.3.12")),
        "min_lift_off": Limit(6, CECS.clause("7.5.4")),
        "min_lift_off_pct": Limit(5, CECS.clause("7.5.4")),
        "min_lift_off_delay_d": Limit(5, CECS.clause("7.5.5")),
        "max_lift_off_delay_d": Limit(7, CECS.clause("7.5.5")),
    },
    "project.monitored_count": {
        "min_slope_pct": Limit(5, CECS.clause("8.3.3")),
        "min_uplift_pct": Limit(5, CECS.clause("8.3.3")),
        "min_pit_pct": Limit(3, CECS.clause("8.3.3")),
        "min_anchors": Limit(6, CECS.clause("8.3.3")),
    },
}
