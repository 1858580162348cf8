"""How a crew takes a rig through one hole: its habits, and what goes wrong.

A `Job` says what is really done, not what was designed. A missing pass, water last, a short or
misplaced underream, a missing overlap and too little grout are all just jobs that differ from
the design. Faults at a certain depth are `Lapse`s and `Burst`s.
"""

import math
from dataclasses import dataclass, field
from datetime import datetime
from typing import TypeAlias

from tieback.demo.recorder import Instruments, Medium, Record
from tieback.demo.rig import Rig

Span: TypeAlias = tuple[float, float]

THROTTLE_S = 6.0
HOSE_REPAIR_S = 600.0


@dataclass(frozen=True)
class Habits:
    """Ways of working that differ from crew to crew."""

    up_first: bool = True
    same_direction: bool = False  # Go back with the pump off after each pass, instead of turning round.
    step_m: float | None = None  # Lift in steps of this size, instead of evenly.
    rod_length_m: float | None = None  # Stop to change a rod at each multiple of this depth.
    rod_change_s: float = 120.0
    overlap_m: float = 0.15  # How far back jetting resumes after a stop.
    ramp_s: float = 20.0
    dwell_s: float = 30.0
    turn_s: float = 10.0
    run_down_s: float = 4.0


@dataclass(frozen=True)
class Lapse:
    """A stretch of one pass, counted from 0, that is jetted with the wrong settings or not recorded."""

    pass_index: int
    top_m: float
    bottom_m: float
    pressure_mpa: float | None = None
    speed_cm_min: float | None = None
    rotation_rpm: float | None = None
    recorded: bool = True


@dataclass(frozen=True)
class Burst:
    """The hose bursts. The crew stands and stares, then stops, mends it and resumes with its overlap."""

    pass_index: int
    depth_m: float
    unnoticed_s: float = 40.0


@dataclass(frozen=True)
class Job:
    hole_depth_m: float
    top_m: float
    bottom_m: float
    pressure_mpa: float
    speed_cm_min: float
    grout_l: float
    rotation_rpm: float = 10.0
    passes: tuple[Medium, ...] = ("cement", "cement")
    habits: Habits = field(default_factory=Habits)
    lapses: tuple[Lapse, ...] = ()
    bursts: tuple[Burst, ...] = ()


def simulate_hole(
    anchor: str, start: datetime, job: Job, instruments: Instruments, seed: int | str = 0
) -> list[Record]:
    """Every record of one hole, from the first metre drilled to `finished`."""
    crew = Crew(Rig(anchor, start, instruments, seed), job)
    crew.drill_and_jet()
    crew.grout_and_leave()
    return crew.rig.take()


def cavity_volume_l(length_m: float, hole_diameter_m: float, underream_m: float, diameter_m: float) -> float:
    """The volume of a hole and its underream, as two cylinders."""
    return 1000 * math.pi / 4 * (hole_diameter_m**2 * (length_m - underream_m) + diameter_m**2 * underream_m)


