"""Checking a project as a whole, after its file or an anchor's evidence has changed."""

import logging

import psycopg

from qa_rules.whole_project.judge import judge_project
from qa_rules.whole_project.unlisted import UNKNOWN_ANCHOR_RULE
from store.alarms import save_history
from store.database import Connection, Unavailable, snapshot
from store.project_checks import claim_project, complete_project, due_projects
from store.projects import ProjectCache
from workers.revision import rules_revision

logger = logging.getLogger(__name__)


def check_due_projects(conn: Connection) -> None:
    for project_id in due_projects(conn):
        try:
            with snapshot(conn):
                _check(conn, project_id)
        except psycopg.errors.SerializationFailure:
            continue  # Another worker got there first.
        except Unavailable:
            raise
        except Exception:
            logger.exception("Could not check project %s, which stays pending", project_id)


def _check(conn: Connection, project_id: str) -> None:
    claim = claim_project(conn, project_id)
    if claim:
        verdict = judge_project(ProjectCache().get(conn, project_id).project, claim.evidence, claim.applied_at)
        save_history(conn, project_id, None, verdict.alarms, leave_rules=[UNKNOWN_ANCHOR_RULE])
        complete_project(conn, project_id, verdict, rules_revision())
