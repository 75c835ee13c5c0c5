"""The report's hazmat parts: the federal test, the trade-off, the bans, and how each is made."""

from __future__ import annotations

from contextlib import suppress

from reroute import wording
from reroute.analysis.bans import ban_cost, on_escapes
from reroute.analysis.chosen import Chosen
from reroute.analysis.exposure import knee
from reroute.analysis.federal import RouteTest
from reroute.builtin.catalogue import has_population_estimate
from reroute.errors import LimitError
from reroute.maps import hazmat as pictures
from reroute.maps.overlay import Overlay
from reroute.solver.solve import Trip
from reroute.wording import chosen as words
from reroute.wording import federal, trade_off
from reroute.wording.hazmat import ESTIMATE, MEANINGS, hazmat_assumptions
from reroute.writers import hazmat_tables as tables
from reroute.writers import html

_OPTIONS_METHOD = (
    "Each option is the plan with the least weighted sum of time and {measure}, for some weights. "
    "A plan that is best for no weights is not found, and near twins are left out."
)
_NOT_COUNTED = (
    "Not counted: the cargo, other road users, workplaces, schools, water supplies and emergency "
    "response."
)


def is_wanted(chosen: Chosen) -> bool:
    return chosen.is_study or bool(chosen.scenario.hazmat) or chosen.scenario.objective != "time"


def picture(chosen: Chosen) -> Overlay:
    """Of a study."""
    overlay = pictures.ground(Trip.of(chosen.plan), words.measure(chosen), chosen.scenario.edits)
    for other in chosen.others:
        overlay.plan(other, "wait", words.title(chosen, other))
    overlay.use(chosen.plan, "reroute", words.title(chosen, chosen.plan))
    overlay.stops(chosen.plan.via)
    return overlay


def findings(chosen: Chosen) -> list[str]:
    test = _federal_test(chosen, chosen.test) if chosen.test and chosen.test.differs else []
    return test + (_trade_off(chosen) if chosen.options else [])


def bans(chosen: Chosen) -> list[str]:
    """The rules of those that this trip avoids, and of any restriction along the plans."""
    if not is_wanted(chosen):
        return []
    plan, network, avoided = chosen.plan, chosen.plan.network, []
    if network.hazmat and network.hazmat_banned.any():
        with suppress(LimitError):
            found = ban_cost(
                chosen.options[0].timed_plan if chosen.options else chosen.comparison.best
            )
            avoided = found.on_path + found.on_escapes

    def noted(roads: list[int]) -> list[int]:
        return [r for r in roads if network.hazmat_banned[r] or r in network.hazmat_notes]

    where = dict.fromkeys(avoided, "Avoided")
    for other in chosen.others:
        where |= dict.fromkeys(noted(other.route.roads), "Only on a comparison")
    where |= dict.fromkeys(noted(on_escapes(plan)), "On an escape")
    where |= dict.fromkeys(noted(plan.route.roads), "On the route")
    table = tables.bans_table(network, where)
    return [
        "<h2>Hazmat rules near the route</h2>",
        html.paragraph(wording.ban_caveat(network)),
        html.wide_table(table, "rules") if table.rows else "",
    ]


def method(chosen: Chosen) -> list[str]:
    """What the scenario's own assumptions leave unsaid."""
    scenario, network, measure = chosen.scenario, chosen.plan.network, words.measure(chosen)
    lines = [_NOT_COUNTED] * (measure != "time")
    if chosen.options:
        lines.append(_OPTIONS_METHOD.format(measure=measure))
    if chosen.test:
        said = hazmat_assumptions(scenario, network, measure)
        lines += [
            each for each in hazmat_assumptions(scenario, network, "risk") if each not in said
        ]
        lines.append(
            "The federal test compares the roads that one route drives and the other does not. "
            + " ".join(federal.CLAUSES)
        )
    return lines


def sources(chosen: Chosen) -> list[str]:
    if not is_wanted(chosen):
        return []
    scenario, network = chosen.scenario, chosen.plan.network
    built_in = has_population_estimate(network)
    people = "the network's population_nearby column"
    if scenario.population_fingerprint is not None:
        people = f"your own population file (fingerprint {scenario.population_fingerprint})"
    elif built_in:
        people = f"{ESTIMATE} (CC BY 4.0). It can be well off on a single road"
    listed = "a model-compiled list" if built_in else "the network's file"
    lines = [
        *[f"People: {people}."] * (words.measure(chosen) != "time"),
        f"Bans: {listed}. Check them in FMCSA's National Hazardous Materials Route Registry.",
        "Routing standards for non-radioactive hazardous materials: 49 CFR 397.71.",
    ]
    return ["<h2>Sources</h2>", html.bullets(lines)]


def _federal_test(chosen: Chosen, test: RouteTest) -> list[str]:
    scenario = chosen.scenario
    return [
        "<h2>The federal test</h2>",
        html.paragraph(
            f"{federal.RULE} says when a state may move hazmat traffic from its current route to a "
            f"proposed one. {federal.NO_FINDING}"
        ),
        html.bullets(federal.route_lines(scenario, test)),
        html.wide_table(tables.federal_summary(test)),
        html.paragraph(" ".join(federal.federal_notes(scenario, test)), "quiet"),
        html.wide_table(tables.detours_table(test)) if len(test.stretches) > 1 else "",
    ]


def _trade_off(chosen: Chosen) -> list[str]:
    options, picked, measure = chosen.options, chosen.picked, chosen.scenario.measure
    notes = [trade_off.OPTIONS_NOTE, *[trade_off.KNEE] * (knee(options) is not None)]
    parts = [
        f"<h2>The options, from the quickest to the lowest in {measure}</h2>",
        html.paragraph(MEANINGS[measure]),
        html.wide_table(tables.steps_table(options, picked)),
        html.paragraph(" ".join(notes), "quiet"),
    ]
    if picked is not None and (worst := tables.stretches_table(options[picked])).rows:
        parts += [
            f"<h2>Where option {picked + 1}'s {measure} comes from</h2>",
            html.wide_table(worst),
        ]
    return parts
