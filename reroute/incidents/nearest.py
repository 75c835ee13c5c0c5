"""The nearest road to each of many points, anywhere on the globe."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from reroute.roads.geometry import Geometry, distance_km, in_space
from reroute.roads.topology import Flags, Floats

Indexes = NDArray[np.int64]
Allowed = Callable[[Indexes, Indexes], Flags]  # Whether each of some points may go to a road.

_PIECE_KM = 0.2
_MOST_CUTS = 1_000_000  # A continent's roads are cut into longer pieces.
_PAIRS_AT_ONCE = 400_000
_GROUPS_APART_KM = 1e5


class Pieces(NamedTuple):
    """Short straight parts of roads. Their ends are in kilometres from the Earth's centre."""

    first: Floats
    last: Floats
    road: Indexes

    def only(self, chosen: Indexes) -> Pieces:
        return Pieces(self.first[chosen], self.last[chosen], self.road[chosen])


def pieces_of(geometry: Geometry) -> Pieces:
    first, last, road = geometry.segments()
    km = distance_km(first, last)
    cuts = np.maximum(np.ceil(km / max(_PIECE_KM, km.sum() / _MOST_CUTS)), 1).astype(np.int64)
    segment, step = spread(cuts)
    stride = ((last - first) / cuts[:, None])[segment]
    begins = first[segment] + step[:, None] * stride
    return Pieces(in_space(begins), in_space(begins + stride), road[segment])


def spread(counts: Indexes) -> tuple[Indexes, Indexes]:
    """Each index as often as its count, and which repeat that is: [2, 1] gives 0 0 1 and 0 1 0."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def pairs(codes: Indexes, lists: Sequence[Sequence[int]]) -> tuple[Indexes, Indexes]:
    """For each code, and each number in that code's list: the code's index, and the number."""
    counts = np.array([len(each) for each in lists], np.int64)
    flat = np.array([number for each in lists for number in each], np.int64)
    item, step = spread(counts[codes])
    return item, flat[(np.cumsum(counts) - counts)[codes[item]] + step]


def nearest(
    pieces: Pieces,
    points: Floats,
    within_km: float,
    groups: tuple[Indexes, Indexes] | None = None,
    allowed: Allowed | None = None,
) -> tuple[Indexes, Floats]:
    """Each point's nearest road and the km to it, or -1 and infinity.

    With `groups`, of the pieces and of the points, a point sees only the pieces of its own group.
    """
    road, km = np.full(len(points), -1), np.full(len(points), np.inf)
    if not len(pieces.road) or not len(points):
        return road, km
    along = pieces.last - pieces.first
    squares = np.maximum(np.einsum("ij,ij->i", along, along), 1e-18)
    slack = np.sqrt(squares.max()) / 2
    middles, asked = pieces.first + along / 2, points
    if groups is not None:  # A fourth dimension keeps the groups apart in one tree.
        middles = np.column_stack([middles, groups[0] * _GROUPS_APART_KM])
        asked = np.column_stack([points, groups[1] * _GROUPS_APART_KM])
    tree = KDTree(middles, balanced_tree=False)
    unsure, k = np.argsort(points[:, 0]), 4  # In order, so that the tree stays in the cache.
    while len(unsure):
        again = []
        for rows in np.array_split(unsure, min(len(unsure), 1 + len(unsure) * k // _PAIRS_AT_ONCE)):
            to_middle, piece = tree.query(asked[rows], k, distance_upper_bound=within_km + slack)
            found = np.isfinite(to_middle)
            if allowed is not None:
                found[found] = allowed(rows[np.nonzero(found)[0]], pieces.road[piece[found]])
            row, seen = rows[np.nonzero(found)[0]], piece[found]
            offset, direction = points[row] - pieces.first[seen], along[seen]
            share = (np.einsum("ij,ij->i", offset, direction) / squares[seen]).clip(0, 1)
            offset -= share[:, None] * direction
            gaps = np.full(found.shape, np.inf)
            gaps[found] = np.sqrt(np.einsum("ij,ij->i", offset, offset))
            best = np.arange(len(rows)), gaps.argmin(axis=1)
            near = gaps[best] <= within_km
            road[rows[near]], km[rows[near]] = pieces.road[piece[best][near]], gaps[best][near]
            # A piece not yet seen has its middle further off than the last one seen.
            again.append(rows[to_middle[:, -1] - slack < gaps[best]])
        unsure, k = np.concatenate(again), 4 * k
    return road, km
