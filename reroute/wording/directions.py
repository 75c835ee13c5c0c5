"""A plan in a driver's words: the route in legs, and the advice for each stretch of it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np

from reroute.analysis.reason import detour_of
from reroute.roads.network import MINUTES, Network
from reroute.solver.plan import Plan
from reroute.solver.policy import Route
from reroute.wording.hazmat import to_check
from reroute.wording.terms import (
    duration,
    fewest_signs,
    length_unit,
    listed,
    place,
    sentence_case,
    share,
)

_LONGEST_RAMP_KM = 1.5
_POINTS = "north north-east east south-east south south-west west north-west".split()
_OUTSKIRT = re.compile(r"(.+) (area|(?:North|South)(?:east|west)?|East|West)(, [A-Z]{2})")
_CORNER = re.compile(r" & | near |, node |, end\b| #\d")  # As the readers name a street's nodes.
_SIDE = re.compile(r"^([NSEW])(?:orth|outh|ast|est)(?= \S+ \S)")  # But not North Avenue.
_KINDS = {"Street": "St", "Avenue": "Ave", "Boulevard": "Blvd", "Road": "Rd", "Drive": "Dr"}


class Leg(NamedTuple):
    """The steps of a route from `first` up to `last`, all along one road."""

    road: str
    first: int
    last: int


class Advice(NamedTuple):
    """For a blockage on any step of the route from `first` up to `last`."""

    first: int
    last: int
    chance: float
    miles: str  # Or km. Empty if the roads have no lengths.
    where: str
    detour: str  # Empty where it is best to wait.
    if_caught: str


def legs(network: Network, roads: Sequence[int]) -> list[Leg]:
    """A short road with no name is a ramp, and belongs to the leg that it leads to."""
    names, lengths = [network.road_names[road] for road in roads], network.length_km
    if not any(names):
        return [Leg("the road", step, step + 1) for step in range(len(roads))]
    signs = fewest_signs(names)
    for step in reversed(range(len(roads) - 1)):
        if not names[step] and lengths is not None and lengths[roads[step]] < _LONGEST_RAMP_KM:
            signs[step] = signs[step + 1]
    found = []
    # A route through stops may double back, and the way back is a leg of its own.
    turns = list(accumulate((a == b for a, b in pairwise(roads)), initial=0))
    for (sign, _), run in groupby(range(len(roads)), lambda step: (signs[step], turns[step])):
        steps = list(run)
        named = [roads[step] for step in steps if names[step]]
        found.append(Leg(_short(sign) + _number(network, sign, named), steps[0], steps[-1] + 1))
    return found


def heading(network: Network, start: int, end: int) -> str:
    """By the compass, from node to node. Empty for a network that has no place on the Earth."""
    if network.geometry is None or not network.geographic:
        return ""
    here, there = network.geometry.node_xy[[start, end]]
    east, north = (there - here) * (np.cos(np.radians(here[1])), 1)
    return _POINTS[round(float(np.degrees(np.arctan2(east, north))) / 45) % 8]


def town(network: Network, node: int, *, state: bool = False) -> str:
    """The place that a node is in, by a name that is on the signs. Empty for a street corner."""
    name, towns = place(network, node), network.gazetteer
    if _is_corner(network, node):
        return ""
    if towns is None:
        return name
    if not towns.find(name) and (outskirt := _OUTSKIRT.fullmatch(name)):
        name = f"{'near ' * (outskirt[2] == 'area')}{outskirt[1]}{outskirt[3]}"
    return name if state else name.rpartition(", ")[0] or name


def streets(network: Network, node: int) -> list[str]:
    """The names of the roads that meet at a node."""
    topology = network.topology
    meeting = np.flatnonzero((topology.tail == node) | (topology.head == node)).tolist()
    names = (network.road_names[road].split(" / ")[0] for road in meeting)
    return list(dict.fromkeys(_short(name) for name in names if name))


def spot(network: Network, node: int) -> str:
    """The end of a trip: a town or a corner, and never a bare id. Empty if nothing is named."""
    name = place(network, node).partition(" #")[0]
    corner = streets(network, node)[:2]
    if " & " in name and " near " not in name:  # Of three streets, the two that the answer names.
        corner = list(map(_short, name.partition(",")[0].split(" & ")))
    return town(network, node, state=True) or " & ".join(corner) or name * (" near " in name)


def advice(plan: Plan) -> list[Advice]:
    """Neighbouring roads share an entry where the way round them is the same."""
    guide, steps = _Guide(plan), range(len(plan.roads))
    runs = groupby(steps, lambda step: _detour(plan, step))
    return [guide.entry(list(run), detour) for detour, run in runs]


def coverage(kept: Sequence[Advice], entries: Sequence[Advice]) -> str:
    """Empty if no blockage is left out."""
    some, every = (sum(each.chance for each in these) for these in (kept, entries))
    if len(kept) == len(entries) or not every:
        return ""
    return f"The places listed account for {share(some / every)} of the blockages."


class _Detour(NamedTuple):
    leaves: int  # Steps of the plan's route.
    rejoins: int
    way: Route


def _detour(plan: Plan, step: int) -> _Detour | None:
    decision = plan.decisions[step]
    if not decision.escapes:
        return None
    way = detour_of(plan, step, plan.escape_route(decision))
    leaves, rejoins = map(plan.route.nodes.index, way.ends)
    return _Detour(leaves, rejoins, way)


class _Guide:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.network = plan, plan.network
        self.nodes, self.roads = plan.route
        parts = legs(self.network, self.roads)
        self.signs = [leg.road for leg in parts for _ in range(leg.first, leg.last)]
        self.marks = [""] * len(self.nodes)
        if self.network.length_km is not None:
            along = np.r_[0, self.network.length_km[self.roads].cumsum()]
            along /= length_unit(self.network.units)[1]
            self.marks = [f"{each:.{0 if along[-1] >= 50 else 1}f}" for each in along]

    def entry(self, steps: list[int], detour: _Detour | None) -> Advice:
        first, last = steps[0], steps[-1] + 1
        return Advice(
            first,
            last,
            float(1 - np.prod(1 - self.network.p[self.roads[first:last]])),
            "–".join(dict.fromkeys([self.marks[first], self.marks[last]])),
            sentence_case(self._where(first, last)),
            sentence_case(self._way_round(detour)) if detour else "",
            sentence_case(self._if_caught(steps)),
        )

    def _where(self, first: int, last: int) -> str:
        roads = list(dict.fromkeys(self.signs[first:last]))
        on = listed(roads) if len(roads) <= 3 else "any road"
        start, end = (self._landmark(step, roads) for step in (first, last))
        if not (start and end):
            return on
        if start == end:
            return f"{on} {_at(start)}"
        return f"{on}, {start} to {end}" if on != "the road" else f"{start} to {end}"

    def _landmark(self, step: int, on: list[str]) -> str:
        node = self.nodes[step]
        if not _is_corner(self.network, node):
            return town(self.network, node)
        crossing = (s for s in streets(self.network, node) if not any(s in each for each in on))
        return next(crossing, "")

    def _point(self, step: int, *, state: bool = False) -> str:
        unit = "mile" if self.network.units == "us" else "km"
        if name := town(self.network, self.nodes[step], state=state):
            return name
        if self.marks[step]:
            return f"{unit} {self.marks[step]}"
        return place(self.network, self.nodes[step])

    def _if_caught(self, steps: list[int]) -> str:
        runs = groupby(steps, lambda step: self.plan.decisions[step].action)
        return "; ".join(
            action
            if step == steps[0]
            else f"{action} past {self._point(step).removeprefix('near ')}"
            for action, (step, *_) in runs
        )

    def _way_round(self, detour: _Detour) -> str:
        network, (nodes, roads) = self.network, detour.way
        parts = legs(network, roads)
        way = [leg.road for leg in parts]
        if not any(network.road_names[road] for road in roads):
            by = list(filter(None, (town(network, node) for node in nodes[1:-1])))
            way = [f"go by {listed(by)}" if by else "the other road"]
        elif way[0] == self.signs[detour.leaves] and network.geographic:
            way[0] += f" heading {heading(network, nodes[0], nodes[parts[0].last])}"
        # Not "local roads through Kingston to Kingston".
        for at, step in ((0, detour.leaves), (-1, detour.rejoins)):
            way[at] = re.sub(f" (near|through) {re.escape(self._point(step))}$", "", way[at])
        states = {place(network, node).rpartition(", ")[2] for node in detour.way.ends}
        end = self._point(detour.rejoins, state=len(states) > 1)
        end = "the end" if detour.rejoins == len(self.roads) else end
        if _is_corner(network, nodes[-1]) and end != "the end":
            onward = self.signs[detour.rejoins]
            end = end if onward == way[-1] else f"{onward} at {end}"
        skipped = self.roads[detour.leaves : detour.rejoins]
        added = float(network.time[roads].sum() - network.time[skipped].sum())
        if network.geographic and network.time_unit == MINUTES:
            added = round(added)
        price = f" (+{duration(network, added)})" if added > 0 else ""
        check = to_check(network, roads) if network.hazmat else []
        return (
            f"{_at(self._point(detour.leaves))}: {' → '.join(way)} to {end}{price}."
            + f" Check the registry for {listed(check)}." * bool(check)
        )


def _at(name: str) -> str:
    return name if name.startswith("near ") else f"at {name}"


def _is_corner(network: Network, node: int) -> bool:
    name = network.node_names[node]
    is_made_up = name == network.node_ids[node] and name.lstrip("n-").isdigit()
    return network.geographic and (is_made_up or bool(_CORNER.search(name)))


def _short(name: str) -> str:
    """`East Pratt Street` as a street sign has it."""
    rest, _, kind = name.rpartition(" ")
    return _SIDE.sub(r"\1", f"{rest} {_KINDS[kind]}") if rest and kind in _KINDS else name


def _number(network: Network, name: str, roads: list[int]) -> str:
    """` (I 83)`, if the whole leg carries a route number that is not in its name."""
    if network.road_refs is None or not roads:
        return ""
    numbers = [network.road_refs[road].split(";") for road in roads]
    number = next((each for each in numbers[0] if all(each in some for some in numbers)), "")
    return "" if number.replace("-", " ") in name.replace("-", " ") else f" ({number})"
