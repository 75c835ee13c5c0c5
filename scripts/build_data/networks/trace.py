"""Finds the line that a route takes past its stops, among lines that have no names."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from scripts.build_data.networks.lines import Lines, Piece, Point, foot, piece

# Costs are in km of road.
GUESS_COST = 1.7  # Of each straight km where the source has no line.
TURN_COST = 1.0  # Of a right angle. The source joins all lines that cross, even on a bridge.
_GAP_KM = 1.5  # The source's lines have gaps, which a dead end may jump.
_BULGE = 0.6  # How far a road is taken to stray from its straight piece, of the most that it can.

State = tuple[int, int, int]  # Stops passed, the point before, the point reached.


@dataclass(frozen=True)
class Stop:
    point: Point
    pull: float  # The cost of passing 1 km away. It grows with the square of the distance.
    at: dict[int, float] = field(default_factory=dict)  # If an end: where it may be, at what cost.


def trace(
    lines: Lines, stops: Sequence[Stop], dearness: Callable[[Piece], float] = lambda _: 1
) -> list[int]:
    """The cheapest chain of points. Where the source has no line, it goes from stop to stop."""
    xy, last = lines.xy, len(stops) - 1
    guesses = _guesses(lines, stops)
    queue: list[tuple[float, State, State | None]] = [
        (cost, (1, at, at), None) for at, cost in stops[0].at.items()
    ]
    heapq.heapify(queue)
    came_from: dict[State, State | None] = {}
    while True:
        cost, state, before = heapq.heappop(queue)
        if state in came_from:
            continue
        came_from[state] = before
        passed, back, here = state
        if passed > last:
            return _chain(came_from, state)
        behind, ahead = stops[passed - 1].point, stops[passed].point
        if passed < last:
            missed = stops[passed].pull * _miss_km(lines, ahead, back, here) ** 2
            heapq.heappush(queue, (cost + missed, (passed + 1, back, here), state))
        elif here in stops[last].at and back != here:
            heapq.heappush(queue, (cost + stops[last].at[here], (passed + 1, back, here), state))
        way_round = math.dist(behind, xy[here]) + math.dist(xy[here], ahead)
        if way_round > 1.5 * math.dist(behind, ahead) + 16:
            continue
        steps = {to: GUESS_COST * lines.apart(here, to) for to in guesses.get(here, ())}
        if len(lines.km[here]) == 1:
            gaps = lines.near(xy[here], _GAP_KM)
            steps |= {to: 2 * GUESS_COST * lines.apart(here, to) for to in gaps if to != here}
        steps |= {to: km * dearness(piece(here, to)) for to, km in lines.km[here].items()}
        for to, step in steps.items():
            if to != back:
                step += _turn_cost(xy[back], xy[here], xy[to])
                heapq.heappush(queue, (cost + step, (passed, here, to), state))


def bulge_km(lines: Lines, point: Point, a: int, b: int) -> float:
    """How far from its straight piece the road may well be, beside `point`, given its length."""
    chord = lines.apart(a, b)
    if not chord or piece(a, b) in lines.guessed:
        return 0
    along = min(1, math.dist(lines.xy[a], foot(point, lines.xy[a], lines.xy[b])) / chord)
    slack = max(0, lines.km[a].get(b, chord) ** 2 - chord**2)
    return _BULGE * math.sqrt(slack * along * (1 - along))


def _miss_km(lines: Lines, point: Point, a: int, b: int) -> float:
    away = math.dist(point, foot(point, lines.xy[a], lines.xy[b]))
    return max(0.3 * away, away - bulge_km(lines, point, a, b))


def _turn_cost(a: Point, b: Point, c: Point) -> float:
    lengths = math.dist(a, b), math.dist(b, c)
    if not min(lengths):
        return 0
    along = (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1])
    # Points are rounded to 100 m, so the direction of a short piece means little.
    return TURN_COST * (1 - along / math.prod(lengths)) ** 2 * min(1, 0.1 + min(lengths))


def _guesses(lines: Lines, stops: Sequence[Stop]) -> dict[int, set[int]]:
    """Straight ways from each stop to the next, to the lines near it and to dead ends."""
    first, last = (min(stop.at, key=stop.at.__getitem__) for stop in (stops[0], stops[-1]))
    own = [
        first,
        *(next(iter(lines.near(s.point, 0.01)), None) or lines.add(s.point) for s in stops[1:-1]),
        last,
    ]
    pairs = list(pairwise(own))
    for a, b in pairwise(own):
        around = lines.near(lines.xy[a], lines.apart(a, b))
        dead_ends = [at for at in around if len(lines.km[at]) == 1]
        for end in (a, b):
            pairs += [(end, at) for at in lines.near(lines.xy[end], 5)[:6] + dead_ends]
    guesses = defaultdict(set)
    for a, b in pairs:
        if a != b:
            guesses[a].add(b)
            guesses[b].add(a)
    return guesses


def _chain(came_from: dict[State, State | None], end: State) -> list[int]:
    chain: list[int] = []
    state: State | None = end
    while state:
        if state[2] in chain:  # A loop out to a stop and back.
            del chain[chain.index(state[2]) :]
        chain.append(state[2])
        state = came_from[state]
    return chain[::-1]
