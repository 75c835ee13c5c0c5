"""The one way from any format's tables to a Network."""

from __future__ import annotations

from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np
import pandas as pd

from reroute.readers.assembly import lengths as road_lengths
from reroute.readers.assembly import twins
from reroute.readers.assembly.node_names import after_streets
from reroute.readers.assembly.noding import Indexes
from reroute.readers.assembly.road_ends import Structure, structure
from reroute.readers.assembly.road_extras import bans, extras
from reroute.readers.assembly.road_figures import Figures
from reroute.readers.tables import limits, progress
from reroute.readers.tables.coordinates import NO_CRS
from reroute.readers.tables.options import Options
from reroute.readers.tables.source import Source
from reroute.readers.tables.table import Table
from reroute.roads.geometry import Geometry
from reroute.roads.network import DEFAULT_MULTIPLIER, DEFAULT_P, Network
from reroute.roads.topology import Flags, Floats, Topology


class Assembled(NamedTuple):
    network: Network
    layout: Structure
    figures: Figures


def assemble(source: Source, options: Options, name: str) -> Assembled:
    table, layout, measured = source.roads, *_layout(source, options)
    geometry, row, share = layout.geometry, layout.row, layout.share
    limits.check_rows(table.name, len(row))
    progress.step("Working out the times")
    figures = Figures(source, options, layout, measured)
    oneway, backward = (flags[row] for flags in figures.directions())
    ends = np.where(backward[:, None], layout.ends[:, ::-1], layout.ends)
    kept, oneway = twins.each_road_once(source, figures, row, ends, oneway)
    stand_in = twins.stand_ins(source, figures, layout, ends, oneway)
    kept &= stand_in == np.arange(len(row))

    def in_any_twin(flags: Flags) -> Flags:
        return np.asarray(np.bincount(stand_in, flags[row], len(row))[kept] > 0)

    def per_road(values: Floats | None) -> Floats | None:
        return None if values is None else (values[row] * share)[kept]

    time, blocked_time = (figures.time[row] * share)[kept], per_road(figures.blocked_time)
    lengths, people, p = per_road(figures.length_km), figures.people(), figures.p
    if lengths is not None and not np.isfinite(lengths).all():
        lengths = None
        table.notes.append("Some lengths are missing, so distances are not shown.")
    if p is not None:  # The pieces of a cut road are together as likely to be blocked as it was.
        p = np.where(share == 1, p[row], 1 - (1 - p[row]) ** share)[kept]
    rows = row[kept]
    tail, head = ends[kept].T.astype(np.int32, order="C")
    topology = Topology(
        tuple(layout.node_ids), _road_ids(table, rows), tail, head, oneway[kept], layout.through
    )
    names = _road_names(table, row, stand_in, kept)
    network = Network(
        name=name,
        topology=topology,
        node_names=tuple(layout.node_names),
        road_names=tuple(names),
        time=time,
        blocked_time=time if blocked_time is None else blocked_time,
        p=time * 0 if p is None else p,
        can_turn_back=figures.flag("can_turn_back", True)[rows],
        closed=in_any_twin(figures.flag("closed", False) | figures.impassable),
        length_km=lengths,
        population_nearby=None if people is None else people[rows],
        geometry=_kept_lines(geometry, kept, backward) if geometry else None,
        time_unit=figures.time_unit,
        has_own_p=p is not None,
        has_own_blocked_time=blocked_time is not None,
        hazmat_banned=in_any_twin(bans(table)),
        **extras(source, options, rows, share[kept], topology.oneway),
    ).with_blockage(
        DEFAULT_P if p is None else None, DEFAULT_MULTIPLIER if blocked_time is None else None
    )
    if "from_name" not in table.roles:  # An export's names are final.
        network = replace(network, node_names=after_streets(network))
    table.notes += _remarks(network)
    return Assembled(network, layout, figures)


def _layout(source: Source, options: Options) -> tuple[Structure, Floats | None]:
    """The structure, and each row's length on the map."""
    table, notes = source.roads, list(source.roads.notes)
    layout = structure(source, options)
    if layout.geometry is None or layout.system is None or not layout.geometry.geographic:
        return layout, None
    measured = np.asarray(np.bincount(layout.row, layout.geometry.lengths_km()), float)
    if layout.system.is_guess and road_lengths.belie_the_map(source, options, measured):
        table.notes[:] = [*notes, "The lengths do not fit the coordinates as degrees."]
        return structure(source, replace(options, crs=NO_CRS)), None
    return layout, measured


def _road_names(table: Table, row: Indexes, stand_in: Indexes, kept: Flags) -> list[str]:
    if "name" not in table.roles:
        return [""] * int(kept.sum())
    names = table.words(table.roles["name"].header, row)
    for twin in np.flatnonzero(stand_in != np.arange(len(row))):
        both = (*names[stand_in[twin]].split(" / "), names[twin])
        names[stand_in[twin]] = " / ".join(dict.fromkeys(filter(None, both)))
    return list(compress(names, kept))


def _road_ids(table: Table, rows: Indexes) -> tuple[str, ...]:
    own = pd.Series(rows + 1).astype("str")
    is_piece = own.duplicated(keep=False)
    if "id" in table.roles:
        given = table.text(table.roles["id"].header).iloc[rows].reset_index(drop=True)
        if (given == "").any() or given[~own.duplicated()].duplicated().any():
            table.notes.append(
                "Road ids are missing or repeated, so the roads were numbered by row."
            )
        else:
            own = given
    if is_piece.any():
        own = own.where(~is_piece, own + "." + (own.groupby(own).cumcount() + 1).astype("str"))
        if own.duplicated().any():
            own = pd.Series(own.index + 1).astype("str")
    return tuple(own.tolist())


def _kept_lines(geometry: Geometry, kept: Flags, backward: Flags) -> Geometry:
    if kept.all() and not backward.any():
        return geometry
    counts = np.diff(geometry.start)
    owner, index = np.repeat(np.arange(len(counts)), counts), np.arange(len(geometry.points))
    index = np.where(
        backward[owner], geometry.start[owner] + geometry.start[owner + 1] - 1 - index, index
    )
    return replace(
        geometry,
        points=geometry.points[index[kept[owner]]],
        start=np.r_[0, np.cumsum(counts[kept])],
    )


def _remarks(network: Network) -> list[str]:
    topology, remarks = network.topology, []
    assumed = "The file has no {}. Unless the settings give others, {:g} to {:g}{} is assumed."
    if not network.has_own_p:
        remarks.append(assumed.format("blockage probabilities", *DEFAULT_P, ""))
    if not network.has_own_blocked_time:
        remarks.append(assumed.format("blocked times", *DEFAULT_MULTIPLIER, " × clear time"))
    if zones := int((~topology.through).sum()):
        remarks.append(f"Zones, where a trip may start or end but not pass through: {zones:,}.")
    if loops := int((topology.tail == topology.head).sum()):
        remarks.append(f"Roads that end where they start, and so are on no route: {loops:,}.")
    return remarks
