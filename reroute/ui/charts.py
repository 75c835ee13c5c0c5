"""The app's charts. A plan has the same colour and line in each as on the map."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from reroute import wording
from reroute.analysis.exposure import TradeOff, knee
from reroute.analysis.reliability import Reliability
from reroute.analysis.sensitivity import Study
from reroute.analysis.sweep import Sweep
from reroute.maps.overlay import PLAN_COLOURS
from reroute.roads.network import MINUTES

Chart = Any  # Altair has no common type for plain and layered charts.

_DASHES = {"wait": [1, 0], "reactive": [2, 3], "reroute": [9, 4], "own": [1, 0]}
_GREY = "#8d99a6"
_MOST_POINTS = 600
_MOST_NUMBERED = 10


def _plan_lines(frame: pd.DataFrame, **mark: Any) -> Chart:
    """`frame` has a column `strategy`."""
    strategies = list(frame["strategy"].unique())
    titles = [wording.PLAN_TITLES[strategy] for strategy in strategies]
    legend = alt.Legend(
        orient="top",
        title=None,
        symbolType="stroke",
        symbolSize=700,
        labelFontSize=14,
        columns=alt.ExprRef("width < 480 ? 2 : 4"),
    )
    colours = alt.Scale(domain=titles, range=[PLAN_COLOURS[each] for each in strategies])
    dashes = alt.Scale(domain=titles, range=[_DASHES[each] for each in strategies])
    return (
        alt.Chart(frame.assign(Plan=frame["strategy"].map(wording.PLAN_TITLES)))
        .mark_line(strokeWidth=2.5, **mark)
        .encode(
            color=alt.Color("Plan:N", scale=colours, legend=legend),
            strokeDash=alt.StrokeDash("Plan:N", scale=dashes, legend=legend),
        )
    )


def _markers(positions: Sequence[float], labels: Sequence[str]) -> Chart:
    base = alt.Chart(pd.DataFrame({"x": list(positions), "label": list(labels)})).encode(x="x:Q")
    text = base.mark_text(align="left", dx=4, y=8, color=_GREY, fontSize=13, fontWeight="bold")
    return base.mark_rule(color=_GREY) + text.encode(text="label:N")


def _time_span(spreads: Mapping[str, Reliability]) -> tuple[float, float]:
    """Without the last few trips in a thousand, whose long tail would squeeze the rest."""
    low = min(float(spread.times[0]) for spread in spreads.values())
    high = max(spread.percentile(99.8) for spread in spreads.values())
    margin = 0.02 * (high - low) or 1
    return max(0, low - margin), high + margin


def in_hours(time: float, unit: str) -> bool:
    """Whether the sentences write so long a time in hours."""
    return unit == MINUTES and time >= 90


def time_axis(low: float, high: float, unit: str, title: str, ticks: int = 6) -> dict[str, Any]:
    if not in_hours(high, unit):
        return {"title": f"{title} ({unit})", "axis": alt.Axis(tickCount=ticks, format=",.4~r")}
    steps = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)
    step = next(
        (each for each in steps if high - low <= ticks * each),
        1440 * math.ceil(high / 1440 / ticks),
    )
    minutes = "datum.value % 60"
    label = f"floor(datum.value / 60) + ' h' + ({minutes} ? ' ' + format({minutes}, '02d') : '')"
    values = list(range(step * math.ceil(low / step), math.floor(high) + 1, step))
    return {"title": title, "axis": alt.Axis(values=values, labelExpr=label)}


def arrival_curves(spreads: Mapping[str, Reliability], unit: str, deadline: float | None) -> Chart:
    low, high = _time_span(spreads)
    parts = []
    for strategy, spread in spreads.items():
        few = len(spread.times) < _MOST_POINTS
        times = (
            np.array([low, *spread.times[spread.times < high], high])
            if few
            else np.linspace(low, high, _MOST_POINTS)
        )
        share = np.concatenate([[0], np.cumsum(spread.chances)])[
            np.searchsorted(spread.times, times, "right")
        ]
        parts.append(
            pd.DataFrame(
                {
                    "strategy": strategy,
                    "x": times,
                    "share": share,
                    "Within": [wording.amount(time, unit) for time in times],
                }
            )
        )
    chart = _plan_lines(pd.concat(parts), interpolate="step-after").encode(
        x=alt.X(
            "x:Q",
            scale=alt.Scale(zero=False, nice=False),
            **time_axis(low, high, unit, "Trip time", 9),
        ),
        y=alt.Y(
            "share:Q",
            title="Chance of having arrived",
            axis=alt.Axis(format="%"),
            scale=alt.Scale(domain=[0, 1], clamp=True),
        ),
        tooltip=[
            "Plan:N",
            "Within:N",
            alt.Tooltip("share:Q", title="Arrived", format=".0%"),
        ],
    )
    return chart if deadline is None else chart + _markers([deadline], ["Deadline"])


def time_histogram(spreads: Mapping[str, Reliability], strategy: str, unit: str) -> Chart:
    """One plan's trip times, on scales shared with the others."""
    edges = np.linspace(*_time_span(spreads), 31)
    shares = {
        name: np.histogram(each.times, edges, weights=each.chances)[0]
        for name, each in spreads.items()
    }
    frame = pd.DataFrame({"start": edges[:-1], "end": edges[1:], "share": shares[strategy]})
    top = alt.Scale(domain=[0, float(max(map(np.max, shares.values())))])
    return (
        alt.Chart(frame, height=150)
        .mark_bar(color=PLAN_COLOURS[strategy])
        .encode(
            x=alt.X(
                "start:Q",
                bin="binned",
                **time_axis(edges[0], edges[-1], unit, "Trip time", 4),
            ),
            x2="end:Q",
            y=alt.Y("share:Q", title="Trips", axis=alt.Axis(format="%", tickCount=3), scale=top),
            tooltip=[alt.Tooltip("share:Q", title="Trips", format=".1%")],
        )
    )


