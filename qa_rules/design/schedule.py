"""A design as the project file states it."""

from typing import Annotated, Literal

from msgspec import Meta

from qa_rules.records import Medium
from qa_rules.tables import Metres, Positive, Table


class GroutStage(Table, frozen=True):
    """One stage of grouting. The delay runs from the end of the stage before."""

    min_pressure_mpa: Positive | None = None
    max_pressure_mpa: Positive | None = None
    min_delay_h: Positive | None = None
    max_delay_h: Positive | None = None


class Design(Table, frozen=True):
    use: Literal["pit", "slope", "uplift", "tower"] | None = None
    life: Literal["temporary", "permanent"] | None = None
    ground: Literal["sand", "clay", "rock"] | None = None
    plasticity_index: Annotated[float, Meta(ge=0, le=200)] | None = None
    grade: Literal[1, 2, 3] | None = None

    length_m: Metres | None = None
    hole_diameter_mm: Annotated[float, Meta(ge=10, le=2000)] | None = None
    inclination_deg: Annotated[float, Meta(ge=-90, le=90)] | None = None
    free_length_m: Annotated[float, Meta(ge=0, le=500)] | None = None
    bond_length_m: Metres | None = None
    tension_bond_length_m: Metres | None = None
    spacing_m: Metres | None = None

    underream_length_m: Metres | None = None
    underream_diameter_m: Annotated[float, Meta(gt=0, le=10)] | None = None
    underream_top_m: Annotated[float, Meta(ge=0, le=500)] | None = None
    jet_pressure_mpa: Annotated[float, Meta(ge=1, le=200)] | None = None
    jet_speed_cm_min: Annotated[float, Meta(ge=1, le=500)] | None = None
    jet_rotation_rpm: Positive | None = None
    jet_passes: Annotated[int, Meta(ge=1, le=20)] | None = None
    jet_medium: Medium = "cement"
    diameter_basis: Literal["fill", "jet"] = "fill"
    grout_loss: Annotated[float, Meta(ge=0, le=9)] | None = None
    grout_strength_mpa: Positive | None = None
    grout_stages: Annotated[tuple[GroutStage, ...], Meta(max_length=2)] = ()

    design_load_kn: Positive | None = None
    lock_off_kn: Positive | None = None
    prestressed: bool = True
    displacement_control: bool = False
    allowed_displacement_mm: Positive | None = None

    tendon_length_m: Metres | None = None
    tendon_area_mm2: Positive | None = None
    tendon_strength_mpa: Positive | None = None
    tendon_yield_mpa: Positive | None = None
    tendon_in_jack_m: Metres | None = None
    tendon_type: Literal["strand", "bar"] | None = None
    tendon_modulus_gpa: Annotated[float, Meta(ge=10, le=1000)] = 195.0

    def __post_init__(self) -> None:
        if self.length_m and self.underream_length_m and self.underream_length_m > self.length_m:
            raise ValueError("underream_length_m is more than length_m")

    @property
    def underream_span_m(self) -> tuple[float, float] | None:
        if self.underream_length_m is None:
            return None
        if self.underream_top_m is not None:
            return self.underream_top_m, self.underream_top_m + self.underream_length_m
        if self.length_m is not None:
            return self.length_m - self.underream_length_m, self.length_m
        return None

    @property
    def breaking_load_kn(self) -> float | None:
        if self.tendon_area_mm2 is None or self.tendon_strength_mpa is None:
            return None
        return self.tendon_area_mm2 * self.tendon_strength_mpa / 1000
