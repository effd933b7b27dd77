from datetime import datetime, time
from pathlib import Path

import openpyxl
import pytest

from dvrp import Depot, Fleet, InputError, Metric, Request, read
from dvrp.formats.text.clock import parse_moment, show_time

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CLEAN = """id,lat,lon,demand,release,service
depot,52.1,5.1,,,
007,52.125,5.25,2.5,08:30,10
Café,52.05,-5.0,1200,14:05,0
"""
OPTIONS = {"capacity": 2000, "speed": 30, "day": "08:00-18:00"}
REQUESTS = Request("007", 5.25, 52.125, 2.5, 510, 10), Request("Café", -5, 52.05, 1200, 845, 0)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def read_orders(text, saved_as="utf-8", **options):
    Path("orders.dat").write_bytes(text.encode(saved_as))
    return read("orders.dat", **OPTIONS | options)


def test_a_clean_file():
    instance = read_orders(CLEAN)
    assert (instance.requests, instance.depot) == (REQUESTS, Depot(5.1, 52.1, 480, 1080))
    assert (instance.fleet, instance.metric) == (Fleet(2000, None, 0.5), Metric.GEOGRAPHIC)
    assert instance.default_cutoff == 1


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + CLEAN.replace("\n", "\r\n"),
        GERMAN,
        "sep=;\n" + GERMAN.replace("1200", "1.200"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("service", "service (mm:ss)").replace(",10\n", ",10:00\n"),
        CLEAN.replace("service", "Service in seconds").replace(",10\n", ",600\n"),
        CLEAN.replace("-5.0", "(5.0)"),
        CLEAN.replace("1200", '"1,200"'),
        CLEAN.replace("1200", "1\u202f200").replace("-5", "\u22125"),
        "Orders, Monday\n\n" + CLEAN.replace("\n", "\n,,,,,\n"),
        CLEAN.replace(
            "id,lat,lon,demand,release,service",
            "Order ID,LATITUDE,Lng,Weight (kg),Order time,Service_min",
        ),
        CLEAN.replace("service", "Service time (s)").replace(",10\n", ",600\n"),
        CLEAN.replace(",10\n", ",0:10\n").replace("depot", "DEPOT"),
        CLEAN.replace("08:30", "2026-03-02T08:30:00").replace("14:05", "2026-03-02 14:05"),
        CLEAN.replace("08:30", "03/02/2026 8:30 AM").replace("14:05", "03/02/2026 2:05 PM"),
    ],
)
def test_saved_another_way_it_is_the_same_day(text):
    assert read_orders(text).requests == REQUESTS


def test_other_encodings():
    assert read_orders(CLEAN, "utf-16").requests == REQUESTS
    assert read_orders(CLEAN, "cp1252", encoding="cp1252").requests == REQUESTS
    with pytest.raises(InputError, match=r"line 4: .*--encoding"):
        read_orders(CLEAN, "cp1252")


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("8:30", 510),
        ("08:30:30", 510.5),
        ("8h30", 510),
        ("12:05 am", 5),
        ("12 p.m.", 720),
        ("24:00", 1440),
        ("2 March 2026 08:30", 510),
        ("02.03.26 08.30", 510),
        ("2026-03-02T08:30:00.000+01:00", 510),
    ],
)
def test_spellings_of_times(text, minutes):
    assert parse_moment(text, "it").minutes == minutes


def test_orders_of_the_evening_before_and_of_a_night_shift():
    text = CLEAN.replace("08:30", "2026-03-01 23:00").replace("14:05", "2026-03-02 14:05")
    with pytest.warns(
        UserWarning, match="1 order.* of earlier days .* 1 of later days are left out"
    ):
        instance = read_orders(text + "c,52,5,1,2026-03-03 09:00,0\n", date="2026-03-02")
    with pytest.raises(InputError, match="no order was released on 2027-03-02"):
        read_orders(text, date="2027-03-02")
    assert read_orders(CLEAN.replace("08:30", "00:00"), day="00:00-24:00").requests[0].release == 0
    assert [request.release for request in instance.requests] == [-60, 845]
    assert show_time(845, instance.clock) == "2026-03-02 14:05:00"
    night = read_orders(
        CLEAN.replace("08:30", "23:00").replace("14:05", "01:00"), day="22:00-06:00"
    )
    assert (night.depot.closes, [r.release for r in night.requests]) == (1800, [1380, 1500])


