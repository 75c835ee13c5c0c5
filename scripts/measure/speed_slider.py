"""Times a slider move in a real browser, from the key press to the paint."""

from __future__ import annotations

import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import reroute
from reroute.scenario.examples import opening_scenario

_MOVES = 15
_SCREEN = 1280, 720
_BARE_PAGE = """import streamlit as st
st.container(key="answer").text(st.slider("p", 0, 100, 50, key="p"))
"""
_TIME_A_BARE_MOVE = """() => {
    window.timing = new Promise((resolve) => {
        let pressed;
        const press = () => { pressed = performance.now(); };
        document.addEventListener("keydown", press, {once: true, capture: true});
        const done = () => resolve(performance.now() - pressed);
        const painted = () => requestAnimationFrame(() => setTimeout(done));
        const all = {subtree: true, childList: true, characterData: true};
        new MutationObserver(painted).observe(document.querySelector(".st-key-answer"), all);
    });
}"""
# Inside the map's frame: presses are timed from the key to the first paint after the new drawing.
_TIME_A_SLIDER_MOVE = """() => {
    window.timing = new Promise((resolve) => {
        let pressed;
        const press = () => { pressed = performance.now(); };
        parent.document.addEventListener("keydown", press, {once: true, capture: true});
        const draw = RerouteMap.draw;
        RerouteMap.draw = (...parts) => {
            RerouteMap.draw = draw;
            draw(...parts);
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
        };
    });
}"""


def slider_times() -> Iterator[tuple[str, float]]:
    from playwright.sync_api import sync_playwright

    from tests.browser.app import App, find_chromium, launch, serve

    if find_chromium() is None:
        print("The slider is left out: Chromium is not on the PATH.")
        return
    first = opening_scenario(reroute.load("northeast"))
    long_trip = replace(first, origin="Washington, DC", destination="Boston, MA")
    highways = replace(long_trip, network="northeast-highways")
    cases = {
        "the first screen": (first, "p"),
        "Washington to Boston, planning": (long_trip, "p"),
        "the thesis's case": (replace(long_trip.with_preset("thesis"), k=1, warning=None), "p"),
        "the highways, every road recoloured": (highways, "p"),
        "the highways, in a storm": (highways.with_preset("planning-storm"), "delay_minutes"),
    }
    with sync_playwright() as playwright:
        browser = launch(playwright)
        with serve() as address:
            app = App(browser, address, *_SCREEN)
            for name, (scenario, key) in cases.items():
                app.open(scenario.to_link("")).line("reroute").wait_for(state="attached")
                yield name, _median(app, key, app.in_map, _TIME_A_SLIDER_MOVE)
            app.context.close()
        with tempfile.TemporaryDirectory() as folder:
            (page := Path(folder) / "bare.py").write_text(_BARE_PAGE)
            with serve((sys.executable, "-m", "streamlit", "run", str(page))) as address:
                app = App(browser, address, *_SCREEN).open()
                yield "a bare page", _median(app, "p", app.page.evaluate, _TIME_A_BARE_MOVE)


def _median(app: Any, key: str, run: Any, timer: str) -> float:
    handle, times = app.page.locator(f".st-key-{key}").get_by_role("slider").last, []
    for _ in range(_MOVES):
        run(timer)
        handle.press("ArrowRight")
        times.append(run("() => window.timing") / 1000)
        app.settle()
    return float(statistics.median(times))
