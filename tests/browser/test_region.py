"""The Region page, as a planner uses it."""

import csv
import json
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import reroute
from reroute.scenario.examples import EXAMPLE_RANGES

TRIPS = 'from,to,trips\n"Boston, MA","Albany, NY",90\nAtlantis,"Albany, NY",10\n'


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_a_planner_closes_a_road_for_two_weeks_and_ranks_a_state(app):
    app.open("region")
    expect(app.answer).to_contain_text("For an estimated")
    assert app.scenario() == app.scenario().with_preset("planning-day")
    app.choose("Find a road", "I-95 from New Haven, CT to East Lyme")
    expect(app.page.get_by_text("Whose trips use I-95")).to_be_visible()
    app.press("Close it")
    days = app.page.get_by_label("For how many days?")
    days.fill("14")
    days.press("Enter")
    expect(app.answer).to_contain_text("for 14 days adds an estimated")
    expect(app.answer).to_contain_text("on interstates alone")
    expect(app.map.locator(".legend")).to_contain_text("Gains trucks (estimate)")
    scenario = app.settle().scenario()
    roads = json.loads(app.download("Trucks by road (GeoJSON)").read_text())["features"]
    use = {road["properties"]["id"]: road["properties"]["trucks"] for road in roads}
    assert use == pytest.approx(reroute.region(scenario.apply()).use)

    app.press("Connecticut's top ten")
    expect(app.answer).to_contain_text("In Connecticut, without your changes")
    ranking = rows(app.download("The ranking (CSV)"))
    unchanged = reroute.region(replace(scenario, edits=()).apply())
    assert [row["Road id"] for row in ranking] == [
        each.road for each in unchanged.closures(10, state="CT")
    ]
    assert ranking[0]["Road"].split(" from")[0] in app.download("The report").read_text("utf-8")
    app.press("Ask the same of the highways")
    expect(app.answer).not_to_contain_text("on interstates alone")
    assert (app.scenario().network, app.scenario().state) == ("northeast-highways", "CT")


def test_a_trip_table_is_used_remembered_and_opened_on_compare(app):
    def upload():
        file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": TRIPS.encode()}
        app.page.locator("input[type=file]").set_input_files(file)
        expect(app.answer).to_contain_text("90 daily truck trips")
        app.settle()

    app.open("region")
    upload()
    expect(app.alert).to_contain_text("an unknown place: 10% of the trips")
    app.page.reload()
    expect(app.alert).to_contain_text("uses its own trip table")
    app.settle()
    upload()
    app.choose("Find a road", "I-90 from Sturbridge")
    app.page.get_by_test_id("stDataFrame").first.click(position={"x": 40, "y": 52})
    expect(app.answer).to_contain_text("From Boston, MA to Albany, NY")


def test_long_work_can_be_stopped(app):
    scenario = reroute.Scenario("northeast-highways", "Boston, MA", "Albany, NY", k=3)
    app.page.goto(scenario.to_link(f"{app.address}region"))
    app.page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(app.page.get_by_text("You stopped this")).to_be_visible()
    app.settle()
    expect(app.page.get_by_role("button", name="Go on")).to_be_visible()


def test_the_opening_examples_blockages_are_announced_and_left_in_one_click(app):
    example = reroute.Scenario("northeast", "Boston, MA", "Albany, NY", **EXAMPLE_RANGES)
    app.page.goto(example.to_link(f"{app.address}region"))
    expect(app.alert).to_contain_text("far worse than an ordinary day's")
    app.settle().press("Use an ordinary day")
    expect(app.alert).to_have_count(0)
