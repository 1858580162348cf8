"""The devices that may publish to each project."""

from typing import NamedTuple

from store.database import Connection
from store.projects import UnknownProject


class DeviceAccount(NamedTuple):
    project: str
    device: str
    password_hash: str


def register_device(conn: Connection, project: str, device: str, password_hash: str) -> None:
    """Add a device, or give one that exists a new password."""
    added = conn.execute(
        """INSERT INTO devices (project_id, id, password_hash) SELECT id, %s, %s FROM projects WHERE id = %s
           ON CONFLICT (project_id, id) DO UPDATE SET password_hash = excluded.password_hash""",
        [device, password_hash, project],
    )
    if not added.rowcount:
        raise UnknownProject(project)


def device_accounts(conn: Connection) -> list[DeviceAccount]:
    rows = conn.execute("SELECT project_id, id, password_hash FROM devices ORDER BY project_id, id")
    return [DeviceAccount(*row) for row in rows]
