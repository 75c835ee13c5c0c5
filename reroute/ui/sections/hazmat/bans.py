"""Obeying the bans, and banning or allowing a road."""

from __future__ import annotations

import streamlit as st

from reroute import wording
from reroute.roads.edits import RoadEdit
from reroute.solver.bans import restrictions_on
from reroute.ui import state, widgets
from reroute.ui.desk import Desk
from reroute.ui.markdown import md


def switch(desk: Desk, obeyed: bool) -> None:
    widgets.bound(
        st.toggle,
        "Obey hazmat bans",
        "obey_bans",
        obeyed,
        lambda on: desk.change(hazmat=on),
        help="No plan or escape enters a banned road. A change here holds on every page.",
    )


def picked_road(desk: Desk) -> None:
    if (road := desk.picked_road) is None:
        return
    world = desk.trip().network
    banned = bool(world.hazmat_banned[road])
    sources = dict.fromkeys(each.source for each in restrictions_on(world, road))
    facts = [
        "Hazmat is banned." if banned else "Taken as open to hazmat.",
        world.hazmat_notes.get(road, ""),
        *(f"Source: {source}." for source in sources),
    ]
    with st.container(border=True, key="picked", gap="xsmall"):
        st.markdown(f"**{md(wording.road_label(world, road))}**")
        st.caption(md(" ".join(facts)))
        st.button(
            "Allow hazmat here" if banned else "Ban hazmat here",
            on_click=state.guarded(_set_ban),
            args=(desk, road, not banned),
        )


def changes(desk: Desk) -> None:
    edits = desk.scenario.edits
    for at, edit in reversed(list(enumerate(edits))):
        if isinstance(edit, RoadEdit) and edit.hazmat_banned is not None:
            widgets.undoable_edit(desk, at)


def _set_ban(desk: Desk, road: int, banned: bool) -> None:
    """Changing a road back takes the first change away, and adds no second."""
    road_id, edits = desk.network.road_ids[road], desk.scenario.edits
    opposite = RoadEdit(road_id, hazmat_banned=not banned)
    desk.change(edits=tuple(edit for edit in edits if edit != opposite))
    if desk.trip().network.hazmat_banned[road] != banned:
        desk.add_edit(RoadEdit(road_id, hazmat_banned=banned))
    desk.picked_road = None
