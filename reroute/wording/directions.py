"""A plan in a driver's words: the route in legs, and the advice for each stretch of it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from reroute.roads.network import Network
from reroute.solver.plan import Plan
from reroute.solver.policy import Route
from reroute.wording.hazmat import to_check
from reroute.wording.terms import _fewest_signs, duration, listed, place

_LONGEST_RAMP_KM = 1.5
_POINTS = "north north-east east south-east south south-west west north-west".split()
_OUTSKIRT = re.compile(r"(.+) (area|(?:North|South)(?:east|west)?|East|West)(, [A-Z]{2})")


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
    where: str
    detour: str  # Empty where it is best to wait.
    if_caught: str


def legs(network: Network, roads: Sequence[int]) -> list[Leg]:
    """A short road with no name is a ramp, and belongs to the leg that it leads to."""
    names, lengths = [network.road_names[road] for road in roads], network.length_km
    if not any(names):
        return [Leg("the road", step, step + 1) for step in range(len(roads))]
    signs = _fewest_signs(names)
    for step in reversed(range(len(roads) - 1)):
        if not names[step] and lengths is not None and lengths[roads[step]] < _LONGEST_RAMP_KM:
            signs[step] = signs[step + 1]
    found = []
    for sign, run in groupby(range(len(roads)), signs.__getitem__):
        steps = list(run)
        named = [roads[step] for step in steps if names[step]]
        found.append(Leg(_with_number(network, sign, named), steps[0], steps[-1] + 1))
    return found


def heading(network: Network, start: int, end: int) -> str:
    """By the compass, from node to node. Empty for a network that has no place on the Earth."""
    if network.geometry is None or not network.geographic:
        return ""
    here, there = network.geometry.node_xy[[start, end]]
    east, north = (there - here) * (np.cos(np.radians(here[1])), 1)
    return _POINTS[round(float(np.degrees(np.arctan2(east, north))) / 45) % 8]


def junction(network: Network, node: int, on: str = "", *, state: bool = False) -> str:
    """A node as a driver `on` this road would know it: by a real town or a cross street."""
    name, towns = place(network, node), network.gazetteer
    if network.geographic and (name == network.node_ids[node] or ", node " in name):
        return _unnamed(network, node, on)
    if " & " in name:
        return (
            " & ".join(street for street in name.split(" & ") if not on.startswith(street)) or name
        )
    if towns is None:
        return name
    outskirt = None if towns.find(name) else _OUTSKIRT.fullmatch(name)
    if outskirt is None:
        return name if state else name.rpartition(", ")[0] or name
    town, side = outskirt[1] + outskirt[3] * state, outskirt[2].lower()
    signs = network.node_names[node].removeprefix(name).strip(" ()").split("/")
    crossing = next((sign for sign in signs if sign and sign != on), "the junction")
    return f"{crossing} {'near' if side == 'area' else f'{side} of'} {town}"


def advice(plan: Plan) -> list[Advice]:
    """Neighbouring roads share an entry where the driver would do just the same."""
    network, route = plan.network, plan.route
    signs = [leg.road for leg in legs(network, route.roads) for _ in range(leg.first, leg.last)]
    detours = [_detour(plan, step) for step in range(len(route.roads))]
    found = []
    for (detour, action), run in groupby(
        range(len(route.roads)), lambda step: (detours[step], plan.decisions[step].action)
    ):
        steps = list(run)
        first, last = steps[0], steps[-1] + 1
        roads = list(dict.fromkeys(signs[first:last]))
        start = junction(network, route.nodes[first], roads[0])
        end = junction(network, route.nodes[last], roads[-1])
        on = listed(roads) if len(roads) <= 3 else "any road"
        where = f"{on} at {start}" if start == end else f"{on} from {start} to {end}"
        found.append(
            Advice(
                first,
                last,
                float(1 - np.prod(1 - network.p[route.roads[first:last]])),
                where[0].upper() + where[1:],
                _detour_words(plan, detour, signs) if detour else "",
                action.capitalize(),
            )
        )
    return found


class _Detour(NamedTuple):
    leaves: int  # Steps of the plan's route.
    rejoins: int
    way: Route


def _detour(plan: Plan, step: int) -> _Detour | None:
    """The part of an escape that is neither the way back along the route nor the rest of it."""
    decision, topology, own = plan.decisions[step], plan.network.topology, plan.route.roads
    if not decision.escapes:
        return None
    nodes = [topology.node_index[node] for node in decision.escape_nodes]
    roads = [topology.road_index[road] for road in decision.escape_roads]
    back, shared = 0, 0
    while back < step and roads[back] == own[step - 1 - back]:
        back += 1
    while shared < len(roads) - back and roads[~shared] == own[~shared]:
        shared += 1
    end = len(roads) - shared
    return _Detour(step - back, len(own) - shared, Route(nodes[back : end + 1], roads[back:end]))


def _detour_words(plan: Plan, detour: _Detour, signs: list[str]) -> str:
    network, (nodes, roads) = plan.network, detour.way
    parts = legs(network, roads)
    way = " → ".join(leg.road for leg in parts)
    if not any(network.road_names[road] for road in roads):
        by = [junction(network, node) for node in nodes[1:-1]]
        way = f"the road by {listed(by)}" if by and not network.geographic else "the other road"
    end = "to the end of the trip"
    if detour.rejoins < len(signs):
        onward = signs[detour.rejoins]
        end = f"to {junction(network, nodes[-1], parts[-1].road)}"
        end += "" if end == f"to {onward}" or onward == "the road" else f", then on along {onward}"
    skipped = plan.route.roads[detour.leaves : detour.rejoins]
    added = float(network.time[roads].sum() - network.time[skipped].sum())
    if network.geographic and network.time_unit == "min":
        added = round(added)
    price = f"+{duration(network, added)}" if added > 0 else "no longer"
    check = to_check(network, roads) if network.hazmat else []
    return (
        f"At {junction(network, nodes[0], parts[0].road)}, take {way} {end} ({price})."
        + f" Check your load for {listed(check)}." * bool(check)
    )


def _with_number(network: Network, name: str, roads: list[int]) -> str:
    """`Jones Falls Expressway (I 83)`, if the whole leg carries that number."""
    if network.road_refs is None or not roads:
        return name
    numbers = [network.road_refs[road].split(";") for road in roads]
    number = next((each for each in numbers[0] if all(each in some for some in numbers)), "")
    return name if number.replace("-", " ") in name.replace("-", " ") else f"{name} ({number})"


def _unnamed(network: Network, node: int, on: str) -> str:
    topology = network.topology
    meeting = np.flatnonzero((topology.tail == node) | (topology.head == node)).tolist()
    names = [name for road in meeting if (name := network.road_names[road])]
    if crossing := next((name for name in names if not on.startswith(name)), None):
        return crossing
    assert network.geometry is not None
    lon, lat = network.geometry.node_xy[node]
    return f"{lat:.4f}, {lon:.4f}"
