"""OpenStreetMap's tags, whichever format its roads arrive in."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from reroute.readers.dialects.directions import by_direction
from reroute.readers.dialects.osm_routes import read_routes
from reroute.readers.dialects.osm_speeds import class_kph, limit_kph
from reroute.readers.formats.osm_extract import TAGS
from reroute.readers.tables import cells, columns, limits
from reroute.readers.tables.options import Options
from reroute.readers.tables.source import Source
from reroute.readers.tables.units import SPEED
from reroute.roads.topology import Floats

NAME = "OpenStreetMap"
_MAIN = ("motorway", "trunk", "primary", "secondary", "tertiary")
_ROADS = {
    *_MAIN,
    *(f"{name}_link" for name in _MAIN),
    *"unclassified residential living_street service road unknown".split(),
}
_IF_SIGNED = {"track", "pedestrian", "path"}  # Driven only where a tag lets motor vehicles in.
_UNBUILT = set("construction proposed planned abandoned disused razed".split())
NOT_FOR_CARS = _IF_SIGNED | set(
    "footway steps cycleway bridleway corridor platform elevator escalator busway bus_guideway "
    "raceway escape via_ferrata bus_stop rest_area services emergency_bay".split()
)
_BARRED = set("no private agricultural forestry emergency military psv bus permit".split())
_IMPLYING = ("maxspeed:type", "source:maxspeed", "zone:maxspeed")
_DIRECTION_WORDS = "-1 reverse reversible alternating both b ft tf".split()
# Tags that share a name with a column of ours. Someone's own column would be filled throughout.
_LOOKALIKES = "from to source target start end length distance duration hours population".split()
_FIGURE_LOOKALIKES = "time speed p weight cost warning".split()
_PACKED_TAG = re.compile(rf"""(["'])({TAGS})\1 ?(?:=>|:|,) ?(["'])((?:\\.|(?!\3).)*)\3""")
_LIST_ITEM = re.compile(r"""'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s,\[\]'"]+)""")


def has_ids(source: Source) -> bool:
    return "@id" in source.roads.headers or bool(source.header("osm_id", "osm_way_id"))


def holds_classes(source: Source, header: str | None) -> bool:
    """Whether a column has OpenStreetMap's classes of road, and not, say, route numbers."""
    if header is None:
        return False
    counts = source.roads.text(header).str.lower().value_counts().drop("", errors="ignore")
    known = _ROADS | NOT_FOR_CARS | _UNBUILT
    return bool(counts[[_classes(cell) <= known for cell in counts.index]].sum() > counts.sum() / 2)


def claims(source: Source) -> bool:
    _unpack_tags(source)
    return _class_column(source) is not None


def apply(source: Source, options: Options) -> None:
    read_tags(source, options, _class_column(source))


def read_tags(source: Source, options: Options, kind: str | None) -> None:
    """`kind` is the column with the class of road."""
    table, has_own_ids = source.roads, source.from_openstreetmap
    source.from_openstreetmap = True
    _hide_lookalikes(source)
    ids = [header for header in ("id", "@id") if header in table.headers]
    if ids:
        source.columns["id"] = ids[0]
    source.consulted.update(ids)
    source.columns |= {"class": kind, "oneway": source.header("oneway", "directed")}
    read_routes(source)
    _read_names(source)
    # Someone has already made an edge list into roads, and may have added some.
    is_edge_list = "from" in source.roles(options)
    if kind is not None:
        _keep_roads(source, kind, keeps_unknown=is_edge_list)
        table.frame[kind] = _each(source.consult(kind), lambda cell: min(_items(cell), default=""))
    if source.header("hazmat") and not source.header("hazmat_banned"):
        banned = _each(source.consult("hazmat"), lambda cell: "no" in _items(cell))
        source.rewrite("hazmat_banned", "hazmat", banned)
    _read_directions(source, kind if has_own_ids or not is_edge_list else None)
    _read_speeds(source, options, kind)


def _class_column(source: Source) -> str | None:
    names = ("highway", "type", "class") if source.from_openstreetmap else ("highway",)
    found = (header for name in names if holds_classes(source, header := source.header(name)))
    return next(
        found,
        source.header("highway") if source.header("other_tags") or source.z_is_node_id else None,
    )


def _unpack_tags(source: Source) -> None:
    """GDAL packs most tags into one cell as `"key"=>"value"`, and others do so as JSON."""
    table = source.roads
    for header in filter(None, map(source.header, ("other_tags", "all_tags", "tags"))):
        packed = source.for_each_kind([table.text(header)], _PACKED_TAG.findall)
        found: dict[str, list[str]] = defaultdict(lambda: [""] * len(packed.values))  # noqa: B023
        for kind, pairs in enumerate(packed.values):
            for _, tag, _, value in pairs:
                found[tag][kind] = re.sub(r"\\(.)", r"\1", value) if "\\" in value else value
            limits.check_columns(table.name, len(found))
        for tag, values in found.items():
            own, text = source.header(tag), packed.of_rows(values)
            table.frame[own or tag] = (
                table.text(own).mask(table.text(own) == "", text) if own else text
            )
            source.consulted.add(header)


def _hide_lookalikes(source: Source) -> None:
    table = source.roads
    source.hidden |= {header for header in table.headers if re.fullmatch(r"\w+:[\w:]+", header)}
    if table.shapes is None and not source.header("geometry", "wkt"):
        return
    for header in table.headers:
        name = header.lower()
        if name in _LOOKALIKES:
            text = table.text(header)
            words = name in ("from", "to", "duration") and not source.header("time")
            is_tag = (text == "").any() or (words and not text.str.fullmatch(r"[-\d.,]+").all())
            # An extract's `length` is a mapper's word on part of a way. Its line says more.
            is_tag |= name == "length" and table.shapes is not None and _is_text(source, header)
        elif name in _FIGURE_LOOKALIKES:
            figures = table.text(header).str.match(r"[-+.]?\d|(?i:inf)")
            is_tag = _is_text(source, header) and figures.mean() <= 0.5
        elif name == "closed":
            is_tag = not np.any(
                [*cells.yes_and_no(table, header), cells.is_blank(table, header)], 0
            ).all()
        else:
            is_tag = bool(re.match(r"(destinatio|source_(?!id|node))", name))
        if is_tag:
            source.hidden.add(header)


def _is_text(source: Source, header: str) -> bool:
    """Tags are always text, even those that hold a figure."""
    return bool(pd.api.types.infer_dtype(source.roads.frame[header]) == "string")


def _read_names(source: Source) -> None:
    table, names = source.roads, None
    for header in filter(None, map(source.header, ("ref", "name"))):
        source.consulted.add(header)
        own = _each(table.text(header), lambda cell: " / ".join(_items(cell)))
        names = own if names is None else np.where(own == "", names, own)
        if header == source.header("name", "ref"):
            source.rewrite("name", header, names)


def _keep_roads(source: Source, kind: str, *, keeps_unknown: bool) -> None:
    table = source.roads

    def has(text: pd.Series, values: set[str]) -> Any:
        """A merged edge is passable only if each of its ways is."""
        return _each(text, lambda cell: bool(_classes(cell) & values)).astype(bool)

    access = source.consult("motorcar")
    for wider in ("motor_vehicle", "vehicle", "access"):
        access = access.mask(access == "", source.consult(wider))
    by_name = source.consult("motorcar").mask(lambda s: s == "", source.consult("motor_vehicle"))
    classes = source.consult(kind)
    other = has(classes, NOT_FOR_CARS)
    if not keeps_unknown:
        other = ~_each(classes, lambda cell: _classes(cell) <= _ROADS).astype(bool)
    other &= ~(has(classes, _IF_SIGNED) & by_name.isin(["yes", "designated"]).to_numpy())
    building = ~source.consult("construction").isin(["", "no", "minor", "widening"]).to_numpy()
    # `private;delivery` lets some traffic in, but a list means that one of the ways is barred.
    barred = _each(
        access,
        lambda cell: any(set(re.split("; ?", item)) <= _BARRED for item in _items(cell)),
    ).astype(bool)
    reasons = {
        "as not built or no longer a road": has(classes, _UNBUILT) | (building & ~other),
        "as paths, tracks, steps or other lines that are not roads": other
        | (source.consult("area") == "yes").to_numpy(),
        "as private or closed to motor vehicles": barred
        | has(source.consult("service"), {"emergency_access"}),
    }
    gone = np.zeros(len(table), bool)
    for why, rows in reasons.items():
        table.note(rows & ~gone, f"Left out, {why}")
        gone |= rows
    table.keep(~gone)


def _read_directions(source: Source, kind: str | None) -> None:
    def direction(cell: str) -> str:
        values = _items(cell)
        return next((v for v in values if v in ("true", "yes")), values[0] if values else "")

    table, header = source.roads, source.columns["oneway"] or "oneway"
    said = source.consult("oneway:motor_vehicle")
    stated = _each(said.mask(said == "", source.consult(header)), direction)
    table.note(stated == "reversible", "Taken as two-way, though it changes direction by the hour")
    odd = ~pd.Series(stated, dtype="str").isin([*cells.FLAG_WORDS, *_DIRECTION_WORDS]).to_numpy()
    if odd.any():
        table.warnings.append(
            f"Column {header!r} holds {stated[odd.argmax()][:30]!r} or the like, which is no "
            f"direction, in {table.which(odd)}. That was passed over; write yes, no or -1."
        )
        stated[odd] = ""
    if kind is not None:
        circles = source.consult("junction").isin(["roundabout", "circular"])
        implied = (circles | (source.consult(kind) == "motorway")).to_numpy() & (stated == "")
        table.note(implied, "One-way, as motorways and roundabouts are unless tagged otherwise")
        stated[implied] = "yes"
    if source.header(header) or (stated != "").any():
        source.rewrite("oneway", header, stated)


def _read_speeds(source: Source, options: Options, kind: str | None) -> None:
    table, limit = source.roads, source.header("maxspeed")
    source.hidden |= {h for h in table.headers if columns.key(h) == "maxspeed" and h != limit}
    roles = source.roles(options)
    other_speeds = "speed" in roles and roles["speed"].header != limit
    if other_speeds or options.columns.get("speed", "") is None:
        return
    is_map = source.fills_speeds or limit is not None
    if not is_map or ("time" in roles and not cells.is_blank(table, roles["time"].header).any()):
        source.columns["speed"] = None  # A limit says little about times that someone measured.
        return
    bare_kph = float(SPEED.units[options.speed_unit or "kph"].size)

    def first_of(*tags: str) -> Floats:
        speeds = np.full(len(table), np.nan)
        for tag in filter(source.header, tags):
            # Where a limit came from is often a survey's date, which is no speed.
            text = source.consult(tag)
            text = text.where(text.str.match(r"[a-z-]{2,6}:") | (tag not in _IMPLYING), "")
            own = _each(text, lambda cell: limit_kph(cell, bare_kph)).astype(float)
            speeds = np.where(np.isnan(speeds), own, speeds)
        return speeds

    ahead, back = (
        first_of(f"maxspeed:{way}", "maxspeed", *_IMPLYING) for way in ("forward", "backward")
    )
    table.note(
        source.consult("maxspeed").str.contains("none|walk").to_numpy(),
        "A limit of `none` was taken as 130 km/h, and `walk` as 7",
    )
    ahead, back = np.where(np.isnan(ahead), back, ahead), np.where(np.isnan(back), ahead, back)
    if options.speed_kph is None:
        classes = source.consult(kind or "highway")
        table.note(np.isnan(ahead), "No speed given, so that of its class of road was assumed")
        usual = pd.Series(ahead).groupby(classes.to_numpy()).transform("mean").to_numpy()
        usual = np.where(np.isnan(usual), _each(classes, class_kph).astype(float), usual)
        ahead, back = (np.where(np.isnan(each), usual, each) for each in (ahead, back))
    ahead, back = ahead / bare_kph, back / bare_kph
    source.units["speed"], source.fills_speeds = "kph", True
    source.rewrite("speed", "maxspeed", ahead)
    if source.lists_both_directions:  # Each row is one direction already.
        is_back = (source.consult("reversed") == "true").to_numpy()
        source.rewrite("speed", "maxspeed", np.where(is_back, back, ahead))
    elif (np.abs(ahead - back) > 0).any():
        stated = source.consult("oneway")
        forward = ~stated.isin(["-1", "reverse"]).to_numpy()
        backward = ~stated.isin(["yes", "true", "1", *[""] * bool(options.oneway)]).to_numpy()
        by_direction(source, options, forward, backward, {limit or "maxspeed": (ahead, back)})


def _each(text: pd.Series, convert: Callable[[str], Any]) -> Any:
    """Converts each distinct cell once."""
    codes, distinct = pd.factorize(text)
    return np.array([convert(cell) for cell in distinct.tolist()], object)[codes]


def _items(cell: str) -> list[str]:
    """OSMnx writes the values of merged ways as a Python list."""
    if cell.startswith("[") and cell.endswith("]"):
        return [item for match in _LIST_ITEM.findall(cell) if (item := "".join(match)) != "nan"]
    return [cell]


def _classes(cell: str) -> set[str]:
    # Geofabrik adds a grade to `track`.
    return {part.partition("_grade")[0] for item in _items(cell) for part in item.split(";")}
