"""The ranking against closing every road."""

import pandas as pd
import pytest

import reroute
from reroute.regional import ranking
from tests.networks import build
from tests.regional.cases import awkward, every_closure, plans, some_trips


def check(listed, expected, top):
    worst = sorted((added for added, cut in expected.values() if added > 1e-6 or cut), reverse=True)
    assert [each.added for each in listed] == pytest.approx(worst[:top], abs=1e-6)
    for each in listed:
        assert (each.added, each.cut_off) == pytest.approx(expected[each.road], abs=1e-6)


@pytest.mark.parametrize("model", ["rejoin", "uncapped", "capped"])
@pytest.mark.parametrize("k", [0, 1, 2])
@pytest.mark.slow
def test_the_list_is_that_of_closing_every_road(model, k, monkeypatch):
    monkeypatch.setattr(ranking, "_LEAST_ROUND", 1)  # So that the bounds decide.
    for seed in range(k, 9, 3):
        network = awkward(seed, 16)
        trips = some_trips(network, seed)
        expected = every_closure(network, trips, k, model)
        for small in (0, ranking._SMALL):  # With either bound.
            with monkeypatch.context() as patch:
                patch.setattr(ranking, "_SMALL", small)
                result = reroute.region(network, trips, k, model)
                for top in (1, 3, 100):
                    check(result.closures(top), expected, top)


def test_a_closure_adds_what_its_trips_own_solves_do():
    network = awkward(1, 14)
    trips = some_trips(network, 1)
    now = plans(network, trips, 1, "rejoin")
    listed = reroute.region(network, trips).closures(3)
    assert len(listed) == 3
    for each in listed:
        then = plans(network.with_closed(each.road), trips, 1, "rejoin")
        added = sum(n * (plan.expected - now[row][1].expected) for row, (n, plan) in then.items())
        cut_off = sum(now[row][0] for row in now.keys() - then.keys())
        assert (each.added, each.cut_off) == pytest.approx((added, cut_off))


def test_trips_that_are_cut_off_are_counted_and_given_no_time():
    # A triangle, and a spur from its corner 2.
    network = build(4, [0, 1, 0, 2], [1, 2, 2, 3], [4, 4, 5, 1], [4, 4, 5, 1], 0)
    trips = pd.DataFrame({"from": [0, 0], "to": [2, 3], "trips": [10, 7]})
    listed = reroute.region(network, trips).closures()
    assert [(c.road, c.added, c.cut_off) for c in listed] == [("r2", 17 * 3, 0), ("r3", 0, 7)]


@pytest.mark.slow
def test_the_interstates_list_is_that_of_closing_every_road():
    network = reroute.Scenario("northeast", "0", "0").with_preset("planning-storm").apply()
    expected, result = every_closure(network, None, 1, "rejoin"), reroute.region(network)
    check(result.closures(20), expected, 20)
    inside = result.roads_in("Connecticut")
    own = {road: x for at, (road, x) in enumerate(expected.items()) if inside[at]}
    assert "hartford-ct" in "".join(own) and "albany-ny" not in "".join(own)
    check(result.closures(10, state="CT"), own, 10)


def test_an_unknown_state_is_refused_with_the_known_ones():
    trips = pd.DataFrame({"from": ["Boston, MA"], "to": ["Albany, NY"], "trips": [1]})
    with pytest.raises(reroute.InputError, match=r"no state 'Ohio'.*CT"):
        reroute.region(reroute.load("northeast"), trips).closures(state="Ohio")
