"""From a point on the Earth to a node that trips can use."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np

from reroute.roads.geometry import distance_km
from reroute.roads.topology import Flags, Floats, Topology

Point = tuple[float, float]  # Longitude, latitude.

_LEAST_SHARE = 0.2  # Of the largest part. A smaller part is a stray stub.
_main_nodes: WeakKeyDictionary[Topology, Flags] = WeakKeyDictionary()


def nearest_node(
    topology: Topology, node_xy: Floats, point: Point, waters: Sequence[Sequence[Point]] = ()
) -> int:
    """The nearest node of the main network that is not across one of the lines in `waters`."""
    across = np.zeros(len(node_xy), bool)
    for a, b in (piece for water in waters for piece in pairwise(water)):
        across |= _parts(a, b, point, node_xy) & _parts(point, node_xy, a, b)
    stray = ~main_nodes(topology, node_xy)
    return int(np.lexsort([distance_km(node_xy, point), across, stray])[0])


def main_nodes(topology: Topology, node_xy: Floats) -> Flags:
    """The nodes of the large parts within which every node can reach every other."""
    if topology not in _main_nodes:
        tail, head, size = topology.tail, topology.head, len(topology.node_ids)
        is_open = np.ones(len(tail), bool) if topology.shut is None else ~topology.shut
        part = topology.parts(is_open, "strong")
        if np.bincount(part).max() < _LEAST_SHARE * size:  # As on a one-way corridor.
            part = topology.parts(is_open, "weak")
        sizes = np.bincount(part)
        # By length, as one long road has no more nodes than a stub.
        inner_km = distance_km(node_xy[tail], node_xy[head]) * (part[tail] == part[head])
        km = np.bincount(part[tail], inner_km, len(sizes))
        weights = km if km.any() else sizes
        main = weights[part] >= _LEAST_SHARE * weights.max()
        beside = np.r_[tail[is_open & main[head]], head[is_open & main[tail]]]
        main[beside[~topology.through[beside]]] = True  # A zone or a barrier is in no part.
        _main_nodes[topology] = main
    return _main_nodes[topology]


def _parts(a: Point, b: Point | Floats, first: Point, second: Point | Floats) -> Flags:
    """Whether the line through a and b has `first` on one side and `second` on the other."""
    along = np.subtract(b, a)

    def side(point: Point | Floats) -> Floats:
        to = np.subtract(point, a)
        return np.asarray(along[..., 0] * to[..., 1] - along[..., 1] * to[..., 0])

    return side(first) * side(second) < 0
