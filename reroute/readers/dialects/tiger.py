"""The US Census Bureau's TIGER/Line roads and edges, told apart by their feature class codes."""

from __future__ import annotations

from reroute.readers.dialects.kinds import by_kind
from reroute.readers.tables.options import Options
from reroute.readers.tables.source import Source

NAME = "TIGER"
# Each class of public road, and the km/h assumed for it.
_ROADS = {
    "s1100": ("freeway", 100),
    "s1200": ("secondary road", 70),
    "s1400": ("local road", 40),
    "s1630": ("ramp", 50),
    "s1640": ("service drive", 40),
    "s1730": ("alley", 20),
    "s1780": ("parking lot road", 20),
}


def claims(source: Source) -> bool:
    header = source.header("mtfcc")
    return bool(header and source.roads.text(header).str.fullmatch(r"[A-Z]\d{4}").mean() > 0.5)


def apply(source: Source, options: Options) -> None:
    table = source.roads
    table.leave_out(
        ~source.consult("mtfcc").isin([*_ROADS, ""]).to_numpy(),
        "as paths, trails, private roads or other lines",
    )
    by_kind(source, options, source.consult("mtfcc"), _ROADS)
    if "oneway" not in source.roles(options):
        table.notes.append(
            "TIGER does not say which roads are one-way or which crossings are bridges, so a route "
            "may go the wrong way or turn where it cannot."
        )
