"""Trips in a CSV file, a workbook or a DataFrame: a list of pairs, or a matrix."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from functools import partial
from itertools import chain, islice
from pathlib import Path

import numpy as np
import pandas as pd

from reroute.errors import InputError
from reroute.readers.formats.delimited import HEADER_SEARCH_ROWS, parse_delimited
from reroute.readers.formats.gis import frame_table
from reroute.readers.tables import cells, columns
from reroute.readers.tables.formulas import unguarded
from reroute.readers.tables.limits import MAX_ROADS
from reroute.readers.tables.table import Table, as_text
from reroute.readers.trips.table import TripTable, check_size, plain_place

_COUNTS = (
    "trips trucks trucktrips dailytrips dailytrucks tripsperday trucksperday tripsaday trucksaday "
    "numberoftrips demand volume flow count vehicles total value q od"
).split()
_ENDS = [
    (form.format(tail), form.format(head))
    for tail, head in [("from", "to"), ("origin", "destination"), ("orig", "dest"), ("o", "d")]
    for form in ("{}zone", "{}zoneid", "{}taz", "{}place", "{}town", "{}name")
]
_TOTAL = re.compile(r"(?i)((grand|row|column) )?(totals?|sum|all)")
_NUMBER = re.compile(r"[\d.,]+")
_SEPARATORS = ",;\t|"
_SHAPES = (
    "Give a list with the columns from, to and trips, or a matrix with the same places down its "
    "first column and along its first row."
)

Rows = Sequence[Sequence[object]]


def from_frame(frame: pd.DataFrame, part: str | None) -> TripTable:
    name, headers = "your trip table", list(map(as_text, [*frame.columns, *frame.index.names]))
    if _ends(headers) or set(map(as_text, frame.index)).isdisjoint(headers):
        return _from_list(frame_table(frame, name), part)
    return _from_matrix(name, [["", *frame.columns], *frame.itertuples(name=None)], None, [])


def from_text(
    name: str, text: str, part: str | None, decimal: str | None, notes: list[str]
) -> TripTable:
    def rows(part: str, separator: str) -> Rows:
        try:
            return list(csv.reader(io.StringIO(part), delimiter=separator, skipinitialspace=True))
        except csv.Error:  # The general reader says what is wrong.
            return []

    start = "\n".join(text.split("\n", HEADER_SEARCH_ROWS)[:HEADER_SEARCH_ROWS])
    tops = {each: rows(start, each) for each in _SEPARATORS}
    if not any(_is_list(top) for top in tops.values()):
        for separator, top in tops.items():
            if _matrix_header(top) is not None:
                check_size(name, text.count(separator) - text.count("\n"))
                return _from_matrix(name, rows(text, separator), decimal, notes, separator)
    table = parse_delimited(name, text, partial(_score, part=part))
    table.decimal = decimal
    table.notes += notes
    return _from_list(table, part)


def from_workbook(path: Path, part: str | None, decimal: str | None) -> TripTable:
    from reroute.readers.formats.workbook import read_sheets, sheet_table

    sheets = read_sheets(path)
    if title := columns.find(sheets, part or ""):
        sheets, part = {title: sheets[title]}, None
    tops = {title: sheet.rows[:HEADER_SEARCH_ROWS] for title, sheet in sheets.items()}
    titles = [t for t, top in tops.items() if _is_list(top) or _matrix_header(top) is not None]
    title, *others = titles or list(sheets)[:1]
    name, notes = f"{path.name}, sheet {title}" if len(sheets) > 1 else path.name, []
    if others:
        notes.append(f"To use {columns.listed(others)} in place of {title!r}, name the sheet.")
    if titles and not _is_list(tops[title]):
        return _from_matrix(name, sheets[title].rows, decimal, notes)
    table = sheet_table(name, sheets[title], partial(_score, part=part), decimal)
    table.notes += notes
    return _from_list(table, part)


def _score(row: Sequence[str], part: str | None) -> int:
    return 4 * bool(_ends(row)) + 2 * bool(columns.find(row, *([part] if part else _COUNTS)))


def _is_list(rows: Rows) -> bool:
    """Places may be called A and B, so a list's header must not be a matrix's."""
    named = (at for at, row in enumerate(rows) if _ends(list(map(as_text, row[:100]))))
    return next(named, None) not in (None, _matrix_header(rows))


def _ends(headers: Sequence[str]) -> list[tuple[str, ...]]:
    """For each end, its column of places, or its two of latitude and longitude."""
    for pair in _ENDS:
        if len(found := [(h,) for name in pair if (h := columns.find(headers, name))]) == 2:
            return list(found)
    if not columns.has_ends(headers, {}):
        return []
    others = [role for role in columns.ROAD_ROLES if not role.startswith(("from", "to"))]
    roles = columns.road_columns(headers, dict.fromkeys(others))
    for wanted in [("from",), ("to",)], [("from_y", "from_x"), ("to_y", "to_x")]:
        if all(role in roles for end in wanted for role in end):
            return [tuple(roles[role].header for role in end) for end in wanted]
    return []


def _from_list(table: Table, part: str | None) -> TripTable:
    if not (ends := _ends(table.headers)):
        raise InputError(f"{table.name} has the columns {columns.listed(table.headers)}. {_SHAPES}")
    rest = [header for header in table.headers if header not in (*ends[0], *ends[1])]
    header = columns.find(rest, *([part] if part else _COUNTS))
    if header is None and (part or len(rest) != 1):
        raise InputError(
            f"{table.name} has no column called {part or 'trips'!r}; it has "
            f"{columns.listed(table.headers)}. Name the one with the number of trips."
        )
    if header is None or (len(rest) > 1 and not part and columns.key(header) != "trips"):
        table.notes.append(f"The trips are the column {header or rest[0]!r}.")
    if f"{header} #2" in rest:
        raise InputError(f"{table.name} has two columns called {header!r}. Rename one.")
    first, last = table.text(ends[0][0]), table.text(ends[1][0])
    labels = first.where(first != "", last)
    is_total = (first == "") | (last == "") | (first == last)
    table.leave_out((is_total & labels.str.fullmatch(_TOTAL.pattern)).to_numpy(), "as a total")
    trips = cells.numbers(table, header or rest[0])
    codes, places = pd.factorize(pd.concat([_places(table, end) for end in ends]))
    origin, destination = codes.reshape(2, -1)
    return TripTable.of(table.name, places.tolist(), origin, destination, trips, table.notes)


def _places(table: Table, headers: tuple[str, ...]) -> pd.Series:
    if len(headers) == 1:
        return table.text(headers[0])
    lat, lon = (pd.Series(cells.numbers(table, header).round(6)) for header in headers)
    return (lat.astype("str") + "," + lon.astype("str")).fillna("")


def _label(cell: object) -> str:
    return unguarded(as_text(cell).strip())


def _matrix_header(rows: Rows) -> int | None:
    """The first row whose places come again in the first column below it."""
    firsts = [_first_labels(row) for row in rows]
    for at, row in enumerate(rows):
        along = [plain_place(label).casefold() for label in map(_label, row) if label]
        if (
            len(along) == 3
            and all(map(_NUMBER.fullmatch, along))
            and len(rows[-1]) == len(row) == 3
        ):
            return None  # A list that has lost its header.
        down = {plain_place(each[0]).casefold() for each in firsts[at + 1 :] if len(each) > 1}
        shared = len(down.intersection(along[-max(len(along) - 1, 2) :]))
        if len(set(along)) == len(along) > 1 and shared >= max(2, len(down) / 2):
            return at
        if len(along) > 2 and any(map(_NUMBER.fullmatch, along)):
            return None  # Figures have begun.
    return None


def _first_labels(row: Sequence[object]) -> list[str]:
    return list(islice(filter(None, map(_label, row)), 2))


def _from_matrix(
    name: str, rows: Rows, decimal: str | None, notes: list[str], separator: str | None = None
) -> TripTable:
    """Rows are origins."""
    if (top := _matrix_header(rows[:HEADER_SEARCH_ROWS])) is None:
        raise InputError(f"{name} is neither a list nor a matrix. {_SHAPES}")
    body = [row for row in rows[top + 1 :] if _first_labels(row)]
    along = list(map(_label, rows[top]))
    left = min(next(at for at, cell in enumerate(row) if _label(cell)) for row in body)
    if along[0] in {_label(row[0]) for row in body} and max(map(len, body)) == len(along) + 1:
        along.insert(0, "")  # As R writes it, with no corner.
    check_size(name, (len(body) - 1) * (len(along) - 2))
    grid = pd.DataFrame([list(row) for row in body], dtype=object).reindex(
        columns=range(max(len(along), *map(len, body)))
    )
    along += [""] * (grid.shape[1] - len(along))
    down = list(map(_label, grid[left]))
    filled = [at > left and bool(along[at] or any(map(_label, grid[at]))) for at in grid.columns]
    for at in set(grid.columns) - {left}:
        if filled[at] and along[at] not in down and _is_remarks(grid[at]):
            filled[at] = False
            notes.append(f"Left out, as it holds no numbers: the column {along[at][:40]!r}.")
    sides = []
    for labels, others, kept in (down, along, [True] * len(down)), (along, down, filled):
        last = max(at for at, keep in enumerate(kept) if keep)
        totals = {at for at, label in enumerate(labels) if kept[at] and _TOTAL.fullmatch(label)}
        totals = {at for at in totals if at == last or labels[at] not in others}
        notes += [f"Left out, as a total: {labels[at]!r}." for at in totals]
        sides.append([at for at, keep in enumerate(kept) if keep and at not in totals])
    codes, places = pd.factorize(
        pd.Series([down[at] for at in sides[0]] + [along[at] for at in sides[1]])
    )
    origin = np.repeat(codes[: len(sides[0])], len(sides[1]))
    destination = np.tile(codes[len(sides[0]) :], len(sides[0]))
    counts = pd.Series(grid.to_numpy()[np.ix_(*sides)].ravel())
    trips = _counts(name, counts, (places[origin], places[destination]), decimal, separator, notes)
    if blank := int((np.isnan(trips) & (origin != destination)).sum()):
        notes.append(f"Empty cells of the matrix, which count as no trips: {blank:,}.")
    trips[np.isnan(trips)] = 0
    return TripTable.of(
        name, places.tolist(), origin, destination, trips, list(dict.fromkeys(notes))
    )


def _is_remarks(column: pd.Series) -> bool:
    texts = map(_label, column)
    first = next((text for text in texts if text.lower() not in cells.BLANK), "0")
    return not any(re.search(r"\d", text) for text in chain([first], texts))


def _counts(
    name: str,
    counts: pd.Series,
    ends: tuple[pd.Index, pd.Index],
    decimal: str | None,
    separator: str | None,
    notes: list[str],
) -> np.ndarray:
    """All of a matrix's cells are read as one column, so that they share a decimal mark."""

    class Cells(Table):
        def where(self, position: int) -> str:
            at = self.frame.index[position]
            return f"the cell from {ends[0][at][:40]!r} to {ends[1][at][:40]!r}"

    if separator:
        counts = counts.astype("str")
    parts = []
    for first in range(0, len(counts), MAX_ROADS):
        frame = counts.iloc[first : first + MAX_ROADS].to_frame("trips")
        table = Cells(name, frame, "cell", decimal=decimal, separator=separator)
        parts.append(cells.numbers(table, "trips"))
        notes += table.notes
    return np.concatenate(parts)
