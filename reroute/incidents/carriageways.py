"""Which carriageway is the northbound one. That is a matter of signs, not of the compass:
northbound I-95 heads east for most of Connecticut, and in places south."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from reroute.incidents import road_names
from reroute.incidents.finder import Finder, dot, unit
from reroute.incidents.nearest import Indexes, pairs
from reroute.incidents.road_names import Direction
from reroute.roads.topology import Flags, Floats

# East and north, for each Direction.
_COMPASS = np.zeros((len(Direction), 2))
_COMPASS[[Direction.N, Direction.E, Direction.S, Direction.W]] = (0, 1), (1, 0), (0, -1), (-1, 0)
_CARRIES_ON = 0.3  # The cosine of the sharpest bend at which one road continues another.
_STRAIGHT = 0.4  # A run that ends nearer its start than this share of its length is a loop.
# The share of a run that must be northward to call it northbound: less if its number says that it
# is signed north and south, and more if its number says otherwise.
_LEAST_SHARE = np.array([0.5, 0.25, 0.02])


class Carriageways:
    def __init__(self, finder: Finder) -> None:
        self._finder, self._network = finder, finder.network

    def agreement(self, road: Indexes, direction: Indexes) -> Floats:
        """1 for a one-way road signed that way, -1 for one signed against it, and otherwise 0."""
        asked = np.flatnonzero(
            self._network.topology.oneway[road] & _COMPASS.any(axis=1)[direction]
        )
        result = np.zeros(len(road))
        if len(asked):
            result[asked] = dot(self._signed[road[asked]], _COMPASS[direction[asked]])
        return result

    def is_stated(self, road: Indexes, direction: Indexes) -> Flags:
        """Whether `agreement` comes from the network's own word."""
        return np.asarray(dot(self._stated[road], _COMPASS[direction]) != 0)

    @cached_property
    def _stated(self) -> Floats:
        finder, network = self._finder, self._network
        named = [road_names.direction_in(";".join(title)) for title in finder.titles]
        direction = np.array(named)[finder.name_of]
        if network.signed_directions is not None:
            signed = np.array([Direction[each or "NONE"] for each in network.signed_directions])
            direction = np.where(signed != Direction.NONE, signed, direction)
        return np.asarray(_COMPASS[direction] * network.topology.oneway[:, None])

    @cached_property
    def _signed(self) -> Floats:
        """For each road, 1, -1 or 0 on each axis: a road with two numbers may be signed on both.

        A run is all the roads that carry one name or number on in one direction, two-way ones too.
        """
        finder, network = self._finder, self._network
        signs = sorted(set().union(*finder.signs) | {""})
        number = {sign: at for at, sign in enumerate(signs)}
        held = [sorted(number[sign] for sign in each or {""}) for each in finder.signs]
        road, sign = pairs(finder.name_of, held)
        # A ramp turns any way, and would join one carriageway to the other.
        classes = pd.Series(network.road_class or ("",) * len(network.time))
        kept = ~classes.str.contains("link|ramp", case=False).to_numpy()[road]
        back = kept & ~network.topology.oneway[road]
        forward = np.arange(kept.sum() + back.sum()) < kept.sum()
        road, sign = np.r_[road[kept], road[back]], np.r_[sign[kept], sign[back]]
        run, step = self._runs(road, sign, forward)

        def over_run(values: Floats) -> Floats:
            return np.column_stack([np.bincount(run, each)[run] for each in values.T])

        travel, length = over_run(step), over_run(np.hypot(*step.T)[:, None])
        share = unit(travel) * (np.hypot(*travel.T)[:, None] > _STRAIGHT * length)
        favoured = np.array([road_names.signed_axis(each) for each in signs])[sign]
        verdict = np.sign(share) * (np.abs(share) > _LEAST_SHARE[favoured + 1])
        told = np.sign(over_run(self._stated[road]))
        verdict = np.where(told != 0, told, verdict)
        signed = np.zeros((len(network.time), 2))
        for axis in range(2):  # The surest run comes last, and so stands.
            order = np.lexsort((length[:, 0], told[:, axis] != 0, favoured[:, axis]))
            order = order[forward[order] & (verdict[order, axis] != 0)]
            signed[road[order], axis] = verdict[order, axis]
        return np.where(self._stated != 0, self._stated, signed)

    def _runs(self, road: Indexes, sign: Indexes, forward: Flags) -> tuple[Indexes, Floats]:
        """For each road, driven one way under one sign: its run, and how far east and north it
        goes."""
        topology, geometry = self._network.topology, self._network.geometry
        assert geometry is not None
        points, ends = geometry.points, (geometry.start[road], geometry.start[road + 1] - 1)
        first, last = np.where(forward, ends, ends[::-1])
        nodes = topology.tail[road], topology.head[road]
        tail, head = np.where(forward, nodes, nodes[::-1])
        way = np.where(forward, 1, -1)

        def from_to(a: Indexes, b: Indexes) -> Floats:
            flat = np.column_stack([np.cos(np.radians(points[a, 1])), np.ones(len(a))])
            return np.asarray((points[b] - points[a]) * flat)

        arcs = pd.DataFrame({"sign": sign, "arc": np.arange(len(road))})
        joins = arcs.assign(node=head).merge(arcs.assign(node=tail), on=["sign", "node"])
        a, b = joins["arc_x"].to_numpy(), joins["arc_y"].to_numpy()
        leaving, entering = unit(from_to(last - way, last)), unit(from_to(first, first + way))
        smooth = dot(leaving[a], entering[b]) > _CARRIES_ON
        graph = coo_array((np.ones(smooth.sum()), (a[smooth], b[smooth])), (len(road),) * 2)
        return connected_components(graph, directed=False)[1], from_to(first, last)
