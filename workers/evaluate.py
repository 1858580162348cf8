"""Checking the anchors that are due. Each check is one transaction: verdict, alarms and advice together."""

import json
import logging
import time
from datetime import datetime

import msgspec
import psycopg

from qa_rules.anchor_log import TRACK_KINDS, AnchorLog, Clock
from qa_rules.results import Wording
from qa_rules.rulebook import RULES
from qa_rules.verdict import Verdict
from store import checks
from store.advice import add_advice
from store.alarm_history import save_history
from store.checks import Claim
from store.database import Connection, Unavailable, snapshot
from store.records import latest_sent, read_records
from store.seals import seal_rig_record
from store.voids import newly_voided_kinds
from workers import timing
from workers.advice import Told, news
from workers.evaluate_project import check_due_projects
from workers.revision import rules_revision
from workers.rollups import Checked, RollupNotes, keep_rollups

logger = logging.getLogger(__name__)

TURN_S = 5.0
AT_A_TIME = 200


class Sender(msgspec.Struct):
    device: str | None
    latest: datetime
    heard_at: datetime
    from_file: bool = False


class Notes(msgspec.Struct):
    """What a worker remembers about an anchor beside its verdict."""

    senders: dict[str, Sender] = {}
    """For each kind, who sent the latest record, and when any last arrived."""
    told: dict[str, Told] = {}
    sealed: bool = False
    """The latest seal covers the rig record as it stands."""
    rollup: RollupNotes = msgspec.field(default_factory=RollupNotes)

    def heard_at(self, *kinds: str) -> datetime | None:
        return max((self.senders[kind].heard_at for kind in kinds if kind in self.senders), default=None)


def check_due(conn: Connection) -> int:
    """Check anchors until none is due or the turn is over, then their projects. Returns how many anchors."""
    checked, turn_ends = 0, time.monotonic() + TURN_S
    while time.monotonic() < turn_ends:
        done = sum(_check_guarded(conn, anchor_key) for anchor_key in checks.due_anchors(conn, AT_A_TIME))
        if not done:
            break
        checked += done
    check_due_projects(conn)
    return checked


def _check_guarded(conn: Connection, anchor_key: int) -> bool:
    try:
        with snapshot(conn):
            claim = checks.claim(conn, anchor_key, rules_revision())
            return claim is not None and _check(conn, claim)
    except psycopg.errors.SerializationFailure:
        return False  # Another worker got there first.
    except Unavailable:
        raise
    except Exception as error:
        logger.exception("Could not check anchor %d", anchor_key)
        checks.give_up_for_now(conn, anchor_key, type(error).__name__)
        return False


def _check(conn: Connection, claim: Claim) -> bool:
    log = AnchorLog.from_bytes(claim.checkpoint) if claim.checkpoint else AnchorLog()
    lull = timing.wait_until(log, claim.arrivals)
    if lull and lull > claim.now:
        checks.postpone(conn, claim.anchor_key, lull)
        return False

    voided = newly_voided_kinds(conn, claim.anchor_key)
    taken = _catch_up(conn, claim, log, voided)
    notes = msgspec.json.decode(claim.notes, type=Notes) if claim.notes else Notes()
    seen = {kind: sender.latest for kind, sender in notes.senders.items()}
    _note_arrivals(notes, claim)
    _note_voids(conn, notes, claim, voided)
    verdict, due_at = _judge(log, claim, notes)
    if voided:  # A finding that went with its records is news again if it comes back.
        notes.told = {each.rule: notes.told[each.rule] for each in verdict.findings if each.rule in notes.told}
    save_history(
        conn,
        claim.project_id,
        claim.anchor_key,
        verdict.alarms,
        verdict.findings,
        lambda rule: seen.get(RULES[rule].source or ""),
        verdict.crashed,
    )
    _advise(conn, claim, verdict, notes)
    if not voided.union(each.kind for each in claim.arrivals).isdisjoint(TRACK_KINDS["rig"]):
        notes.sealed = False
    if log.rig.newest and not (notes.sealed or verdict.rig_at_work or verdict.crashed):
        seal_rig_record(conn, claim.anchor_key)
        notes.sealed = True
    keep_rollups(conn, [Checked(claim, voided, taken["loads"], notes.rollup)])
    checks.complete(
        conn,
        claim,
        verdict,
        checkpoint=log.to_bytes(),
        rules_revision=rules_revision(),
        notes=msgspec.json.encode(notes),
        due_at=due_at,
    )
    return True