class Crew:
    def __init__(self, rig: Rig, job: Job) -> None:
        self.rig = rig
        self._job = job
        self._habits = job.habits

    def drill_and_jet(self) -> None:
        job, habits = self._job, self._habits
        self.rig.drill(job.hole_depth_m)
        from_m, to_m = (job.bottom_m, job.top_m) if habits.up_first else (job.top_m, job.bottom_m)
        for index, medium in enumerate(job.passes):
            if index == 0 or habits.same_direction:
                self._stop_pump()
                self._start_at(from_m, medium)
            else:
                from_m, to_m = to_m, from_m
                self.rig.medium = medium
                self.rig.wait(habits.turn_s)
            self._jet_pass(index, to_m)
        self._stop_pump()

    def rejet(self, span_m: Span) -> None:
        """Make one more good pass, upward and in cement, over the part of a span that is underream."""
        self._start_at(min(span_m[1], self._job.bottom_m), "cement")
        self._jet_to(max(span_m[0], self._job.top_m), self._job.speed_cm_min)
        self._stop_pump()

    def grout_and_leave(self) -> None:
        self.rig.move(self._job.bottom_m)
        self.rig.grout(self._job.grout_l, up_to_m=self._job.top_m)
        self.rig.pull_out()

    def _jet_pass(self, index: int, to_m: float) -> None:
        from_m = self.rig.depth_m
        lapses = [lapse for lapse in self._job.lapses if lapse.pass_index == index]
        bursts = {burst.depth_m: burst for burst in self._job.bursts if burst.pass_index == index}
        for stop_m in _in_order(from_m, to_m, {*self._rod_joints_m(from_m, to_m), *bursts}):
            self._jet_through(stop_m, lapses)
            burst = bursts.get(stop_m)
            if burst:
                self.rig.burst_hose()
                self.rig.wait(burst.unnoticed_s)
            self._stop_pump()
            self.rig.wait(HOSE_REPAIR_S if burst else self._habits.rod_change_s)
            resume_m = stop_m - math.copysign(self._habits.overlap_m, to_m - from_m)
            self._start_at(resume_m, self.rig.medium, _lapse_at(resume_m, lapses).pressure_mpa)
        self._jet_through(to_m, lapses)

    def _rod_joints_m(self, from_m: float, to_m: float) -> list[float]:
        rod_m = self._habits.rod_length_m
        if rod_m is None:
            return []
        # The feed has some stroke to spare, so nobody breaks a joint right at the end of a pass.
        spare_m = max(self._habits.overlap_m, 0.2)
        top_m, bottom_m = min(from_m, to_m) + spare_m, max(from_m, to_m) - spare_m
        return [rods * rod_m for rods in range(math.ceil(top_m / rod_m), math.floor(bottom_m / rod_m) + 1)]

    def _jet_through(self, to_m: float, lapses: list[Lapse]) -> None:
        rig, job = self.rig, self._job
        edges_m = {edge_m for lapse in lapses for edge_m in (lapse.top_m, lapse.bottom_m)}
        for next_m in [*_in_order(rig.depth_m, to_m, edges_m), to_m]:
            lapse = _lapse_at((rig.depth_m + next_m) / 2, lapses)
            rig.set_pressure(lapse.pressure_mpa or job.pressure_mpa, over_s=THROTTLE_S)
            rig.rotation_rpm = job.rotation_rpm if lapse.rotation_rpm is None else lapse.rotation_rpm
            rig.recorder.switched_on = lapse.recorded
            self._jet_to(next_m, lapse.speed_cm_min or job.speed_cm_min)
        rig.recorder.switched_on = True

    def _jet_to(self, to_m: float, speed_cm_min: float) -> None:
        if self._habits.step_m is None:
            self.rig.move(to_m, speed_cm_min)
        else:
            self.rig.move_in_steps(to_m, speed_cm_min, self._habits.step_m)

    def _start_at(self, depth_m: float, medium: Medium, pressure_mpa: float | None = None) -> None:
        job = self._job
        self.rig.move(depth_m)
        self.rig.start_jet(pressure_mpa or job.pressure_mpa, job.rotation_rpm, medium, self._habits.ramp_s)
        self.rig.wait(self._habits.dwell_s)

    def _stop_pump(self) -> None:
        self.rig.stop_pump(self._habits.run_down_s)


def _lapse_at(depth_m: float, lapses: list[Lapse]) -> Lapse:
    """The lapse in force at a depth, or else one that changes nothing."""
    in_force = (lapse for lapse in lapses if lapse.top_m < depth_m < lapse.bottom_m)
    return next(in_force, Lapse(pass_index=0, top_m=depth_m, bottom_m=depth_m))


def _in_order(from_m: float, to_m: float, depths_m: set[float]) -> list[float]:
    """The depths that lie strictly between two others, in the order that the nozzle meets them."""
    between = (depth_m for depth_m in depths_m if min(from_m, to_m) < depth_m < max(from_m, to_m))
    return sorted(between, reverse=to_m < from_m)
