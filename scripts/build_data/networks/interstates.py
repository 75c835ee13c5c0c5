"""Traces the roads of `northeast` between the junctions that its tables list."""

from __future__ import annotations

import csv
import math
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import shapely

from scripts.build_data.networks.lines import WINDING, Lines, Point, foot, on_plane, piece
from scripts.build_data.networks.trace import Stop, trace

TABLES = Path(__file__).parent / "tables"
_SNAP_KM = 1.2  # The tables' positions are about this good.
_PULL = 4.0
_BEND_KM = 0.5  # A via point further than this from a straight piece bends it.
# No interstate winds this much over this far: the source gives another road's length there.
_MOST_WINDING, _LONG_KM = 1.5, 3.0


@dataclass(frozen=True)
class Interstates:
    places: dict[str, str]  # By junction id, in the order of nodes.csv.
    points: dict[str, int]
    signs: dict[tuple[str, str], list[str]]  # By the two ends, in the order of roads.csv.
    chains: dict[tuple[str, str], int]
    classes: dict[str, str]  # By sign, in the order of the table.


def position(text: str) -> Point:
    lat, lon = map(float, text.split(","))
    return on_plane(lon, lat)


def trace_interstates(lines: Lines) -> Interstates:
    table = tomllib.loads((TABLES / "interstates.toml").read_text(encoding="utf-8"))
    with (TABLES / "junctions.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    given = {row["id"]: on_plane(float(row["lon"]), float(row["lat"])) for row in rows}
    via = {
        tuple(ends.split()): [position(each) for each in text.split()]
        for ends, text in table.pop("via").items()
    }
    routes = [
        (sign, text.split())
        for section in table.values()
        for sign, texts in section.items()
        for text in texts
    ]
    signs: dict[tuple[str, str], list[str]] = defaultdict(list)
    for sign, junctions in routes:
        for a, b in pairwise(junctions):
            signs[(b, a) if (b, a) in signs else (a, b)].append(sign)
    if unused := via.keys() - signs.keys():
        raise ValueError(f"Via points for no road: {sorted(unused)}")

    def between(a: str, b: str) -> list[Stop]:
        return [Stop(point, _PULL) for point in via.get((a, b)) or via.get((b, a), [])[::-1]]

    def loose_end(junction: str) -> Stop:
        point = given[junction]
        near = [*lines.near(point, _SNAP_KM), lines.add(point)]
        return Stop(point, _PULL, {at: 2 * math.dist(point, lines.xy[at]) for at in near})

    for point in given.values():
        cut_beside(lines, point)
    # Whole routes come first, to find where they really meet.
    passing = defaultdict(list)
    for _, junctions in routes:
        stops = [loose_end(junctions[0])]
        for a, b in pairwise(junctions):
            stops += [*between(a, b), Stop(given[b], _PULL / 2)]
        chain = trace(lines, [*stops[:-1], loose_end(junctions[-1])])
        for junction in junctions:
            passing[junction].append(chain)
    spots = {name: _meeting(lines, given[name], passing[name]) for name in given}
    points = {name: _point_at(lines, spot, passing[name]) for name, spot in spots.items()}

    chains = {}
    for a, b in sorted(signs):  # A road's random draw goes by its row, so the order must stay.
        first, last = (Stop(lines.xy[points[end]], _PULL, {points[end]: 0}) for end in (a, b))
        chains[a, b] = lines.claim(trace(lines, [first, *between(a, b), last]))
        for one, other in lines.pieces([chains[a, b]]):
            if (straight := lines.apart(one, other)) > _LONG_KM and lines.km[one][
                other
            ] > _MOST_WINDING * straight:
                lines.km[one][other] = lines.km[other][one] = WINDING * straight
        for stop in between(a, b):
            ends, nearest = lines.nearest(stop.point, lines.pieces([chains[a, b]]))
            at_an_end = min(math.dist(nearest, lines.xy[end]) for end in ends) < _BEND_KM
            if math.dist(nearest, stop.point) > _BEND_KM and not at_an_end:
                lines.cut(ends, stop.point)
    return Interstates(
        {row["id"]: row["place"] for row in rows},
        points,
        dict(sorted(signs.items())),
        chains,
        {sign: name for name, section in table.items() for sign in section},
    )


def cut_beside(lines: Lines, point: Point) -> None:
    """Lets a trace leave the long pieces that pass a junction, not run on and come back."""
    pieces = {piece(a, b) for a in lines.near(point, 30) for b in lines.km[a]}
    for a, b in sorted(pieces):
        nearest = foot(point, lines.xy[a], lines.xy[b])
        from_ends = min(math.dist(nearest, lines.xy[end]) for end in (a, b))
        if math.dist(nearest, point) < _SNAP_KM and from_ends > _BEND_KM:
            lines.cut((a, b), nearest)


def _meeting(lines: Lines, given: Point, chains: list[list[int]]) -> Point:
    """The spot near `given` that is nearest to all of a junction's routes."""
    shapes = [lines.shape(chain) for chain in chains]
    spots = [lines.xy[at] for at in lines.near(given, _SNAP_KM)]
    spots += [lines.nearest(given, pairwise(chain))[1] for chain in chains]
    return min(
        (spot for spot in [*spots, given] if math.dist(spot, given) <= _SNAP_KM),
        key=lambda spot: (
            math.dist(spot, given) + 3 * shapely.distance(shapes, shapely.Point(spot)).sum()
        ),
    )


def _point_at(lines: Lines, spot: Point, chains: list[list[int]]) -> int:
    if there := lines.near(spot, 0.01):
        return there[0]
    pieces = [(a, b) for chain in chains for a in chain for b in lines.km[a]]
    if pieces:
        (a, b), _ = lines.nearest(spot, pieces)
        if math.dist(spot, foot(spot, lines.xy[a], lines.xy[b])) < 0.01:
            return lines.cut((a, b), spot)
    return lines.add(spot)
