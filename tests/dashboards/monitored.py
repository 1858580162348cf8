"""A project whose anchors have lived: tested, locked off and read for months."""

import tomllib
from datetime import UTC, datetime, timedelta

import msgspec

from qa_rules.project import Project
from tieback.demo import cell, jack

HOUR = timedelta(hours=1)
DAY = timedelta(days=1)
NOW = datetime.now(UTC).replace(microsecond=0)
LOCKED = NOW - 60 * DAY
AWKWARD = "<b>1#2&id=x 锚"
ROWS = {"steady": "A", "slack": "A", "creeping": "A", "mute": "B", "unlocked": "B", AWKWARD: "B", "idle": "B"}

PROJECT = """
[project]
id = "quay"
timezone = "Asia/Shanghai"
standard = "jgj-t-282"

[designs.MG1]
use = "pit"
life = "permanent"
ground = "sand"
length_m = 27.0
free_length_m = 17.0
hole_diameter_mm = 130
design_load_kn = 890
lock_off_kn = 600
tendon_area_mm2 = 1120
tendon_strength_mpa = 1860
"""


def quay(rows=ROWS, range_kn=1500, **tables):
    anchors = [{"id": name, "design": "MG1", "row": row, "cell": {"range_kn": range_kn}} for name, row in rows.items()]
    return msgspec.convert(tomllib.loads(PROJECT) | {"anchors": anchors} | tables, Project)


def record(kind, anchor, time, **fields):
    return {"kind": kind, "anchor": anchor, "time": time.isoformat(), **fields}


def read_daily(anchor, *changes, days=60, restressed=()):
    lock_offs = tuple(cell.LockOff(time, 600) for time in (LOCKED, *restressed))
    return cell.Cell(anchor, lock_offs, changes).records(LOCKED + day * DAY for day in range(1, days + 1))


def lives():
    accepted = jack.Jacking(jack.Anchor("slack", 18, 1120), jack.acceptance(1335, 890), LOCKED - 2 * DAY)
    return [
        *read_daily("steady", cell.Shift(LOCKED + 10 * DAY, -6, 9 * DAY), restressed=[LOCKED + 20.5 * DAY]),
        *read_daily("slack", cell.Shift(LOCKED + 30 * DAY, -13, 20 * DAY)),
        *read_daily("creeping", cell.Shift(LOCKED + 20 * DAY, -12, 100 * DAY)),
        *read_daily("mute", days=20),
        *read_daily(AWKWARD),
        record("load", "unlocked", NOW, load_kn=590),
        record("inspection", "slack", LOCKED - 9 * DAY, position_offset_mm=140, water_cement=0.45, cased=True),
        record("inspection", "slack", LOCKED - 8 * DAY, position_offset_mm=40, hole_depth_m=27.2),
        *accepted.written(),
    ]
