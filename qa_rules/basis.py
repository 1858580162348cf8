"""What an anchor is judged against: its design, its cell, and the limits in force."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from hashlib import blake2b

import msgspec

from qa_rules.design.schedule import Design
from qa_rules.findings import Finding, Span, Status
from qa_rules.own_limits import departures, limits_in_force
from qa_rules.prestress.instrument import Cell
from qa_rules.project import Anchor, OwnLimits, Project, Site
from qa_rules.rulebook import RULES
from qa_rules.standards import STANDARDS
from qa_rules.standards.limits import Limit
from qa_rules.text import Text
from qa_rules.tolerance import Band


class RuleLimits(msgspec.Struct, frozen=True):
    """One rule's limits, and the way to word a finding that cites them."""

    rule: str
    limits: Mapping[str, Limit]
    departures: Text | None = None
    """From the standard, by the project. Every finding repeats them."""

    def __getitem__(self, name: str) -> float:
        value = self.limits[name].value
        if value is None:
            raise KeyError(f"{self.rule} has no figure for {name}")
        return value

    def has(self, name: str) -> bool:
        return name in self.limits

    def finding(
        self,
        status: Status,
        message: Text,
        *,
        action: Text | None = None,
        cite: str | None = None,
        measured: float | None = None,
        band: Band | None = None,
        low: float | None = None,
        high: float | None = None,
        spans_m: Iterable[Span] = (),
        time: datetime | None = None,
        growing: bool = False,
    ) -> Finding:
        """The action is dropped from a pass, so a rule can word both outcomes in one call."""
        return Finding(
            rule=self.rule,
            status=status,
            message=message.then(self.departures) if self.departures else message,
            action=None if status == "pass" else action,
            clause=self.limits[cite or next(iter(self.limits))].clause,
            measured=_rounded(measured),
            low=_rounded(band.low if band else low),
            high=_rounded(band.high if band else high),
            unit=RULES[self.rule].unit,
            spans_m=tuple((round(top, 2), round(bottom, 2)) for top, bottom in spans_m) if spans_m else (),
            time=time,
            growing=growing,
        )

    def lacking(self, *fields: str, measured: float | None = None, time: datetime | None = None) -> Finding:
        """`unknown`, because the design leaves out these fields."""
        names = ", ".join(fields)
        return self.finding(
            "unknown",
            Text(f"The design does not give {names}", f"设计参数缺少 {names}"),
            action=Text(f"Add {names} to the project file", f"在项目文件中补充 {names}"),
            measured=measured,
            time=time,
        )


def _rounded(value: float | None) -> float | None:
    return None if value is None or math.isinf(value) else round(float(value), 4) + 0.0


@dataclass(frozen=True)
class Basis:
    site: Site
    design: Design
    cell: Cell | None = None
    own_limits: dict[str, OwnLimits] = field(default_factory=dict)

    @classmethod
    def of(cls, project: Project, anchor: Anchor) -> "Basis":
        return cls(project.site, project.designs[anchor.design], anchor.cell, project.limits)

    @classmethod
    def of_design(cls, project: Project, design: Design) -> "Basis":
        return cls(project.site, design, None, project.limits)

    def applies(self, rule: str) -> bool:
        if rule not in RULES:
            raise KeyError(f"there is no rule {rule}")
        return rule in STANDARDS[self.site.standard]

    def rule(self, rule: str) -> RuleLimits:
        if rule not in self._rules:
            standard, own = self.site.standard, self.own_limits
            departed = departures(rule, standard, own) if own else None
            self._rules[rule] = RuleLimits(rule, limits_in_force(rule, standard, own), departed)
        return self._rules[rule]

    @cached_property
    def _rules(self) -> dict[str, RuleLimits]:
        return {}

    def missing(self, *fields: str) -> list[str]:
        return [name for name in fields if getattr(self.design, name) is None]

    @cached_property
    def version(self) -> str:
        """Changes whenever anything that a verdict rests on does, and is the same on every machine."""
        site = self.site
        grounds = site.standard, site.monitoring_stage, site.timezone, self.design, self.cell, self.own_limits
        return blake2b(msgspec.json.encode(grounds, order="sorted"), digest_size=6).hexdigest()
