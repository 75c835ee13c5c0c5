"""The same trip without the user's edits, to set the answer against."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from reroute.errors import NoRouteError
from reroute.roads.edits import Edit
from reroute.scenario.choices import Scenario
from reroute.solver.plan import Comparison, Plan


class Before(NamedTuple):
    edits: tuple[Edit, ...]
    plan: Plan | None  # The best one without the edits; None if there is then no route.


def unedited(scenario: Scenario) -> Scenario:
    return replace(scenario, edits=(), pinned=None)


def before_edits(scenario: Scenario, compare: Callable[[Scenario], Comparison]) -> Before | None:
    """None where nothing was edited."""
    if not scenario.edits:
        return None
    try:
        return Before(scenario.edits, compare(unedited(scenario)).best)
    except NoRouteError:
        return Before(scenario.edits, None)


def same_trip(one: Plan, other: Plan) -> bool:
    ends = [(plan.nodes[0], plan.nodes[-1]) for plan in (one, other)]
    return ends[0] == ends[1]
