"""Sentences about the plan that a scenario stands for."""

from __future__ import annotations

from reroute.analysis.chosen import Chosen
from reroute.analysis.exposure import expected_time
from reroute.analysis.reliability import reliability
from reroute.solver.plan import Plan
from reroute.wording import federal, schedule
from reroute.wording.answer import headline
from reroute.wording.doubts import trip_warnings, warnings
from reroute.wording.hazmat import bans_avoided, bans_broken, quickest_bans_avoided, route_cautions
from reroute.wording.terms import PLAN_TITLES, duration, place, plan_words
from reroute.wording.trade_off import option_words

NOT_FOR_NAVIGATION = (
    "Not for navigation. This is a plan, made without live traffic or road works, on a map that "
    "may be out of date. Road signs and the police come first."
)


def title(chosen: Chosen, plan: Plan) -> str:
    """The name in a file of the chosen plan, or of one that it is measured against."""
    name = PLAN_TITLES[plan.strategy]
    if chosen.is_study:
        option = [f"option {at + 1}" for at, each in enumerate(chosen.options) if each.plan is plan]
        if chosen.test and (chosen.test.differs or not option):
            side = "Proposed" if plan is chosen.plan else "Current"
            name = f"{side} route{''.join(f' ({each})' for each in option)}"
        else:
            name = option[0].capitalize() + " (the quickest)" * (plan is chosen.options[0].plan)
    return name if plan is chosen.plan else f"For comparison: {name}"


def answer(chosen: Chosen) -> list[str]:
    """The finding first. For a study, any verdict of the federal test follows."""
    if not chosen.is_study:
        return [headline(chosen.comparison)]
    plan, test = chosen.plan, chosen.test
    start, end = (place(plan.network, plan.route.nodes[at]) for at in (0, -1))
    way = f"From {start} to {end}, the chosen route is {plan_words(plan)}."
    if chosen.picked is not None:
        way = f"{way} {option_words(chosen.options, chosen.picked)}"
    else:
        way = f"{way} It takes {duration(plan.network, expected_time(plan))} on average."
    if test is None or not test.differs:
        return [way]
    current = plan_words(test.plans[0])
    return [way, f"It was tested against the current route, {current}. {federal.verdict(test)}"]


def notes(chosen: Chosen) -> list[str]:
    """What the hazmat bans cost, and what to check along the chosen plan."""
    if chosen.options:
        bans = quickest_bans_avoided(chosen.options, chosen.plan)
    else:
        bans = route_cautions(chosen.plan) if chosen.test else bans_avoided(chosen.plan)
    together = federal.detours_note(chosen.test) if chosen.test else ""
    return list(filter(None, [together, bans]))


def doubts(chosen: Chosen) -> list[str]:
    scenario, plan = chosen.scenario, chosen.plan
    if not chosen.is_study:
        return warnings(scenario, chosen.comparison)
    if chosen.test:
        return federal.federal_warnings(scenario, chosen.test)
    broken = bans_broken([plan], lambda _: title(chosen, plan).lower())
    return [*trip_warnings(scenario, plan.network, scenario.measure), *broken]


def timing(chosen: Chosen) -> list[str]:
    """When to leave and the hours of driving, if there is a time to arrive by."""
    scenario, network = chosen.scenario, chosen.plan.network
    if scenario.arrive_by is None:
        return []
    spread = reliability(chosen.plan, seed=scenario.seed)
    hours = schedule.driving_hours(spread, network)
    return [schedule.leave_by(spread, scenario.arrive_by, network), *[hours] * bool(hours)]


def measure(chosen: Chosen) -> str:
    """What the answer counts, for its assumptions."""
    if chosen.options:
        return chosen.scenario.measure
    return "risk" if chosen.test else chosen.scenario.objective
