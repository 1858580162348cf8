"""DL/T 5544-2018: anchor foundations of overhead transmission lines."""

from qa_rules.standards.limits import DL, Limit, Limits

LIMITS: Limits = {
    "hole.depth": {
        "min_over_mm": Limit(0, DL.table("6.1.3")),
        "max_over_mm": Limit(500, DL.table("6.1.3")),
    },
}
