from datetime import datetime, time
from math import inf

import pytest

from dvrp import InputError, faults, simulate
from dvrp.solvers import Insertion
from tests.formats.files import DAY, day_of, noted, read_noting, windows, workbook


def with_window(cell, release=""):
    return f'id,x,y,demand,release,window\ndepot,0,0,0,,\nA,30,0,1,{release},"{cell}"\n'


def planned(day):
    plan = simulate(day, Insertion()).plan
    assert faults(day, plan) == []
    return plan


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("09:00-12:00", (540, 720)),
        ("9:00 – 12:00", (540, 720)),
        ("9-12", (540, 720)),
        ("09.00-12.30", (540, 750)),
        ("9-12 Uhr", (540, 720)),
        ("between 9am and noon", (540, 720)),
        ("1:00-3:00 PM", (780, 900)),
        ("11-1pm", (660, 780)),
        ("[09:00, 12:00]", (540, 720)),
        ("2026-03-02 09:00-12:00", (540, 720)),
        ("2026-03-02T09:00-05:00/2026-03-02T12:00-05:00", (540, 720)),
        ("02/03/2026 09:00 - 02/03/2026 12:00", (540, 720)),
        ("before 12:00", (-inf, 720)),
        ("09:00-", (540, inf)),
        ("17:00-00:00", (1020, 1440)),
        ("any time", (-inf, inf)),
    ],
)
def test_spellings_of_a_window(cell, window):
    assert windows(day_of(with_window(cell))) == [window]


@pytest.mark.parametrize(
    "titles",
    [
        "earliest,latest",
        "TW_START,TW_END",
        "Ready time,Due date",
        "Deliver after,Deadline",
        "From,To",
    ],
)
def test_a_window_in_two_columns(titles):
    text = f"id,x,y,demand,{titles}\ndepot,0,0,0,,\nA,1,0,1,09:00,12:00\nB,1,0,1,,10:30\n"
    assert windows(day_of(text)) == [(540, 720), (-inf, 630)]


def test_a_worksheets_times_are_windows():
    rows = [["id", "x", "y", "earliest", "latest"], ["depot", 0, 0]]
    book = workbook(day=[*rows, ["A", 1, 0, time(9), datetime(1900, 1, 1)]])
    book.save("day.xlsx")
    assert windows(read_noting("day.xlsx", **DAY)[0]) == [(540, 1440)]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("12:00-09:00", "the window ends before it starts$"),
        ("22:00-02:00", "ends before it starts; .*--day 22:00-06:00"),
        ("2026-03-03 09:00 - 2026-03-02 12:00", "--date|ends before it starts"),
        ("08:00-10:00, 11:00-13:00", "several windows"),
        ("10:00", "must have a start and an end"),
        ("540-720", "plain number"),
    ],
)
def test_a_bad_window_gets_its_line_and_cause(cell, cause):
    with pytest.raises(InputError, match=f"^orders.csv: line 3: .*({cause})"):
        day_of(with_window(cell), date="2026-03-02")


def test_a_whole_window_in_the_column_of_its_start_is_not_taken_for_a_time_zone():
    with pytest.raises(InputError, match="line 3: the earliest must be one time"):
        day_of(with_window("09:00-12:00").replace("window", "earliest"))


@pytest.mark.parametrize(
    ("cell", "window"),
    [("23:00-01:00", (1380, 1500)), ("05:00-07:00", (1740, 1860)), ("21:00-23:00", (1260, 1380))],
)
def test_windows_of_a_night_shift(cell, window):
    assert windows(day_of(with_window(cell), day="22:00-06:00")) == [window]


@pytest.mark.parametrize(("cell", "release"), [("06:00-07:00", ""), ("09:00-10:00", "11:00")])
def test_a_window_that_is_already_over_leaves_the_order_unserved(cell, release):
    (unserved,) = planned(day_of(with_window(cell, release))).unserved
    assert "window ends" in unserved.reason


def test_a_promise_counts_from_the_release_or_from_opening_and_yields_to_a_window():
    text = with_window("", "06:00") + "B,1,0,1,10:00,\nC,1,0,1,10:00,-17:00\nD,1,0,1,,15:00-\n"
    assert [latest for _, latest in windows(day_of(text, promise=90))] == [570, 690, 1020, 900]


