"""Which road an incident goes to, and which roads a log covers."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import reroute
from reroute.incidents import road_names
from reroute.incidents.fitting import fit
from reroute.incidents.nearest import nearest, pieces_of
from reroute.roads.geometry import in_space
from tests.incidents.logs import an_hour_at, network_of
from tests.real_files import REAL, needs_real_files


@pytest.mark.parametrize(
    ("in_log", "in_network", "same"),
    [
        ("Interstate 95 Northbound", "I-95", True),
        ("I95S", "I 95", True),
        ("NB I-95 at Main St", "I-95 / I-495", True),
        ("I-87 - NYS Thruway", "I-287;I-87", True),
        ("U.S. Highway 60", "US 60", True),
        ("US-60", "60", True),
        ("Route 17", "NY 17 [Orange]", True),
        ("SR 0080", "KY-80", True),
        ("US 50", "DC 295 and US 50", True),
        ("N. MAIN ST", "Main Street", True),
        ("100 E MAIN ST", "East Main Street", True),
        ("1200 BLK N CHARLES ST", "North Charles Street", True),
        ("100 block of Main St, Baltimore, MD 21201", "Main Street", True),
        ("100-198 Main St Apt 4", "Main Street", True),
        ("E MAIN ST 100 BLK", "Main Street", True),
        ("IFO 100 E Main St", "Main Street", True),
        ("12XX W 42 ST", "West 42nd Street", True),
        ("UNIT BLK S BROADWAY", "South Broadway", True),
        ("221B Fifth Ave", "5th Avenue", True),
        ("4500 US HIGHWAY 9", "US 9", True),
        ("8 Mile Rd", "8 Mile Road", True),
        ("Hauptstraße 12", "Hauptstraße", True),
        ("600 PRATT", "East Pratt Street", True),
        ("100 Broadway", "NY 100", False),
        ("42 St", "43rd Street", False),
        ("Mile Rd", "8 Mile Road", False),
        ("Main Ave", "Main Street", False),
        ("Colchester Rd", "local roads through Colchester", False),
        ("Main St at I-95", "I-95", False),
        ("Main St & I-95", "I-95", False),
        ("I-95 Service Road", "I-95", False),
        ("I-64 / I-64 RAMP to I-65", "I-64", False),
        ("95th Street", "I-95", False),
        ("NY 95", "I-95", False),
        ("County Road 9", "NY 9", False),
        ("US 9W", "US 9", False),
        ("US 220 Business", "US 220", False),
        ("North St", "South St", False),
        ("I-195", "I-95", False),
    ],
)
def test_names(in_log, in_network, same):
    assert bool(road_names.asks_for(in_log) & road_names.answers_to(in_network)) == same


def test_an_incident_goes_to_the_road_that_it_names():
    network = network_of(("I-95", 0), ("Elm Street", 0.1), ("", 3))
    cases = {
        ("Elm St", 0.01): "r1",
        ("I-95 NB", 0.09): "r0",
        ("", 0.04): "r0",
        ("", 0.06): "r1",
        ("Oak Ave", 0): "other_road",
        ("I-95", -0.249): "r0",
        ("I-95", -0.251): "too_far",
        ("Oak Ave", 3.04): "r2",
        ("Oak Ave", 3.2): "other_road",
    }
    result = fit(network, an_hour_at(*cases))
    rows = result.rows.astype(object)
    assert rows.road.fillna(rows.outcome).tolist() == list(cases.values())
    assert any("1,000 m would match 1 more incident" in each for each in result.warnings)
    assert fit(network, an_hour_at(("I-95", -0.251)), within_m=300).used == 1


def test_a_cause_that_loses_many_rows_is_named():
    network = network_of(("Veterans Highway", 0), ("Elm Street", 3))
    log = an_hour_at(("I-83", 0), ("I-83", 0), ("Elm St", 3))
    said = " ".join(fit(network, log).warnings)
    assert "Of 3 incidents that might count, 2 were left out" in said
    assert "the log says 'I-83' where the network has 'Veterans Highway'" in said
    result = fit(replace(network, road_refs=("US 322;I 83", "")), log)
    assert result.used == 3 and "left out" not in " ".join(result.warnings)


def test_an_id_beats_a_position_but_not_silently():
    log = an_hour_at(("", 0), ("", 0), ("", 0)).assign(road_id=["r1", "", "x"])
    result = fit(network_of(("A", 0), ("B", 3)), log)
    assert result.rows.road.tolist() == ["r1", "r0", "r0"]
    assert any("far from the road whose id" in each for each in result.warnings)


def test_a_network_off_the_map_needs_ids():
    toy = reroute.load(pd.DataFrame({"id": ["a", "b"], "from": [1, 2], "to": [2, 3], "time": 5}))
    with pytest.raises(reroute.InputError, match="give the log a road_id column"):
        fit(toy, an_hour_at(("", 0)))
    log = pd.DataFrame({"start": "2024-01-02 08:00", "minutes": 60, "road": ["b", "c"]})
    result = fit(toy, log)
    assert result.network.incidents.tolist() == [0, 1]
    assert result.rows.outcome.tolist() == ["used", "unknown_id"]


def test_the_search_agrees_with_measuring_every_road():
    geometry, random = reroute.load("northeast").geometry, np.random.default_rng(1)
    places = random.choice(geometry.node_xy, 60) + random.normal(0, 0.03, (60, 2))
    road, km = nearest(pieces_of(geometry), in_space(places), 2)
    measured = np.array([geometry.distances_km(*place) for place in places])
    least = measured.min(axis=1)
    near = least <= 2
    assert 10 < near.sum() < 60
    assert (road >= 0).tolist() == near.tolist()
    assert km[near] == pytest.approx(least[near], abs=0.002)
    assert measured[near, road[near]] == pytest.approx(least[near], abs=0.002)


def test_roads_outside_the_area_keep_their_figures_and_say_so():
    network = network_of(("A", 0), ("B", 2), ("C", 100))
    log = an_hour_at(("A", 0), ("A", 0))
    result = fit(network, log)
    fitted = result.network
    assert (fitted.p[2], fitted.blocked_time[2]) == (network.p[2], network.blocked_time[2])
    np.testing.assert_equal(fitted.incidents, [2, 0, np.nan])
    assert fitted.fitted_from.endswith("1 of 3 roads are outside its area, with assumed figures")
    assert any("leaves out 1 of the 3 roads" in each for each in result.warnings)
    assert any("too short" in each for each in result.warnings)
    assert fit(network, log, whole_network=True).network.incidents.tolist() == [2, 0, 0]
    # A second log, of the other area, keeps the first one's work.
    both = fit(fitted, an_hour_at(("C", 100))).network
    assert both.incidents.tolist() == [2, 0, 1]
    assert both.p[:2].tolist() == fitted.p[:2].tolist()


@pytest.mark.parametrize(("delay", "words"), [(60, "tend to avoid them"), (1, "longer spells")])
def test_plans_are_said_to_avoid_the_roads_outside_only_if_they_cost_more(delay, words):
    # An hour a day is a chance of 1/24 and a wait of 30 minutes: 1.25 minutes on average.
    network = network_of(("A", 0), ("C", 100)).with_blockage(0.5, delay_minutes=delay)
    assert words in " ".join(fit(network, an_hour_at(("A", 0))).warnings)


@needs_real_files
def test_new_yorks_trains_and_side_streets_block_no_interstate():
    path, network = REAL / "incidents/511ny_2024-06-30_sample.csv", reroute.load("northeast")
    roads = fit(network, path, within_m=1000).rows.road.to_numpy()
    log = pd.read_csv(path).assign(road=roads).dropna(subset="road")
    assert len(log) > 15
    for named, road in zip(log.facility_name, log.road, strict=True):
        number = named.split(" - ")[0].split(" [")[0]
        assert number in network.road_names[network.find_road(road)].split(" / ")
