"""The part of a map that changes: shading, routes, marks and the legend. js/map.js draws it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal

import folium
import numpy as np
from numpy.typing import ArrayLike

from reroute import wording
from reroute.analysis.use import traffic
from reroute.maps import packing, shading
from reroute.maps.backdrop import backdrop
from reroute.maps.bands import BUSY, NOTICEABLE, Band
from reroute.maps.base import AppLayer, Call
from reroute.maps.layout import drawing
from reroute.roads.edits import Edit, Storm
from reroute.roads.network import Network
from reroute.roads.topology import Floats
from reroute.solver.plan import Comparison, Decision, Plan

Shading = Literal["probability", "population", "none"]

# The lines' colours in map.css are the same.
PLAN_COLOURS = {"wait": "#2b7de9", "reactive": "#8d99a6", "reroute": "#e5313b", "own": "#0f9d8f"}
_MOST_BANS_BADGED = 30


class Overlay:
    """Styles are class names in map.css. A line may be a plan's strategy, `current`, `proposed`,
    `before` and so on."""

    def __init__(self, network: Network, shading: Shading = "probability") -> None:
        self.network, self._geometry, self._backdrop = network, drawing(network), backdrop(network)
        self._shading = shading
        self._shade: tuple[Floats, str] | None = None
        self._bands: list[Band] = []
        self._lines: list[dict[str, Any]] = []
        self._routed: set[int] = set()
        self._banned: list[int] = []
        self._notes: dict[int, str] = {}
        self._dots: list[dict[str, Any]] = []
        self._marks: list[dict[str, Any]] = []
        self._landmarks: list[tuple[float, float, str]] = []
        self._storms: list[dict[str, Any]] = []
        self._legend: dict[str, str] = {}
        self._ends: list[int] = []
        self._focus: list[list[float]] = []

    def route(self, start: str, roads: Sequence[str], style: str, legend: str) -> list[list[float]]:
        points = np.round(self._geometry.path(self.network.topology, start, roads), 5).tolist()
        self._lines.append({"points": points, "style": style})
        self._routed.update(map(self.network.topology.road_index.__getitem__, roads))
        self._legend[style] = legend
        return list(points)

    def road(self, road: int, style: str, legend: str, badge: str = "") -> list[list[float]]:
        network = self.network
        start = network.node_ids[network.topology.tail[road]]
        points = self.route(start, [network.road_ids[road]], style, legend)
        if badge:
            self.mark_road(road, badge, f"badge {style}")
        return points

    def plan(self, plan: Plan, style: str = "", legend: str = "") -> None:
        legend = legend or wording.PLAN_TITLES[plan.strategy]
        self.route(plan.nodes[0], plan.roads, style or plan.strategy, legend)

    def use(self, plan: Plan, style: str = "", legend: str = "") -> None:
        """A plan's path as a thin line, over every road that it uses, with width by use."""
        legend = legend or wording.PLAN_TITLES[plan.strategy]
        shares = {int(road): share for road, share in traffic(plan).roads.items() if share > 0}
        self._bands.append(Band(plan, style or plan.strategy, legend, shares))
        self._routed.update(shares)
        self.plan(plan, style, legend)

    def trip(
        self, comparison: Comparison, edits: Sequence[Edit], pinned: Plan | None = None
    ) -> None:
        """The standard picture: the plans and their use, over the pinned one, with the edits."""
        if pinned is not None:
            self.plan(pinned, "before", "Pinned (before)")
        self.use(comparison.wait)
        self.use(comparison.reroute)
        if comparison.own is not None:
            self.plan(comparison.own)
        if self.network.geographic:  # The places that the answer names must be on the map.
            for node in wording.landmarks(comparison):
                lon, lat = self._geometry.node_xy[node].tolist()
                self._landmarks.append((lon, lat, wording.place(self.network, node).split(",")[0]))
        self.edits(edits)
        self.ends(comparison.wait.route.nodes[0], comparison.wait.route.nodes[-1])

    def reason(self, costly_road: int, escape_roads: Sequence[int], label: str) -> None:
        """Point out why the routes differ: a road of the usual path, and the other's escape."""
        self.road(costly_road, "costly", "Costly if blocked")
        self.mark_road(costly_road, label, "reason")
        for road in escape_roads:
            self.road(road, "way-out", "The other route's escape")

    def escape(self, decision: Decision) -> None:
        points = self.road(self.network.find_road(decision.road), "picked", "If blocked", "!")
        if decision.escape_roads:
            taken = "" if decision.escapes else " (waiting is better)"
            self.route(decision.node, decision.escape_roads, "escape", f"Escape{taken}")
        self.focus(points)

    def edits(self, edits: Sequence[Edit]) -> None:
        for edit in edits:
            if isinstance(edit, Storm):
                self._storms.append({"at": [edit.lon, edit.lat], "metres": 1000 * edit.radius_km})
                self._legend["storm"] = "Storm"
            elif self.network.closed[road := self.network.find_road(edit.road)]:
                self.road(road, "closed", "Closed", "✕")
            else:
                self.road(road, "edited", "Changed", "✎")

    def stops(self, nodes: Iterable[int]) -> None:
        """Number the stops of the user's own route. One visited twice shows both its numbers."""
        visits: dict[int, list[str]] = {}
        for number, node in enumerate(nodes, 1):
            visits.setdefault(node, []).append(str(number))
        for node, numbers in visits.items():
            self.mark_node(node, ", ".join(numbers), "badge stop")

    def bans(self) -> None:
        """Mark the roads that are closed to hazmat, and give every road's rule in its tooltip."""
        self._banned = np.flatnonzero(self.network.hazmat_banned).tolist()
        notes = self.network.hazmat_notes
        self._notes = dict(notes) | {
            road: f"Hazmat banned. {notes.get(road, '')}".strip() for road in self._banned
        }
        if self._banned:
            self._legend["banned"] = "Hazmat banned"
        if len(self._banned) <= _MOST_BANS_BADGED:  # A tunnel is too short to see without one.
            for road in self._banned:
                self.mark_road(road, "", "no-entry")

    def shade(self, values: ArrayLike, title: str) -> None:
        """Colour the roads by a figure of 0 or more for each. A road with NaN is left faint."""
        self._shade = np.asarray(values, float), title

    def points(
        self, lonlat: ArrayLike, style: Literal["matched", "unmatched"], legend: str
    ) -> None:
        """Dots, by the thousand if need be. Those with no place on the Earth are left out."""
        places = np.asarray(lonlat, float).reshape(-1, 2)
        places = places[(np.abs(places) <= (180, 90)).all(axis=1)]
        if len(places) and self.network.geographic:
            corners = [places.min(axis=0).tolist(), places.max(axis=0).tolist()]
            self._dots.append({"at": packing.floats(places), "style": style, "corners": corners})
            self._legend[style] = legend

    def figures(self) -> None:
        """Write each road's clear time, blocked time and probability on it."""
        network = self.network
        for road, figures in enumerate(
            zip(network.time, network.blocked_time, network.p, strict=True)
        ):
            text = "t {}, b {}\np {}".format(*map(wording.figure, figures))
            self.mark_road(road, "closed" if network.closed[road] else text, "figures")

    def ends(self, origin: int, destination: int) -> None:
        """The map is framed anew when these change."""
        self._ends = [origin, destination]
        self.mark_node(origin, "Start", "end")
        self.mark_node(destination, "End", "end")

    def focus(self, points: list[list[float]]) -> None:
        """Bring these points, and the map itself, into view when they change."""
        self._focus = [points[0], points[-1]]

    def mark_node(self, node: int, text: str, style: str, legend: str = "") -> None:
        self._marks.append(
            {"at": self._geometry.node_xy[node].tolist(), "text": text, "style": style}
        )
        if legend:
            self._legend[style.removesuffix(" dense")] = legend

    def mark_road(self, road: int, text: str, style: str) -> None:
        line = self._geometry.line(road)
        middle = (line[(len(line) - 1) // 2] + line[len(line) // 2]) / 2
        self._marks.append({"at": middle.tolist(), "text": text, "style": style})

    def layer(self, *, in_app: bool = False) -> folium.FeatureGroup:
        network, drawn, numbers = self.network, self._backdrop.roads, self._backdrop.numbers
        contents = {
            "bands": [self._band(band) for band in self._bands],
            "callouts": [
                {"road": self._shape(road), "text": text, "style": band.style}
                for band in self._bands[-1:]
                for road, text in band.callouts()
            ],
            "driven": [self._shape(road) for road in self._roads_over(NOTICEABLE)],
            "busy": [n for n in numbers[self._roads_over(BUSY)].tolist() if n >= 0],
            "routed": numbers[sorted(self._routed)].tolist(),
            "banned": [self._shape(road) for road in self._banned],
            "notes": {int(numbers[road]): note for road, note in self._notes.items()},
            "closed": np.flatnonzero(network.closed[drawn]).tolist(),
            "lines": self._lines,
            "dots": self._dots,
            "marks": self._marks,
            "landmarks": self._landmarks,
            "storms": self._storms,
            "legend": list(self._legend.items()),
            "ends": self._geometry.node_xy[self._ends].tolist(),
            "focus": self._focus,
            "shading": self._scale(),
            "figures": self._columns(),
            "timeUnit": network.time_unit,
            "units": network.units,
            "openStreetMap": network.from_openstreetmap,
            "note": "",
        }
        if len(drawn) < len(network.time):
            contents["note"] = (
                f"Drawn: the fastest {len(drawn):,} of {len(network.time):,} roads. Routes use all."
            )
        layer = (AppLayer if in_app else folium.FeatureGroup)("routes")
        layer.add_child(Call("draw", contents))
        return layer

    def _roads_over(self, share: float) -> list[int]:
        return sorted({road for band in self._bands for road in band.roads_over(share)})

    def _shape(self, road: int) -> int | list[list[float]]:
        """A road's number in the backdrop, or its points if it is not there."""
        number = int(self._backdrop.numbers[road])
        return number if number >= 0 else list(self._geometry.line(road).round(5).tolist())

    def _band(self, band: Band) -> dict[str, Any]:
        return {
            "style": band.style,
            "widest": band.widest,
            "widths": [(width, list(map(self._shape, roads))) for width, roads in band.by_width()],
            "shares": {
                int(self._backdrop.numbers[road]): f"{band.title}: {wording.share(share)} of trips"
                for road, share in band.shares.items()
            },
        }

    def _scale(self) -> dict[str, Any]:
        drawn, people = self._backdrop.roads, self.network.population_nearby
        if self._shade is not None:
            return shading.by_figure(self._shade[0][drawn], "shade", self._shade[1])
        if self._shading == "population" and people is not None:
            return shading.by_figure(people[drawn], "people", "People nearby")
        if self._shading == "probability":
            return shading.by_probability(self.network.p[drawn])
        return shading.plain()

    def _columns(self) -> dict[str, str]:
        """Each drawn road's figures, for its colour and its tooltip."""
        network = self.network
        columns = {
            "p": network.p,
            "time": network.time,
            "blocked": network.blocked_time,
            "km": network.length_km,
            "people": network.population_nearby,
            "warning": network.warning if network.warning.any() else None,
            "incidents": network.incidents,
            "shade": self._shade[0] if self._shade else None,
        }
        return {
            name: packing.floats(values[self._backdrop.roads])
            for name, values in columns.items()
            if values is not None
        }
