"""The same trips in every format, and what is wrong with a table."""

import gzip

import numpy as np
import openmatrix
import openpyxl
import pandas as pd
import pytest

import reroute
from reroute.readers.trips import table as limits
from reroute.readers.trips.opening import load_trips
from tests.real_files import REAL, needs_real_files

TRIPS = {("1", "2"): 10.5, ("1", "3"): 1200.0, ("3", "1"): 4.0}
TNTP = "<NUMBER OF ZONES> 3\n~ 9 : 9;\nOrigin 1\n 1 : 0.0; 2 : 10.5;\n 3 : 1200;\nOrigin 3\n1 : 4"
TEXTS = {
    "list": "from,to,trips\n1,2,10.5\n1,3,1200\n2,1,0\n3,1,4\n",
    "titled": "Trucks, 2024\n\nO_Zone;D_Zone;Volume\n1;2;10,5\n1;3;1.200\n3;1;4\nTotal;;1.214,5\n",
    "matrix": ",1,2,3\n1,0,10.5,1200\n2,0,0,0\n3,4,0,0\n",
    "pivot": 'Trucks\nfrom/to,1,2,3,Total\n1,,10.5,"1,200",1210.5\n3,4,,,4\nTotal,4,10.5,1200,9\n',
    "from R": '"1"\t"2"\t"3"\n"1"\t0\t10.5\t1200\n"2"\t0\t0\t0\n"3"\t4\t0\t0\n',
    "reordered": "zone;3;1;2\n3;-;4;0\n2;0;0;-\n1;1200;-;10,5\n",
    "remarks": "zone,1,2,3,Remarks\n1,0,10.5,1200,checked\n2,0,0,0,\n3,4,0,0,\n",
    "tntp": TNTP,
}
SQUARE = np.array([[0, 10.5, 1200], [0, 0, 0], [4, 0, 0]])


def pairs(table):
    ends = zip(table.origin, table.destination, table.trips, strict=True)
    return {(table.places[i], table.places[j]): trips for i, j, trips in ends}


def saved(tmp_path, text, name="trips.csv"):
    (tmp_path / name).write_text(text)
    return tmp_path / name


def omx(tmp_path, matrices, zones=None):
    with openmatrix.open_file(str(tmp_path / "a.omx"), "w") as file:
        for name, matrix in matrices.items():
            file[name] = matrix
        if zones:
            file.create_mapping("taz", zones)
    return tmp_path / "a.omx"


@pytest.mark.parametrize("shape", TEXTS)
def test_every_text_gives_the_same_trips_and_fingerprint(shape, tmp_path):
    table = load_trips(saved(tmp_path, TEXTS[shape]))
    assert pairs(table) == TRIPS
    assert table.fingerprint == load_trips(saved(tmp_path, TEXTS["list"])).fingerprint
    other = load_trips(saved(tmp_path, TEXTS["list"].replace("3,1,4", "3,1,5")))
    assert table.fingerprint != other.fingerprint


