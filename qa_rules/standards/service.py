"""When the service reports that it is not doing its own job."""

from qa_rules.standards.limits import OURS, Limit, Limits

LIMITS: Limits = {
    "service.rig_silent": {"max_minutes": Limit(5, OURS)},
    "service.rejections": {"max_in_10_minutes": Limit(10, OURS)},
    "service.discarded": {"never": Limit(None, OURS)},
    "service.backlog": {"max_minutes": Limit(2, OURS)},
    "service.ingest": {"max_minutes": Limit(2, OURS)},
    "service.crash": {"never": Limit(None, OURS)},
    "service.channel": {"max_failures": Limit(2, OURS)},
}
