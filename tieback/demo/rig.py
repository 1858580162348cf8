"""A jet-grouting rig, driven lever by lever.

It models the machine alone and knows nothing of the rules, so it can serve as a check on them.
"""

import math
from datetime import datetime

from tieback.demo.recorder import Instruments, Medium, Phase, Record, Recorder, State, Stroke

DRILL_SPEED_CM_MIN = 120.0
DRILL_ROTATION_RPM = 45.0
FLUSH_PRESSURE_MPA = 1.4
ROD_LENGTH_M = 3.0
ROD_ADDITION_S = 45.0
TRAVEL_SPEED_CM_MIN = 300.0
STEP_SPEED_CM_MIN = 200.0
NOZZLE_L_MIN_AT_1_MPA = 19.0
GROUT_PRESSURE_MPA = 0.8
GROUT_FLOW_L_MIN = 150.0


class Rig:
    """One rig at one hole. Each method takes simulated time; `take` collects the records so far."""

    def __init__(self, anchor: str, start: datetime, instruments: Instruments, seed: int | str = 0) -> None:
        self.recorder = Recorder(anchor, start, instruments, seed)
        self.rotation_rpm = 0.0
        self.medium: Medium = "water"
        self._phase: Phase = "drill"
        self._state = State(time_s=0.0, depth_m=0.0, pressure_mpa=0.0, flow_l_min=0.0, volume_l=0.0)
        self._pump_goal = self._state  # The pressure and flow being approached, and when they are reached.
        self._last_stroke: Stroke | None = None

    @property
    def depth_m(self) -> float:
        return self._state.depth_m

    @property
    def elapsed_s(self) -> float:
        return self._state.time_s

    def take(self) -> list[Record]:
        return self.recorder.take()

    def drill(self, to_m: float) -> None:
        """Drill with water flush, stopping to add each rod."""
        self._phase, self.medium = "drill", "water"
        while self.depth_m < to_m:
            self.rotation_rpm = DRILL_ROTATION_RPM
            self.set_pressure(FLUSH_PRESSURE_MPA, over_s=3)
            self.move(min(to_m, self.depth_m + ROD_LENGTH_M), DRILL_SPEED_CM_MIN)
            self.stop_pump()
            self.wait(ROD_ADDITION_S)

    def start_jet(self, pressure_mpa: float, rotation_rpm: float, medium: Medium, ramp_s: float) -> None:
        """Bring the pump up to pressure, standing still."""
        self._phase, self.medium, self.rotation_rpm = "jet", medium, rotation_rpm
        self.set_pressure(pressure_mpa, over_s=ramp_s)
        self.wait(ramp_s)

    def set_pressure(self, pressure_mpa: float, over_s: float) -> None:
        """Move the throttle. The pump follows while the rig does whatever comes next."""
        self._drive_pump(pressure_mpa, NOZZLE_L_MIN_AT_1_MPA * math.sqrt(pressure_mpa), over_s)

    def burst_hose(self) -> None:
        """Lose the pressure at once while the pump goes on delivering."""
        self._drive_pump(0.1 * self._state.pressure_mpa, 1.05 * self._state.flow_l_min, over_s=0.5)

    def stop_pump(self, over_s: float = 4.0) -> None:
        self._drive_pump(0.0, 0.0, over_s)
        self.wait(over_s)
        self.rotation_rpm = 0.0

    def wait(self, duration_s: float) -> None:
        self._advance(self.depth_m, duration_s)

    def move(self, to_m: float, speed_cm_min: float = TRAVEL_SPEED_CM_MIN) -> None:
        """Feed or lift evenly, with the pump as it is."""
        self._advance(to_m, _travel_time_s(to_m - self.depth_m, speed_cm_min))

    def move_in_steps(self, to_m: float, speed_cm_min: float, step_m: float) -> None:
        """Jump a step and then wait, so that the speed is right on average."""
        while self.depth_m != to_m:
            left_m = to_m - self.depth_m
            next_m = to_m if abs(left_m) <= step_m else self.depth_m + math.copysign(step_m, left_m)
            due_s = self.elapsed_s + _travel_time_s(next_m - self.depth_m, speed_cm_min)
            self.move(next_m, STEP_SPEED_CM_MIN)
            self.wait(due_s - self.elapsed_s)

    def grout(self, volume_l: float, up_to_m: float) -> None:
        """Fill the hole at low pressure, lifting as it fills."""
        self._phase, self.medium = "grout", "cement"
        self._pause_and_read_meter()
        self._drive_pump(GROUT_PRESSURE_MPA, GROUT_FLOW_L_MIN, over_s=4.0)
        self._advance(up_to_m, 60 * volume_l / GROUT_FLOW_L_MIN)
        self.stop_pump(over_s=4.0)  # Running down delivers just what running up fell short by.
        self._pause_and_read_meter()

    def pull_out(self) -> None:
        """Withdraw the rods fast with the pump off, and leave the hole."""
        self.move(0.0)
        self.wait(5.0)
        self.recorder.finish(self.elapsed_s)

    def _pause_and_read_meter(self) -> None:
        self.wait(20.0)
        if self._last_stroke is not None:
            self.recorder.mark(self._last_stroke)

    def _drive_pump(self, pressure_mpa: float, flow_l_min: float, over_s: float) -> None:
        self._pump_goal = self._state._replace(
            time_s=self.elapsed_s + over_s, pressure_mpa=pressure_mpa, flow_l_min=flow_l_min
        )

    def _advance(self, to_m: float, duration_s: float) -> None:
        end_s = self.elapsed_s + duration_s
        settling_s = self._pump_goal.time_s - self.elapsed_s
        if 0 < settling_s < duration_s:  # A stroke is linear, so it must end where the pump settles.
            settled_m = self.depth_m + (to_m - self.depth_m) * settling_s / duration_s
            self._stroke(settled_m, self._pump_goal.time_s)
        self._stroke(to_m, end_s)

    def _stroke(self, to_m: float, end_s: float) -> None:
        start, goal = self._state, self._pump_goal
        duration_s = end_s - start.time_s
        if duration_s <= 0:
            self._state = start._replace(depth_m=to_m)
            return
        pump = start.towards(goal, duration_s / max(duration_s, goal.time_s - start.time_s))
        pumped_l = (start.flow_l_min + pump.flow_l_min) / 2 * duration_s / 60
        self._state = State(end_s, to_m, pump.pressure_mpa, pump.flow_l_min, start.volume_l + pumped_l)
        self._last_stroke = Stroke(start, self._state, self.rotation_rpm, self.medium, self._phase)
        self.recorder.follow(self._last_stroke)


def _travel_time_s(distance_m: float, speed_cm_min: float) -> float:
    return 6000 * abs(distance_m) / speed_cm_min
