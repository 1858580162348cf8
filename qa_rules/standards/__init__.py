"""Each standard's limits, as data that an engineer can audit against the book."""

from qa_rules.project import StandardId
from qa_rules.standards import dl_t_5544, every_standard, handbook, jgj_t_282, service, tcecs_composite
from qa_rules.standards.limits import Limits

_SHARED = every_standard.LIMITS | service.LIMITS

STANDARDS: dict[StandardId, Limits] = {
    "jgj-t-282": _SHARED | jgj_t_282.LIMITS,
    "tcecs-composite": _SHARED | tcecs_composite.LIMITS,
    "dl-t-5544": _SHARED | dl_t_5544.LIMITS,
    "handbook": _SHARED | handbook.LIMITS,
}
