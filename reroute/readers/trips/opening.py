"""Which format a trip table is in. docs/region.md lists them."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from reroute.errors import InputError
from reroute.readers.formats import archive
from reroute.readers.tables import limits
from reroute.readers.tables.options import Options
from reroute.readers.trips.table import MAX_BYTES, TripTable

_HDF5 = b"\x89HDF\r\n\x1a\n"


def load_trips(source: Any, part: str | None = None, options: Options | None = None) -> TripTable:
    """From a path or a DataFrame. `part` names the column, sheet or matrix that has the trips."""
    if isinstance(source, str | os.PathLike):
        return _read([Path(source).expanduser()], part, options or Options())
    import pandas as pd

    from reroute.readers.trips.sheets import from_frame

    if not isinstance(source, pd.DataFrame):
        raise InputError(f"Give a path or a DataFrame of trips, not a {type(source).__name__}.")
    return from_frame(source, part)


def load_trips_upload(files: Mapping[str, bytes], part: str | None, options: Options) -> TripTable:
    with archive.uploaded(files) as paths:
        return _read(paths, part, options)


def _read(paths: list[Path], part: str | None, options: Options) -> TripTable:
    from reroute.readers import opening
    from reroute.readers.formats.encodings import read_text
    from reroute.readers.trips import models, sheets

    options = options.checked()
    with limits.memory_explained("the trips"), archive.private_folder() as scratch:
        files = opening.gather(paths, scratch)
        files = [path for path in files if "trip" in path.name.lower()] or files
        if len(files) != 1:
            raise InputError(f"{paths[0].name} holds {len(files)} files. Give just the trip table.")
        path = files[0]
        if (size := path.stat().st_size) > MAX_BYTES:
            raise InputError(
                f"{path.name} holds {size / 1e6:,.0f} MB, and the limit for trips is "
                f"{MAX_BYTES / 1e6:,.0f} MB. Merge its zones, or leave out the pairs with no trips."
            )
        with path.open("rb") as file:
            if file.read(len(_HDF5)) == _HDF5 or path.suffix.lower() == ".omx":
                return models.from_omx(path, part)
        format_name = opening.format_of(path, alone=True)
        if format_name == "XLSX":
            return sheets.from_workbook(path, part, options.decimal)
        # TNTP's first line looks like XML.
        if format_name not in ("CSV", "TNTP", "thesis") and path.suffix not in ("", ".txt", ".dat"):
            raise InputError(
                f"{path.name} is not a trip table that Reroute reads. Save it as CSV, XLSX or OMX."
            )
        text, notes = read_text(path, options.encoding)
        if format_name == "TNTP" or models.is_tntp(text):
            return models.from_tntp(path.name, text)
        return sheets.from_text(path.name, text, part, options.decimal, notes)
