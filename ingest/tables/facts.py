"""What a sheet says outside its tables: the anchor, the date, the unit and the kind of test."""

import re
from typing import NamedTuple

from ingest.tables.anchors import AnchorIds
from ingest.tables.cells import Row, as_text, folded, narrow
from ingest.tables.stamps import stamp_of
from ingest.tables.units import unit_named

_LABELS = {
    "anchor": r"(?:锚杆|锚索|钻孔|测点)编?号|锚杆|锚索|孔号|桩号|(?:anchor|tieback|hole)(?: ?(?:id|no\.?|number))?",
    "start": r"(?:试验|施工)?(?:开始|起始)时间|start(?: ?time|ed(?: at)?)?",
    "date": r"(?:施工|监测|观测|试验|记录|检验|检查|检测|测量|张拉|锁定)?日期|(?:test )?date",
    "unit": r"单位|units?",
}
_IS_LABEL = re.compile("(?i)" + "|".join(_LABELS.values()))
_LABELLED = re.compile(
    r"(?i)(?<![a-z\u4e00-\u9fff])(?<!print )(?<!printed )(?<!report )(?:"
    + "|".join(f"(?P<{name}>{words})" for name, words in _LABELS.items())
    + r") *(?P<mark>[:=\x1f])"
)
_NEXT_LABEL = re.compile(r"\s*[\u4e00-\u9fff]{2,}:|\s+[A-Za-z][A-Za-z ]*:")
_ID = re.compile(r"[A-Za-z#-]*[0-9][A-Za-z0-9#./_-]*")
_BLANK_LINE = re.compile(r"(?<![A-Za-z0-9])_+|_+(?![A-Za-z0-9])")
_IN_BRACKETS = re.compile(r"\(([^()]{1,12})\)")
_PURPOSES = {
    "acceptance": r"验收试验|acceptance",
    "basic": r"基本试验|basic.?test|cyclic",
    "creep": r"蠕变|creep",
    "lift_off": r"持有荷载|提离|lift.?off",
}
_LONGEST_ROW = 40


class Facts(NamedTuple):
    anchor: str | None = None
    date: str | None = None
    start: str | None = None
    unit: str | None = None


def facts_in(row: Row, anchors: AnchorIds) -> dict[str, str | None]:
    """A label with a blank after it, as on a form that was not filled in, gives None."""
    cells = [narrow(as_text(cell))[:300] for cell in row.cells if cell != ""]
    if len(cells) > _LONGEST_ROW or len({anchors.listed(cell) for cell in cells if not cell.isdigit()} - {None}) > 1:
        return {}
    text = " ".join(f"{cell}\x1f" if _IS_LABEL.fullmatch(cell) else cell for cell in cells)
    labels = list(_LABELLED.finditer(text))
    found: dict[str, str | None] = {}
    for label, following in zip(labels, [*labels[1:], None], strict=False):
        name = next(name for name in _LABELS if label[name])
        after = _NEXT_LABEL.split(text[label.end() : following.start() if following else None])[0]
        words, has_colon = _BLANK_LINE.sub(" ", after).split()[:8], label["mark"] != "\x1f"
        value = _value(name, words, anchors, has_colon)
        if value or (has_colon and name != "unit"):
            found[name] = value
    if len(cells) == 1 and (units := [each for each in _IN_BRACKETS.findall(text) if unit_named(each)]):
        found.setdefault("unit", units[-1])
    return found


def _value(name: str, words: list[str], anchors: AnchorIds, has_colon: bool) -> str | None:
    for length in range(len(words), 0, -1):
        text = " ".join(words[:length]).rstrip(",;)")
        if name == "anchor" and (listed := anchors.listed(text)):
            return listed
        if (name in ("date", "start") and stamp_of(text)) or (name == "unit" and unit_named(text)):
            return text
    if name == "anchor" and words and (has_colon or (_ID.fullmatch(words[0]) and not stamp_of(words[0], 2000))):
        return words[0].rstrip(",;")
    return None


def purpose_in(titles: str) -> str | None:
    """A test's sheet speaks of stressing too, so a test outranks it. Two tests settle nothing."""
    text = folded(titles)
    tests = [purpose for purpose, words in _PURPOSES.items() if re.search(words, text)]
    if tests:
        return tests[0] if len(tests) == 1 else None
    return "stressing" if re.search(r"张拉|stressing", text) else None
