"""The trip tables of transport models: TNTP's `_trips` files, and Open Matrix (OMX)."""

from __future__ import annotations

import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from reroute.errors import InputError
from reroute.readers.tables import columns
from reroute.readers.tables.table import as_text
from reroute.readers.trips.table import TripTable, check_size

_ORIGIN = re.compile(r"(?im)^[ \t]*Origin[ \t]+(\d+)")
_PAIR = re.compile(
    r"(\d+)\s*:[ \t]*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)?[ \t]*(?:;|$)", re.M
)
_NOT_DATA = re.compile(r"~.*|<[^>\n]*>.*")


def is_tntp(text: str) -> bool:
    return bool(
        re.search(r"(?im)^[ \t]*(<NUMBER OF ZONES>|Origin[ \t]+\d+\s+\d+\s*:)", text[:4000])
    )


def from_tntp(name: str, text: str) -> TripTable:
    check_size(name, text.count(":"))
    _, *blocks = _ORIGIN.split(_NOT_DATA.sub("", text))
    if not blocks:
        raise InputError(f"{name} has no line such as 'Origin 1'. Give the model's _trips file.")
    places: dict[str, int] = {}
    origins, destinations, counts = [], [], []
    for origin, block in zip(blocks[::2], blocks[1::2], strict=True):
        parts = _PAIR.split(block)
        if rest := "".join(parts[::3]).replace(";", " ").strip():
            raise InputError(
                f"{name}, origin {origin}: {' '.join(rest.split())[:40]!r} is not a destination "
                "with its trips. Write each like 2 : 100.0;"
            )
        ends = [places.setdefault(place, len(places)) for place in (origin, *parts[1::3])]
        origins.append(np.full(len(ends) - 1, ends[0]))
        destinations.append(np.array(ends[1:], int))
        counts.append(np.array([count or "nan" for count in parts[2::3]], float))
    trips, notes = np.concatenate(counts), []
    stated = re.search(r"(?i)<TOTAL OD FLOW>\s*(\d+\.?\d*(?:e[-+]?\d+)?)", text[:4000])
    if stated and not np.isclose(float(stated[1]), np.nansum(trips), rtol=1e-3):
        notes.append(
            f"{name} announces {float(stated[1]):,.0f} trips but holds {np.nansum(trips):,.0f}. "
            "It may be cut short."
        )
    ends_of_pairs = np.concatenate(origins), np.concatenate(destinations)
    return TripTable.of(name, list(places), *ends_of_pairs, trips, notes)


def from_omx(path: Path, part: str | None) -> TripTable:
    import openmatrix

    try:
        with warnings.catch_warnings(action="ignore"), openmatrix.open_file(str(path)) as file:
            return _from_matrices(path.name, file, part)
    except (InputError, MemoryError):
        raise
    except Exception:  # HDF5 and PyTables each have errors of their own.
        raise InputError(f"{path.name} is not a readable OMX file. Export it again.") from None


def _from_matrices(name: str, file: Any, part: str | None) -> TripTable:
    matrices = _arrays(file, "data")
    names, notes = list(matrices), []
    chosen = columns.find(names, part) if part else columns.find(names, "trucks", "truck")
    if chosen is None and (part or len(names) != 1):
        raise InputError(
            f"{name} has the matrices {columns.listed(names) or '(none)'}. Name the one with the "
            "trips."
        )
    matrix = matrices[chosen := chosen or names[0]]
    if len(names) > 1:
        notes.append(f"The trips are the matrix {chosen!r}, one of {len(names)} in {name}.")
    shape = tuple(map(int, matrix.shape))
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"{name} is {' by '.join(map(str, shape))}. Give a square matrix.")
    check_size(name, shape[0] ** 2)
    lookups = {
        title: [as_text(z.decode(errors="replace") if isinstance(z, bytes) else z) for z in each[:]]
        for title, each in _arrays(file, "lookup").items()
        if each.shape == shape[:1] and len(set(each[:])) == shape[0]  # Not the zones' districts.
    }
    title = next(iter(lookups), None)
    places = lookups[title] if title else [str(zone + 1) for zone in range(shape[0])]
    if len(lookups) != 1:
        used = f"those of its lookup {title!r}" if title else "assumed to count from 1"
        notes.append(f"The zones' numbers in {name} are {used}.")
    trips = np.asarray(matrix[:], float)
    origin, destination = np.nonzero(trips)
    return TripTable.of(name, places, origin, destination, trips[origin, destination], notes)


def _arrays(file: Any, folder: str) -> dict[str, Any]:
    """Those that the file itself holds. HDF5 can also point to other files on the computer."""
    import h5py

    def members(group: Any) -> dict[str, Any]:
        own = (n for n in group if isinstance(group.get(n, getlink=True), h5py.HardLink))
        return {name: group[name] for name in own}

    return {
        name: array
        for name, array in members(members(file["/"]).get(folder, {})).items()
        if isinstance(array, h5py.Dataset) and not (array.is_virtual or array.external)
    }
