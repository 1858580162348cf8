"""The drilled hole."""

from qa_rules.basis import Basis, RuleLimits
from qa_rules.findings import Finding
from qa_rules.text import Text, figure
from qa_rules.tolerance import Band, below


def hole_depth(drilled_m: float | None, basis: Basis) -> Finding:
    """The hole reaches the design length and does not overshoot it by much."""
    rule, length_m = basis.rule("hole.depth"), basis.design.length_m
    if length_m is None:
        return rule.lacking("length_m", measured=drilled_m)
    if drilled_m is None:
        return rule.finding(
            "unknown",
            Text("The hole's depth has not been recorded", "尚无钻孔深度记录"),
            action=Text("Measure it, and record hole_depth_m", "实测孔深并填写 hole_depth_m"),
        )
    least_m, depth = length_m + rule["min_over_mm"] / 1000, figure(drilled_m, 3)
    if below(drilled_m, least_m):
        least = figure(least_m, 3)
        return rule.finding(
            "fail",
            Text(f"The hole is {depth} m deep, short of {least} m", f"孔深 {depth} m，小于要求的 {least} m"),
            action=Text(f"Drill on to {least} m", f"继续钻进至 {least} m"),
            measured=drilled_m,
            low=least_m,
        )
    names = _advised_overdrill(rule, basis)
    if names is None:
        return rule.lacking("ground", measured=drilled_m)
    band = Band(length_m + rule[names[0]] / 1000, length_m + rule[names[1]] / 1000)
    advised = band.written("m", 3)
    return rule.finding(
        "pass" if band.holds(drilled_m) else "warn",
        Text(f"The hole is {depth} m deep; {advised.en} is advised", f"孔深 {depth} m，宜为 {advised.zh}"),
        action=Text(
            "Check that the tendon and the grout pipe sit at their design depths",
            "核对杆体和注浆管是否位于设计深度",
        ),
        cite=names[1],
        measured=drilled_m,
        band=band,
    )


def _advised_overdrill(rule: RuleLimits, basis: Basis) -> tuple[str, str] | None:
    if rule.has("max_over_mm"):
        return "min_over_mm", "max_over_mm"
    if basis.design.ground is None:
        return None
    ground = "rock" if basis.design.ground == "rock" else "soil"
    return f"min_over_{ground}_mm", f"max_over_{ground}_mm"
