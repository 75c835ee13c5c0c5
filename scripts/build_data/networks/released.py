"""The nodes and roads of `northeast-highways` as released, whose ids saved scenarios hold."""

from __future__ import annotations

from collections import defaultdict
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import networkx as nx

from reroute.builtin.tables import read_columns
from scripts.build_data.networks.interstates import TABLES, position
from scripts.build_data.networks.lines import Point

if TYPE_CHECKING:
    from scripts.build_data.networks.highways import Spot
    from scripts.build_data.networks.roads import Road, Roads

# Junctions that were released far from the real exit.
_MOVED = {
    "lake-erie-beach-ny": "42.557,-79.115",
    "nassau-ny": "42.502,-73.677",
    "richmond-vt": "44.423,-73.01",
    "smyrna-de": "39.28,-75.592",
    "somerset-pa-us-219": "40.027,-79.04",
    "townsend-de": "39.335,-75.625",
}
_RENAMED = {"townsend-de": "Smyrna North, DE (US 13/DE 1)"}
_ONE_JUNCTION_KM = 2.2
_OTHER_SIGN = 3  # The cost of a km of another route, in finding what has become of a road.


class ReleasedNode(NamedTuple):
    name: str
    point: Point
    signs: frozenset[str]


class ReleasedRoad(NamedTuple):
    ends: tuple[str, str]
    signs: frozenset[str]
    km: float


@cache
def released_roads() -> dict[str, ReleasedRoad]:
    rows = zip(*read_columns(TABLES / "released-roads.csv").values(), strict=True)
    return {
        road: ReleasedRoad((a, b), frozenset(name.split(" / ")), float(km))
        for road, a, b, name, km in rows
    }


@cache
def released_nodes() -> dict[str, ReleasedNode]:
    signs: dict[str, frozenset[str]] = defaultdict(frozenset)
    for road in released_roads().values():
        for end in road.ends:
            signs[end] |= road.signs
    rows = zip(*read_columns(TABLES / "released-nodes.csv").values(), strict=True)
    return {
        node: ReleasedNode(
            _RENAMED.get(node, name), position(_MOVED.get(node, f"{lat},{lon}")), signs[node]
        )
        for node, name, lat, lon in rows
    }


def restore_junctions(roads: Roads) -> None:
    """Where a released road now stops just short of its node, brings the two together again.

    Otherwise closing it would close a bit of another route too.
    """
    for name, own in parts(roads).items():
        old = released_roads()[name]
        if any(road.signs & old.signs for road in own):
            for road, end in zip((own[0], own[-1]), old.ends, strict=True):
                if road.km < _ONE_JUNCTION_KM and not road.signs & old.signs:
                    roads.absorb(road, roads.junctions[end])


def parts(roads: Roads) -> dict[str, list[Road]]:
    """What has become of each released road, in order from its first end."""
    between: dict[frozenset[Spot], list[Road]] = defaultdict(list)
    for road in roads.all():
        between[frozenset(road.ends)].append(road)
    graph = nx.Graph(list(map(tuple, between)))

    def follow(old: ReleasedRoad) -> list[Road]:
        def cost(road: Road) -> float:
            return road.km * (1 if road.signs & old.signs else _OTHER_SIGN)

        def likest(a: Spot, b: Spot) -> Road:
            return min(
                between[frozenset((a, b))],
                key=lambda road: (not road.signs & old.signs, abs(road.km - old.km)),
            )

        a, b = (roads.junctions[end] for end in old.ends)
        if frozenset((a, b)) in between:
            same = likest(a, b)
            if same.signs & old.signs and abs(same.km - old.km) < 0.1 * old.km:
                return [same]
        path = nx.bidirectional_dijkstra(graph, a, b, lambda u, v, _: cost(likest(u, v)))[1]
        return [likest(u, v) for u, v in pairwise(path)]

    return {name: follow(old) for name, old in released_roads().items()}
