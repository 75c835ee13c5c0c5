"""Reads tables/highways.toml, whose first lines explain it."""

from __future__ import annotations

import math
import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from reroute.roads.gazetteer import STATES
from scripts.build_data.networks.interstates import TABLES
from scripts.build_data.networks.lines import Point, on_plane

_LONGEST_LEG_KM = 75
_STOP = re.compile(r"(?P<name>[^(]+?)(?: (?P<state>[A-Z]{2}))?(?: \((?P<joins>.+)\))?")


@dataclass(frozen=True)
class Town:
    name: str
    state: str
    point: Point
    people: int


@dataclass(frozen=True)
class Mention:
    """A stop as the table gives it: a town, a junction, or only a position."""

    text: str
    point: Point
    town: Town | None
    junction: str | None
    joins: tuple[str, ...]

    @property
    def is_exact(self) -> bool:
        return self.text.startswith("@")


@dataclass(frozen=True)
class Route:
    sign: str
    kind: str  # The table's section.
    stops: list[Mention]


def towns_of(places: Iterable[dict[str, Any]]) -> list[Town]:
    return [
        Town(p["name"], p["admin1code"], on_plane(p["longitude"], p["latitude"]), p["population"])
        for p in places
        if p["admin1code"] in STATES and p["latitude"] > 38
    ]


def read_routes(towns: list[Town], junctions: dict[str, Point]) -> list[Route]:
    named = defaultdict(list)
    for town in towns:
        named[town.name].append(town)
    table = tomllib.loads((TABLES / "highways.toml").read_text(encoding="utf-8"))
    routes, unknown = [], []
    for kind, section in table.items():
        for sign, text in ((sign, text) for sign, texts in section.items() for text in texts):
            stops: list[Mention] = []
            for each in re.split(r", (?![^(]*\))", " ".join(text.split())):
                if stop := _mention(each, stops[-1].point if stops else None, named, junctions):
                    stops.append(stop)
                else:
                    unknown.append(f"{sign}: {each}")
            routes.append(Route(sign, kind, stops))
    if unknown:
        raise ValueError(f"No such town near the stop before it: {'; '.join(unknown)}")
    return routes


def _mention(
    text: str, before: Point | None, named: dict[str, list[Town]], junctions: dict[str, Point]
) -> Mention | None:
    if not (match := _STOP.fullmatch(text)):
        return None
    name, joins = match["name"], tuple(match["joins"].split(", ")) if match["joins"] else ()
    if name in junctions:
        return Mention(name, junctions[name], None, name, joins)
    if "/" in name:
        lat, lon = map(float, name.removeprefix("@").split("/"))
        return Mention(name, on_plane(lon, lat), None, None, joins)
    towns = [town for town in named[name] if match["state"] in (None, town.state)]
    if before:
        towns = sorted(
            (town for town in towns if math.dist(town.point, before) < _LONGEST_LEG_KM),
            key=lambda town: math.dist(town.point, before),
        )
    else:
        towns.sort(key=lambda town: -town.people)
    return Mention(name, towns[0].point, towns[0], None, joins) if towns else None
