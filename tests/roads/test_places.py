"""From what is typed to a node."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import reroute
from reroute.roads.geometry import Geometry
from reroute.roads.places import UnclearPlaceError, find_node, find_place, short_name, to_keep
from reroute.wording.places import stand_ins
from tests.networks import build

NORTHEAST = reroute.load("northeast")


def junction(typed, network=NORTHEAST):
    return short_name(network.node_names[find_node(network, typed)])


def offered(typed, network=NORTHEAST):
    with pytest.raises(UnclearPlaceError) as refusal:
        find_node(network, typed)
    return list(refusal.value.options)


def on_the_ground(lonlat, tails, heads, oneway=False, **changes):
    network = build(len(lonlat), tails, heads, 1, 2, 0)
    topology = replace(network.topology, oneway=np.full(len(tails), oneway))
    geometry = Geometry.straight(topology, np.array(lonlat, float), geographic=True)
    return replace(network, topology=topology, geometry=geometry, **changes)


@pytest.mark.parametrize(
    "typed",
    [
        "Hartford, CT",
        " hartford ct ",
        "HARTFORD",
        "hartford-ct",
        "41.77,-72.67",
        "Hartford Connecticut",
    ],
)
def test_ways_to_name_a_junction(typed):
    assert junction(typed) == "Hartford, CT"


def test_a_junctions_town_keeps_its_meaning_though_a_larger_town_has_the_name():
    shorts = {short_name(name) for name in NORTHEAST.node_names}
    towns = [name.partition(",")[0] for name in shorts]
    for name in shorts:
        assert junction(name) == name
        if towns.count(town := name.partition(",")[0]) == 1:
            assert junction(town) == name


def test_on_a_newer_network_a_larger_namesake_is_offered():
    names = ("Princeton, MA (MA 31)", "Boston, MA (I-90)")
    network = on_the_ground([(-71.88, 42.45), (-71.06, 42.35)], [0], [1], node_names=names)
    network = replace(network, gazetteer=replace(NORTHEAST.gazetteer, junctions_first=False))
    assert offered("Princeton", network) == ["Princeton, NJ", "Princeton, MA", "Princeton, ME"]
    assert find_node(network, "Boston") == 1


@pytest.mark.parametrize(
    ("typed", "town"),
    [
        ("Ithaca", "Ithaca, NY"),
        ("princeton nj", "Princeton, NJ"),
        ("Princeton, New Jersey", "Princeton, NJ"),
        ("Dover, DE", "Dover, DE"),
        ("NYC", "New York, NY"),
        ("St. Mary's PA", "Saint Marys, PA"),
        ("dover foxcroft", "Dover-Foxcroft, ME"),
    ],
)
def test_ways_to_name_a_town(typed, town):
    assert find_place(NORTHEAST, typed).stands_for == town
    assert to_keep(NORTHEAST, typed) == typed


def test_a_city_is_not_confused_with_a_village_that_also_has_a_junction():
    highways = reroute.load("northeast-highways")
    assert junction("Philadelphia, NY", highways) == "Philadelphia, NY"
    for city in ("Philadelphia", "Hartford", "Bronx"):
        assert junction(city, highways) == junction(city)
    assert offered("Salisbury", highways)[0] == "Salisbury, MD"


def test_every_towns_label_finds_that_town_alone():
    towns = {town for found in NORTHEAST.gazetteer.spellings.values() for town in found}
    assert len(towns) > 5000
    assert [town for town in towns if NORTHEAST.gazetteer.find(town.label) != [town]] == []


def test_namesakes_are_offered_largest_first():
    # The 2020 census counts 39,403, 32,741 and 18,460.
    assert offered("Dover")[:3] == ["Dover, DE", "Dover, NH", "Dover, NJ"]
    assert offered("Newark")[:2] == ["Newark, NJ", "Newark, DE"]
    assert offered("Bel Air, MD") == ["Bel Air, Harford County, MD", "Bel Air, Allegany County, MD"]


@pytest.mark.parametrize(
    ("town", "state"), [("Orient, NY", "NY"), ("Montauk", "NY"), ("Cape May, NJ", "NJ")]
)
def test_a_towns_junction_is_not_across_open_water(town, state):
    assert junction(town).endswith(state)


@pytest.mark.parametrize(
    ("typed", "help_"),
    [
        ("Bostn, MA", "Did you mean 'Boston, MA'"),
        ("Ithica", "Did you mean 'Ithaca, NY'"),
        ("Filadelfia", "Philadelphia, PA"),
        ("Toronto", "no place called"),
        ("", "such as"),
        ("-72.67,41.77", "latitude first"),
        ("Newark", "several places"),
    ],
)
def test_an_unknown_place_gets_help(typed, help_):
    with pytest.raises(reroute.InputError, match=help_):
        find_node(NORTHEAST, typed)


@pytest.mark.slow
def test_the_towns_are_not_read_for_a_junction():
    program = """