def _catch_up(conn: Connection, claim: Claim, log: AnchorLog, voided: set[str]) -> dict[str, int]:
    """Read only what is new, unless a record came late or was voided. Returns how many records each track took."""
    taken = dict.fromkeys(TRACK_KINDS, 0)
    for name, kinds in TRACK_KINDS.items():
        if voided.intersection(kinds) or timing.late_arrivals(log, name, claim.arrivals):
            log.forget(name)
        elif claim.checkpoint and not any(arrival.kind in kinds for arrival in claim.arrivals):
            continue
        track = log.track(name)
        taken[name] -= len(track.newest)  # These are read again.
        for records in read_records(conn, claim.anchor_key, claim.anchor_id, kinds, track.resume_at):
            track.extend(records, claim.basis)
            taken[name] += len(records)
    return taken


def _note_arrivals(notes: Notes, claim: Claim) -> None:
    for arrival in claim.arrivals:
        sender = notes.senders.setdefault(arrival.kind, Sender(arrival.device, arrival.latest, arrival.arrived_at))
        sender.heard_at, sender.from_file = arrival.arrived_at, arrival.from_file
        if arrival.latest >= sender.latest:
            sender.device, sender.latest = arrival.device or sender.device, arrival.latest


def _note_voids(conn: Connection, notes: Notes, claim: Claim, voided: set[str]) -> None:
    """The latest record may now be an earlier one, from another device. Nobody was heard from."""
    for kind in voided & notes.senders.keys():
        sender = notes.senders[kind]
        if latest := latest_sent(conn, claim.anchor_key, kind):
            sender.device, sender.latest = latest[0] or sender.device, latest[1]
        else:
            del notes.senders[kind]


def _judge(log: AnchorLog, claim: Claim, notes: Notes) -> tuple[Verdict, datetime | None]:
    """The verdict, and when time alone will next change it."""
    now = claim.now
    rig_left_at = timing.rig_left_at(
        log, notes.heard_at("rig"), from_file="rig" in notes.senders and notes.senders["rig"].from_file
    )
    cell_quiet_at = timing.quiet_at(notes.heard_at("lock_off", "load"), timing.CELL_QUIET) or now
    jack_quiet_at = timing.quiet_at(notes.heard_at("jack"), timing.JACK_QUIET) or now
    clock = Clock(
        cell_at=now if cell_quiet_at <= now else None,
        jack_at=now if jack_quiet_at <= now else None,
        rig_left=rig_left_at is not None and rig_left_at <= now,
    )
    verdict = log.judge(claim.basis, clock)
    due = [
        rig_left_at if verdict.rig_at_work else None,
        verdict.waiting_until and max(verdict.waiting_until, cell_quiet_at),
        verdict.jack_waiting_until and max(verdict.jack_waiting_until, jack_quiet_at),
    ]
    return verdict, min(filter(None, due), default=None)


def _advise(conn: Connection, claim: Claim, verdict: Verdict, notes: Notes) -> None:
    zone = claim.basis.site.zone
    for finding in news(verdict.findings, notes.told):
        sender = notes.senders.get(RULES[finding.rule].source or "")
        if sender and sender.device:
            chinese = Wording("zh", zone).finding(finding)
            payload = {"anchor": claim.anchor_id, **Wording("en", zone).finding(finding)}
            payload |= {f"{name}_zh": chinese[name] for name in ("message", "action", "clause")}
            add_advice(conn, claim.project_id, sender.device, json.dumps(payload, ensure_ascii=False))
