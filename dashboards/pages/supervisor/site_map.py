"""The anchors where they are. Those too close to tell apart share a mark, so any site draws as fast as a small one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from dashboards.pages.supervisor.choice import row_of
from qa_rules.project import Anchor
from qa_rules.text import figure
from store.overview import Progress, Standing

View = Literal["plan", "elevation", "rows"]
Places = dict[str, tuple[float, float]]
"""By anchor: how far right, and how far down."""

COLUMNS, LINES = 26, 14
"""As many marks as fit on a phone."""
WORST_FIRST: tuple[Standing, ...] = ("fail", "warn", "unknown", "not_started", "pass")
"""A shared mark is a pass only if all its anchors pass."""


class Mark(NamedTuple):
    x_pct: float
    y_pct: float
    standing: Standing
    anchor: str
    """Its worst."""
    anchors: int
    area: str


class SiteMap(NamedTuple):
    view: View
    marks: list[Mark]
    lines: int
    across: tuple[str, str]
    down: tuple[str, str]
    shared: bool
    unplaced: int


def views_of(anchors: Sequence[Anchor]) -> dict[View, Places]:
    """Those that the coordinates allow, the most telling first."""
    xs, ys = ({getattr(each, axis) for each in anchors} - {None} for axis in ("x_m", "y_m"))
    along = "x_m" if len(xs) >= len(ys) else "y_m"
    plan = {each.id: (each.x_m, -each.y_m) for each in anchors if each.x_m is not None and each.y_m is not None}
    wall = {
        each.id: (getattr(each, along), -each.z_m)
        for each in anchors
        if getattr(each, along) is not None and each.z_m is not None
    }
    views: list[tuple[View, Places]] = [("plan", plan), ("elevation", wall)]
    if len(xs) < 2 or len(ys) < 2:
        views.reverse()
    return {view: places for view, places in views if places}


def places_by_row(anchors: Sequence[Anchor]) -> Places:
    rows: dict[str | None, list[str]] = defaultdict(list)
    for anchor in anchors:
        rows[row_of(anchor)].append(anchor.id)
    return {anchor: (across, down) for down, row in enumerate(rows.values(), 1) for across, anchor in enumerate(row, 1)}


def within(places: Places, area: str) -> Places:
    try:
        left, right, top, bottom = map(float, area.split("_"))
    except ValueError:
        return places
    return {anchor: (x, y) for anchor, (x, y) in places.items() if left <= x <= right and top <= y <= bottom}


def draw(view: View, places: Places, chosen: Sequence[Anchor], progress: Mapping[str, Progress]) -> SiteMap | None:
    """The frame holds all of `places`, so that a filter does not move the marks."""
    placed = [anchor.id for anchor in chosen if anchor.id in places]
    if not placed:
        return None
    xs, ys = zip(*places.values(), strict=True)
    across, down = _Scale.of(xs, COLUMNS), _Scale.of(ys, LINES)
    cells: dict[tuple[int, int], list[str]] = defaultdict(list)
    for anchor in placed:
        x, y = places[anchor]
        cells[across.cell(x), down.cell(y)].append(anchor)
    shared = len(cells) < len(placed)

    marks = []
    for (column, line), members in cells.items():
        worst = min(members, key=lambda anchor: WORST_FIRST.index(progress[anchor].standing))
        xs, ys = zip(*(places[anchor] for anchor in members), strict=True)
        x, y = (across.middle(column), down.middle(line)) if shared else places[worst]
        area = f"{min(xs)}_{max(xs)}_{min(ys)}_{max(ys)}"
        marks.append(Mark(across.percent(x), down.percent(y), progress[worst].standing, worst, len(members), area))
    marks.sort(key=lambda mark: -WORST_FIRST.index(mark.standing))  # A failure is never drawn over.
    sign = 1 if view == "rows" else -1
    ends = (figure(across.low), figure(across.high)), (figure(sign * down.low + 0), figure(sign * down.high + 0))
    return SiteMap(view, marks, down.cells, *ends, shared, len(chosen) - len(placed))


class _Scale(NamedTuple):
    low: float
    high: float
    cells: int

    @classmethod
    def of(cls, values: Sequence[float], most_cells: int) -> "_Scale":
        """Evenly spaced values have a cell each, if there is room."""
        distinct = sorted(set(values))
        span = distinct[-1] - distinct[0]
        closest = min((after - before for before, after in pairwise(distinct)), default=1.0)
        return cls(distinct[0], distinct[-1], round(min(most_cells - 1, span / closest)) + 1)

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low) if self.high > self.low else 0.5

    def percent(self, value: float) -> float:
        return round(100 * self.share(value), 1)

    def cell(self, value: float) -> int:
        return round(self.share(value) * (self.cells - 1))

    def middle(self, cell: int) -> float:
        return self.low + (self.high - self.low) * cell / max(1, self.cells - 1)
