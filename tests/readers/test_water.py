"""An extract's water. Areas are in square steps of 0.01°, within bounds of 10 by 10."""

import pytest
import shapely

from tests.readers.roads import xml

BOUNDS = '<bounds minlat="50" minlon="8" maxlat="50.1" maxlon="8.1"/>'
COAST, LAKE = {"natural": "coastline"}, {"natural": "water"}


@pytest.fixture
def water(load):
    """The signed area of each ring. Ways are numbered from 1, and a road runs up the west side."""

    def build(*shapes, relations=()):
        shapes = [*shapes, ([(1, 1), (1, 9)], {"highway": "primary"})]
        ids = {xy: at for at, xy in enumerate({xy for points, _ in shapes for xy in points}, 1)}
        ways = [([ids[xy] for xy in points], tags) for points, tags in shapes]
        text = xml(ways, {at: xy for xy, at in ids.items()}, relations=relations)
        rings = load(text.replace('"0.6">', f'"0.6">{BOUNDS}'), "a.osm").water
        signs = (1e4 if shapely.LinearRing(ring).is_ccw else -1e4 for ring in rings)
        return sorted(
            round(s * shapely.Polygon(r).area, 1) for s, r in zip(signs, rings, strict=True)
        )

    return build


def square(x, y, side):
    return [(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)]


def test_the_sea_is_on_the_right_of_the_coast(water):
    south, north, island = [(7, -1), (7, 5)], [(7, 5), (7, 11)], square(8, 1, 1)
    assert water((north, COAST), (south, COAST), (island, COAST)) == [-1, 30]
    assert water(([(7, 9.8), (7, 0.2)], COAST)) == [70]  # Clipped just short of the bounds.
    assert water((south, COAST)) == []  # It stops half way, so either side could be sea.


def test_lakes_islands_and_a_river_that_runs_off_the_edge(water):
    assert water((square(3, 3, 2), LAKE), (square(6, 6, 2), {"natural": "wood"})) == [4]
    members = [(1, "outer"), (2, "outer"), (3, "inner"), (99, "outer")]
    banks = [([(x, -3), (x, 13)], {}) for x in (5, 8)]
    river = (members, {"type": "multipolygon", "waterway": "riverbank"})
    assert water(*banks, (square(6, 4, 1), {}), relations=[river]) == [-1, 30]
    assert water(relations=[([(99, "outer")], LAKE)]) == []
    assert water(banks[0], relations=[([(1, "outer")], LAKE)]) == []