def test_dated_windows_say_which_day_is_planned():
    text = with_window("2026-03-02 09:00-12:00", "2026-03-01 20:00")
    assert day_of(text).requests[0].release == -240
    text += "B,1,0,1,,2026-03-03 09:00-12:00\nC,1,0,1,,2026-03-01 09:00-12:00\n"
    with pytest.raises(InputError, match="3 dates"):
        day_of(text)
    day, notes = noted(text, date="2026-03-02")
    assert [request.id for request in day.requests] == ["A"]
    assert "1 of later days are left out" in notes
    assert "1 order(s) that were due on earlier days" in notes


def test_without_a_day_the_hours_fit_the_windows():
    day, notes = noted(with_window("05:00-05:10") + "B,50,0,1,,20:00-21:00\n", day=None)
    assert (day.depot.opens, day.depot.closes, planned(day).unserved) == (270, 1320, ())
    assert "taking 04:30-22:00" in notes
    numbers = day_of(with_window("500-900"), day=None, speed=1)
    assert (numbers.depot.opens, numbers.depot.closes, numbers.clock) == (0, 930, None)


def test_the_depots_window_is_the_day_unless_one_is_given():
    text = with_window("23:00-01:00").replace("0,,\n", "0,,22:00-06:00\n")
    day = day_of(text, day=None)
    assert (day.depot.opens, day.depot.closes, windows(day)) == (1320, 1800, [(1380, 1500)])
    day, notes = noted(text, day="21:00-05:00")
    assert day.depot.opens == 1260
    assert "depot's hours on line 2" in notes


def test_an_order_goes_on_board_after_its_release_and_each_trip_loads():
    text = "id,x,y,demand,release,service\ndepot,0,0,0,,30\nA,100,0,2,,\nB,105,0,2,11:00,\n"
    day = day_of(text)
    assert (day.goods, day.depot.loading, day_of(text, loading=0).depot.loading) == (
        "loaded",
        30,
        0,
    )
    legs = [leg for legs in planned(day).vehicles for leg in legs]
    assert min(leg.arrive for leg in legs if leg.to == "B") >= 660 + 30 + 105
    assert day_of(text, goods="stock").goods == "stock"


def test_only_a_file_with_no_release_times_says_that_no_order_is_to_come():
    assert day_of(with_window("")).orders_until == 480
    day, notes = noted(with_window("", "07:00"))
    assert day.orders_until is None
    assert "--orders-until 08:00" in notes


@pytest.mark.parametrize(
    ("options", "until"),
    [
        ({"orders_until": "2pm"}, 840),
        ({"orders_until": "01:00", "day": "22:00-06:00"}, 1500),
        ({"orders_until": 200.5, "day": "0-600"}, 200.5),
    ],
)
def test_ordering_closes_on_the_days_own_clock(options, until):
    assert day_of(with_window(""), **options).orders_until == until


def test_zeros_in_a_depots_row_are_no_hours_and_hours_taken_for_minutes_get_a_note():
    text = "id,lat,lon,earliest,latest\ndepot,52,5,0,0\nA,52.01,5,9,12\n"
    day, notes = noted(text, day=None)
    assert (day.depot.closes, "taken as minutes" in notes) == (14, True)
    with pytest.raises(InputError, match="line 2: the depot closes as it opens"):
        day_of(text.replace("0,0", "8,8"), day=None)


def test_a_depot_that_closes_before_every_window_leaves_the_orders_unserved():
    day = day_of(with_window("16:00-17:00").replace("0,,\n", "0,,-07:00\n"), day=None)
    assert (day.depot.closes, len(planned(day).unserved)) == (420, 1)


def test_an_order_with_no_release_is_in_time_when_ordering_closed_the_evening_before():
    rows = "standing,1,0,", "early,2,0,2026-03-01 17:00", "late,3,0,2026-03-02 05:00"
    text = "\n".join(["id,x,y,release", "depot,0,0,", *rows])
    day = day_of(text, date="2026-03-02", orders_until="2026-03-01 18:00")
    assert [entry.request for entry in planned(day).unserved] == ["late"]


def test_a_date_for_ordering_to_close_is_not_dropped_from_a_day_without_dates():
    with pytest.raises(InputError, match="--orders-until: the orders have no dates"):
        day_of(with_window(""), orders_until="2026-03-01 18:00")


def test_hours_that_were_fitted_are_never_why_an_order_is_unserved():
    day = day_of(with_window(""), day=None, speed=None, promise=4)
    assert planned(day).unserved[0].reason == "no vehicle can reach it before its window ends"
