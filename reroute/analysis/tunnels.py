"""Known tunnels. They are found by position and route, so any network of the region has them."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cache
from weakref import WeakKeyDictionary

import numpy as np

from reroute.builtin.regions import region_around
from reroute.builtin.tables import read_columns
from reroute.roads.geometry import Geometry
from reroute.roads.network import Network
from reroute.roads.topology import Topology

_FARTHEST_KM = 0.5
_OTHER_BORE_KM = 0.06
_NAMED_AS_ONE = re.compile(r".\btunnels?$", re.IGNORECASE)

_found: WeakKeyDictionary[Topology, dict[int, list[str]]] = WeakKeyDictionary()


def tunnels_on(network: Network, road: int) -> list[str]:
    """As `Fort Pitt Tunnel (I-376)`, or by the road's own name if that says it is one."""
    if network.topology not in _found:
        _found[network.topology] = _placed(network)
    names = network.road_names[road].split(" / ")
    return _found[network.topology].get(road) or list(filter(_NAMED_AS_ONE.search, names))


def _placed(network: Network) -> dict[int, list[str]]:
    region, geometry = region_around(network), network.geometry
    if region is None or geometry is None:
        return {}
    carrying, signs = defaultdict(list), cache(_signs)
    for names in (network.road_names, network.road_refs or ()):
        for road, name in enumerate(names):
            for sign in signs(name):
                carrying[sign].append(road)
    placed = defaultdict(list)
    for file in ("tunnels.csv", "hazmat-restrictions.csv"):
        table = read_columns(region.folder / file)
        for facility, route, lon, lat in zip(
            table["facility"], table["route"], table["lon"], table["lat"], strict=True
        ):
            roads = sorted(set(carrying[_signs(route)[0]]))
            if roads and "Tunnel" in facility:
                for road in _nearest(geometry, roads, float(lon), float(lat)):
                    placed[road].append(f"{facility} ({route})")
    return dict(placed)


def _signs(name: str) -> list[str]:
    """The same for `I-95` and `I 95`."""
    return [re.sub(r"[\s-]", "", part).upper() for part in re.split("[/;]", name)]


def _nearest(geometry: Geometry, roads: list[int], lon: float, lat: float) -> list[int]:
    lines = [geometry.line(road) for road in roads]
    start = np.cumsum([0, *map(len, lines)])
    km = Geometry(geometry.node_xy, np.concatenate(lines), start, True).distances_km(lon, lat)
    reach = min(_FARTHEST_KM, km.min() + _OTHER_BORE_KM)
    return [road for road, away in zip(roads, km, strict=True) if away <= reach]
