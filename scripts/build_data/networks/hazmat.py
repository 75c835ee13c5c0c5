"""Puts each hazmat restriction on the road of its route that passes its position."""

from __future__ import annotations

import csv
from collections import defaultdict
from collections.abc import Sequence

import shapely

from reroute.paths import DATA

_FARTHEST_DEGREES = 0.03  # About 3 km.


def restrictions(names: Sequence[str], lines: Sequence[shapely.LineString]) -> list[list[str]]:
    """For each road, its `hazmat_banned` and `hazmat_note`."""
    on_road: dict[int, list[dict[str, str]]] = defaultdict(list)
    with (DATA / "northeast" / "hazmat-restrictions.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            spot = shapely.Point(float(row["lon"]), float(row["lat"]))
            roads = [at for at, name in enumerate(names) if row["route"] in name.split(" / ")]
            if roads:
                away, road = min((lines[at].distance(spot), at) for at in roads)
                if away > _FARTHEST_DEGREES:
                    raise ValueError(f"{row['route']} does not pass the {row['facility']}")
                on_road[road].append(row)
    return [_columns(on_road[road]) for road in range(len(names))]


def _columns(rows: list[dict[str, str]]) -> list[str]:
    by_rule = defaultdict(list)
    for row in rows:
        by_rule[f"{row['rule']} ({row['legal_citation']})"].append(row["facility"])
    note = "; ".join(f"{', '.join(facilities)}: {rule}" for rule, facilities in by_rule.items())
    banned = any(row["banned"] == "true" for row in rows)
    return [str(banned).lower(), note and f"{note}."]
