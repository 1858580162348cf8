"""The rules that judge the hole, the tendon and the grout as inspected."""

from qa_rules.rulebook.entry import Rule
from qa_rules.text import Text

RULES: dict[str, Rule] = {
    "hole.depth": Rule(
        Text("Hole depth", "钻孔深度"),
        "m",
        "rig",
        requires=Text(
            "The hole reaches the design length, and warns if it overshoots by much. An inspected depth outranks "
            "the rig's.",
            "孔深不小于设计长度，超深过多则预警。实测孔深优先于钻机记录。",
        ),
    ),
}
