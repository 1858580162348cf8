"""Applying a project, and taking in the records that waited for it."""

import time
from typing import NamedTuple

from ingest.intake import Intake, Message
from qa_rules.project import Project
from qa_rules.whole_project.unlisted import UNKNOWN_ANCHOR_RULE
from store.checks import pending_count
from store.conditions import clear_conditions
from store.database import Connection, clock
from store.projects import save_project
from store.rejected import take_waiting, unlisted_anchors

_AT_A_TIME = 2000
STALLED_S = 10.0


class Applied(NamedTuple):
    version: int
    taken_in: int


def apply_project(conn: Connection, project: Project) -> Applied:
    """Once this returns, every record is read and judged by the new version."""
    project_id, intake, taken_in = project.site.id, Intake(), 0
    with conn.transaction():
        version = save_project(conn, project)
        while waiting := take_waiting(conn, project_id, _AT_A_TIME):
            receipts = intake.store(conn, [Message(project_id, each.device, each.payload) for each in waiting])
            taken_in += sum(receipt.stored for receipt in receipts)
        if not unlisted_anchors(conn, project_id):
            clear_conditions(conn, project_id, UNKNOWN_ANCHOR_RULE)
    return Applied(version, taken_in)


def await_checks(conn: Connection, project_id: str) -> int:
    """Wait for the results to follow an applied project. Returns how many do not, if the workers stall."""
    applied_by = clock(conn)
    fewest, progressed_at = None, time.monotonic()
    while (owed := pending_count(conn, project_id, applied_by)) and time.monotonic() - progressed_at < STALLED_S:
        if owed != fewest:
            fewest, progressed_at = owed, time.monotonic()
        time.sleep(0.1)
    return owed
