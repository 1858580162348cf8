"""Each standard's limits, as data that an engineer can audit against the book."""

from qa_rules.project import StandardId
from qa_rules.standards import (
    dl_t_5544,
    draft_cells,
    draft_design,
    draft_inspection,
    draft_load_tests,
    every_standard,
    handbook,
    jgj_t_282,
    service,
    tcecs_composite,
)
from qa_rules.standards.limits import Limits

STANDARDS: dict[StandardId, Limits] = {
    "jgj-t-282": every_standard.LIMITS | service.LIMITS | jgj_t_282.LIMITS,
    "tcecs-composite": every_standard.LIMITS | service.LIMITS | tcecs_composite.LIMITS,
    "dl-t-5544": every_standard.LIMITS | service.LIMITS | dl_t_5544.LIMITS,
    "handbook": every_standard.LIMITS | service.LIMITS | handbook.LIMITS,
}
for _draft in (draft_cells, draft_design, draft_inspection, draft_load_tests):
    for _limits, _own in zip(STANDARDS.values(), (_draft.J, _draft.C, _draft.D, _draft.H), strict=True):
        _limits.update(_draft.EVERY | _own)
