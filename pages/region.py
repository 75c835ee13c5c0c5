"""What do blockages and closures cost all of a region's trucks, and which roads matter most?"""

import streamlit as st

import reroute.ui.shell  # noqa: F401 (it must come first; its docstring says why)
from reroute.errors import RerouteError
from reroute.regional.estimate import has_people
from reroute.ui import shell, widgets
from reroute.ui.desk import Desk
from reroute.ui.markdown import md
from reroute.ui.sections.region import closures, files, trucks
from reroute.ui.sections.region.work import StoppedError, outlook_of
from reroute.wording import region as words

VIEWS = {"Trucks and what-ifs": trucks.show, closures.TITLE: closures.show}


def page(desk: Desk) -> None:
    trucks.leave_if_asked()
    scenario, outlook = desk.scenario, None
    population = desk.populations.get(scenario.population_fingerprint or "")
    # In a container, so that the uploader below keeps its place whatever happens here.
    with st.container():
        if scenario.trips_fingerprint is None and not has_people(desk.network, population):
            widgets.answer(
                "This page plans all of a region's trips at once. This network has no people to "
                "estimate them from, so load a trip table below."
            )
        else:
            view = VIEWS[chosen_view(desk)]
            summary = st.container(key="summary")
            try:
                with summary:
                    outlook = outlook_of(desk)
                view(desk, outlook, summary)
            except StoppedError:
                pass
            except RerouteError as error:
                shell.show_refusal(str(error))
        if outlook is not None:
            files.downloads(outlook)
    files.trips_and_costs(desk)
    if outlook is not None:
        st.caption(md(" ".join(words.method(outlook))))


def chosen_view(desk: Desk) -> str:
    st.session_state.setdefault(closures.VIEW, next(iter(VIEWS)))
    with st.container(horizontal=True, vertical_alignment="center"):
        view = st.segmented_control(
            "Show",
            list(VIEWS),
            required=True,
            label_visibility="collapsed",
            key=closures.VIEW,
        )
        if view == closures.TITLE:
            closures.choices(desk)
    return str(view)


shell.show(page, ordinary_day=True, trip=False)
