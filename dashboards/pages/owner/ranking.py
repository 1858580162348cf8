"""How each monitored anchor's load stands, and the orders in which an owner wants to see them."""

import math
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from qa_rules.findings import SEVERITY, Status, worst
from qa_rules.rulebook.prestress import RULES
from store.trends import VerdictBrief

Order = Literal["loss", "days", "silent"]


class LoadStanding(NamedTuple):
    status: Status
    """Of the rules about its load and its cell."""
    worst_rule: str | None
    lock_off_kn: float | None
    load_kn: float | None
    loss_pct: float | None
    """Negative for a gain."""
    past_limit: bool
    has_forecast: bool
    expected_at: datetime | None
    earliest_at: datetime | None
    silent: bool
    overdue_since: datetime | None

    @classmethod
    def of(cls, verdict: VerdictBrief) -> "LoadStanding":
        findings = {each.rule: each for each in verdict.findings if each.rule in RULES}
        loss, silence, outlook = (
            findings.get(rule) for rule in ("prestress.loss", "cell.silent", "prestress.forecast")
        )
        forecast = verdict.forecast if outlook and outlook.status != "unknown" else None
        faults = [each for each in findings.values() if each.status != "pass"]
        silent = silence is not None and silence.status == "warn"
        return cls(
            # A good lock-off says nothing of the load since.
            status=worst([*(each.status for each in faults), loss.status if loss else _without_loss(verdict)]),
            worst_rule=max(faults, key=lambda each: SEVERITY[each.status]).rule if faults else None,
            lock_off_kn=verdict.lock_off_kn,
            load_kn=verdict.as_built.load_kn if "prestress.overload" in findings else None,
            loss_pct=loss.measured if loss else None,
            past_limit=loss is not None and loss.status == "fail",
            has_forecast=forecast is not None,
            expected_at=forecast.expected_at if forecast else None,
            earliest_at=forecast.earliest_at if forecast else None,
            silent=silent,
            overdue_since=silence.time if silence and silent else None,
        )


def _without_loss(verdict: VerdictBrief) -> Status:
    """An anchor that is not prestressed has no loss to judge, but its cell is still read."""
    return "pass" if any(each.rule == "prestress.overload" for each in verdict.findings) else "unknown"


def _seconds(time: datetime | None) -> float:
    return time.timestamp() if time else math.inf


def _by_loss(load: LoadStanding) -> tuple[float, ...]:
    return (math.inf if load.loss_pct is None else -load.loss_pct,)


def _by_days(load: LoadStanding) -> tuple[float, ...]:
    if load.past_limit:
        return (-math.inf, *_by_loss(load))
    # One with no forecast may be worse than one that is forecast never to get there.
    return (_seconds(load.expected_at), load.has_forecast, _seconds(load.earliest_at), *_by_loss(load))


def _by_silence(load: LoadStanding) -> tuple[float, ...]:
    return (_seconds(load.overdue_since), *_by_loss(load))


ORDERS: dict[Order, Callable[[LoadStanding], tuple[float, ...]]] = {
    "loss": _by_loss,
    "days": _by_days,
    "silent": _by_silence,
}


def days_left(load: LoadStanding, now: datetime) -> int | None:
    """From now and not from the latest reading, so that the days still run down while a cell is silent."""
    return None if load.expected_at is None else (load.expected_at - now) // timedelta(days=1)
