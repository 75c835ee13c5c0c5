"""What stands under each of the region's answers."""

from __future__ import annotations

import streamlit as st

from reroute.regional.outlook import Outlook
from reroute.ui import state, widgets
from reroute.ui.desk import Desk
from reroute.wording import region as words
from reroute.wording.schedule import example_caution


def cautions(desk: Desk, outlook: Outlook) -> None:
    """Each doubt that one click can mend has its button."""
    widgets.basis(desk, words.source(outlook), closures=True)
    widgets.warnings(words.doubts(outlook))
    if example_caution(desk.scenario) and desk.network.length_km is not None and outlook.in_hours:
        ordinary = state.guarded(lambda: desk.adopt(desk.scenario.with_preset("planning-day")))
        st.button("Use an ordinary day", on_click=ordinary)
    if desk.network.limits is not None and desk.scenario.vehicle is None:
        st.button("Plan for trucks", on_click=state.guarded(desk.change), kwargs={"truck": True})
