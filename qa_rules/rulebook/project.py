"""The rules about the project as a whole."""

from qa_rules.rulebook.entry import Rule
from qa_rules.text import Text

RULES: dict[str, Rule] = {
    "project.unknown_anchor": Rule(
        Text("Records for unlisted anchors", "未登记锚杆的记录"),
        "records",
        None,
        requires=Text("Every record is for an anchor that the project lists.", "每条记录都属于项目中已登记的锚杆。"),
    ),
}
