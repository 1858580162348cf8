"""How a standard's figures are written down, each beside its clause."""

from typing import NamedTuple

from qa_rules.text import Text

OURS = Text("Tieback default", "Tieback 默认值")


class Limit(NamedTuple):
    value: float | None
    """None where the clause has no figure of its own, as in "at least the design value"."""
    clause: Text


Limits = dict[str, dict[str, Limit]]
"""By rule, then by the limit's name. A finding cites its rule's first limit unless it names another.

A name ends in its unit and starts with `min_`, `max_` or `tolerance_`, which says which way is looser. A
project that changes a limit of any other name has to give a reason either way. `least_` and `most_` are the ends of a
range that a design may choose from. A limit with no value only marks that its clause applies, as `acceptance_item`
marks a row of an acceptance table, which is `unknown` until it has been measured.
"""


class Document(NamedTuple):
    name: Text

    def clause(self, number: str) -> Text:
        return Text(f"{self.name.en} {number}", f"{self.name.zh} 第 {number} 条")

    def table(self, number: str) -> Text:
        return Text(f"{self.name.en} Table {number}", f"{self.name.zh} 表 {number}")

    def section(self, number: str) -> Text:
        return Text(f"{self.name.en} {number}", f"{self.name.zh} {number} 节")

    def commentary(self, number: str) -> Text:
        return Text(f"{self.name.en} commentary {number}", f"{self.name.zh} 条文说明 {number}")


JGJ = Document(Text("JGJ/T 282-2012", "JGJ/T 282-2012"))
CECS = Document(Text("T/CECS composite anchors (draft)", "T/CECS 拉压复合型锚杆规程（征求意见稿）"))
DL = Document(Text("DL/T 5544-2018", "DL/T 5544-2018"))
HANDBOOK = Document(Text("Excavation handbook", "基坑工程手册"))
DEEP_PIT_BOND = Text("Zhang and Wang 2007, 3.2", "张岩、王万德（2007）3.2 节")
DEEP_PIT_KRANZ = Text("Zhang and Wang 2007, 4", "张岩、王万德（2007）第 4 节")
