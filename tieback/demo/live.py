"""Rigs at work, faster than real time.

Records may not come from the future, so each hole is dated back far enough that its time catches
up with the clock just as the rig leaves it. The price is that one rig's holes overlap in time.
"""

import logging
from bisect import bisect_right
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from qa_rules.project import Anchor
from tieback.demo.clock import Clock
from tieback.demo.crew import Crew, Habits, Lapse, Span
from tieback.demo.journal import HoleEntry, Journal
from tieback.demo.link import Link
from tieback.demo.recorder import Instruments, Record
from tieback.demo.rig import Rig
from tieback.demo.site import Site

log = logging.getLogger(__name__)

SPEED_UP = 8
SEND_EVERY_S = 1.0
HOLES_PER_RIG = 6  # About an hour's work at that speed.
INSTRUMENTS = Instruments(interval_s=2)
RIG_HABITS = {
    "rig-1": Habits(rod_length_m=2.0),
    "rig-2": Habits(rod_length_m=2.0, step_m=0.04, up_first=False),
}

# The first rig's first hole has a worn pump on its way back down. A visitor joins just before that.
SAGGING_RIG = "rig-1"
SAG = Lapse(pass_index=1, top_m=16.8, bottom_m=17.3, pressure_mpa=23.5)
SAG_LEAD_IN = timedelta(seconds=80)

REJET_OVERLAP_M = 0.1
MAX_REJET_ROUNDS = 3
ADVICE_TIMEOUT_S = 60.0
REPAIR_VERDICT_TIMEOUT_S = 15.0


@dataclass(frozen=True)
class Pace:
    """Plays a hole fast from the moment at which a visitor joins it."""

    joined: datetime  # by the wall clock
    cue: datetime  # by the hole's clock
    speed_up: int

    def hole_time(self, now: datetime) -> datetime:
        return min(now, self.cue + (now - self.joined) * self.speed_up)


@dataclass(frozen=True)
class LiveRig:
    name: str
    site: Site
    journal: Journal
    link: Link
    clock: Clock
    speed_up: int

    def work(self, anchors: list[Anchor]) -> None:
        """Build these anchors in turn. The first is already being jetted when the visitor arrives."""
        for anchor in anchors:
            self._build(anchor, under_way=anchor is anchors[0])

    def complete(self, anchor: Anchor) -> None:
        """Send the whole of a hole that an earlier run was stopped in."""
        entry = self.journal.entries.holes[anchor.id]
        if entry.rejets_m is None:  # Any advice went to that run, so the crew goes by its own gauge.
            with self.journal.writing():
                entry.rejets_m = [_with_overlap((SAG.top_m, SAG.bottom_m))] if entry.pressure_sags else []
        crew = self._crew(anchor, entry.start, entry.pressure_sags)
        crew.drill_and_jet()
        for span_m in entry.rejets_m or []:
            crew.rejet(span_m)
        now = self.clock.now()
        self._finish(crew, entry, Pace(joined=now, cue=now, speed_up=self.speed_up))

    def _build(self, anchor: Anchor, under_way: bool) -> None:
        sags = under_way and self.name == SAGGING_RIG
        now = self.clock.now().astimezone(self.site.founded.tzinfo).replace(microsecond=0)
        done, left = self._rehearse(anchor, now, under_way, sags)
        start = (now - done - left * (1 - 1 / self.speed_up)).replace(microsecond=0)
        entry = HoleEntry(self.name, start, sags)
        with self.journal.writing() as entries:
            entries.holes[anchor.id] = entry

        pace = Pace(joined=now, cue=start + done, speed_up=self.speed_up)
        crew = self._crew(anchor, start, sags)
        crew.drill_and_jet()
        self._play(crew, pace)
        self._follow_advice(anchor, crew, entry, pace)
        self._finish(crew, entry, pace)

    def _rehearse(self, anchor: Anchor, start: datetime, under_way: bool, sags: bool) -> tuple[timedelta, timedelta]:
        """How much of the hole is done when the visitor joins it, and how much is left."""
        crew = self._crew(anchor, start, sags)
        crew.drill_and_jet()
        jetting = [record for record in crew.rig.take() if record["phase"] == "jet"]
        if sags:
            crew.rejet(_with_overlap((SAG.top_m, SAG.bottom_m)))
            last_above = next(record for record in reversed(jetting) if record["depth_m"] < SAG.top_m)
            cue = _time_of(last_above) - SAG_LEAD_IN
        else:
            cue = _time_of(jetting[len(jetting) // 8]) if under_way else start
        crew.grout_and_leave()
        return cue - start, start + timedelta(seconds=crew.rig.elapsed_s) - cue

    def _follow_advice(self, anchor: Anchor, crew: Crew, entry: HoleEntry, pace: Pace) -> None:
        orders_m = self.link.rejet_orders(anchor.id, entry.pressure_sags, ADVICE_TIMEOUT_S)
        if entry.pressure_sags and not orders_m:
            log.warning("%s got no advice about the low pressure in %s", self.name, anchor.id)
        for _ in range(MAX_REJET_ROUNDS):
            spans_m = [_with_overlap(span_m) for span_m in orders_m]
            with self.journal.writing():
                entry.rejets_m = [*(entry.rejets_m or []), *spans_m]
            if not spans_m:
                return
            for span_m in spans_m:
                crew.rejet(span_m)
            self._play(crew, pace)
            orders_m = self.link.rejet_orders(anchor.id, expected=False, timeout_s=REPAIR_VERDICT_TIMEOUT_S)

    def _finish(self, crew: Crew, entry: HoleEntry, pace: Pace) -> None:
        crew.grout_and_leave()
        self._play(crew, pace)
        with self.journal.writing():
            entry.finished = True

    def _play(self, crew: Crew, pace: Pace) -> None:
        """Send the rig's waiting records, each when its time comes."""
        records = crew.rig.take()
        while records:
            due = bisect_right(records, pace.hole_time(self.clock.now()), key=_time_of)
            self.link.send(records[:due])
            del records[:due]
            self.clock.sleep(SEND_EVERY_S)

    def _crew(self, anchor: Anchor, start: datetime, sags: bool) -> Crew:
        job = self.site.good_job(anchor, RIG_HABITS[self.name])
        rig = Rig(anchor.id, start, INSTRUMENTS, seed=anchor.id)
        return Crew(rig, replace(job, lapses=(SAG,)) if sags else job)


def _with_overlap(span_m: Span) -> Span:
    return span_m[0] - REJET_OVERLAP_M, span_m[1] + REJET_OVERLAP_M


def _time_of(record: Record) -> datetime:
    return datetime.fromisoformat(record["time"])
