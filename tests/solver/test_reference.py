import csv

import pytest

import reroute
from tests.networks import REFERENCE

with (REFERENCE / "expected.csv").open(newline="") as file:
    ROWS = list(csv.DictReader(file))


@pytest.mark.parametrize(
    "row", ROWS, ids=lambda r: f"{r['case']}-{r['model']}-{r['k']}-{r['strategy']}"
)
def test_reference_answer(row):
    network = reroute.load(REFERENCE / "cases" / f"{row['case']}.csv")
    plan = reroute.solve(
        network, row["origin"], row["destination"], int(row["k"]), row["model"], row["strategy"]
    )
    assert plan.expected == pytest.approx(float(row["expected"]), abs=1e-6)
    assert plan.nodes == tuple(row["nodes"].split())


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
