"""What every page shares: the navigation, the frame, and how refusals are shown.

Every page imports this before anything else of Reroute's. A fresh server runs its first visitors'
pages side by side, and threads that enter a package by different modules deadlock on Python's
import locks.
"""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from reroute.errors import RerouteError
from reroute.scenario import saved
from reroute.ui import sidebar, state
from reroute.ui.desk import Desk
from reroute.ui.markdown import md
from reroute.ui.menu import chosen_page, phone_links

_ASSETS = Path(__file__).with_name("assets")
_LOGO = (_ASSETS / "logo.svg").read_text(encoding="utf-8")
_STYLE = f"<style>{(_ASSETS / 'app.css').read_text(encoding='utf-8')}</style>"
_NAVIGATED = ContextVar("navigated", default=False)


def navigate() -> None:
    st.set_page_config(page_icon="🚚", layout="wide")
    st.logo(_LOGO, size="large")
    chosen = chosen_page()
    st.set_page_config(page_title=f"{chosen.title} · Reroute")
    running = _NAVIGATED.set(True)
    try:
        chosen.run()
    finally:
        _NAVIGATED.reset(running)


def show(
    page: Callable[[Desk], None],
    *,
    classroom: bool = False,
    ordinary_day: bool = False,
    small_network: bool = False,
    controls: bool = True,
    trip: bool = True,
    quick_sliders: bool = False,
) -> None:
    """Draw a page. With `small_network`, the toy stands in while the current one is large.

    Without `trip`, the controls leave out From and To. `quick_sliders` is for a page whose own
    controls all act through callbacks.
    """
    if not _NAVIGATED.get():
        # On a fresh server Streamlit runs a deep link's page without app.py. This puts up the
        # menu, which comes back here.
        navigate()
        return
    st.html(_STYLE)
    session, name = state.session(), page.__code__.co_filename
    if session.page_on_screen != name:
        session.page_on_screen = None
    too_large = small_network and not sidebar.is_small(state.desk())
    key = "thesis-toy" if too_large else session.current
    desk = state.desk(key)
    desk.visit(classroom=classroom, ordinary_day=ordinary_day)

    def draw_controls() -> None:
        session.in_sidebar = key, desk.scenario
        if controls:
            with st.sidebar:
                sidebar.controls(key, desk, only_small=small_network, trip=trip)
                if too_large:
                    st.caption("The toy stands in here, as your network is too large.")

    def draw_page() -> None:
        with st.container(key="problem"):  # Always there, so that the map is never rebuilt.
            if session.problem:
                show_refusal(session.problem)
            if session.notice:
                st.info(md(session.notice))
        try:
            page(desk)
        except RerouteError as error:
            show_refusal(str(error))
        session.problem = session.notice = None
        # The address holds the scenario, so that reloading the page loses nothing.
        packed = saved.packed((desk if small_network else state.desk()).scenario)
        if st.query_params.get("scenario") != packed:
            st.query_params["scenario"] = packed

    @st.fragment(key=state.PAGE)
    def draw_page_alone() -> None:
        """Most of a slider move is the browser drawing controls again, so it skips the sidebar."""
        if session.sliding_page and session.in_sidebar != (session.current, desk.scenario):
            st.rerun()
        draw_page()

    session.sliding_page = False
    phone_links()
    if controls:
        sidebar.phone_controls(key, desk, only_small=small_network, trip=trip)
    main = draw_page_alone if quick_sliders else draw_page
    # Once the controls are on screen, the answer goes first and so arrives sooner.
    for draw in (main, draw_controls) if session.page_on_screen else (draw_controls, main):
        draw()
    session.page_on_screen, session.sliding_page = name, quick_sliders


def show_refusal(sentence: str) -> None:
    st.error(md(sentence), icon=":material/error:")
