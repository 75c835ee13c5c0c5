"""Overture's segments. Their nested rules are translated into OpenStreetMap's tags."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from reroute.readers.dialects import osm
from reroute.readers.formats.osm_extract import ROUTES, route_sign
from reroute.readers.tables.options import Options
from reroute.readers.tables.source import Source
from reroute.roads.truck import KM_PER_MILE

NAME = "Overture"
_NESTED = ("names", "routes", "road_flags", "speed_limits", "access_restrictions")
_MODES = {
    "vehicle": "vehicle",
    "motor_vehicle": "motor_vehicle",
    "car": "motorcar",
    "truck": "hgv",
    "hgv": "hgv",
    "hov": "hov",
}
_ACCESS = {"allowed": "yes", "designated": "designated", "denied": "no"}
_LOCAL_USES = {"at_destination", "as_customer", "to_deliver"}
_UNBUILT = {"is_under_construction", "is_abandoned"}
# The comparison that makes a rule of this type a greatest size.
_GREATEST = {"denied": "greater", "allowed": "less"}
_MALFORMED = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError)


def claims(source: Source) -> bool:
    nested = source.header("connectors", "connector_ids", *_NESTED[2:], "theme")
    return bool(nested and source.header("class") and source.header("subtype", "names"))


def apply(source: Source, options: Options) -> None:
    table, rows = source.roads, []
    headers = [source.header(name) for name in _NESTED]
    source.consulted.update(filter(None, headers))
    nested = [table.frame[h].tolist() if h else [None] * len(table) for h in headers]
    table.frame = table.frame.drop(columns=list(filter(None, headers)))
    unread, partial = np.zeros((2, len(table)), bool)
    for at, cells in enumerate(zip(*nested, strict=True)):
        try:
            names, routes, flags, speeds, access = map(_parsed, cells)
            rows.append(_tags(names, routes, flags, speeds, access))
            partial[at] = any(_share(rule) < 1 for rule in access)
        except _MALFORMED:
            rows.append({})
            unread[at] = True
    if unread.any():
        table.warnings.append(
            f"Overture's rules could not be read in {table.which(unread)}, so one-ways and limits "
            "are missing there. Download the segments as GeoParquet or GeoJSON."
        )
    table.note(partial, "A restriction on part of a segment was applied to all of it")
    table.notes.append("Overture does not mark hazmat bans or barriers. An .osm.pbf file does.")
    for tag, values in pd.DataFrame(rows, table.frame.index, dtype="str").items():
        if tag not in table.headers:
            table.frame[tag] = values
    if flat := source.header("names.primary", "primary_name"):  # As GDAL flattens it.
        table.frame[source.header("name") or "name"] = source.as_written(flat)
    kind, subclass = source.consult("class").replace("", "unknown"), source.consult("subclass")
    is_link = (subclass == "link") & (kind + "_link").isin(osm.ROADS)
    is_road = source.consult("subtype").isin(["road", ""])
    table.frame["highway"] = kind.mask(is_link, kind + "_link").where(is_road, "rail or water")
    table.frame["service"] = subclass
    osm.read_tags(source, options, "highway", is_translated=True)


def _parsed(cell: Any) -> Any:
    """GeoJSON has lists, Parquet has arrays, and other formats hold either as JSON."""
    if isinstance(cell, str):
        cell = json.loads(cell) if cell.strip() else None
    return cell if isinstance(cell, Mapping) else _listed(cell)


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple | np.ndarray) else []


def _share(rule: Mapping[str, Any]) -> float:
    start, end = _listed(rule.get("between")) or (0, 1)
    return float(end - start)


def _tags(names: Any, routes: Any, flags: Any, speeds: Any, access: Any) -> dict[str, str]:
    tags = {"name": names["primary"]} if names and names.get("primary") else {}
    if signs := [route_sign(each.get("network") or "", each.get("ref") or "") for each in routes]:
        tags[ROUTES] = ";".join(f"{sign}=" for sign in signs)
    if any(_UNBUILT.intersection(_listed(each.get("values"))) for each in flags):
        tags["construction"] = "yes"
    tags |= _speeds(speeds)
    for rule in access:  # A later rule overrides an earlier one.
        for key, value in _access(rule):
            is_size = key.startswith("max") and key in tags
            tags[key] = f"{tags[key]};{value}" if is_size else value
    return tags


def _speeds(rules: list[Any]) -> dict[str, str]:
    """Limits on parts of a segment, or in one direction, give the speed of its mean time."""
    paces: dict[str, list[tuple[float, float]]] = {}
    for rule in rules:
        when, limit = rule.get("when") or {}, rule.get("max_speed")
        modes = {_MODES.get(mode, mode) for mode in _listed(when.get("mode"))}
        if limit and limit["value"] and not when.get("during"):
            kph = limit["value"] * (KM_PER_MILE if limit.get("unit") == "mph" else 1)
            if "hgv" in modes or _listed(when.get("vehicle")):
                paces.setdefault("maxspeed:hgv", []).append((_share(rule), kph))
            elif not modes or not modes.isdisjoint(["vehicle", "motor_vehicle", "motorcar"]):
                paces.setdefault("maxspeed", []).append((_share(rule), kph))
    return {
        tag: f"{sum(share for share, _ in each) / sum(share / kph for share, kph in each):.4f} km/h"
        for tag, each in paces.items()
    }


def _access(rule: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    when, value = rule.get("when") or {}, _ACCESS[rule["access_type"]]
    modes = [_MODES.get(mode, "") for mode in _listed(when.get("mode"))] or ["access"]
    if not any(modes):
        return
    if sizes := _listed(when.get("vehicle")):
        for size in sizes:
            is_greatest = size["comparison"].startswith(_GREATEST.get(rule["access_type"], "less"))
            if is_greatest and size["dimension"] in ("height", "weight"):
                yield f"max{size['dimension']}", f"{size['value']:f} {size.get('unit') or ''}"
        return
    if for_some := [*_listed(when.get("using")), *_listed(when.get("recognized"))]:
        if value == "no":
            return
        value = "private" if _LOCAL_USES.isdisjoint(for_some) else "destination"
    elif value != "no" and _share(rule) < 1:  # Leave on a part does not open the rest.
        return
    for mode in filter(None, modes):
        key = ":".join(filter(None, [mode, when.get("heading")]))
        during = when.get("during")
        yield (f"{key}:conditional", f"{value} @ ({during})") if during else (key, value)
