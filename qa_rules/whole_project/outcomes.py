"""What the tests, taken together, say of the anchors that were not tested."""

from statistics import fmean

from qa_rules.basis import RuleLimits
from qa_rules.findings import Finding
from qa_rules.text import Text, figure
from qa_rules.tolerance import above, below
from qa_rules.whole_project.counts import Tally, acceptance_needed, rounded_up, tallied, tested, towers
from qa_rules.whole_project.evidence import Member

FEWEST_FOR_A_RANGE = 3


def retests(rule: RuleLimits, routine: RuleLimits, members: list[Member]) -> Finding | None:
    """Each failed acceptance test is followed by more, on other anchors."""
    tallies, extra = [], []
    for tower, group in (towers(members) if routine.has("min_per_tower") else {"": members}).items():
        failures = [trial for member in group if (trial := member.rejected_by)]
        if not failures:
            continue
        in_turn = sorted((each for each in group if each.trials("acceptance")), key=_first_tested)
        first_failure = min(failures, key=lambda trial: trial.began_at)
        # A test is extra if it is beyond the routine number and was not over before anything had failed.
        beyond = in_turn[acceptance_needed(routine, len(group)) :]
        done = [each for each in beyond if each.trials("acceptance")[0].ended_at >= first_failure.began_at]
        done = [each for each in done if each.rejected_by is not first_failure]
        needed = max(rule["min_per_failure"] * len(failures), rule["min_anchors"] if rule.has("min_anchors") else 0)
        where = Text(f" on tower {tower}", f"塔位 {tower} ") if tower else Text("", "")
        what = Text(
            f"Extra tests after {len(failures)} failed{where.en}", f"{where.zh}{len(failures)} 根不合格后的补充试验"
        )
        tallies.append(Tally(what, len(done), rounded_up(needed)))
        extra += done
    if not tallies:
        return None
    return (_weak_batch(rule, extra) if rule.has("min_mean_pct") else None) or tallied(rule, tallies)


def _first_tested(member: Member) -> tuple[object, bool]:
    return member.trials("acceptance")[0].began_at, member.rejected_by is None


def _weak_batch(rule: RuleLimits, extra: list[Member]) -> Finding | None:
    shares_pct = [
        100 * (member.trials("acceptance")[-1].capacity_kn or 0.0) / member.evidence.acceptance_load_kn
        for member in extra
        if member.evidence.acceptance_load_kn
    ]
    if not shares_pct:
        return None
    mean_pct, least_pct = fmean(shares_pct), min(shares_pct)
    # The mean can still recover until all the extra tests are done, and the least cannot.
    mean_is_short = len(extra) >= rule["min_anchors"] and below(mean_pct, rule["min_mean_pct"])
    if not mean_is_short and not below(least_pct, rule["min_least_pct"]):
        return None
    mean, least = figure(mean_pct), figure(least_pct)
    needed_mean, needed_least = figure(rule["min_mean_pct"]), figure(rule["min_least_pct"])
    return rule.finding(
        "fail",
        Text(
            f"The extra tests held a mean of {mean} % and a least of {least} % of the acceptance load; "
            f"{needed_mean} % and {needed_least} % are required",
            f"补充试验承载力平均值为验收荷载的 {mean}%，最小值为 {least}%，"
            f"要求分别不小于 {needed_mean}% 和 {needed_least}%",
        ),
        action=Text(
            "Abandon, downgrade or treat the batch, and test it again", "该批锚杆应废弃、降低标准使用，或处理后重新验收"
        ),
        measured=len(extra),
    )


def basic_ultimate(rule: RuleLimits, members: list[Member]) -> Finding | None:
    """The ultimate load of one design, from basic tests that agree well enough."""
    latest = (member.trials("basic")[-1].capacity_kn for member in members if member.trials("basic"))
    loads_kn = [load_kn for load_kn in latest if load_kn is not None]
    if len(loads_kn) < FEWEST_FOR_A_RANGE:
        return None
    mean_kn, least_kn, most_kn = fmean(loads_kn), min(loads_kn), max(loads_kn)
    range_pct = 100 * (most_kn - least_kn) / mean_kn if mean_kn else 0.0
    ends, spread, limit = f"{figure(least_kn)}-{figure(most_kn)}", figure(range_pct), figure(rule["max_range_pct"])
    message = Text(
        f"{len(loads_kn)} basic tests gave {ends} kN, a range of {spread} % of their mean; the limit is {limit} %",
        f"{len(loads_kn)} 根基本试验结果为 {ends} kN，极差为平均值的 {spread}%，限值 {limit}%",
    )
    if above(range_pct, rule["max_range_pct"]):
        action = Text("Find the cause of the scatter, and test more anchors", "分析离散原因，并增加试验数量")
        return rule.finding("warn", message, action=action)
    # Each standard takes a share of the mean, or the least where that is more: 95 %, all of it, or none.
    ultimate_kn = max(mean_kn * rule["max_of_mean_pct"] / 100, least_kn)
    taken = Text(f"The ultimate load is taken as {figure(ultimate_kn)} kN", f"极限抗拔力取 {figure(ultimate_kn)} kN")
    return rule.finding("pass", taken.then(message), measured=ultimate_kn)


def shortfall(rule: RuleLimits, members: list[Member]) -> Finding | None:
    """The capacity that one design lacks if its anchors are as bad as those tested, and the anchors to add."""
    failed = sum(any(trial.anchor_failed for trial in member.trials("acceptance")) for member in members)
    if not failed:
        return None
    design_kn = members[0].design.design_load_kn
    if design_kn is None:
        return rule.lacking("design_load_kn")
    tried = tested(members, "acceptance")
    lost = len(members) * failed / tried
    missing, added = figure(lost * design_kn, 0), rounded_up(lost)
    return rule.finding(
        "warn",
        Text(
            f"{failed} of {tried} tested anchors failed. At that rate these {len(members)} lack {missing} kN",
            f"已试验 {tried} 根中 {failed} 根不合格，按此比率推算，{len(members)} 根锚杆总抗拔力不足 {missing} kN",
        ),
        action=Text(
            f"Add at least {added} anchors of this design, or have the designer downgrade those that failed",
            f"至少增补 {added} 根同型锚杆，或由设计单位确定降低标准使用",
        ),
        measured=lost * design_kn,
        high=0,
    )
