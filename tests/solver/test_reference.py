import csv
from functools import cache

import pytest

import reroute
from tests.networks import REFERENCE

with (REFERENCE / "expected.csv").open(newline="") as file:
    ROWS = list(csv.DictReader(file))


@cache
def load_case(name):
    return reroute.load(REFERENCE / "cases" / f"{name}.csv")


@pytest.mark.parametrize(
    "row", ROWS, ids=lambda r: f"{r['case']}-{r['model']}-{r['k']}-{r['strategy']}"
)
def test_reference_answer(row):
    network = load_case(row["case"])
    plan = reroute.solve(
        network, row["origin"], row["destination"], int(row["k"]), row["model"], row["strategy"]
    )
    assert plan.expected == pytest.approx(float(row["expected"]), abs=1e-6)
    assert plan.nodes == tuple(row["nodes"].split())


with (REFERENCE / "warned.csv").open(newline="") as file:
    WARNED = list(csv.DictReader(file))


@pytest.mark.parametrize("case", sorted({row["case"] for row in WARNED}))
def test_reference_answers_with_warnings(case):
    network = load_case(case)
    for row in (row for row in WARNED if row["case"] == case):
        trip = network.with_warning(float(row["warning"])), row["origin"], row["destination"]
        plan = reroute.solve(*trip, int(row["k"]), row["model"], row["strategy"])
        assert plan.expected == pytest.approx(float(row["expected"]), abs=1e-6), row


with (REFERENCE / "spill.csv").open(newline="") as file:
    SPILLED = list(csv.DictReader(file))


@pytest.mark.parametrize("case", sorted({row["case"] for row in SPILLED}))
def test_reference_answers_with_spill(case):
    network = load_case(case)
    for row in (row for row in SPILLED if row["case"] == case):
        world = network.with_warning(float(row["warning"])).with_spill(float(row["spill"]))
        trip = world, row["origin"], row["destination"], int(row["k"]), row["model"]
        plan = reroute.solve(*trip, row["strategy"])
        assert plan.expected == pytest.approx(float(row["expected"]), abs=1e-6), row


@pytest.mark.parametrize(
    ("model", "expected"), [("capped", 9.422), ("uncapped", 9.6), ("rejoin", 9.6)]
)
def test_an_own_route_is_kept_to_and_waited_on(model, expected):
    toy = reroute.load("thesis-toy").with_warning(0.5)
    own = reroute.compare(toy, 0, 5, 1, model, via=[4]).own
    assert (own.nodes, own.expected) == (("0", "3", "4", "5"), pytest.approx(expected))
    assert {decision.action for decision in own.decisions} == {"wait"}
    assert reroute.compare(toy, 0, 5, 1, model).own is None


def test_toy_decisions_are_those_of_the_thesis():
    first, second = reroute.solve(reroute.load("thesis-toy"), 0, 5).decisions
    assert (first.node, first.action, first.wait_cost, first.turn_back_cost) == (
        "0",
        "turn back",
        8 + 2,
        1 + 4,
    )
    assert first.escape_nodes == ("0", "1", "2", "5")
    assert (second.wait_cost, second.turn_back_cost) == (8, 2 + 5)


def test_when_the_labelling_falls_short_the_cheapest_plan_is_recommended():
    comparison = reroute.compare(reroute.load(REFERENCE / "cases/labelling-falls-short.csv"), 0, 3)
    assert comparison.best.strategy == "reactive"
    assert comparison.saving_percent == pytest.approx(100 * (21.9 - 29) / 21.9)
