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
}
