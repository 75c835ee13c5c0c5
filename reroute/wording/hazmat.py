"""Sentences about hazmat bans, and about what exposure and risk mean."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from reroute.analysis.bans import ban_cost, banned_on_escapes, banned_on_path, on_escapes
from reroute.analysis.tunnels import tunnels_on
from reroute.builtin.catalogue import has_population_estimate
from reroute.errors import LimitError
from reroute.roads.network import Network
from reroute.scenario.choices import Scenario
from reroute.solver.bans import ban_caveat, ban_names, restrictions_on
from reroute.solver.crash_rates import freeways, is_freeway, lacks_rate
from reroute.solver.plan import Plan, saving_percent
from reroute.wording.terms import (
    KM_PER_MILE,
    cost,
    count,
    distance,
    duration,
    figure,
    joined,
    listed,
    percent,
    road_label,
)

MEANINGS = {
    "exposure": "Exposure is time spent near people, not the risk of an accident.",
    "risk": "Risk is length in km × crash rate × people nearby, summed over the roads driven. It "
    "only compares routes, and is not the chance of a crash or a release.",
}
ESTIMATE = (
    "an estimate of residents from US Census Bureau figures by ZIP code (2018 to 2022) and "
    "GeoNames towns"
)
_MOST_CLASSES_LISTED = 5


def bans_avoided(plan: Plan) -> str:
    """What the bans cost this plan, and what to check along it. Empty without hazmat."""
    return joined(ban_price(plan), route_cautions(plan)) if plan.network.hazmat else ""


def route_cautions(plan: Plan, *, escapes: bool = True) -> str:
    """Every noted road and known tunnel that a plan takes to be open to hazmat."""
    on_path = to_check(plan.network, plan.route.roads)
    others = to_check(plan.network, on_escapes(plan)) if escapes else []
    off_path = [each for each in others if each not in on_path]
    uses = [f"this route passes {listed(on_path)}"] if on_path else []
    uses += [f"an escape may pass {listed(off_path)}"] if off_path else []
    return f"For your load, check the registry: {'; '.join(uses)}." if uses else ""


def to_check(network: Network, roads: Iterable[int]) -> list[str]:
    """The notes and tunnels on those of these roads that are not banned outright."""
    found: list[str] = []
    for road in roads:
        if network.hazmat_banned[road]:
            continue
        rules = {f"{each.facility} ({each.route})": each for each in restrictions_on(network, road)}
        for name, each in rules.items():
            found.append(f"the {name}{', restricted on its lower level' * ('lower' in each.rule)}")
        if not rules and (note := network.hazmat_notes.get(road)):
            found.append(f"{road_label(network, road)} ({note.rstrip('.')})")
        found += [f"the {name}" for name in tunnels_on(network, road) if name not in rules]
    return list(dict.fromkeys(found))


def ban_price(plan: Plan, title: str = "") -> str:
    """For a plan that obeys the bans."""
    network = plan.network
    if not network.hazmat_banned.any():
        return "No road of this network is marked as closed to hazmat."
    try:
        found = ban_cost(plan)
    except LimitError:
        return "The plans avoid every known hazmat ban. Time ran out before that could be costed."
    free, extra = found.free, plan.expected - found.free.expected
    if not (found.on_path or found.on_escapes):
        return "No road on the list of hazmat bans is in this trip's way."
    closed = [ban_names(network, found.on_path)] if found.on_path else []
    if found.on_escapes:
        closed.append(f"any escape by {ban_names(network, found.on_escapes)}")
    price = "costs nothing on average"
    if (rise := -saving_percent(free.expected, plan.expected)) > 0:
        price = (
            f"adds {cost(plan, extra)} ({percent(rise)}){f' to {title}' * bool(title)} on average"
        )
    return (
        f"Hazmat bans rule out {', and '.join(closed)}. Obeying them {price}"
        f"{_longer_path(plan, free) if found.on_path else ''}."
    )


def _longer_path(plan: Plan, free: Plan) -> str:
    network, gaps = plan.network, []
    if plan.length_km is not None and free.length_km is not None:
        km = plan.length_km - free.length_km
        if saving_percent(free.length_km, plan.length_km):
            gaps.append(f"{distance(abs(km), network.units)} {'longer' if km > 0 else 'shorter'}")
    if plan.objective != "time" and saving_percent(free.clear_time, plan.clear_time):
        late = plan.clear_time - free.clear_time
        gaps.append(f"{duration(network, abs(late))} {'slower' if late > 0 else 'quicker'}")
    return f", on a path {listed(gaps)}" if gaps else ""


def bans_broken(plans: Sequence[Plan], titles: Callable[[list[int]], str]) -> list[str]:
    """A warning, if any of these plans enters a banned road. `titles` names some, by index."""
    network = plans[0].network
    if network.hazmat:
        return []
    on_path = {at: roads for at, plan in enumerate(plans) if (roads := banned_on_path(plan))}
    others = {at: banned_on_escapes(plan) for at, plan in enumerate(plans) if at not in on_path}
    escaping = {at: roads for at, roads in others.items() if roads}
    uses = [
        f"{ban_names(network, chain(*found.values()))}, {where} of {titles(list(found))}"
        for where, found in (("along the path", on_path), ("along escapes", escaping))
        if found
    ]
    if not uses:
        return []
    return [
        f"Hazmat is banned on {'; and on '.join(uses)}. To keep off banned roads, turn on “Obey "
        f"hazmat bans” (--hazmat). {ban_caveat(network)}"
    ]


def crash_rate_words(network: Network, factor: float) -> str:
    gaps, is_fast = lacks_rate(network), freeways(network)
    if not gaps.all():
        return "Crash rates are from the network's crash_rate column."
    if is_fast.all() or not is_fast.any():
        why = "all its roads are freeways" if is_fast.all() else "classes no road as a freeway"
        return f"Assumed: every road has the same crash rate. The network gives none, and {why}."
    classes = "" if has_population_estimate(network) else f" ({_freeway_classes(network)})"
    return (
        f"Assumed, not measured: the crash rate is 1 on freeways{classes} and {figure(factor)} on "
        "other roads."
    )


def _freeway_classes(network: Network) -> str:
    names = sorted(filter(is_freeway, set(network.road_class or ())), key=lambda n: (len(n), n))
    more = "…" * (len(names) > _MOST_CLASSES_LISTED)
    return f"class {', '.join(names[:_MOST_CLASSES_LISTED])}{more}"


def crash_rate_gaps(network: Network) -> list[str]:
    """A warning, if only some roads have a rate."""
    gaps = lacks_rate(network)
    if gaps.all() or not gaps.any():
        return []
    return [
        f"The crash_rate column is blank for {count(int(gaps.sum()), 'road')}. Assumed there: the "
        "mean of the freeways or of the other roads, whichever the road is. If one kind has no "
        f"rate at all, other roads count {figure(network.non_freeway_factor)} times a freeway."
    ]


def _people_words(scenario: Scenario, network: Network) -> str:
    within = f"People are counted within {figure(scenario.distance_m)} m"
    if scenario.units == "us":
        within += f" ({scenario.distance_m / (1000 * KM_PER_MILE):.2g} mi)"
    if scenario.population_fingerprint is not None:
        return f"{within} of the truck, from your own population file."
    if has_population_estimate(network):
        return f"{within} of the truck, in {ESTIMATE}."
    return "People are counted from the network's population_nearby column."


def hazmat_assumptions(scenario: Scenario, network: Network, measure: str) -> list[str]:
    """For an answer in `measure`, which is any objective."""
    lines = [MEANINGS[measure], _people_words(scenario, network)] if measure in MEANINGS else []
    if measure == "risk":
        lines.append(crash_rate_words(network, scenario.non_freeway_factor))
    if scenario.hazmat:
        lines += ["No plan or escape enters a road closed to hazmat.", ban_caveat(network)]
    elif lines:
        lines += ["Hazmat bans are not obeyed.", ban_caveat(network)]
    return lines
