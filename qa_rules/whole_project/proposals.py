"""Which anchors to test next: those most like one that is in trouble, and that no cell is watching."""

import math
from heapq import nsmallest
from typing import Literal

from msgspec import Struct

from qa_rules.whole_project.evidence import Member

PEERS_LISTED = 20
TROUBLED_LISTED = 50


class Peer(Struct):
    anchor: str
    test: Literal["acceptance", "lift_off"]
    rig_faults: list[str]
    """Those that it shares with the anchor in trouble."""
    same_group: bool
    same_design: bool


class Proposal(Struct):
    anchor: str
    troubles: list[str]
    rig_faults: list[str]
    peers: list[Peer]
    """The most alike first."""
    peer_count: int


def proposals(members: list[Member]) -> list[Proposal]:
    candidates = [member for member in members if _is_unwatched(member)]
    troubled = [member for member in members if member.evidence.troubles]
    return [_proposal(member, candidates) for member in troubled[:TROUBLED_LISTED]]


def _is_unwatched(member: Member) -> bool:
    """No cell, and not yet given the test that its stage allows."""
    return not (member.has_cell or member.evidence.troubles or member.trials(_next_test(member)))


def _next_test(member: Member) -> Literal["acceptance", "lift_off"]:
    return "lift_off" if member.evidence.locked else "acceptance"


def _proposal(troubled: Member, candidates: list[Member]) -> Proposal:
    anchor, faults = troubled.anchor, troubled.evidence.rig_faults
    ranked = []
    for position, other in enumerate(candidates):
        shared = [rule for rule in other.evidence.rig_faults if rule in faults]
        same_group = anchor.group is not None and other.anchor.group == anchor.group
        same_design = other.anchor.design == anchor.design
        if shared or same_group or same_design:
            unbuilt = other.evidence.first_record_at is None
            rank = -len(shared), unbuilt, not same_group, not same_design, _distance_m(troubled, other), position
            ranked.append((rank, Peer(other.anchor.id, _next_test(other), shared, same_group, same_design)))
    peers = [peer for _, peer in nsmallest(PEERS_LISTED, ranked, key=lambda pair: pair[0])]
    return Proposal(anchor.id, troubled.evidence.troubles, faults, peers, len(ranked))


def _distance_m(one: Member, other: Member) -> float:
    """Neighbours share their ground."""
    pairs = ((getattr(one.anchor, axis), getattr(other.anchor, axis)) for axis in ("x_m", "y_m", "z_m"))
    return math.hypot(*(here - there for here, there in pairs if here is not None and there is not None))
