"""Titles, places, dates and rows as they come from other programs."""

import json
from datetime import date
from pathlib import Path

import pytest

from dvrp import InputError
from dvrp.formats.text.clock import parse_moment
from dvrp.formats.text.files import write_text
from tests.formats.files import DAY, day_of, noted, read_noting, saved, windows, workbook
from tests.helpers import dvrp

TOWN = "id,lat,lon,demand\ndepot,52.08,5.08,0\nA,52.09,5.12,4\n"


@pytest.mark.parametrize(
    "titles",
    [
        "SHOP_CODE,SHOP_LATITUDE,SHOP_LONGITUDE,TOTAL_WEIGHT_KG",
        "ClientID,DeliveryLat,DeliveryLng,NumberOfParcels",
        "Shipment No.,Latitude WGS84,Longitude WGS84,Qty",
        "Sorted by latitude,longitude\nid,lat,lon,demand",
    ],
)
def test_titles_with_more_words(titles):
    assert day_of(TOWN.replace("id,lat,lon,demand", titles)) == day_of(TOWN)


def test_a_postcode_is_not_taken_for_the_id():
    text = "Postal code,lat,lon,demand\n3511,52.09,5.12,4\n"
    assert day_of(text, depot="52,5").requests[0].id == "1"


def test_unknown_titles_are_listed_and_can_be_named():
    text = TOWN.replace("id,lat,lon,demand", "Kunde,Nord,Ost,Σ")
    with pytest.raises(InputError, match=r"line 1: .*'Kunde', 'Nord', 'Ost', 'Σ'.*--column"):
        day_of(text)
    named = ["id=kunde", "lat=Nord", "lon=Ost", "demand=Σ"]
    assert day_of(text, column=named) == day_of(TOWN)
    with pytest.raises(InputError, match="there is no 'West' among 'Kunde'"):
        day_of(text, column={"lat": "Nord", "lon": "West"})


def test_named_columns_are_kept_with_the_plan():
    saved("day.csv", "id,x,y,weight,volume\ndepot,0,0,0,0\nA,1,0,1,99\n")
    flags = ["--capacity", 5, "--column", "demand=weight", "--out", "plan.json"]
    assert dvrp("solve", "day.csv", "algo=insertion", *flags) == 0
    assert dvrp("check", "day.csv", "plan.json") == 0


@pytest.mark.parametrize(
    "text", ["Name,Street,Postcode\nA,Dam 1,1012\n", "id,lat,lon,address\ndepot,52,5,\nA,,,Dam 1\n"]
)
def test_addresses_need_geocoding(text):
    with pytest.raises(InputError, match="geocoding"):
        day_of(text)


def test_without_a_demand_each_order_is_one_unit():
    day, notes = noted(TOWN.replace("demand", "Σ"))
    assert day.requests[0].size == 1
    assert "one unit" in notes
    assert "'Σ'" in notes


def test_a_customer_may_order_twice_but_an_orders_id_is_its_own():
    text = "customer,x,y\ndepot,0,0\nBakery,1,0\nBakery,1,0\nBakery (2),2,0\n"
    assert [r.id for r in day_of(text).requests] == ["Bakery", "Bakery (3)", "Bakery (2)"]
    with pytest.raises(InputError, match="line 4: the id Bakery is repeated"):
        day_of(text.replace("customer", "order id"))


def test_a_demand_may_have_a_unit_but_not_two():
    assert day_of(TOWN.replace(",4", ",4 kg")).requests[0].size == 4
    with pytest.raises(InputError, match="line 4: the demand '1 t' is not in kg"):
        day_of(TOWN.replace(",4", ",4 kg") + "B,52,5,1 t\n")


def test_values_under_no_title_get_a_note():
    assert "not used: column 4" in noted("id,x,y,,demand\ndepot,0,0,,0\nA,1,0,9:00,1\n")[1]


@pytest.mark.parametrize(
    ("titles", "place"),
    [
        ("lat,lon", "33.5 S,70.75W"),
        ("lat,lon", "33°30'S,70°45\u20320\u2033W"),
        ("Lat/Lon", '"-33.5, -70.75"'),
    ],
)
def test_spellings_of_degrees(titles, place):
    assert day_of(f"id,{titles}\ndepot,{place}\n").depot.place == (-70.75, -33.5)


