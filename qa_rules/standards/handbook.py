"""Chapter 17 of the excavation handbook, which is guidance and not a standard."""

from qa_rules.standards.limits import HANDBOOK, Limit, Limits

LIMITS: Limits = {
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
