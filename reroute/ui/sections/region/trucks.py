"""Trucks by road, what changes to the roads cost, and whose trips use a road."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from weakref import WeakKeyDictionary

import streamlit as st

from reroute.maps import region as pictures
from reroute.regional.outlook import Outlook, essentials, largest
from reroute.roads.topology import Floats, Topology
from reroute.ui import state, widgets
from reroute.ui.desk import Desk
from reroute.ui.map_view import Click, show_map
from reroute.ui.markdown import md
from reroute.ui.menu import page_file
from reroute.ui.sections import what_if
from reroute.ui.sections.region import closures
from reroute.ui.sections.region.cautions import cautions
from reroute.ui.sections.region.work import StoppedError, stoppable
from reroute.wording import region as words
from reroute.wording.terms import in_text, road_label, sentence_case
from reroute.writers import html
from reroute.writers import region as tables
from reroute.writers.table import Table

_TOOLS = ("pick", "close", "storm")
_PAIRS_LISTED = 10
_MOST_ROADS_LISTED = 5000  # A longer list would slow every click.
_menus: WeakKeyDictionary[Topology, dict[str, int]] = WeakKeyDictionary()


def show(desk: Desk, outlook: Outlook, summary: st.delta_generator.DeltaGenerator) -> None:
    lead, *more = words.answer(outlook)
    with summary:
        widgets.answer(lead, " ".join([*more, words.exposure(outlook)]).strip())
        cautions(desk, outlook)
    picture, road = pictures.trucks(outlook), desk.picked_road
    picture.title = f"{lead}\n{words.basis(outlook)}"
    if road is not None:
        ends = picture.road(road, "picked", "Picked road")
        if outlook.is_changed:  # Otherwise the whole network is in view.
            picture.focus(ends)
    left, right = st.columns([2.4, 1])
    with left:
        show_map(picture, partial(_clicked, desk), low=True)
    with right, st.container(key="panel"):
        entries = _panel(desk, outlook)
    if road is not None and entries is not None and entries.any():
        st.subheader(
            md(f"Whose trips use {in_text(road_label(outlook.network, road))}"), anchor=False
        )
        pairs = largest(entries, _PAIRS_LISTED)
        _pairs(desk, outlook, pairs, tables.users_table(outlook, entries, len(pairs)), "users")
        widgets.download(
            "All its trips (CSV)",
            lambda: tables.as_csv(tables.users_table(outlook, entries), outlook),
            "road-users.csv",
        )
    if pairs := outlook.hardest_hit(_PAIRS_LISTED):
        st.subheader("The trips hit hardest", anchor=False)
        _pairs(desk, outlook, pairs, tables.pairs_table(outlook, pairs), "hit")
    if outlook.is_changed:
        st.html(html.paragraph(f"{words.blockages(outlook)} That is with your changes."))


def _clicked(desk: Desk, click: Click) -> None:
    desk.picked_road = None  # Or the map would stay on it, and not show a new storm.
    what_if.handle_click(desk, click)


def _panel(desk: Desk, outlook: Outlook) -> Floats | None:
    """Returns the picked road's entries, by pair."""
    road, entries, menu = desk.picked_road, None, _menu(outlook)
    if road is not None and road not in menu.values():
        menu = {f"{road_label(desk.network, road)} [{desk.network.road_ids[road]}]": road} | menu
    widgets.bound(
        st.selectbox,
        "Find a road",
        "find road",
        next((label for label, each in menu.items() if each == road), None),
        lambda label: setattr(desk, "picked_road", menu.get(label)),
        options=list(menu),
        index=None,
        placeholder=(
            "Find a road: number, town"
            if len(menu) >= len(desk.network.time)
            else "Find a busy road"
        ),
        label_visibility="collapsed",
    )
    if road is not None:
        with st.container(border=True, key="picked"):
            entries = _picked(desk, outlook, road)
    if outlook.is_changed:
        days = {"min_value": min(0.25, desk.scenario.days), "step": 1.0, "format": "%g"}
        widgets.control(desk, st.number_input, "For how many days?", "days", **days)
        st.caption(md(f"That {words.in_all(outlook)}."))  # On a phone the answer is out of sight.
        closures.offer_state(desk)
    what_if.tool_choice(desk, _TOOLS)
    widgets.ask_the_highways(desk, "region")
    for at in reversed(range(len(desk.scenario.edits))):
        widgets.undoable_edit(desk, at)
    return entries


def _picked(desk: Desk, outlook: Outlook, road: int) -> Floats | None:
    closed, region = bool(outlook.network.closed[road]), outlook.region_with(road)
    st.markdown(f"**{md(sentence_case(road_label(outlook.network, road)))}**")
    st.button(
        "Reopen" if closed else "Close it",
        on_click=state.guarded(what_if.set_closed),
        args=(desk, road, not closed),
        disabled=bool(desk.network.closed[road] and desk.network.time[road] == 0),
    )
    with suppress(StoppedError):
        entries = stoppable(
            desk,
            "Finding whose trips use it",
            road,
            lambda progress: desk.remember(
                ("users", road), lambda: region.users(road, progress), essentials(outlook.scenario)
            ),
        )
        st.caption(md(words.users(outlook, road, entries)))
        return entries
    return None


def _pairs(desk: Desk, outlook: Outlook, pairs: Sequence[int], table: Table, name: str) -> None:
    def pick(row: int | None) -> None:
        if row is not None:
            ids, demand = desk.network.node_ids, outlook.demand
            origin, destination = (
                ids[demand.origin[pairs[row]]],
                ids[demand.destination[pairs[row]]],
            )
            desk.change(origin=origin, destination=destination, via=())
            st.session_state["to compare"] = True

    st.caption("Click a pair to open it on Compare.")
    widgets.table(tables.for_reading(table), f"{name} {hash(tuple(pairs))}", state.guarded(pick))


def leave_if_asked() -> None:
    """A callback cannot change the page itself."""
    if st.session_state.pop("to compare", False):
        st.switch_page(page_file("compare"))


def _menu(outlook: Outlook) -> dict[str, int]:
    """The busiest roads first, each under a label of its own."""
    network = outlook.before.network
    if network.topology not in _menus:
        menu: dict[str, int] = {}
        for road in largest(outlook.before.entries + 1, _MOST_ROADS_LISTED):
            label = sentence_case(road_label(network, road))
            menu[f"{label} [{network.road_ids[road]}]" if label in menu else label] = road
        _menus[network.topology] = menu
    return _menus[network.topology]