@pytest.mark.parametrize(
    ("place", "cause"),
    [
        ("5.10,52.06", "swapped"),
        ("0,0", "failed geocoding"),
        ("-52.06,5.10", "latitude the wrong sign"),
        ("52.06,51.0", "decimal mark"),
        ("40.4,-3.7", "is its place right"),
    ],
)
def test_an_implausible_place_is_named_with_its_likely_cause(place, cause):
    (note,) = noted(f"{TOWN}B,{place},1\n")[1].splitlines()
    assert note.startswith("line 4: B is")
    assert cause in note


def test_an_implausible_depot_and_degrees_taken_for_a_plane():
    text = "id,lat,lon,demand\nA,6.25,-75.57,1\nB,6.27,-75.59,1\n"
    assert "--depot is 10,455 km" in noted(text, depot="-75.58,6.24")[1]
    text = TOWN.replace("lat,lon", "Y,X")
    assert "look like degrees" in noted(text)[1]
    assert noted(text, column={"lat": "Y", "lon": "X"}) == (day_of(TOWN), "")


@pytest.mark.parametrize(
    "text", [TOWN + "Far,53.2,6.6,1\n", "id,x,y,demand\ndepot,0,0,0\nA,1.5,2.5,1\nB,-3.5,0.25,1\n"]
)
def test_ordinary_places_get_no_note(text):
    assert noted(text)[1] == ""


@pytest.mark.parametrize(
    "text",
    [
        "05.03.2026. 08:30",
        "5. 3. 2026 8:30",
        "Thu 05/03/2026 08:30",
        "Thursday, 3/5/26 8:30 AM",
        "March 5th, 2026 at 8:30am",
        "05-MAR-26 08.30.00",
        "2026/3/5 8:30",
        "20260305T083000",
        "08:30 2026-03-05",
        "2026-03-05 08:30 CET",
        "Thu Mar 05 2026 08:30:00 GMT+0100 (Central European Standard Time)",
        "1772699400",
        "1772699400000",
    ],
)
def test_spellings_of_one_moment(text):
    day = day_of(f'id,x,y,release\ndepot,0,0,\nA,1,0,"{text}"\n')
    assert (day.clock.midnight[:10], day.requests[0].release) == ("2026-03-05", 510)


def test_a_weekday_settles_a_date_or_refutes_it():
    assert parse_moment("Sun 05/03/2026 08:30", "it").dates[:2] == (None, date(2026, 5, 3))
    with pytest.raises(InputError, match="weekday"):
        parse_moment("Mon 05/03/2026 08:30", "it")


def test_with_degrees_a_day_in_unix_times_is_a_clock_day():
    text = "id,lat,lon,created\ndepot,52,5,\nA,52,5.1,1773133200\n"
    day = day_of(text, day="1773129600-1773165600", speed=30)
    assert (day.depot.opens, day.depot.closes, day.requests[0].release) == (480, 1080, 540)
    assert day.fleet.speed == 0.5


@pytest.mark.parametrize(
    ("before", "after", "passed", "length"),
    [
        ("2026-10-24T23:00+02:00", "2026-10-25T02:10+01:00", 250, 540),
        ("2026-03-28 23:00 CET", "2026-03-29 03:10 CEST", 190, 420),
    ],
)
def test_a_night_on_which_the_clocks_change(before, after, passed, length):
    day = day_of(f"id,x,y,release\ndepot,0,0,\nA,1,0,{before}\nB,1,0,{after}\n", day="22:00-06:00")
    first, second = (request.release for request in day.requests)
    assert (first, second - first, day.depot.day) == (1380, passed, length)


def test_zones_that_are_no_change_of_clocks_are_refused():
    with pytest.raises(InputError, match="several time zones"):
        day_of("id,x,y,release\ndepot,0,0,\nA,1,0,2026-03-02 09:00Z\nB,1,0,2026-03-02 09:00-05\n")


def padded_ids():
    rows = [["id", "x", "y", "demand", "service"], ["depot", 0, 0], [7, 3, 4, 1, 5], [8, 3, 4, 1]]
    sheet = (book := workbook(day=rows)).active
    sheet["A3"].number_format = "00000"
    sheet.row_dimensions[4].hidden = True
    sheet.merge_cells("E3:E4")
    book.save("day.xlsx")
    return "day.xlsx"


