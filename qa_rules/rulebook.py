"""Every rule: its id, its name, its unit and the records that it judges. Findings are listed in this order."""

from typing import NamedTuple

from qa_rules.text import Text


class Rule(NamedTuple):
    title: Text
    unit: str | None
    source: str | None
    """The kind of record that it judges. Advice goes to the device that sent the latest."""


def _rules(source: str | None, *rows: tuple[str, str, str, str | None]) -> dict[str, Rule]:
    return {rule: Rule(Text(en, zh), unit, source) for rule, en, zh, unit in rows}


RULES: dict[str, Rule] = {
    **_rules(
        "rig",
        ("hole.depth", "Hole depth", "钻孔深度", "m"),
        ("jet.pressure", "Jet pressure", "喷射压力", "MPa"),
        ("jet.speed", "Nozzle speed", "给进和提升速度", "cm/min"),
        ("jet.rotation", "Nozzle rotation", "喷嘴转速", "r/min"),
        ("jet.pressure_step", "Sudden pressure change", "压力骤变", "MPa"),
        ("jet.overlap", "Overlap after a stop", "分段搭接", "mm"),
        ("jet.passes", "Number of passes", "扩孔遍数", "passes"),
        ("jet.final_medium", "Last pass in cement", "末遍水泥浆扩孔", "m"),
        ("underream.length", "Underream length", "扩大头长度", "m"),
        ("underream.position", "Underream position", "扩大头位置", "m"),
        ("underream.diameter", "Volume-equivalent diameter", "扩大头体积等效直径", "m"),
        ("grout.volume", "Grout volume", "注浆量", "L"),
        ("grout.duration", "Grouting time", "注浆时长", "min"),
        ("rig.record_gap", "Complete rig record", "钻机记录完整性", "m"),
    ),
    **_rules("lock_off", ("lock_off.load", "Lock-off load", "锁定荷载", "kN")),
    **_rules(
        "load",
        ("prestress.loss", "Prestress loss", "预应力损失", "%"),
        ("prestress.gain", "Prestress gain", "预应力增加", "kN"),
        ("prestress.overload", "Overload", "超载", "kN"),
        ("prestress.sudden_drop", "Sudden drop in load", "荷载骤降", "%"),
        ("cell.implausible", "Plausible cell readings", "测力计读数合理性", "kN"),
    ),
    **_rules(None, ("project.unknown_anchor", "Records for unlisted anchors", "未登记锚杆的记录", "records")),
}
