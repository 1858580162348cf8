"""Chapter 17 of the excavation handbook, which is guidance and not a standard."""

from qa_rules.standards.limits import Limits

LIMITS: Limits = {}
