import shutil

import numpy as np
import pytest

from dvrp import InputError
from dvrp.problem import Matrix
from dvrp.suites.loading import load_suite
from tests.formats.files import DAY, read_noting, saved

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

HEADER = "id,x,y,demand,release\ndepot,0,0,0,\n"


def order(x, date=""):
    return f"1,{x},0,1,{date} 10:{x:02}\n"


def past_places(day):
    return sorted(site.x for site in day.forecast.sites) if day.forecast else []


def with_history(path, history, **options):
    return read_noting(path, **DAY | options, history=history)


def test_a_file_of_several_dates_gives_the_earlier_ones_on_todays_clock():
    saved("past.csv", HEADER + "".join(order(n, f"2026-03-0{n}") for n in (1, 2, 3, 4)))
    day, notes = with_history(
        saved("a.csv", HEADER + order(9, "2026-03-03")), "past.csv", promise=60
    )
    assert past_places(day) == [1, 2]
    assert "2 day(s) of past.csv" in notes
    futures = [day.forecast.draw(np.random.default_rng(seed), 480, 1080) for seed in range(20)]
    drawn = {
        pair for future in futures for pair in zip(future.releases, future.latest, strict=True)
    }
    assert drawn == {(601, 661), (602, 662)}


@pytest.mark.parametrize(
    ("name", "date"),
    [
        ("{x}-of-ours", "2026-03-{n:02}"),
        ("{x}", "{n:02}/03/2026"),
        ("{x}_2026-03-{n:02}", ""),
        ("day{n}", ""),
    ],
)
def test_a_folder_that_is_its_own_history_gives_each_day_only_those_before_it(name, date):
    for n, letter in ((2, "c"), (9, "a"), (10, "b")):
        saved(f"days/{name.format(n=n, x=letter)}.csv", HEADER + order(n, date.format(n=n)))
    days = load_suite("days", None, DAY | {"history": "days"}).instances
    assert {day.requests[0].x: past_places(day) for day in days} == {2: [], 9: [2], 10: [2, 9]}


def test_days_in_no_known_order_are_refused_as_each_others_history():
    saved("days/friday.csv", HEADER + order(1))
    with pytest.raises(InputError, match=r"friday.csv: no date says .* before monday.csv"):
        with_history(saved("days/monday.csv", HEADER + order(2)), "days")


def test_the_planned_file_is_refused_and_a_copy_of_it_is_left_out():
    saved("today.csv", HEADER + order(5))
    with pytest.raises(InputError, match="is the file that is planned"):
        with_history("today.csv", "./today.csv")
    saved("past/other.csv", HEADER + order(1))
    shutil.copy("today.csv", "past/copy.csv")
    day, notes = with_history("today.csv", "past")
    assert (past_places(day), "copy.csv" in notes) == ([1], True)


def test_an_export_whose_orders_name_their_day_can_be_its_own_history():
    rows = "".join(f"{n},{n},0,10:00,2026-03-0{n},11:00-12:00\n" for n in (1, 2, 3))
    saved("all.csv", "id,x,y,release,delivery date,window\ndepot,0,0,,,\n" + rows)
    day, _ = with_history("all.csv", "all.csv", date="2026-03-02")
    assert ([request.id for request in day.requests], past_places(day)) == (["2"], [1])


def test_an_error_in_a_past_day_names_that_file():
    saved("past/a.csv", HEADER + "1,1,0,many,10:00\n")
    with pytest.raises(InputError, match=r"^past.a.csv: line 3: the demand"):
        with_history(saved("today.csv", HEADER + order(5)), "past")


def test_past_places_need_rows_of_the_matrix_and_may_not_borrow_todays():
    today, matrix = saved("today.csv", HEADER + order(5)), saved("m.csv", "depot,1,5\n")
    with pytest.raises(InputError, match=r"^past.csv: 1 is another place on another day"):
        with_history(today, saved("past.csv", HEADER + order(7)), distances=matrix)
    saved("past.csv", HEADER + "B" + order(7))
    with pytest.raises(InputError, match=r"^m.csv: the matrix lacks the id B1"):
        with_history(today, "past.csv", distances=matrix)
    saved("m.csv", "depot,1,5\ndepot,B1,7\n1,B1,2\n")
    assert with_history(today, "past.csv", distances=matrix)[0].travel.ids == ("depot", "1", "B1")


def test_on_roads_a_past_order_with_one_of_todays_ids_is_a_place_of_its_own():
    class Avenue:
        def table(self, origins, targets):
            return [[[abs(a.x - b.x) for b in targets] for a in origins]] * 2

    header = HEADER.replace("x,y", "lon,lat")
    saved("past.csv", header + order(2))
    day, _ = with_history(saved("today.csv", header + order(1)), "past.csv", roads=Avenue())
    assert isinstance(day.travel, Matrix)
    assert day.travel.table([day.depot.site], [*day.forecast.sites, *day.sites])[0].tolist() == [
        [2, 0, 1]
    ]
