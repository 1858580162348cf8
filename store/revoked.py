"""Devices whose messages are no longer taken."""

from datetime import datetime

from store.database import Connection


def revoked_devices(conn: Connection, project_id: str) -> dict[str, datetime]:
    """With the time from which their messages are refused."""
    rows = conn.execute(
        "SELECT id, revoked_at FROM devices WHERE project_id = %s AND revoked_at IS NOT NULL", [project_id]
    )
    return dict(rows.fetchall())
