"""A rig record as the jetting code uses it, and the faults of single samples."""

from datetime import UTC, datetime

from msgspec import Struct

from qa_rules.jetting.bands import JetBands
from qa_rules.records import Medium, Phase, Rig
from qa_rules.tolerance import below

JET_ON_SHARE = 0.5
PUMP_OFF_SHARE = 0.1
TRICKLE_L_MIN = 5.0
SPIKE_M = 0.3
SHORTEST_REST_S = 25.0


class Sample(Struct, array_like=True, gc=False):
    at_s: float
    """Unix time."""
    depth_m: float
    pressure_mpa: float | None
    rotation_rpm: float | None
    flow_l_min: float | None
    volume_l: float | None
    phase: Phase | None
    water: bool
    jet_on: bool | None
    """None where the record has neither phase nor pressure to tell by."""
    metered_l_min: float | None = None

    @property
    def delivery_l_min(self) -> float | None:
        """The flow as reported or, failing that, by the volume meter."""
        return self.metered_l_min if self.flow_l_min is None else self.flow_l_min


def moment(at_s: float) -> datetime:
    return datetime.fromtimestamp(at_s, UTC)


def sample_of(record: Rig, design_medium: Medium, bands: JetBands | None) -> Sample:
    return Sample(
        record.time.timestamp(),
        record.depth_m,
        record.pressure_mpa,
        None if record.rotation_rpm is None else abs(record.rotation_rpm),
        record.flow_l_min,
        record.volume_l,
        record.phase,
        (record.medium or ("cement" if record.phase == "grout" else design_medium)) == "water",
        _jet_on(record, bands) if bands else False,
    )


def _jet_on(record: Rig, bands: JetBands) -> bool | None:
    pressure = record.pressure_mpa
    if record.phase is None:
        return None if pressure is None else not below(pressure, JET_ON_SHARE * bands.nominal_mpa)
    if record.phase != "jet":
        return False
    # Rigs stay in their jetting phase through a rod change and the final pull, with the pump off.
    if pressure is None:
        return record.flow_l_min is None or record.flow_l_min > TRICKLE_L_MIN
    return pressure >= PUMP_OFF_SHARE * bands.nominal_mpa


def is_depth_spike(before: Sample, sample: Sample, after: Sample) -> bool:
    """One sample far out and straight back, faster than rods move: the encoder, not the nozzle."""
    out_m, back_m = sample.depth_m - before.depth_m, sample.depth_m - after.depth_m
    if abs(out_m) < SPIKE_M or abs(back_m) < SPIKE_M:
        return False
    if abs(after.depth_m - before.depth_m) > min(abs(out_m), abs(back_m)) / 2:
        return False
    fastest_m_s = 0.02 if before.jet_on and after.jet_on else 0.3
    return abs(out_m) + abs(back_m) > fastest_m_s * (after.at_s - before.at_s)


def rested_s(before: Sample, after: Sample) -> float:
    """For how long between two samples the pump stood still, as far as the meter shows it."""
    flow_l_min = before.delivery_l_min
    if before.volume_l is None or after.volume_l is None or after.volume_l < before.volume_l or not flow_l_min:
        return 0.0
    return max(0.0, after.at_s - before.at_s - (after.volume_l - before.volume_l) * 60 / flow_l_min)


def pump_rested(before: Sample, after: Sample) -> bool:
    """By more than a coarse meter, or a flow meter that disagrees with it, could explain."""
    seconds = after.at_s - before.at_s
    return seconds > SHORTEST_REST_S and rested_s(before, after) > max(SHORTEST_REST_S, 0.15 * seconds)
