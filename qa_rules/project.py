"""A project as its file describes it: designs, anchors and their load cells."""

from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from msgspec import Meta, Struct, field

from qa_rules.records import Medium, Reading

ID_PATTERN = r"\A[a-z0-9_-]{1,64}\Z"

StandardId = Literal["jgj-t-282", "tcecs-composite", "dl-t-5544", "handbook"]
Name = Annotated[str, Meta(min_length=1, max_length=200)]
Positive = Annotated[float, Meta(ge=1e-6, le=1e9)]
Metres = Annotated[float, Meta(ge=0.001, le=500)]


class Table(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A table of the project file."""


class Design(Table, frozen=True):
    use: Literal["pit", "slope", "uplift", "tower"] | None = None
    life: Literal["temporary", "permanent"] | None = None
    ground: Literal["sand", "clay", "rock"] | None = None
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

    design_load_kn: Positive | None = None
    lock_off_kn: Positive | None = None
    prestressed: bool = True
    displacement_control: bool = False
    allowed_displacement_mm: Positive | None = None

    tendon_length_m: Metres | None = None
    tendon_area_mm2: Positive | None = None
    tendon_strength_mpa: Positive | None = None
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


class Cell(Table, frozen=True):
    range_kn: Positive | None = None
    interval_h: Positive | None = None
    zero_digits: tuple[Reading, ...] | None = None
    kn_per_digit: Reading | None = None
    kn_per_c: Reading | None = None
    zero_temperature_c: Reading | None = None


class Anchor(Table, frozen=True):
    id: Name
    design: Name
    x_m: Reading | None = None
    y_m: Reading | None = None
    z_m: Reading | None = None
    row: Name | int | None = None
    group: Name | int | None = None
    cell: Cell | None = None


class Route(Table, frozen=True):
    """Where alerts go."""

    url: str | None = None
    url_env: Name | None = None
    min_status: Literal["warn", "fail"] = "warn"

    def __post_init__(self) -> None:
        if (self.url is None) == (self.url_env is None):
            raise ValueError("give either url or url_env")


class Site(Table, frozen=True):
    """The `[project]` table."""

    id: Annotated[str, Meta(pattern=ID_PATTERN)]
    timezone: str
    standard: StandardId
    name: Name | None = None
    monitoring_stage: Literal["loading", "stable", "in_service"] = "loading"
    simulated: bool = False

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def title(self) -> str:
        return self.name or self.id


class Project(Table, frozen=True):
    site: Site = field(name="project")
    designs: dict[str, Design] = {}
    anchors: tuple[Anchor, ...] = ()
    notify: tuple[Route, ...] = ()
