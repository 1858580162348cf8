"""Each pass as lines for a chart, from the same values that the rules judged."""

from datetime import datetime

from msgspec import Struct

from qa_rules.jetting.samples import moment
from qa_rules.jetting.work import Work


class PassProfile(Struct):
    """Lists of equal length, in the order of travel. A row of `None` marks a stop."""

    down: bool
    water: bool
    started_at: datetime
    depth_m: list[float | None] = []
    pressure_mpa: list[float | None] = []
    speed_cm_min: list[float | None] = []
    rotation_rpm: list[float | None] = []


def profiles(work: Work) -> list[PassProfile]:
    drawn = []
    for each in work.passes:
        first = each.strokes[0].course
        profile = PassProfile(first.direction > 0, any(s.water_m for s in each.strokes), moment(first.start_s))
        for stroke in each.strokes:
            stop = [None] if profile.depth_m else []
            profile.depth_m += [*stop, *stroke.profile_m]
            profile.pressure_mpa += [*stop, *stroke.pressure.profile]
            profile.speed_cm_min += [*stop, *stroke.speed.profile]
            profile.rotation_rpm += [*stop, *stroke.rotation.profile]
        drawn.append(profile)
    return drawn
