"""Users' own population files."""

import math
import shutil

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

import reroute
from reroute.errors import InputError
from reroute.readers.population import load_population, load_population_upload
from reroute.readers.tables.options import Options
from reroute.roads.geometry import Geometry
from reroute.roads.population import people_nearby

KM = 1 / 111.195  # In degrees, at the equator.
TOWNS = {"lat": [40.5, 41.25], "lon": [-74.5, -73.75], "population": [1200, 30]}


def upload(files, crs=None):
    return load_population_upload(files, None, Options(crs=crs))


def assert_towns(population):
    assert population.xy == pytest.approx(np.array([[-74.5, 40.5], [-73.75, 41.25]]))
    assert population.people.tolist() == [1200, 30]


@pytest.mark.parametrize(
    "data",
    [
        b"lat,lon,population\n40.5,-74.5,1200\n41.25,-73.75,30\n",
        "Towns\nLongitude;Latitude;POP\n-74,5;40,5;1200\n-73,75;41,25;30\n".encode("utf-16"),
        b"town,lat,lon,population\nA,40.5,-74.5,1200\nB,41.25,-73.75,30\nTotal,,,1230\n",
        b"lat;lon;population\n40.500;-74.500;1200\n41.250;-73.750;30\n",
    ],
)
def test_points_in_a_table(data):
    assert_towns(upload({"towns.csv": data}))


def test_a_workbook_with_a_named_column(tmp_path):
    frame = pd.DataFrame(TOWNS).rename(columns={"population": "souls"})
    frame.to_excel(tmp_path / "towns.xlsx", index=False)
    assert_towns(load_population(tmp_path / "towns.xlsx", column="souls"))


@pytest.mark.parametrize("kind", ["geojson", "gpkg", "shp"])
@pytest.mark.parametrize("crs", [4326, 2263])
def test_zipped_gis_points_in_any_coordinate_system(tmp_path, kind, crs):
    points = gpd.points_from_xy(TOWNS["lon"], TOWNS["lat"], crs=4326)
    (folder := tmp_path / "towns").mkdir()
    towns = gpd.GeoDataFrame({"population": TOWNS["population"]}, geometry=points)
    towns.to_crs(crs).to_file(folder / f"towns.{kind}")
    assert_towns(load_population(shutil.make_archive(folder, "zip", folder)))


def test_people_fill_an_area_evenly_and_stay_out_of_its_hole(tmp_path):
    ring = shapely.box(0, 0, 20 * KM, 20 * KM) - shapely.box(10 * KM, 5 * KM, 18 * KM, 15 * KM)
    path = tmp_path / "area.geojson"
    gpd.GeoDataFrame({"pop": [32_000]}, geometry=[ring], crs=4326).to_file(path)  # 100 a km².
    points = np.array([[4, 4], [6, 16], [14, 9], [14, 11]]) * KM
    roads = Geometry(points, points, np.array([0, 2, 4]), geographic=True)
    counted = people_nearby(roads, load_population(path), 1000)
    assert counted == pytest.approx([100 * math.pi, 0], rel=0.05)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "lat,lon,size\n1,2,3\n", "no column called 'population'.*'size'"),
        ("a.csv", "town,population\nAyr,3\n", "Call them lat and lon"),
        ("a.csv", "lat,lon,population\n1,2,3\n1,2,-3\n", "row 3.*not a number of people"),
        ("a.csv", "lat,lon,population\n1,,3\n2,2,3\n", "coordinates are missing"),
        ("a.csv", "lat,lon,population\n1,2,3\n,,3\n", "row 3: the coordinates are missing"),
        ("a.csv", "lat,lon,population\n1,2,0\n", "counts no people"),
        ("a.csv", "x,y,population\n980000,200000,3\n", "Name their coordinate system"),
        ("a.geojson", "[1]", "a.geojson"),
        ("a.gpkg", "<OGRVRTDataSource/>", "a.gpkg"),
        ("a.pdf", "%PDF", "CSV"),
    ],
)
def test_a_bad_file_gets_a_sentence(name, text, message):
    with pytest.raises(InputError, match=message):
        upload({name: text.encode()})


def test_a_table_in_a_named_coordinate_system():
    files = {"a.csv": b"x,y,population\n111319.49,0,3\n"}  # One degree along the equator.
    assert upload(files, crs="epsg:3857").xy[0] == pytest.approx([1, 0])
    with pytest.raises(InputError, match="EPSG:1"):
        upload(files, crs="EPSG:1")


