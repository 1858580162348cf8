"""The rules that judge stressing and load tests."""

from qa_rules.rulebook.entry import Rule
from qa_rules.text import Text

RULES: dict[str, Rule] = {
    "stress.readiness": Rule(
        Text("Ready to stress or test", "张拉和试验条件"),
        "MPa",
        "jack",
        requires=Text(
            "The grout is strong enough, the jack calibrated and the structure ready before the anchor is loaded.",
            "加荷前注浆体强度、设备标定和承载构件应满足要求。",
        ),
        reading=Text(
            "Only the items that an inspection records are judged, and the finding names the others. A strength "
            "counts if it was recorded before the work or within a day after it.",
            "仅判定检查记录中已填写的项目，其余在结论中注明；强度以作业前或作业后一天内的记录为准。",
        ),
    ),
    "stress.pretension": Rule(
        Text("Pre-tension", "预张拉"),
        "kN",
        "jack",
        requires=Text(
            "The first load, which straightens the tendon, is within its range.",
            "用于调直杆体的预张拉荷载在规定范围内。",
        ),
        reading=Text(
            "The first plateau counts, whether or not the jack was released after it. An anchor that has been locked "
            "before needs none.",
            "以第一个荷载平台为准，不论其后是否卸荷；已锁定过的锚杆再次张拉时不作要求。",
        ),
    ),
    "stress.steps": Rule(
        Text("Stressing steps", "张拉分级"),
        "min",
        "jack",
        requires=Text(
            "The load goes up in the standard's steps, each held for its time.",
            "按规定分级张拉，各级持荷时间满足要求。",
        ),
        reading=Text(
            "A step that was read once is taken to have lasted until the reading beside it.",
            "只有一个读数的荷载级，持荷时间按其与相邻读数的间隔计。",
        ),
    ),
    "stress.rate": Rule(
        Text("Stressing rate", "张拉速率"),
        "kN/min",
        "jack",
        requires=Text("The load changes no faster than its limit.", "加卸荷速率不超过限值。"),
        reading=Text(
            "The rate is the mean from one hold to the next. The slower limit applies to the steps from the design "
            "load up. The handbook's rate is approximate, and only a faster one warns.",
            "速率取相邻两级之间的平均值；加荷至设计荷载及以上各级时采用较低限值。手册的速率为约数，仅过快时预警。",
        ),
    ),
    "stress.peak_load": Rule(
        Text("Peak stressing load", "最大张拉荷载"),
        "kN",
        "jack",
        requires=Text("The greatest load is within its range.", "最大张拉荷载在规定范围内。"),
        reading=Text(
            "Under displacement control the clause gives one figure: less fails, and so does more than a gauge's "
            "error above it.",
            "位移控制锚杆的条文只给出一个数值：低于该值或超出仪表误差范围均判不合格。",
        ),
    ),
    "stress.hold": Rule(
        Text("Hold at the peak load", "最大张拉荷载持荷时间"),
        "min",
        "jack",
        requires=Text(
            "The greatest load is held for its time before locking.", "锁定前在最大张拉荷载下持荷满规定时间。"
        ),
    ),
    "acceptance.load": Rule(
        Text("Acceptance test load", "验收试验荷载"),
        "kN",
        "jack",
        requires=Text("The test reaches its multiple of the design load.", "最大试验荷载不小于设计荷载的规定倍数。"),
        reading=Text(
            "A load that wavers around the limit while it is held has reached it.",
            "持荷期间荷载在限值上下波动的，视为已达到。",
        ),
    ),
    "acceptance.steps": Rule(
        Text("Acceptance test steps", "验收试验分级"),
        "min",
        "jack",
        requires=Text(
            "The load goes up in the standard's steps, each held for its time.",
            "按规定分级加荷，各级持荷时间满足要求。",
        ),
        reading=Text(
            "A short hold fails. A step that is left out warns where the steps are only advised. The time at the "
            "initial load and the steps of unloading are not judged.",
            "持荷时间不足判不合格；分级为推荐值时，缺级仅预警。初始荷载的持荷时间和卸荷分级不作判定。",
        ),
        rests_on=("acceptance.load",),
    ),
    "acceptance.tendon": Rule(
        Text("Tendon load in a test", "试验荷载与杆体强度"),
        "kN",
        "jack",
        requires=Text(
            "The test load stays under a share of the tendon's breaking or yield load.",
            "试验荷载不超过杆体极限荷载或屈服荷载的规定比例。",
        ),
        reading=Text(
            "It also covers basic and creep tests where the standard limits them.",
            "标准对基本试验、蠕变试验有限值时一并判定。",
        ),
    ),
    "acceptance.stability": Rule(
        Text("Head at rest under load", "锚头位移稳定"),
        "mm",
        "jack",
        requires=Text(
            "The head moves no more than its limit while a load is held; otherwise the hold is extended and judged "
            "again.",
            "持荷期间锚头位移增量不超过限值，否则延长持荷后再判定。",
        ),
        reading=Text(
            "A hold that needs extending warns, and fails if it is ended early. Where a standard gives no limit for "
            "the extension, DL/T 5544's is used. A lower step that was read only once is passed over.",
            "需延长持荷时预警，未延长即判不合格；标准未给出延长期限值的，采用 DL/T 5544 的限值。末"
            "级以前只有一个读数的荷载级不作判定。",
        ),
        rests_on=("acceptance.load", "acceptance.steps"),
    ),
    "acceptance.elastic": Rule(
        Text("Elastic movement", "弹性位移"),
        "mm",
        "jack",
        requires=Text(
            "The head's movement is over a share of the free length's stretch, and under the stretch of the longest "
            "length that may be free.",
            "锚头位移大于自由段理论伸长值的规定比例，且小于上限长度的理论伸长值。",
        ),
        reading=Text(
            "The stretch is for the load above the initial one, and takes in the tendon inside the jack. A composite "
            "anchor is free as far as its bearing plate. The handbook judges total movement under loading, not "
            "rebound.",
            "理论伸长值按扣除初始荷载后的荷载计算，并计入千斤顶内的杆体长度；拉压复合型锚杆的自由段算至承载体"
            "；手册按加荷总位移而非回弹量判定。",
        ),
    ),
    "basic.ultimate": Rule(
        Text("Ultimate load", "极限抗拔力"),
        "kN",
        "jack",
        requires=Text(
            "The ultimate load is the step before failure, or the top load if the anchor did not fail, and is at "
            "least the design load.",
            "极限抗拔力取破坏荷载的前一级，未破坏时取最大试验荷载，且不小于设计荷载。",
        ),
        reading=Text(
            "A trial anchor is meant to fail, so only failing under the design load fails this rule. Increments are "
            "compared between the tops of cycles, and a larger step of load is allowed its larger movement.",
            "基本试验本应做到破坏，故仅极限抗拔力小于设计荷载时判不合格。位移增量按各循环峰值比较，荷载级差增"
            "大时按比例折算。",
        ),
        rests_on=("acceptance.stability",),
    ),
    "creep.rate": Rule(
        Text("Creep rate", "蠕变率"),
        "mm",
        "jack",
        requires=Text(
            "Movement for each tenfold of time stays under its limit, in a test with the standard's loads and holds.",
            "按规定的荷载和持荷时间试验，每对数周期的蠕变量不超过限值。",
        ),
        reading=Text(
            "Where the clause names no times, the rate is taken over the last tenfold of time, or over the last half "
            "of the hold if the curve has clearly steepened.",
            "条文未规定计算时段的，取最后一个对数周期；曲线明显变陡时取持荷时间的后一半。",
        ),
    ),
    "lift_off.load": Rule(
        Text("Lift-off load", "持有荷载"),
        "kN",
        "jack",
        requires=Text(
            "The load at which the head lifts is within its tolerance of the design lock-off.",
            "锚具松动时的荷载在设计锁定荷载的允许偏差内。",
        ),
        reading=Text(
            "The knee is where two fitted lines meet, taken back to the step before it when the steps are of the "
            "advised size.",
            "突变点取两段拟合直线的交点；按推荐级差分级加荷时，取交点的前一级荷载。",
        ),
    ),
}
