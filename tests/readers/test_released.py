"""Scenarios that release 1 saved on users' own files. The fingerprints are that release's."""

import pytest

import reroute
from tests.readers.roads import KM, features, xml
from tests.readers.test_faults import FAULTS
from tests.real_files import REAL, needs_real_files

ROAD = {"highway": "primary", "maxspeed": "60"}
NODES = {1: (0, 0), 2: (0, 1), 3: (0, 2), 4: (0, 3), 5: (1, 1), 6: (1, 4), 7: (0, 4), 8: (2, 1)}
# A truck-only road from the middle of another, a loop, and a road that is now turned round.
WAYS = [
    ((2, 5), ROAD | {"access": "no", "hgv": "yes"}),
    ((1, 2, 3, 4, 7, 6, 4), ROAD),
    ((3, 8), ROAD | {"motor_vehicle:forward": "no"}),
]
LINES = features(*(([NODES[node] for node in chain], tags) for chain, tags in WAYS))
RAIL = features(
    ([(0, 1), (1, 1)], {"id": "rail", "subtype": "rail", "class": "tram", "connectors": []}),
    ([(0, 0), (0, 1), (0, 2)], {"id": "road", "subtype": "road", "class": "primary"}),
)


def saved(fingerprint, origin, destination, **edit):
    return reroute.Scenario(
        "old", origin, destination, k=0, network_fingerprint=fingerprint,
        edits=(reroute.RoadEdit(**edit),),
    )  # fmt: skip


@pytest.mark.parametrize(
    ("content", "name", "fingerprint", "ids", "ends"),
    [
        (xml(WAYS, NODES), "a.osm", "6df1a05f4ae42341", ("2.1", "2.2", "3"), ("1", "4")),
        (LINES, "a.geojson", "bfa957d22854ea90", ("1.1", "1.2", "2"), ("1", "3")),
    ],
    ids=["extract", "lines"],
)
def test_roads_cut_added_and_turned(load, content, name, fingerprint, ids, ends):
    network = load(content, name)
    assert network.topology.fingerprint != fingerprint
    assert [network.find_roads(road)[0] for road in ids] == [0, 1, 2]  # So they draw the same p.
    assert network.time[network.find_roads(ids[0])] == pytest.approx([KM, KM], rel=1e-3)
    plan = saved(fingerprint, *ends, road=ids[0], time=4).compare(network).reroute
    assert plan.expected == pytest.approx(4 + KM, rel=1e-3)
    with pytest.raises(reroute.NoRouteError):
        saved(fingerprint, *ends, road=ids[1], closed=True).compare(network)
    with pytest.raises(reroute.InputError, match="not those of"):
        saved("0" * 16, *ends, road=ids[0], p=0).apply(network)


def test_roads_dropped(load):
    network = load(RAIL, "a.geojson")
    assert (network.road_ids, network.node_ids) == (("road.1", "road.2"), ("1", "3", "4"))
    plan = saved("e77fd559931241c4", "3", "4", road="rail", closed=True).compare(network).reroute
    assert plan.expected == pytest.approx(2 * KM, rel=1e-3)
    assert reroute.load(FAULTS / "osm2pgrouting-tag-ids/ways.csv").has_fingerprint(
        "08647d7dbc5e25be"
    )


@needs_real_files
@pytest.mark.parametrize(
    ("path", "fingerprint"),
    [
        ("pbf/baltimore.osm.pbf", "3fb6e9bded99ceae"),
        ("pbf/harrisburg.osm.pbf", "c380a605fe0f2b32"),
        ("osmnx/piedmont.graphml", "8d94be34bbbcb8a1"),
    ],
)
@pytest.mark.slow
def test_real_files(path, fingerprint):
    assert reroute.load(REAL / path).has_fingerprint(fingerprint)