@pytest.mark.parametrize(
    ("old", "new", "options", "message"),
    [
        ("Café", "007", {}, "line 4: the id 007 is repeated from line 3"),
        ("2.5", "NaN", {}, "line 3: the demand must be a finite number"),
        ("2.5", "", {}, "line 3: the demand is missing"),
        ("2.5", "-2.5", {}, "line 3: .*size"),
        ("2.5", "2,5", {}, "line 3: "),
        ("1200", "2001", {}, "line 4: .*above the capacity"),
        ("52.05", "152.05", {}, "line 4: the latitude"),
        (",14:05,0\n", ",14:05", {}, "line 4: .*cut short"),
        ("Café", '"Café', {}, "broken quotes"),
        ("14:05", "25:61", {}, "line 4: the release must be"),
        ("14:05", "845", {}, "line 4: .*plain number"),
        ("14:05", "soon", {}, "line 4: the release must be"),
        ("release", "Window 2 opens", {}, "line 1: .*seems to hold windows"),
        ("service", "pickup_service", {}, "line 3, the pickup: it has times but no place"),
        ("service", "service (days)", {}, "line 1: .*unit 'days'"),
        ("release", "release (h)", {"day": "0-8"}, "line 1: the units of time differ"),
        ("service", "Demand", {}, "line 1: .*could each be the demand"),
        ("Café", "Depot 2", {}, "line 4: several depots"),
        ("depot,52.1,5.1,,,\n", "", {}, "--depot"),
        ("08:30,10\nCafé,52.05,-5.0,1200,", "1/2/2026 8:30,10\nb,52,5,1,1/3/2026 ", {}, "--date"),
        ("", "", {"day": None}, "line 3: .*--day"),
        ("", "", {"speed": None}, "--speed"),
        ("", "", {"capacity": None}, "--capacity"),
    ],
)
def test_bad_or_ambiguous_orders_get_the_line_and_the_cause(old, new, options, message):
    with pytest.raises(InputError, match=f"^orders.dat: .*{message}"):
        read_orders(CLEAN.replace(old, new), **options)


def test_a_number_that_reads_two_ways_needs_the_decimal_mark():
    text = "id;x;y;demand\ndepot;0;0;\na;1;2;1.200\n"
    with pytest.raises(InputError, match=r"line 3: .*--decimal"):
        read_orders(text)
    assert [read_orders(text, decimal=mark).requests[0].size for mark in ".,"] == [1.2, 1200]


def test_a_depot_by_id_or_by_place_and_a_column_that_is_not_understood():
    text = "id,x,y,demand,Eingang\nhub,1,2,0,\na,3,4,1,5\n"
    with pytest.warns(UserWarning, match="no release or service column; not used: 'Eingang'"):
        by_id, by_place = read_orders(text, depot="hub"), read_orders(text, depot="-7,8.5")
    assert (by_id.depot.place, len(by_id.requests)) == ((1, 2), 1)
    assert (by_place.depot.place, len(by_place.requests)) == ((-7, 8.5), 2)


def test_a_row_of_totals_is_no_order_but_a_customer_called_total_is():
    with pytest.warns(UserWarning, match="line 5 holds totals"):
        assert read_orders(CLEAN + "Total,104.175,0.25,1202.5,,10\n").requests == REQUESTS
    assert read_orders(CLEAN + "Total,52,5,7,,10\n").requests[-1].id == "Total"


def test_a_date_and_a_time_in_columns_of_their_own():
    text = "id,x,y,demand,Order Date,Time\ndepot,0,0,0,,\n"
    text += "a,1,1,1,2026-03-01T00:00:00,16:00\nb,1,1,1,2026-03-02T00:00:00,15:00\n"
    with pytest.warns(UserWarning, match="earlier days"):
        assert [r.release for r in read_orders(text, date="2026-03-02").requests] == [-480, 900]
    with pytest.warns(UserWarning, match="dates with no time of day"):
        read_orders(text.replace(",Time", ",Note"), date="2026-03-02")


def test_a_day_in_numbers_keeps_its_own_unit():
    text = "id,x,y,demand,release (s),service (s)\ndepot,0,0,0,,\na,1,1,1,7200,600\n"
    assert read_orders(text, day="0-28800").requests == (Request("a", 1, 1, 1, 7200, 600),)


def test_a_file_cut_short_before_a_column_that_is_not_used():
    with pytest.raises(InputError, match=r"line 4: .*cut short"):
        read_orders("id,x,y,demand,note\ndepot,0,0,0,x\na,1,5,25,x\nb,1,5,2")


def test_too_many_rows():
    with pytest.raises(InputError, match="line 10003: too many rows"):
        read_orders("id,x,y,demand\n" + "".join(f"{n},1,1,1\n" for n in range(20_000)))


def test_a_workbook():
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Monday")
    for row in (
        ["Monday's orders"],
        [],
        [None, "ID", "Lat", "Lon", "Demand", "Release", "Service"],
        [None, "depot", 52.1, 5.1],
        [None, "007", 52.125, "5,25", 2.5, time(8, 30), time(0, 10)],
        [None, "Café", 52.05, -5, 1200, datetime(2026, 3, 2, 14, 5)],
    ):
        sheet.append(row)
    book.save("book.bin")
    assert read("book.bin", **OPTIONS).requests == REQUESTS

    sheet["G6"] = "=G5"  # saved without its result, which must not pass for an empty cell
    book.save("book.bin")
    with pytest.raises(InputError, match=r"line 6: .*'=G5'"):
        read("book.bin", **OPTIONS)
    Path("book.bin").write_bytes(Path("book.bin").read_bytes()[:-99])
    with pytest.raises(InputError, match="damaged"):
        read("book.bin", **OPTIONS)
