"""What rigs, jacks, cells and inspectors report.

The bounds here turn away only what no instrument could mean. Whether a value is acceptable is for the rules.
"""

from datetime import datetime
from typing import Annotated, Literal, get_args

from msgspec import Meta, Struct

Medium = Literal["cement", "water"]
Phase = Literal["drill", "jet", "grout"]
Purpose = Literal["stressing", "acceptance", "basic", "creep", "lift_off"]

Reading = Annotated[float, Meta(ge=-1e12, le=1e12)]
Measure = Annotated[float, Meta(ge=0, le=1e9)]
Gauges = Annotated[tuple[Reading | None, ...], Meta(min_length=1, max_length=24)]


class BaseRecord(Struct, frozen=True, tag_field="kind", omit_defaults=True):
    anchor: str
    time: datetime


class Rig(BaseRecord, frozen=True, tag="rig"):
    depth_m: Annotated[float, Meta(ge=-50, le=500)]
    pressure_mpa: Reading | None = None
    speed_cm_min: Reading | None = None
    rotation_rpm: Reading | None = None
    flow_l_min: Reading | None = None
    volume_l: Reading | None = None
    medium: Medium | None = None
    phase: Phase | None = None


class Finished(BaseRecord, frozen=True, tag="finished"):
    """The rig has left this hole."""


class Inspection(BaseRecord, frozen=True, tag="inspection"):
    position_offset_mm: Reading | None = None
    inclination_deg: Reading | None = None
    hole_diameter_mm: Measure | None = None
    hole_depth_m: Measure | None = None
    sediment_mm: Measure | None = None
    tendon_insertion_m: Measure | None = None
    tendon_length_m: Measure | None = None
    bearing_plate_offset_mm: Reading | None = None
    bend_mm_m: Measure | None = None
    grout_strength_mpa: Measure | None = None
    grout_volume_l: Measure | None = None
    water_cement: Measure | None = None
    grout_pipe_gap_mm: Measure | None = None
    slump_mm: Measure | None = None
    jet_water_cement: Measure | None = None
    hose_length_m: Measure | None = None
    underream_diameter_m: Annotated[float, Meta(ge=0.01, le=10)] | None = None
    """As dug out or probed on a trial anchor."""
    grout_age_d: Measure | None = None
    batch_accepted: bool | None = None
    waler_at_strength: bool | None = None
    jack_calibrated: bool | None = None
    dug_below_row: bool | None = None
    cased: bool | None = None
    casing_needed: bool | None = None
    """The ground is unstable, or the tendon is looped."""
    tendon_deviation_pct: Reading | None = None
    spacer_spacing_m: Measure | None = None
    spacer_offset_mm: Reading | None = None
    compression_bond_length_m: Measure | None = None
    tension_bond_length_m: Measure | None = None
    head_misalignment_deg: Reading | None = None
    grout_strength_7d_mpa: Measure | None = None
    cement_sand: Measure | None = None
    grout_returned: bool | None = None
    first_stage_pressure_mpa: Measure | None = None
    second_stage_pressure_mpa: Measure | None = None
    second_stage_delay_h: Measure | None = None


class Jack(BaseRecord, frozen=True, tag="jack"):
    purpose: Purpose
    load_kn: Reading
    displacement_mm: Reading | None = None


class LockOff(BaseRecord, frozen=True, tag="lock_off"):
    load_kn: Annotated[float, Meta(ge=0.001, le=1e9)]
    note: str | None = None


class Load(BaseRecord, frozen=True, tag="load"):
    load_kn: Reading | None = None
    gauges_digits: Gauges | None = None
    gauges_hz: Gauges | None = None
    temperature_c: Reading | None = None

    def __post_init__(self) -> None:
        if self.load_kn is None and self.gauges_digits is None and self.gauges_hz is None:
            raise ValueError("a load record needs load_kn, gauges_digits or gauges_hz")


Record = Rig | Finished | Inspection | Jack | LockOff | Load


def kind_of(record: Record | type[Record]) -> str:
    return str(record.__struct_config__.tag)


# At one instant, records count in this order: the rig's last sample before `finished`,
# and a lock-off before the reading taken with it.
RECORD_TYPES: dict[str, type[Record]] = {kind_of(shape): shape for shape in get_args(Record)}
