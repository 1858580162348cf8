"""Rig tables that read without an error and would still be judged wrongly."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from statistics import median

from ingest.files.outcome import FileError
from ingest.tables.columns import Columns
from ingest.tables.plan import Recipe

FEWEST_ROWS = 10
_RUNNING = re.compile(r"(?i)累|总|total|cum|running|volume_l")


def refuse_doubtful_rig(
    columns: Columns, recipe: Recipe, times: Sequence[object], fields: Mapping[str, Sequence[object]]
) -> None:
    moments = [each for each in times if isinstance(each, datetime)]
    if len(moments) < FEWEST_ROWS:
        return
    if not any(each.hour or each.minute or each.second for each in moments):
        raise FileError(
            "a rig's rows need a time of day, and these have none; name its column with --column time=COLUMN",
            "钻机记录的每一行都应有时刻，请用 --column time=列名 指定时间列",
            *("columns", "time", [heading.text for heading in columns.block.headings]),
        )
    depth, volume = (recipe.column_of(name) for name in ("depth_m", "volume_l"))
    if depth is not None and median(_figures(fields["depth_m"]) or [0.0]) < -1:
        name = columns.name(depth)
        raise FileError(
            f"column {name!r} is negative, and depth counts down from the collar; read it by a mapping with scale = -1",
            f"{name!r} 列为负值，而深度应自孔口起算、向下为正；请使用 scale = -1 的映射读取",
        )
    if volume is None or columns.job.options.device or "volume_l" in columns.job.options.columns:
        return
    name, figures = columns.name(volume), _figures(fields["volume_l"])
    steps = list(_steps(fields["volume_l"], fields.get("anchor", [0] * len(times))))
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    # A meter may reset or waver, but it ends far above its steps.
    both_ways = min(rises, falls) / len(times) > 0.1 and sum(map(abs, steps)) > 5 * (max(figures) - min(figures))
    if not _RUNNING.search(name) and (both_ways or (len(set(figures)) == 1 and figures[0] > 0)):
        raise FileError(
            f"column {name!r} does not rise like a running meter; give --column volume_l= to leave it unread, "
            f"or --column 'volume_l={name}' if it is one",
            f"{name!r} 列不像累计浆量；请指定 --column volume_l= 不读取该列，"
            f"若确为累计值则指定 --column 'volume_l={name}'",
            *("columns", "volume_l", ["", name]),
        )


def _figures(values: Sequence[object]) -> list[float]:
    return [each for each in values if isinstance(each, float)]


def _steps(values: Sequence[object], anchors: Sequence[object]) -> Iterator[float]:
    """From each row to its anchor's next, where both have a figure."""
    latest: dict[str, object] = {}
    for anchor, value in zip(map(str, anchors), values, strict=True):
        before, latest[anchor] = latest.get(anchor), value
        if isinstance(before, float) and isinstance(value, float):
            yield value - before
