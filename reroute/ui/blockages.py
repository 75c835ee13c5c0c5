"""The sidebar's controls of how likely blockages are, how long they last, and who is warned."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from reroute import wording
from reroute.checks import Range
from reroute.roads.network import DEFAULT_MULTIPLIER, DEFAULT_P, MINUTES, Network
from reroute.roads.topology import Floats
from reroute.scenario.examples import EXAMPLE_RANGES, planning_case
from reroute.scenario.presets import NO_BLOCKAGE, PRESETS
from reroute.ui import state
from reroute.ui.desk import Desk
from reroute.ui.widgets import bound, control

_TITLES = {
    "own": "The network's own figures",
    "example": "Rare but long (illustration)",
    "planning-day": "An ordinary day (illustration)",
    "planning-storm": "A storm (illustration)",
    "thesis": "The thesis's ranges",
    "custom": "Your own settings",
}


def controls(desk: Desk) -> None:
    _menu(desk)
    scenario = desk.scenario
    if desk.network.fitted_from and all(getattr(scenario, name) is None for name in NO_BLOCKAGE):
        # Fitted figures span too much for a slider, which would also replace them at a touch.
        st.caption("Point at a road for its figures. To assume others, choose them above.")
        return
    _chance(desk)
    _blocked_time(desk)


def warning(desk: Desk) -> None:
    _share_of_roads(
        desk,
        "Drivers warned in time",
        "warning",
        "The chance of hearing of a blockage, from a sign or an app, before entering its road. "
        "Such a driver can take the exit instead of turning round.",
    )


def spill(desk: Desk) -> None:
    _share_of_roads(
        desk,
        "Detours held up too",
        "spill",
        "The chance that the same storm or queue reaches the detour, and delays a driver who "
        "escapes as long as waiting would have. This is called spill.",
    )


def _share_of_roads(desk: Desk, label: str, name: str, meaning: str) -> None:
    chance = getattr(desk.scenario, name)
    _slider(
        desk,
        label,
        name,
        round(100 * (float(getattr(desk.network, name).mean()) if chance is None else chance)),
        lambda percent: desk.change(**{name: percent / 100}),
        min_value=0,
        max_value=100,
        step=5,
        format="%d%%",
        help=f"{meaning} Sliding makes it an assumption, in place of a network's own figures.",
    )


def rare_settings(desk: Desk) -> None:
    scenario, day = desk.scenario, PRESETS["planning-day"]
    if desk.network.length_km is not None:
        bound(
            st.toggle,
            "Blockages by length of road",
            "by_rate",
            scenario.rate_per_100km is not None,
            lambda on: desk.change(p=None, rate_per_100km=day["rate_per_100km"] if on else None),
            help="In place of a probability for each road.",
        )
    if desk.network.time_unit == MINUTES:
        bound(
            st.toggle,
            "A fixed delay in minutes",
            "by_delay",
            scenario.delay_minutes is not None,
            lambda on: desk.change(
                multiplier=None, delay_minutes=day["delay_minutes"] if on else None
            ),
            help="In place of a multiple of the clear time.",
        )
    control(
        desk,
        st.number_input,
        "Random seed",
        "seed",
        min_value=0,
        step=1,
        help="Another number gives every road another draw from the ranges.",
    )


def _takes_rates(network: Network) -> bool:
    return network.length_km is not None and network.time_unit == MINUTES


def _slider(
    desk: Desk, label: str, key: str, value: Any, set_to: Callable[[Any], object], **options: Any
) -> None:
    def slide(to: Any) -> None:
        session, menu = state.session(), _chosen(desk)
        set_to(to)
        if session.sliding_page and _chosen(desk) == menu:  # Nothing else in the sidebar changes.
            session.in_sidebar = session.current, desk.scenario
            st.rerun(state.PAGE)

    bound(st.slider, label, key, value, slide, **options)


def _choices(network: Network) -> dict[str, dict[str, Any]]:
    """The model has a control of its own."""
    by_length = ["planning-day", "planning-storm"] if _takes_rates(network) else []
    presets = {"example": EXAMPLE_RANGES} | {name: PRESETS[name] for name in [*by_length, "thesis"]}
    if network.has_own_p or network.has_own_blocked_time:
        presets = {"own": NO_BLOCKAGE} | presets
    return {
        name: {field: each.get(field) for field in NO_BLOCKAGE} for name, each in presets.items()
    }


def _chosen(desk: Desk) -> str:
    now = {field: getattr(desk.scenario, field) for field in NO_BLOCKAGE}
    return next((name for name, each in _choices(desk.network).items() if each == now), "custom")


def _menu(desk: Desk) -> None:
    scenario, network = desk.scenario, desk.network
    choices, current = _choices(network), _chosen(desk)
    titles = _TITLES | ({"own": "Fitted from the incident log"} if network.fitted_from else {})

    def choose(name: str) -> None:
        changes = dict(choices.get(name, {}))
        if scenario.model != "capped" and name != "custom":
            usual = planning_case(network)["spill"]
            changes["spill"] = PRESETS.get(name, {}).get("spill", usual)
        desk.change(**changes)

    bound(
        st.selectbox,
        "Blockages",
        f"settings{' fitted' * bool(network.fitted_from)}",
        current,
        choose,
        options=[*choices, "custom"] if current == "custom" else list(choices),
        format_func=titles.__getitem__,
        help="Starting points for the sliders below. The illustrations are not measurements.",
    )


def _chance(desk: Desk) -> None:
    scenario, network = desk.scenario, desk.network
    if (rate := scenario.rate_per_100km) is not None:
        unit, size = wording.length_unit(scenario.units)
        _slider(
            desk,
            f"Blockages per 100 {unit}",
            "rate_per_100km",
            round(rate * size, 2),
            lambda shown: desk.change(rate_per_100km=shown / size),
            min_value=0.0,
            max_value=max(2.0, round(rate * size, 2)),
            step=0.01,
            help="Longer roads are blocked more often, so splitting one does not change its risk.",
        )
        return
    own = _extent(network.p) if network.has_own_p else DEFAULT_P
    _slider(
        desk,
        "Blockage probability of a road",
        "p",
        scenario.p or own,
        lambda ends: desk.change(p=ends),
        min_value=0.0,
        max_value=1.0,
        step=0.01,
        help="Each road draws its chance from this range, and keeps its place in it as you slide. "
        "Sliding replaces a network's own figures.",
    )


def _blocked_time(desk: Desk) -> None:
    scenario, network = desk.scenario, desk.network
    if (delay := scenario.delay_minutes) is not None:
        _slider(
            desk,
            "Time to clear a blockage (min)",
            "delay_minutes",
            delay,
            lambda minutes: desk.change(delay_minutes=minutes),
            min_value=0.0,
            max_value=max(360.0, delay),
            step=5.0,
            format="%.0f",
        )
        return
    own, timed = DEFAULT_MULTIPLIER, network.time > 0
    if network.has_own_blocked_time and timed.any():
        own = _extent(network.blocked_time[timed] / network.time[timed])
    ends = scenario.multiplier or own
    _slider(
        desk,
        "Blocked time (× clear time)",
        "multiplier",
        ends,
        lambda ends: desk.change(multiplier=ends),
        min_value=1.0,
        max_value=max(12.0, ends[1], own[1]),
        step=0.1,
        format="%.1f",
        help="How many times longer a road takes if it is blocked and the driver waits.",
    )


def _extent(values: Floats) -> Range:
    return round(float(values.min()), 2), math.ceil(float(values.max()) * 100 - 1e-9) / 100