def test_a_worksheet_is_read_as_it_shows_or_a_note_says_how_not():
    day, notes = read_noting(padded_ids(), **DAY)
    assert [request.id for request in day.requests] == ["00007", "8"]
    assert "line 4: hidden" in notes
    assert "merged cells E3:E4" in notes


@pytest.mark.parametrize(
    ("make", "ids"),
    [
        (padded_ids, "78"),
        (lambda: saved("day.csv", "ClientID,x,y,qty\n501,3,4,1\n777,3,4,1\n"), "12"),
    ],
)
def test_a_plan_of_format_1_still_checks_under_the_ids_that_it_has(make, ids):
    times = zip([*ids, None], (0, 10, 10), (5, 10, 15), strict=True)
    legs = [{"to": to, "decided": 0, "depart": out, "arrive": there} for to, out, there in times]
    plan = {"format": 1, "instance": "day", "cutoff": 1, "slices": 40, "cost": 10, "unserved": []}
    plan |= {"vehicles": [{"legs": legs}], "read": {"capacity": 9, "depot": "0,0"}}
    assert dvrp("check", make(), saved("plan.json", json.dumps(plan))) == 0


@pytest.mark.parametrize("lock", [".~lock.stops.csv#", "~$stops.csv"])
def test_an_output_that_is_open_in_a_spreadsheet_is_left_alone(lock):
    path = Path(saved("stops.csv", "old"))
    saved(lock, "")
    with pytest.raises(InputError, match=r"stops.csv is open in a spreadsheet; close it"):
        write_text(path, "new")
    assert path.read_text() == "old"


def test_a_file_that_cannot_be_replaced_may_be_open(monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(PermissionError, match=r"open in a spreadsheet.*stops.csv"):
        write_text(Path("stops.csv"), "new")


def test_an_export_may_repeat_its_depots_row():
    assert noted(TOWN + "depot,52.08,5.08,0\n") == noted(TOWN)


@pytest.mark.parametrize("units", [",km,km,kg,s", "Unit,[km],[km],(kg),in s", "-,,,,sec"])
def test_a_row_of_units_under_the_header(units):
    day, notes = noted(f"id,x,y,demand,service\n{units}\nA,3,4,2,300\ndepot,0,0,0,\n")
    assert [(r.id, r.service) for r in day.requests] == [("A", 5)]
    assert notes == "line 2 holds the columns' units"


def test_dashes_in_that_row_are_no_units():
    assert day_of(TOWN.replace("demand\n", "demand\n,-,-,-\n")) == day_of(TOWN)


def test_an_order_is_not_taken_for_a_row_of_units():
    with pytest.raises(InputError, match="line 2: the x must be"):
        day_of("id,x,y\nm,?,?\ndepot,0,0\n")


def test_hours_past_24_are_in_the_next_night():
    text = "id,x,y,release,window\ndepot,0,0,,\nA,1,1,24:50,25:00-26:30\n"
    for hours in ("22:00-06:00", "22:00-30:00"):
        day = day_of(text, day=hours)
        assert (day.depot.closes, day.requests[0].release, windows(day)) == (
            1800,
            1490,
            [(1500, 1590)],
        )
    assert "line 3: a time past 24:00" in noted(text)[1]


def test_a_day_that_is_fitted_past_midnight_shows_its_length():
    text = "id,x,y,window\ndepot,0,0,\nA,60,0,{}\n"
    assert "21:00-00:30 (3.5 hours)" in noted(text.format("22:00-23:30"), day=None)[1]
    assert "00:00-30:00 (30 hours)" in noted(text.format("01:00-29:00"), day=None)[1]


def test_places_far_from_a_small_town_are_named_but_a_second_town_is_not():
    town = TOWN + "B,52.07,5.1,1\nC,52.1,5.07,1\n"
    assert "line 6: Far is 69 km" in noted(town + "Far,52.7,5.1,1\n")[1]
    assert noted(town + "".join(f"{n},52.7,5.1,1\n" for n in range(3)))[1] == ""
