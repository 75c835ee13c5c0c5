"""When to leave, by arithmetic on one road."""

from dataclasses import replace

import pytest

import reroute
from reroute.wording.schedule import driving_hours, leave_by
from tests.networks import build


def one_road(clear, blocked, p):
    network = build(2, [0], [1], [clear], [blocked], p)
    return reroute.reliability(reroute.solve(network, 0, 1)), network


@pytest.mark.parametrize(
    ("road", "leave", "allows"),
    [
        ((360, 420, 0.04), "8:00 am", "6 h 00 min on the road."),
        ((360, 421, 0.06), "6:55 am", "7 h 01 min on the road."),
        ((480, 480, 0), "6:00 am", "8 h 00 min on the road."),
        ((400, 500, 0.1), "5:10 am", "8 h 20 min on the road and a 30-minute break."),
        ((660, 660, 0), "2:30 am", "11 h 00 min on the road and a 30-minute break."),
        ((720, 720, 0), "3:30 pm the day before", "a 30-minute break and a 10-hour rest."),
        ((1200, 1200, 0), "7:00 am the day before", "2 breaks of 30 minutes and a 10-hour rest."),
        (
            (1380, 1380, 0),
            "6:00 pm, 2 days before,",
            "2 breaks of 30 minutes and 2 rests of 10 hours.",
        ),
    ],
)
def test_the_time_to_leave_includes_breaks_and_rests(road, leave, allows):
    spread, network = one_road(*road)
    said = leave_by(spread, "14:00", network)
    assert said.startswith(f"Leave by {leave} to be 95% sure of arriving by 2:00 pm.")
    assert f"{allows} Rush hours are not counted" in said


def test_the_limits_that_a_trip_goes_over_are_named():
    assert driving_hours(*one_road(480, 700, 0.04)) == ""
    said = driving_hours(*one_road(400, 500, 0.1))
    assert said.startswith("10% of trips go over the federal 8 hours")
    assert "11 hours" not in said
    said = driving_hours(*one_road(500, 700, 0.3))
    assert said.startswith("This trip goes over the")
    assert "30% of trips go over the limit of 11" in said


def test_a_clock_needs_a_known_time_unit():
    spread, network = one_road(500, 500, 0)
    network = replace(network, time_unit="time units")
    assert driving_hours(spread, network) == leave_by(spread, None, network) == ""
    with pytest.raises(reroute.InputError, match="known unit"):
        leave_by(spread, "14:00", network)