@pytest.fixture
def nearby(load, tmp_path):
    road = load(f"from,to,time,from_lon,from_lat,to_lon,to_lat\nA,B,6,30,0,{30 + 10 * KM},0\n")

    def count(content, name="people.csv", distance_m=800, **options):
        if content is not None:
            (tmp_path / name).write_text(content, encoding="cp1252")
        people = reroute.load_population(tmp_path / name, **options)
        scenario = reroute.Scenario(road.name, "A", "B", distance_m=distance_m)
        return scenario.apply(road, people).population_nearby[0]

    return count


def test_a_village_beside_the_road(nearby):
    # 600 m off the road and within 1 km for 2 × 800 m of the 10 km.
    village = (
        f"Name;Einwohner;Breitengrad;Längengrad\nDorf;5000;{0.6 * KM};{30 + 5 * KM}\n".replace(
            ".", ","
        )
    )
    assert nearby(village, distance_m=1000) == pytest.approx(5000 * 0.16, rel=0.03)
    assert nearby(village, distance_m=500) == 0


@pytest.mark.parametrize("distance_m", [50, 800, 5000])
def test_an_evenly_peopled_area(nearby, tmp_path, distance_m):
    area = shapely.box(
        30 - 15 * KM, -20 * KM, 30 + 25 * KM, 20 * KM
    )  # 1,600 square km, at 100 people each.
    gpd.GeoDataFrame({"folk": [160_000]}, geometry=[area], crs=4326).to_crs(32636).to_file(
        tmp_path / "a.gpkg"
    )
    expected = 100 * math.pi * (distance_m / 1000) ** 2
    assert nearby(None, "a.gpkg", distance_m, column="folk") == pytest.approx(expected, rel=0.06)


def test_a_data_frame():
    points = gpd.points_from_xy(TOWNS["lon"], TOWNS["lat"], crs=4326)
    assert_towns(load_population(pd.DataFrame(TOWNS)))
    assert_towns(
        load_population(gpd.GeoDataFrame({"pop": [1200, 30]}, geometry=points).to_crs(2263))
    )
    with pytest.raises(InputError, match="not a list"):
        load_population([1200])


def test_census_block_groups_are_spread_and_keep_their_fingerprint():
    # Made-up centres 2 km apart with 400 people each, which is 100 a km².
    rows = [
        f"09,001,0101,1,400,{y * 2 * KM:+.6f},{x * 2 * KM:+011.6f}\n"
        for x in range(9)
        for y in range(9)
    ]
    header = "STATEFP,COUNTYFP,TRACTCE,BLKGRPCE,POPULATION,LATITUDE,LONGITUDE\n"
    text = header + "".join(rows)
    census = upload(
        {"CenPop2020_Mean_BG09.txt": f"{text}09,001,9900,0,0,+.,+.\n".encode("utf-8-sig")}
    )
    points = upload({"a.csv": text.replace("TRACTCE", "tract").encode()})
    between = np.array([[5, 7], [11, 7]]) * KM  # 1 km from the nearest centres.
    road = Geometry(between, between, np.array([0, 2]), geographic=True)
    assert people_nearby(road, census, 800) == pytest.approx([100 * math.pi * 0.64], rel=0.1)
    assert people_nearby(road, points, 800) == pytest.approx([0], abs=0.01)
    assert census.fingerprint == points.fingerprint


@pytest.mark.parametrize(
    "text",
    [
        'lat,lon,population\n42.021,-74.002,"1,250"\n',
        'lat,lon,population\n42,-74,"1,250"\n',
        "lat;lon;population\n42,021;-74,002;1.250\n",
    ],
)
def test_thousands_of_people(text, tmp_path):
    (tmp_path / "people.csv").write_text(text)
    assert reroute.load_population(tmp_path / "people.csv").people.tolist() == [1250]


@pytest.mark.parametrize(("people", "warnings"), [(4000, 0), (850_000, 1)])
def test_a_county_on_one_point(load, people, warnings, tmp_path):
    network = load("from,to,time,from_lat,from_lon,to_lat,to_lon\nA,B,1,42,-74,42.01,-74\n")
    (tmp_path / "people.csv").write_text(f"lat,lon,population\n42,-74,{people}\n")
    world = reroute.Scenario(network.name, "A", "B").apply(
        network, reroute.load_population(tmp_path / "people.csv")
    )
    assert ["850,000 people on one point" in each for each in world.warnings] == [True] * warnings
