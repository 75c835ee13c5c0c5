"""Double counting in the list of places, which scaling to county totals would hide."""

from scripts.northeast.people import _towns


def people(county, *places):
    listed = [{"longitude": lon, "latitude": 41, "population": count} for lon, count in places]
    return [town[2] for town in _towns(listed, county, county_density=100)]


def test_a_neighbourhood_is_taken_out_of_its_city():
    city, neighbourhood, village = (-74, 100_000), (-74.01, 30_000), (-74.5, 2_000)
    assert people(500_000, city, neighbourhood, village) == [70_000, 30_000, 2_000]


def test_a_borough_is_not_counted_beside_its_neighbourhoods():
    assert people(1_000_000, (-74, 990_000), (-74.01, 50_000)) == [50_000]
