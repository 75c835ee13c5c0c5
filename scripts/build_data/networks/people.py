"""Estimates where people live: each ZIP code's people, drawn towards the towns among them."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from reroute.builtin.regions import NORTHEAST
from reroute.builtin.tables import read_columns
from reroute.roads.gazetteer import STATES
from reroute.roads.topology import Floats
from scripts.build_data.networks import sources
from scripts.build_data.networks.lines import PLANE

_CELL_KM = 0.5
_VIRGINIA_BY_THE_BELTWAY = ("51013", "51059", "51510", "51600", "51610")
# Round figures, chosen to fit the census along the roads of the region's western half.
_TOWN_DENSITY = 1000  # People a square km in a town of 2,500. It doubles as a town grows eightfold.
_COUNTRY_SHARE = 0.4  # Of a ZIP code's mean density, where no town is near.
_ZIP_SPREAD = 0.5  # The standard deviation of a ZIP code's reach, in radii of its area.
_BESIDE_INTERSTATE, _BESIDE_KM = 0.65, 0.5  # Ramps and works leave this share of the homes.
# A disc stands for a square of cells. One over 2 km wide may hold fewer, so that villages show.
_MOST_PEOPLE, _WIDEST_CELLS = 8000, 16
_DISC_RADIUS = 0.8  # In widths of its square.

Disc = tuple[float, float, float, float]  # Longitude, latitude, people, radius in km.


@dataclass(frozen=True)
class Areas:
    xy: Floats  # On the plane, in km.
    people: Floats
    radius_km: Floats


def discs(interstates: shapely.Geometry) -> Iterator[Disc]:
    cells = _land_cells()
    beside = shapely.contains_xy(interstates.buffer(_BESIDE_KM), *cells.T)
    people = spread(_zip_codes(), _towns(), cells, np.where(beside, _BESIDE_INTERSTATE, 1))
    for (x, y), count, radius in gathered(cells, people):
        yield *PLANE(x, y, inverse=True), count, radius


def spread(zip_codes: Areas, towns: Areas, cells: Floats, room: Floats) -> Floats:
    """The people of each cell. A ZIP code has no outline here, only a centre and an area."""
    tree = KDTree(cells)
    in_towns = np.zeros(len(cells))
    for count, (near, share) in zip(towns.people, _bells(tree, towns, 0.5**0.5), strict=True):
        in_towns[near] += count * share
    bells = list(_bells(tree, zip_codes, _ZIP_SPREAD))
    areas = np.pi * zip_codes.radius_km**2 / _CELL_KM**2
    claimed = np.zeros(len(cells))
    for area, (near, share) in zip(areas, bells, strict=True):
        claimed[near] += area * share
    people = np.zeros(len(cells))
    for count, area, (near, share) in zip(zip_codes.people, areas, bells, strict=True):
        weight = (
            share / claimed[near] * room[near] * (_COUNTRY_SHARE * count / area + in_towns[near])
        )
        people[near] += count * weight / weight.sum()
    return people


def _bells(cells: KDTree, areas: Areas, radii: float) -> Iterator[tuple[np.ndarray, Floats]]:
    """For each area, the cells that a bell curve over it reaches, and their shares of it."""
    for xy, radius in zip(areas.xy, areas.radius_km, strict=True):
        sigma = max(radii * radius, _CELL_KM / 2)
        near = np.array(cells.query_ball_point(xy, 3 * sigma) or [cells.query(xy)[1]])
        away = ((cells.data[near] - xy) ** 2).sum(axis=1)
        height = np.exp((away.min() - away) / (2 * sigma**2))
        yield near, height / height.sum()


def gathered(cells: Floats, people: Floats) -> Iterator[tuple[Floats, float, float]]:
    """Centres, people and radii of discs: small where many live, and wide where few do."""
    cells, people, width = cells[people > 0], people[people > 0], _WIDEST_CELLS
    while len(people):
        column, row = (cells // (width * _CELL_KM)).astype(int).T
        square = np.unique(column * 100_000 + row, return_inverse=True)[1]
        totals = np.bincount(square, people)
        centres = np.column_stack([np.bincount(square, people * at) / totals for at in cells.T])
        done = (totals <= _MOST_PEOPLE * min(1, 2 / (width * _CELL_KM))) | (width == 1)
        for centre, count in zip(centres[done], totals[done], strict=True):
            yield centre, count, _DISC_RADIUS * width * _CELL_KM
        cells, people, width = cells[~done[square]], people[~done[square]], width // 2


def _land_cells() -> Floats:
    features = json.loads((NORTHEAST.folder / "outlines.json").read_bytes())["features"]
    states, lakes = (
        shapely.union_all(
            [
                shapely.geometry.shape(f["geometry"])
                for f in features
                if f["properties"]["kind"] == kind
            ]
        )
        for kind in ("state", "lake")
    )
    land = (states - lakes) & shapely.box(*NORTHEAST.south_west, *NORTHEAST.north_east).buffer(0.2)
    land = shapely.transform(land, lambda lonlat: np.column_stack(PLANE(*lonlat.T)))
    west, south, east, north = np.round(land.bounds)
    x, y = np.meshgrid(np.arange(west, east, _CELL_KM), np.arange(south, north, _CELL_KM))
    cells = np.column_stack([x.ravel(), y.ravel()]) + _CELL_KM / 2
    return np.asarray(cells[shapely.contains_xy(land, *cells.T)])


def _zip_codes() -> Areas:
    table = sources.zip_codes()
    inside = table.state.isin(STATES.keys() - {"VA"}) | table.county_fips.isin(
        _VIRGINIA_BY_THE_BELTWAY
    )
    table = table[inside & (table.population > 0)].sort_values("zip")
    lon, lat, people, square_miles = (
        table[["lon", "lat", "population", "land_area_sq_mi"]].to_numpy(float).T
    )
    return Areas(np.column_stack(PLANE(lon, lat)), people, np.sqrt(2.59 * square_miles / np.pi))


def _towns() -> Areas:
    table = read_columns(NORTHEAST.folder / "towns.csv")
    lon, lat, people = (np.array(table[name], float) for name in ("lon", "lat", "population"))
    kept = (np.array(table["state"]) != "") & (people > 0)
    density = _TOWN_DENSITY * np.cbrt(people[kept] / 2500)
    xy = np.column_stack(PLANE(lon, lat))[kept]
    return Areas(xy, people[kept], np.sqrt(people[kept] / density / np.pi))
