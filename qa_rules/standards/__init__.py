"""Each standard's limits, as data that an engineer can audit against the book."""

from qa_rules.project import StandardId
from qa_rules.standards import dl_t_5544, every_standard, jgj_t_282, tcecs_composite
from qa_rules.standards.limits import Limits

STANDARDS: dict[StandardId, Limits] = {
    "jgj-t-282": every_standard.LIMITS | jgj_t_282.LIMITS,
    "tcecs-composite": every_standard.LIMITS | tcecs_composite.LIMITS,
    "dl-t-5544": every_standard.LIMITS | dl_t_5544.LIMITS,
    "handbook": every_standard.LIMITS,
}
