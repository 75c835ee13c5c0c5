"""Natural Earth's roads of North America, which have route numbers but no names or speeds."""

from __future__ import annotations

from reroute.readers.dialects.kinds import by_kind
from reroute.readers.tables.options import Options
from reroute.readers.tables.source import Source

NAME = "Natural Earth"
# Each type of road: its class, and the km/h assumed for it.
_TYPES = {
    "freeway": ("freeway", 100),
    "tollway": ("tollway", 100),
    "primary": ("primary road", 80),
    "secondary": ("secondary road", 70),
    "other paved": ("local road", 60),
    "": ("local road", 40),
}


def claims(source: Source) -> bool:
    return all(map(source.header, ("uident", "scalerank", "prefix", "number")))


def apply(source: Source, options: Options) -> None:
    table = source.roads
    table.leave_out((source.consult("class") == "u/c").to_numpy(), "as under construction")
    table.leave_out(source.consult("type").isin(["ferry", "trail"]).to_numpy(), "as not roads")
    owner, kind = source.consult("class"), source.consult("type")
    if "name" not in source.roles(options):
        prefix, number = (source.consult(name).str.upper() for name in ("prefix", "number"))
        sign = prefix.mask(prefix == "", "Route").mask(owner == "state", "SR")
        source.rewrite("name", "number", (sign + " " + number).mask(number == "", ""))
    kind = kind.where(kind.isin(_TYPES), "")
    by_kind(source, options, kind, _TYPES)
    classes = kind.map({code: name for code, (name, _) in _TYPES.items()})
    source.rewrite("class", "type", classes.mask(owner == "interstate", "interstate"))