@pytest.mark.parametrize("shape", ["list", "matrix"])
def test_a_workbook_is_read_past_its_notes(shape, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Made by the planning office"])
    sheet = book.create_sheet("Trucks")
    for line in TEXTS[shape].split():
        sheet.append([float(c) if c[:1].isdigit() else c or None for c in line.split(",")])
    book.save(tmp_path / "a.xlsx")
    assert pairs(load_trips(tmp_path / "a.xlsx")) == TRIPS


def test_frames_packed_files_and_omx(tmp_path):
    (tmp_path / "a_trips.tntp.gz").write_bytes(gzip.compress(TNTP.encode()))
    sources = [
        pd.DataFrame(SQUARE, index=[1, 2, 3], columns=[1, 2, 3]),
        pd.DataFrame([(*ends, n) for ends, n in TRIPS.items()], columns=["from", "to", "trips"]),
        tmp_path / "a_trips.tntp.gz",
        omx(tmp_path, {"demand": SQUARE[::-1, ::-1].copy()}, [3, 2, 1]),
    ]
    assert [pairs(load_trips(source)) for source in sources] == [TRIPS] * 4


def test_one_of_several_matrices_must_be_named(tmp_path):
    path = omx(tmp_path, {"am": SQUARE, "pm": 2 * SQUARE})
    with pytest.raises(reroute.InputError, match="'am', 'pm'"):
        load_trips(path)
    assert pairs(table := load_trips(path, "am")) == TRIPS
    assert "assumed to count from 1" in table.notes[-1]


def test_a_matrix_may_have_places_called_like_a_lists_columns(tmp_path):
    assert pairs(load_trips(saved(tmp_path, ",A,B\nA,0,3\nB,5,0\n"))) == {
        ("A", "B"): 3,
        ("B", "A"): 5,
    }


def test_a_matrix_may_be_wider_than_other_tables(tmp_path):
    zones = list(map(str, range(1100)))
    lines = [",".join(["", *zones]), *(",".join([zone, *"2" * 1100]) for zone in zones[:70])]
    assert load_trips(saved(tmp_path, "\n".join(lines))).trips.sum() == 2 * 70 * 1100


def test_places_are_ids_names_towns_or_coordinates(tmp_path):
    network = reroute.load("northeast")
    places = ["albany-ny", "Albany, NY", "Albany", "42.695,-73.839"]
    named = pd.DataFrame({"from": places, "to": "Boston, MA", "trips": 1})
    apart = "from_lat,from_lon,to_lat,to_lon,trips\n42.695,-73.839,{1},{0},4\n"
    plan = reroute.solve(network, "albany-ny", "Boston, MA", model="rejoin")
    end = network.geometry.node_xy[plan.route.nodes[-1]]
    for trips in named, saved(tmp_path, apart.format(*end)):
        assert reroute.region(network, trips).totals["reroute"] == pytest.approx(4 * plan.expected)


def test_zones_may_be_written_as_a_program_writes_numbers(tmp_path):
    path = saved(tmp_path, ",0.0,5.0\n0,0,100\n5,0,0\n")
    result = reroute.region(reroute.load("thesis-toy"), path, model="capped")
    assert result.totals["reroute"] == pytest.approx(395)


def test_what_cannot_be_planned_is_listed(tmp_path):
    text = "from,to,trips\n0,5,60\n0,Atlantis,30\n1,5,-2\n2,5,\n4,0,10\n"
    network = reroute.load("thesis-toy")
    at_four = [road for at, road in enumerate(network.road_ids) if "4" in _ends(network, at)]
    result = reroute.region(network.with_closed(at_four), saved(tmp_path, text))
    assert result.trips == 60
    assert {each.reason: each.trips.tolist() for each in result.left_out} == {
        "an unknown place": [30],
        "a negative count": [-2],
        "an empty count": [pytest.approx(np.nan, nan_ok=True)],
        "no route": [10],
    }
    assert "'Atlantis'" in result.left_out[0].mend


def _ends(network, road):
    return [network.node_ids[end[road]] for end in (network.topology.tail, network.topology.head)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,to,trips\n0,5,many\n", "row 2.*'many' is not a number"),
        (",0,5\n0,0,many\n5,1,0\n", "from '0' to '5'.*'many' is not a number"),
        ("from,to,am,pm\n0,5,1,2\n", "Name the one with the number of trips"),
        ("from,to,trips\n0,5,0\n", "holds no trips"),
        ("from,to,trips\n0,5,inf\n", "Write the real number"),
        ("from,to,trips\nx,y,1\n", "No trip of trips.csv has both its places"),
        ("1,2,3\n2,3,5\n3,1,4\n", "has no header"),
        ("name,size\nx,1\n", "Give a list with the columns from, to and trips"),
        ("<NUMBER OF ZONES> 2\nOrigin 0\n5 : x;", "origin 0: '5 : x' is not"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(text, cause, tmp_path):
    with pytest.raises(reroute.InputError, match=cause):
        reroute.region(reroute.load("thesis-toy"), saved(tmp_path, text))


def test_a_table_past_the_limit_is_refused_in_every_format(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAIRS", 3)
    texts = [saved(tmp_path, TEXTS[shape], f"{shape}.txt") for shape in ("list", "matrix", "tntp")]
    for path in (*texts, omx(tmp_path, {"all": SQUARE})):
        with pytest.raises(reroute.InputError, match="pairs of places, and the limit is 3"):
            load_trips(path)


@needs_real_files
def test_sioux_falls_is_the_same_in_omx_and_tntp():
    tables = [
        load_trips(REAL / name)
        for name in ("omx/siouxfalls_demand.omx", "tntp/SiouxFalls_trips.tntp")
    ]
    assert tables[0].trips.sum() == 360_600
    assert pairs(tables[0]) == pairs(tables[1])