import reroute
from reroute.roads import gazetteer, places
for place in ("Boston", "Ithaca"):
    places.find_node(reroute.load("northeast"), place)
    print(gazetteer._read.cache_info().currsize)"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout.split() == ["0", "1"]


def test_a_point_snaps_past_a_stub_but_not_past_a_second_town():
    line = [(at / 100, 0) for at in range(24)] + [(0, 0.01), (0, 0.02)]
    tails = [*range(11), *range(12, 23), 24]
    network = on_the_ground(line, tails, [tail + 1 for tail in tails])
    assert [find_node(network, point) for point in ("0.01,0", "0,0.2")] == [0, 20]


def test_a_stub_is_told_from_a_long_road_by_its_length():
    network = on_the_ground([(8, 50), (8, 50.02), (8.0002, 50), (8.0004, 50)], [0, 2], [1, 3])
    assert find_node(network, "50,8.00015") == 0


def test_a_point_snaps_past_a_one_way_dead_end_but_onto_a_one_way_corridor():
    ring = [(at / 100, 0) for at in range(12)]
    looped = on_the_ground([*ring, (0, 0.01)], [*range(12), 0], [*range(1, 12), 0, 12], True)
    assert find_node(looped, "0.01,0") == 0
    assert find_node(on_the_ground(ring, range(11), range(1, 12), True), "0,0.11") == 11


@pytest.mark.parametrize(
    "typed",
    ["Elm St & Oak Ave", "oak ave & elm st", "Oak Avenue and Elm Street", "Elm St.&Oak Ave"],
)
def test_a_corner_in_either_order(typed):
    names = ("Elm St & Main St", "Elm St & Oak Ave", "Elm St & Oak Ave")  # Oak Ave is divided.
    streets = on_the_ground([(0, 0), (0.01, 0), (0.0102, 0)], [0, 1], [1, 2], node_names=names)
    assert find_node(streets, typed) == 1
    twice = on_the_ground([(0, 0), (0.01, 0), (0.02, 0)], [0, 1], [1, 2], node_names=names)
    assert offered(typed, twice) == ["1", "2"]


def test_the_sentence_says_which_junction_and_how_far():
    # Ithaca is at 42.441° N, 76.497° W. A tenth of a degree north is 11.1 km, or 6.9 miles.
    network = on_the_ground(
        [(-76.497, 42.541), (-76.497, 42.551)],
        [0],
        [1],
        node_names=("Mill", "Quay"),
        gazetteer=NORTHEAST.gazetteer,
    )
    (sentence,) = stand_ins(network, ["ithaca", "Quay", "Ithaca, NY"], far=True)
    assert sentence.startswith("The junction Mill stands for Ithaca, NY, 11 km away")
    assert "7 mi away" in stand_ins(replace(network, units="us"), ["Ithaca"], far=True)[0]
    assert stand_ins(network, ["Ithaca", "42.55,-76.5"], far=True) == [sentence]
    (near,) = stand_ins(network, ["Ithaca", "42.55,-76.5"], far=False)
    assert "stands for 42.55,-76.5" in near
