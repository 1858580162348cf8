"""A project's own limits, in place of its standard's."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from qa_rules.project import OwnLimits, StandardId
from qa_rules.rulebook import RULES
from qa_rules.spelling import nearest
from qa_rules.standards import STANDARDS
from qa_rules.standards.limits import Limit
from qa_rules.text import Text


def is_looser(name: str, value: float, standard_value: float) -> bool:
    """Where the name does not say which way is looser, any change is taken to be."""
    if name.startswith("min_"):
        return value < standard_value
    if name.startswith(("max_", "tolerance_")):
        return value > standard_value
    return value != standard_value


def limits_in_force(rule: str, standard: StandardId, own: Mapping[str, OwnLimits]) -> Mapping[str, Limit]:
    limits = STANDARDS[standard][rule]
    if rule not in own:
        return limits
    return limits | {name: limits[name]._replace(value=value) for name, value in own[rule].values.items()}


def departures(rule: str, standard: StandardId, own: Mapping[str, OwnLimits]) -> Text | None:
    """What a finding says of the project's own limits that it rests on."""
    said: Text | None = None
    for each in (rule, *RULES[rule].rests_on):
        changes = own.get(each)
        if changes is None:
            continue
        was = {name: STANDARDS[standard][each][name].value for name in changes.values}
        en = ", ".join(f"{name} {value:g} in place of {was[name]:g}" for name, value in changes.values.items())
        zh = "、".join(f"{name} 由 {was[name]:g} 改为 {value:g}" for name, value in changes.values.items())
        sentence = Text(f"The project's own limit for {each}: {en}", f"本项目对 {each} 自定限值：{zh}")
        if changes.reason:
            sentence = sentence.then(Text(f"Reason: {changes.reason}", f"理由：{changes.reason}"))
        said = said.then(sentence) if said else sentence
    return said


def read_own_limits(tables: Any, standard: StandardId) -> tuple[dict[str, OwnLimits], list[str]]:
    """The `[limits]` of a project file, and what is wrong with them."""
    own, problems = {}, []
    for rule, table in _by_rule(tables, ""):
        found = list(_problems(rule, table, standard))
        problems += [f"limits.{rule}: {problem}" if rule else f"limits: {problem}" for problem in found]
        if not found:
            values = {name: float(value) for name, value in table.items() if name != "reason"}
            own[rule] = OwnLimits(values, table.get("reason"))
    return own, problems


def _by_rule(table: Any, name: str) -> Iterator[tuple[str, Any]]:
    """TOML nests `[limits.jet.pressure]` and not `[limits."jet.pressure"]`. Both mean the same."""
    if (
        isinstance(table, dict)
        and "." not in name
        and (not name or all(isinstance(each, dict) for each in table.values()))
    ):
        for key, inner in table.items():
            yield from _by_rule(inner, f"{name}.{key}" if name else key)
    else:
        yield name, table


def _problems(rule: str, table: Any, standard: StandardId) -> Iterator[str]:
    limits = STANDARDS[standard].get(rule)
    if limits is None:
        yield f"{standard} has no such rule" if rule in RULES else f"unknown rule{nearest(rule, RULES).en}"
        return
    figures = {name: limit.value for name, limit in limits.items() if limit.value is not None}
    if not isinstance(table, dict) or not table.keys() - {"reason"}:
        yield f"name the limits to change; it has {', '.join(figures) or 'none'}"
        return
    reason = table.get("reason", "")
    if not isinstance(reason, str) or "\0" in reason:
        yield "reason is text in quotes"
        return
    for name, value in table.items():
        if name == "reason":
            continue
        if name not in figures:
            yield f"unknown limit {name!r}{nearest(name, figures).en} It has {', '.join(figures) or 'none'}"
        elif type(value) not in (int, float) or not math.isfinite(value) or abs(value) > 1e9:
            yield f"{name} is a number"
        elif value < 0 <= figures[name] and not name.startswith("min_"):
            yield f"{name} cannot be negative"
        elif is_looser(name, value, figures[name]) and not reason.strip():
            yield f"{name} = {value:g} is looser than the standard's {figures[name]:g}, so it needs a reason"
