"""An analyst takes a tanker from Washington to Philadelphia."""

from dataclasses import replace

from playwright.sync_api import expect

import reroute
from reroute.scenario.examples import opening_scenario

NORTHEAST = reroute.load("northeast")
TRIP = replace(opening_scenario(NORTHEAST), origin="washington-dc", destination="philadelphia-pa")


def click_road(app, road_id):
    line = NORTHEAST.geometry.line(NORTHEAST.find_road(road_id))
    lon, lat = line[len(line) // 4].tolist()
    app.in_map("(_, at) => { map.setView(at, 12, {animate: false}) }", [lat, lon])
    return app.click_map(lat, lon)


def test_the_page_opens_on_the_knee_and_keeps_out_of_the_tunnels(app):
    main = app.open("hazmat").page.get_by_test_id("stMain")
    assert (app.scenario().hazmat, app.scenario().trade_for) == (None, None)
    app.choose("From", "Washington, DC").choose("To", "Philadelphia, PA")
    expect(app.answer).to_contain_text("the knee")
    expect(app.answer).to_contain_text("less risk than the quickest plan")
    expect(main).to_contain_text("Baltimore Harbor Tunnel")
    expect(main.get_by_text("model-compiled")).to_be_in_viewport()
    for key in ("Hazmat banned", "Risk points per mi"):
        expect(app.map.locator(".legend")).to_contain_text(key)

    quickest = app.line("wait").get_attribute("d")
    assert app.line("reroute").get_attribute("d") != quickest
    app.settle().page.locator(".mark-symbol.role-mark path").first.click(force=True)
    expect(app.answer).to_contain_text("option 1, the quickest")
    expect(app.line("reroute")).to_have_attribute("d", quickest)

    app.settle().page.locator(".st-key-measure").get_by_text("Exposure").click()
    expect(app.answer).to_contain_text("less exposure than the quickest plan")
    app.go("Compare")
    expect(main.get_by_text("Hazmat bans rule out")).to_be_visible()
    app.go("Hazmat")
    main.get_by_text("Obey hazmat bans").click()
    expect(app.alert).to_contain_text("Hazmat is banned on the ")


def test_share_holds_the_hazmat_route_only_once_it_is_taken_up(app):
    quickest = app.open(TRIP.to_link("share")).download("Routes (GPX)").read_bytes()
    safer = app.go("Hazmat").press("Download").download("Route (GPX)").read_bytes()
    app.page.keyboard.press("Escape")
    assert app.go("Share").download("Routes (GPX)").read_bytes() == quickest != safer
    assert app.press("Use the hazmat route").download("Routes (GPX)").read_bytes() == safer
    assert app.press("Drop the hazmat route").scenario() == TRIP


def test_a_click_allows_a_tunnel_or_bans_the_last_road(app):
    tunnel = "lansdowne-md_east-baltimore-md"
    main = app.open(TRIP.to_link("hazmat")).page.get_by_test_id("stMain")
    expect(click_road(app, tunnel).page.locator(".st-key-picked")).to_contain_text("COMAR")
    app.press("Allow hazmat here")
    assert app.scenario().edits == (reroute.RoadEdit(tunnel, hazmat_banned=False),)
    expect(main).to_contain_text("check the registry: this route passes the Baltimore Harbor")
    click_road(app, tunnel).press("Ban hazmat here")
    assert app.scenario().edits == ()

    app.choose("To", "East Boston")
    expect(app.alert).to_contain_text("hazmat is banned on the Ted Williams Tunnel")
    click_road(app, "boston-ma_east-boston-ma").press("Allow hazmat here")
    expect(app.answer).to_contain_text("to East Boston")


def test_a_proposed_route_is_tested_and_reported(app):
    app.open(TRIP.to_link("hazmat")).page.get_by_text("Test a proposed route").click()
    expect(app.answer).to_contain_text("passes under 49 CFR 397.71(b)(4)")
    expect(app.page.get_by_text("no legal finding")).to_be_in_viewport()
    assert app.line("current").get_attribute("d") != app.line("proposed").get_attribute("d")
    app.settle().choose("Proposed route", "Through my own stops")
    app.choose("Stops of the proposed route", "Newark, NJ").page.keyboard.press("Escape")
    expect(app.answer).to_contain_text("fails under 49 CFR 397.71(b)(4)(iii)")
    expect(app.page.get_by_test_id("stTable")).to_contain_text(" mi")

    answer = app.answer.locator("p").first.inner_text().strip()
    app.page.reload()
    expect(app.answer).to_contain_text(answer)
    report = app.settle().press("Download").download("Report to print")
    page = app.context.new_page()
    page.goto(report.rename(report.with_suffix(".html")).as_uri())
    expect(page.locator("body")).to_contain_text(answer)
    expect(page.locator("iframe").first.content_frame.locator("path.line.reroute")).to_be_attached()