def trade_off_points(points: Sequence[TradeOff], picked: int) -> Chart:
    """Its selection, `pick`, holds the clicked `option`, counted from 1."""
    network, measure, bend = points[0].plan.network, points[0].measure, knee(points)
    frame = pd.DataFrame(
        {
            "option": at + 1,
            "number": str(at + 1) * (len(points) <= _MOST_NUMBERED or at in (0, picked)),
            "label": "knee" * (at == bend),
            "time": point.time,
            "harm": point.harm / (points[0].harm or 1),
            "Takes": wording.duration(network, point.time),
            # A chart's data can be downloaded, so no user's name may start a cell.
            "Path": f"By {wording.plan_words(point.plan)}",
        }
        for at, point in enumerate(points)
    )
    is_picked, harm = alt.datum.option == picked + 1, f"{measure.capitalize()} (quickest = 100%)"
    title = alt.Title(
        "Click a point to draw its route", color=_GREY, fontSize=13, fontWeight="normal"
    )
    base = alt.Chart(frame).encode(
        x=alt.X(
            "time:Q",
            scale=alt.Scale(zero=False, padding=24, nice=False),
            **time_axis(points[0].time, points[-1].time, network.time_unit, "Average time", 4),
        ),
        # From zero, or a gain of 1% would look like a cliff.
        y=alt.Y(
            "harm:Q",
            title=harm,
            scale=alt.Scale(domain=[0, 1.12], nice=False),
            axis=alt.Axis(format="%", values=[0, 0.25, 0.5, 0.75, 1]),
        ),
    )
    dots = base.mark_circle(opacity=1, cursor="pointer").encode(
        color=alt.when(is_picked)
        .then(alt.value(PLAN_COLOURS["reroute"]))
        .otherwise(alt.value(_GREY)),
        size=alt.when(is_picked).then(alt.value(260)).otherwise(alt.value(130)),
        tooltip=[
            alt.Tooltip("option:Q", title="Option"),
            "Takes:N",
            alt.Tooltip("harm:Q", title=harm, format=".0%"),
            "Path:N",
        ],
    )
    font: dict[str, Any] = {"color": _GREY, "fontSize": 13, "fontWeight": "bold"}
    return (
        base.mark_line(color=_GREY, strokeWidth=1)
        + base.mark_text(dy=-16, **font).encode(text="number:N")
        + base.mark_text(dy=19, **font).encode(text="label:N")
        + dots.add_params(alt.selection_point("pick", fields=["option"], toggle=False))
    ).properties(title=title)


