"""What the inspections measured, each field at its latest value."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from msgspec import structs

from qa_rules.records import Record
from qa_rules.text import Text

FIELDS: dict[str, tuple[Text, str]] = {
    "position_offset_mm": (Text("Position offset", "孔位偏差"), "mm"),
    "inclination_deg": (Text("Inclination", "钻孔倾角"), "°"),
    "hole_diameter_mm": (Text("Hole diameter", "钻孔直径"), "mm"),
    "hole_depth_m": (Text("Hole depth", "钻孔深度"), "m"),
    "sediment_mm": (Text("Sediment", "孔底沉渣厚度"), "mm"),
    "cased": (Text("Cased", "套管护壁"), ""),
    "casing_needed": (Text("Casing needed", "需要套管"), ""),
    "tendon_insertion_m": (Text("Tendon inserted", "杆体插入长度"), "m"),
    "tendon_length_m": (Text("Tendon length", "杆体长度"), "m"),
    "bearing_plate_offset_mm": (Text("Bearing plate offset", "承载体位置偏差"), "mm"),
    "compression_bond_length_m": (Text("Compression bond", "承压锚固段长度"), "m"),
    "tension_bond_length_m": (Text("Tension bond", "受拉锚固段长度"), "m"),
    "bend_mm_m": (Text("Bend", "锚筋弯曲度"), "mm/m"),
    "spacer_spacing_m": (Text("Spacer spacing", "定位器间距"), "m"),
    "spacer_offset_mm": (Text("Spacer offset", "定位架间距误差"), "mm"),
    "tendon_deviation_pct": (Text("Tendon deviation", "杆体角度偏差"), "%"),
    "head_misalignment_deg": (Text("Head misalignment", "锚头同轴偏差"), "°"),
    "grout_strength_mpa": (Text("Grout strength", "浆体强度"), "MPa"),
    "grout_strength_7d_mpa": (Text("Grout strength at 7 days", "浆体 7 d 强度"), "MPa"),
    "water_cement": (Text("Water-cement ratio", "注浆水灰比"), ""),
    "cement_sand": (Text("Cement-sand ratio", "灰砂比"), ""),
    "slump_mm": (Text("Slump", "坍落度"), "mm"),
    "grout_pipe_gap_mm": (Text("Grout pipe to bottom", "注浆管口至孔底距离"), "mm"),
    "grout_returned": (Text("Grout returned", "孔口返浆"), ""),
    "grout_volume_l": (Text("Grout volume", "注浆量"), "L"),
    "first_stage_pressure_mpa": (Text("First-stage pressure", "一次注浆压力"), "MPa"),
    "second_stage_pressure_mpa": (Text("Second-stage pressure", "二次注浆压力"), "MPa"),
    "second_stage_delay_h": (Text("Wait for second stage", "二次注浆间隔"), "h"),
    "jet_water_cement": (Text("Jetting water-cement ratio", "喷射浆液水灰比"), ""),
    "hose_length_m": (Text("High-pressure hose", "高压管长度"), "m"),
    "underream_diameter_m": (Text("Underream diameter, measured", "扩大头实测直径"), "m"),
    "grout_age_d": (Text("Grout age", "浆体龄期"), "d"),
    "batch_accepted": (Text("Batch accepted", "该批锚杆验收合格"), ""),
    "waler_at_strength": (Text("Waler at strength", "腰梁达到设计强度"), ""),
    "jack_calibrated": (Text("Jack calibrated", "千斤顶已标定"), ""),
    "dug_below_row": (Text("Dug below this row", "已开挖至该排以下"), ""),
}


class Measurement(NamedTuple):
    name: Text
    unit: str
    value: float | bool
    time: datetime


def measurements(inspections: Iterable[Record]) -> list[Measurement]:
    """Of inspections in time order."""
    latest = {
        field: (value, record.time)
        for record in inspections
        for field, value in structs.asdict(record).items()
        if value is not None
    }
    return [Measurement(name, unit, *latest[field]) for field, (name, unit) in FIELDS.items() if field in latest]
