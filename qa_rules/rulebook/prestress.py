"""The rules that judge lock-off and the load afterwards."""

from qa_rules.rulebook.entry import Rule
from qa_rules.text import Text

RULES: dict[str, Rule] = {
    "lock_off.load": Rule(
        Text("Lock-off load", "锁定荷载"),
        "kN",
        "lock_off",
        requires=Text(
            "The latest lock-off is within its tolerance of the design's.", "最近一次锁定荷载在设计值的允许偏差内。"
        ),
    ),
    "prestress.loss": Rule(
        Text("Prestress loss", "预应力损失"),
        "%",
        "load",
        requires=Text(
            "The loss, as a share of the latest lock-off, is within the limit.",
            "预应力损失（占最近一次锁定荷载的比例）不超过限值。",
        ),
    ),
    "prestress.gain": Rule(
        Text("Prestress gain", "预应力增加"),
        "kN",
        "load",
        requires=Text(
            "The gain warns over a share of the lock-off, and fails over a share of the design load.",
            "荷载增量超过锁定荷载的规定比例时预警，超过设计荷载的规定比例时不合格。",
        ),
    ),
    "prestress.overload": Rule(
        Text("Overload", "超载"),
        "kN",
        "load",
        requires=Text(
            "The load is within the design load, or a share of the design lock-off where that is more.",
            "荷载不超过设计荷载与设计锁定荷载规定比例中的较大值。",
        ),
    ),
    "prestress.sudden_drop": Rule(
        Text("Sudden drop in load", "荷载骤降"),
        "%",
        "load",
        requires=Text(
            "The load falls by no more than a share of lock-off from one reading to the next within the window.",
            "规定时间内相邻两次读数的降幅不超过锁定荷载的规定比例。",
        ),
    ),
    "cell.implausible": Rule(
        Text("Plausible cell readings", "测力计读数合理性"),
        "kN",
        "load",
        requires=Text(
            "A reading is within the cell's range and the tendon's breaking load, and not well below zero.",
            "读数不超过量程和杆体破断力，且不明显小于零。",
        ),
    ),
}