def running_averages(
    arrivals: Mapping[str, list[float]], expected: Mapping[str, float], unit: str
) -> Chart:
    parts = []
    for strategy, times in arrivals.items():
        trips = np.unique(np.geomspace(1, len(times), _MOST_POINTS).round().astype(int))
        parts.append(
            pd.DataFrame(
                {"strategy": strategy, "trips": trips, "mean": np.cumsum(times)[trips - 1] / trips}
            )
        )
    frame = pd.concat(parts)
    means = [*frame["mean"], *expected.values()]
    axis = time_axis(min(means), max(means), unit, "Average trip time so far")
    chart = _plan_lines(frame).encode(
        x=alt.X("trips:Q", title="Trips driven", scale=alt.Scale(type="log", nice=False)),
        y=alt.Y("mean:Q", scale=alt.Scale(zero=False), **axis),
    )
    for strategy, value in expected.items():
        chart += (
            alt.Chart(pd.DataFrame({"mean": [value]}))
            .mark_rule(color=PLAN_COLOURS[strategy])
            .encode(y="mean:Q")
        )
    return chart


def saving_heat_map(studies: Sequence[Study], published: Sequence[float]) -> Chart:
    frame = pd.DataFrame(
        {
            "p": wording.between(study.p),
            "multiplier": wording.between(study.multiplier),
            "saving": study.mean_saving_percent,
            "label": f"{study.mean_saving_percent:.1f}%"
            + ("" if study.error is None else f" ± {study.error:.1f}")
            + (f"|thesis {published[cell]:.2f}%" if published else ""),
        }
        for cell, study in enumerate(studies)
    )
    top = max(float(frame["saving"].max()), 1)
    narrow = f"width / {frame['multiplier'].nunique()} < 110"  # A cell's pixels, on a phone.
    axis = alt.Axis(
        labelAngle=0,
        labelFontSize=14,
        labelFlush=False,
        labelExpr=f"{narrow} ? split(replace(datum.label, 'to ', 'to|'), '|') : datum.label",
    )
    base = alt.Chart(frame, height=330).encode(
        x=alt.X("multiplier:N", title="Blocked time (× clear time)", sort=None, axis=axis),
        y=alt.Y("p:N", title="Blockage probability", sort=None, axis=axis),
    )
    shades = alt.Scale(domain=[0, top], range=["#eaf5f4", "#0b6a66"], clamp=True, interpolate="rgb")
    cells = base.mark_rect().encode(color=alt.Color("saving:Q", legend=None, scale=shades))
    ink = (
        alt.when(alt.datum.saving > 0.6 * top)
        .then(alt.value("white"))
        .otherwise(alt.value("#14181e"))
    )
    broken = "replace(replace(datum.label, ' ±', '|±'), 'thesis ', 'thesis|')"
    labels = base.transform_calculate(
        lines=f"split({narrow} ? {broken} : datum.label, '|')"
    ).mark_text(
        fontSize=alt.expr(f"{narrow} ? 13 : 16"), dy=alt.expr("-8 * (length(datum.lines) - 1)")
    )
    return cells + labels.encode(text="lines:N", color=ink)


def sweep_lines(sweep: Sweep, setting: str, cost: str, unit: str, gone_at: float | None) -> Chart:
    frame = pd.DataFrame(
        {"strategy": strategy, "x": point.setting, "expected": expected}
        for point in sweep.points
        for strategy, expected in point.expected.items()
    )
    axis = time_axis(frame["expected"].min(), frame["expected"].max(), unit, cost)
    chart = _plan_lines(frame).encode(
        x=alt.X("x:Q", title=setting, scale=alt.Scale(zero=False, nice=False)),
        y=alt.Y("expected:Q", scale=alt.Scale(zero=False), **axis),
        tooltip=[
            "Plan:N",
            alt.Tooltip("x:Q", title=setting, format=".2f"),
            alt.Tooltip("expected:Q", title=f"{cost} ({unit})", format=",.4~r"),
        ],
    )
    marks = {change.setting: str(number) for number, change in enumerate(sweep.changes, 1)}
    marks |= {gone_at: "Saving gone"} if gone_at else {}
    return chart + _markers(list(marks), list(marks.values())) if marks else chart
