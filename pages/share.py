"""Keep the work, send it to someone, or open what was kept."""

from urllib.parse import urljoin

import streamlit as st

from reroute import wording
from reroute.scenario.choices import Scenario
from reroute.ui import shell, state, widgets
from reroute.ui.desk import Desk
from reroute.ui.sections import results
from reroute.writers.report import report_html
from reroute.writers.result_tables import decisions_table, plans_table, result_csv
from reroute.writers.routes import routes_geojson, routes_gpx


def page(desk: Desk) -> None:
    st.subheader("Keep it and share it", anchor=False)
    summary = st.container()
    left, right = st.columns(2, border=True)
    with right:
        scenario_files(desk)
    with summary:
        comparison, pinned = results.solve_with_decisions(desk)
        widgets.answer(wording.headline(comparison))
    with left:
        st.markdown("**The report**")
        st.caption(
            "One file with the map, the figures and the assumptions. It opens in any browser, "
            "with no internet."
        )
        with widgets.working("Writing the report") as progress:
            name = "report", desk.scenario.pinned, desk.scenario.deadline
            report = desk.remember(
                name, lambda: report_html(desk.scenario, comparison, pinned, progress)
            )
        widgets.download("Report (HTML)", report, "report.html", type="primary")
        st.markdown("**Tables, for a spreadsheet**")
        with st.container(horizontal=True):
            widgets.download(
                "The plans (CSV)", result_csv(plans_table(comparison), desk.network), "plans.csv"
            )
            widgets.download(
                "If a road is blocked (CSV)",
                result_csv(decisions_table(comparison.best), desk.network),
                "decisions.csv",
            )
        st.markdown("**Routes and escapes, for a GIS or a GPS**")
        if desk.network.geographic:
            plans = list(comparison.plans.values())
            with st.container(horizontal=True):
                widgets.download(
                    "Routes (GeoJSON)", lambda: routes_geojson(plans), "routes.geojson"
                )
                widgets.download("Routes (GPX)", lambda: routes_gpx(plans), "routes.gpx")
        else:
            st.caption("These need a network with latitudes and longitudes.")


def scenario_files(desk: Desk) -> None:
    scenario = desk.scenario
    st.markdown("**The link**")
    link = scenario.to_link(urljoin(st.context.url or "http://localhost:8501/", "."))
    st.code(link, language=None)
    own_files = scenario.network_fingerprint or scenario.population_fingerprint
    st.caption(
        "Copy it with the button at its end. It holds every choice and change. A link with "
        "“localhost” opens for anyone who runs Reroute on their own computer."
        + (" Send your own data files with it." if own_files else "")
    )
    st.markdown("**The scenario as a file**")
    widgets.download("Scenario (JSON)", scenario.to_json(), "scenario.json")
    st.file_uploader(
        "Open a saved scenario",
        key="scenario_file",
        on_change=state.guarded(open_file),
        max_upload_size=1,
    )


def open_file() -> None:
    if file := st.session_state["scenario_file"]:
        state.open_scenario(Scenario.from_json(file.getvalue()))


shell.show(page)
