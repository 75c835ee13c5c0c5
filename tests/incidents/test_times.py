"""Times, zones and assumed durations, as agencies write them."""

import pytest
from pytest import approx

import reroute
from tests.incidents.logs import on_one_road

NEW_YORK = {"time_zone": "America/New_York"}
TEN = 1_719_828_000  # 10:00 UTC on 1 July 2024.


def timing(text, **options):
    return on_one_road(text, start=None, end=None, **options).estimate.log.timing


def test_starts_as_agencies_write_them():
    hours_after_ten_utc = {
        "2024-07-01 10:00 ET": 4,
        "7/1/2024 10:00 AM PT": 7,
        "2024-07-01 10:00 (Central Time)": 5,
        "2024-07-01 10:00 Eastern Standard Time": 5,
        "2024-07-01 10:00 America/Denver": 6,
        "20240701T100000Z": 0,
        "20240701T1000-0400": 4,
        "20240701100000Z": 0,
        "20240701 100000": 0,
        "20240701T100000.000Z": 0,
        "2024-07-01T100000Z": 0,
        "Mon Jul 01 10:00:00 EDT 2024": 4,
        "Mon Jul  1 10:00:00 2024": 0,
        "Mon Jul 01 10:00:00 +0200 2024": -2,
        "Mon, 01 Jul 2024 10:00:00 GMT": 0,
        "Mon Jul 01 2024 10:00:00 GMT-0400 (Eastern Daylight Time)": 4,
        "01/Jul/2024:10:00:00 -0400": 4,
        "01JUL2024:10:00:00": 0,
        "2024-07-01 1000": 0,
        "7/1/24 900 hrs": -1,
        "July 1, 2024 1000 ET": 4,
        "1 July 2024 noon": 2,
    }
    rows = "".join(f"\n{cell}|60" for cell in hours_after_ten_utc)
    starts = timing(f"start|minutes{rows}", date_order="mdy", time_zone="UTC").start
    assert dict(zip(hours_after_ten_utc, (starts - TEN) / 3600, strict=True)) == hours_after_ten_utc


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("Start Time (UTC)|minutes\n2024-07-01 10:00|60", 0),
        ("start_time_utc|minutes\n2024-07-01 10:00|60", 0),
        ("UTCStartTime|minutes\n2024-07-01 10:00|60", 0),
        ("Start [GMT+2]|minutes\n2024-07-01 10:00|60", -2),
        ("Start （UTC）|minutes\n2024-07-01 10:00|60", 0),
        ("Start (PT)|minutes\n2024-07-01 10:00|60", 7),
        ("Reported (Central Time)|minutes\n2024-07-01 10:00|60", 5),
        ("Date|Time (UTC)|minutes\n2024-07-01|1000|60", 0),
        ("Start (local)|minutes\n2024-07-01 10:00|60", 4),
        ("Start (UTC)|minutes\n2024-07-01 10:00 CDT|60", 5),  # A cell's own zone decides.
        ("date|time|minutes\n2024-07-01|10:00 CT|60", 5),
        ("start|Timezone|minutes\n2024-07-01 10:00|US/Pacific|60", 7),
    ],
)
def test_a_zone_in_a_header_or_a_column(text, hours):
    assert timing(text, **NEW_YORK).start[0] == TEN + 3600 * hours


def test_eastern_time_follows_the_season():
    start = timing(
        "start|minutes\n2024-07-01 10:00 ET|9\n2024-01-01 10:00 ET|9", hours="9-11"
    ).start
    assert (start % 86_400 / 3600).tolist() == [14, 15]


@pytest.mark.parametrize(
    ("text", "options", "minutes"),
    [
        ("date|start_time|end_time\n2024-03-01|0930|1045", {}, 75),
        ("date|start|end\n2024-03-01|930|1045", {}, 75),
        ("date|start|end\n2024-03-01|09:30|10:45 AM", {}, 75),
        ("date|time|end_time\n2024-03-01|2330|15", {}, 45),
        ("date|start_time|end_time\n2024-03-01|093000|104500", {}, 75),
        ("date|start_time|end_time\n2024-03-01|2330|2400", {}, 30),
        ("start|end\n2024-03-01 09:30|1045", {}, 75),
        ("start|end\n2024-03-01 09:30 ET|1045 CT", {}, 135),
        ("start_date|start_time|end_date|end_time\n2024-03-01|0930||1045", {}, 75),
        ("Start (UTC)|End (ET)\n2024-03-01 09:30|2024-03-01 05:45", {}, 75),
        ("start|end\n2024-11-03 01:50|2024-11-03 01:10", NEW_YORK, 20),
        ("start|end\n2024-11-03 01:50|2024-11-03 01:10", {}, 20),
        ("start|end\n2024-11-03 01:50 ET|2024-11-03 01:10 ET", {}, 20),
        ("date|start_time|end_time\n2024-11-03|0150|0110", NEW_YORK, 20),
        ("start|end\n2024-10-27 02:50|2024-10-27 02:10", {"time_zone": "Europe/Paris"}, 20),
        ("start|end\n2024-11-03 01:10|2024-11-03 01:50", NEW_YORK, 40),
        ("date|start_time|end_time\n2024-11-04|0150|0110", NEW_YORK, 1400),
    ],
)
def test_how_long_it_lasted(text, options, minutes):
    found = timing(text, **options)
    assert found.end[0] - found.start[0] == 60 * minutes


@pytest.mark.parametrize(("day", "zone"), [("2024-11-04", None), ("2024-11-03", "America/Phoenix")])
def test_on_other_nights_an_earlier_end_is_a_slip(day, zone):
    with pytest.raises(reroute.InputError, match="an end before the start"):
        timing(f"start|end\n{day} 01:50|{day} 01:10", time_zone=zone)


def test_a_duration_can_be_assumed_and_is_labelled():
    crashes = "Crash Date|Crash Time\n2024-01-02|8:00\n2024-01-03|8:00"
    with pytest.raises(reroute.InputError, match="Give the minutes to assume"):
        on_one_road(crashes)
    fitted = on_one_road(crashes, assume_minutes=72).network
    assert (fitted.p[0], fitted.blocked_time[0]) == approx((0.01, 46))
    assert "assuming 72 min where it gives no end" in fitted.fitted_from
    some = "start|end\n2024-01-02 8:00|2024-01-02 8:44\n2024-01-03 8:00|"
    assert on_one_road(some, assume_minutes=100).network.p[0] == approx(0.01)
    with pytest.raises(reroute.InputError, match="The minutes to assume"):
        on_one_road(crashes, assume_minutes=0)
