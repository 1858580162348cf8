from datetime import datetime
from typing import NamedTuple

from qa_rules.basis import Basis
from qa_rules.inspection.log import InspectionLog
from qa_rules.load_tests.jack_log import JackLog
from qa_rules.verdict import Verdict


class Context(NamedTuple):
    """What the other records and the clock say about a test."""

    inspections: InspectionLog
    grouted_at: datetime | None
    """When the rig last left the hole."""
    lock_offs: list[tuple[datetime, float]]
    at: datetime | None
    """None while readings are still arriving, when silence means nothing."""
    finished: bool
    """No more readings will come."""


def judge_load_tests(jack: JackLog, context: Context, basis: Basis, verdict: Verdict) -> None:
    """Add the findings, alarms and tests of the jack's work to a verdict."""
