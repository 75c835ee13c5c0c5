"""Single trips, in which two plans can meet the same luck on the same roads."""

from __future__ import annotations

import hashlib
from collections import Counter
from dataclasses import dataclass
from typing import Literal

from reroute.solver.plan import Plan
from reroute.solver.watch import Watch


@dataclass(frozen=True)
class Luck:
    """Which roads are blocked, each time they are entered, on one day. It is the same for all."""

    seed: int
    day: int
    blocked_on_purpose: frozenset[int] = frozenset()  # On the first entry.

    def blocks(self, road: int, entry: int, p: float) -> bool:
        if entry == 1 and road in self.blocked_on_purpose:
            return True
        # A hash, not a stream, so that a road's luck does not depend on the roads before it.
        digest = hashlib.blake2b(f"{self.seed} {self.day} {road} {entry}".encode(), digest_size=8)
        return int.from_bytes(digest.digest()) < p * 2**64


@dataclass(frozen=True)
class Move:
    """Entering `road` from `node`, what happened on it, and the trip's time after that."""

    node: int
    road: int
    event: Literal["clear", "wait", "turn back"]
    clock: float


def drive(plan: Plan, luck: Luck, watch: Watch) -> list[Move]:
    network, entries = plan.network, Counter[int]()
    moves: list[Move] = []
    leg, step, clock = plan.driver.leg(None, watch), 0, 0.0
    while step < len(leg.route.roads):
        node, road = leg.route.nodes[step], leg.route.roads[step]
        entries[road] += 1
        event: Literal["clear", "wait", "turn back"] = "clear"
        then = None
        if leg.outcomes and luck.blocks(road, entries[road], float(network.p[road])):
            turns_back, then = leg.outcomes[step]
            event = "turn back" if turns_back else "wait"
        clock += float(network.blocked_time[road] if event == "wait" else network.time[road])
        moves.append(Move(node, road, event, clock))
        leg, step = (leg, step + 1) if then is None else (plan.driver.leg(then, watch), 0)
    return moves


def arrival(moves: list[Move]) -> float:
    return moves[-1].clock if moves else 0.0


def arrivals_by_day(plan: Plan, seed: int, days: int, watch: Watch) -> list[float]:
    times = []
    for day in range(1, days + 1):
        watch.check(day / days)
        times.append(arrival(drive(plan, Luck(seed, day), watch)))
    return times
