"""The FHWA's Highway Performance Monitoring System, whose figures are codes of its field manual."""

from __future__ import annotations

import numpy as np
import pandas as pd

from reroute.readers.dialects.kinds import by_kind
from reroute.readers.tables.options import Options
from reroute.readers.tables.passage import BARRED, free
from reroute.readers.tables.source import Source

NAME = "HPMS"
# Each functional system, and the km/h assumed for it.
_SYSTEMS = {
    "1": ("interstate", 100),
    "2": ("freeway", 90),
    "3": ("principal arterial", 70),
    "4": ("minor arterial", 60),
    "5": ("major collector", 50),
    "6": ("minor collector", 50),
    "7": ("local road", 40),
    "ramp": ("ramp", 50),
}
_ONE_WAY, _RAMP, _OTHER_CARRIAGEWAY, _UNBUILT = "1", "4", "6", "7"  # Facility types.
_SIGNS = {"2": "I", "3": "US", "4": "SR", "6": "CR"}
_FACILITY = ("facility_type", "facility_type_vn")
_SYSTEM = ("f_system", "f_system_vn")


def claims(source: Source) -> bool:
    header = source.header(*_FACILITY)
    return bool(
        header
        and source.header(*_SYSTEM, "route_id", "year_record")
        and source.roads.text(header).str.fullmatch(r"[0-7]?(\.0*)?").all()
    )


def apply(source: Source, options: Options) -> None:
    table = source.roads

    def codes(*names: str) -> pd.Series:
        return source.consult(*names).str.replace(r"\.0*$", "", regex=True)

    facility = codes(*_FACILITY)
    if "oneway" not in {*source.roles(options), *options.columns}:
        table.passage, oneway = free(len(table)), facility.isin([_ONE_WAY, _RAMP]).to_numpy()
        table.passage["car"][oneway, 1] = table.passage["truck"][oneway, 1] = BARRED
        table.note(oneway, "One-way in the direction of its line, as a one-way road or a ramp")
        if (other := (facility == _OTHER_CARRIAGEWAY).to_numpy()).any():
            table.warnings.append(
                "HPMS does not say which way each side of a divided highway runs, so both sides "
                f"are two-way ({table.which(other)}). Add a oneway column to say."
            )
    number, sign = codes("route_number", "route_number_vn"), codes("route_signing")
    refs = (sign.map(_SIGNS).fillna("Route") + " " + number).mask(number.isin(["", "0"]), "")
    if (refs != "").any():
        source.rewrite("route_refs", "route_refs", refs)
    if "name" not in source.roles(options):
        names = source.as_written("route_name", "alternative_route_name")
        source.rewrite("name", "name", names.mask(names == "", refs))
    limit = source.header("speed_limit", "speed_limit_vn")
    by_kind(source, options, codes(*_SYSTEM).mask(facility == _RAMP, "ramp"), _SYSTEMS, limit)
    unbuilt = (facility == _UNBUILT).to_numpy()
    table.note(unbuilt, "Left out, as not built")
    table.sift(~unbuilt, np.ones(len(table), bool))
