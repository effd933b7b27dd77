"""Matrices that lack ids, roads or a depot that the orders have."""

import numpy as np
import pytest

from dvrp import InputError, faults, simulate
from dvrp.solvers import Insertion
from tests.formats.files import DAY, noted, read_noting, saved, workbook

ORDERS = "id,demand\ndepot,0\nA,1\nB,1\n"
BARE = "0,1,2\n3,0,4\n5,6,0\n"
VALUES = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def with_matrix(text, orders=ORDERS, kind="distances", **options):
    return noted(orders, **{kind: saved("matrix.csv", text)} | options)


def planned(day):
    plan = simulate(day, Insertion()).plan
    assert faults(day, plan) == []
    return plan.cost, {entry.request: entry.reason for entry in plan.unserved}


@pytest.mark.parametrize("ids", [("depot", "A", "B"), ("0", "1", "2"), ("7", "5", "6")])
@pytest.mark.parametrize(
    ("text", "said"),
    [
        (BARE, "in this order: {0}, {1}, {2}"),
        ("Distances\n\n" + BARE.replace(",", ",0;").replace("\n", ",0\n"), "in this order"),
        (BARE.replace(",", ".0e+00  "), "in this order"),
        (BARE.replace("0", ""), "in this order"),
        (BARE.replace("0", "9999"), "in this order"),
        ("{0},{1},{2}\n" + BARE, "along its top alone"),
        ("{2},0,5,6\n{0},2,0,1\n{1},4,3,0\n", "along its side alone"),
    ],
)
def test_a_table_that_lacks_ids(ids, text, said):
    orders = "id\n" + "\n".join(ids)
    day, notes = with_matrix(text.format(*ids), orders, depot=ids[0])
    assert (day.travel.distances.tolist(), said.format(*ids) in notes) == (VALUES, True)


@pytest.mark.parametrize("text", [",0,1,2\n0,0,1,2\n1,3,0,4\n2,5,6,0\n", "0,1,2\n" + BARE])
@pytest.mark.parametrize("orders", [ORDERS, "id\n1\n2\ndepot\n", "id\n1\n2\n"])
def test_a_table_that_pandas_has_numbered(text, orders):
    day, notes = with_matrix(text, orders)
    assert (day.travel.distances.tolist(), "matrix.csv: it has no id" in notes) == (VALUES, True)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0,1\n0,0,4\n1,3,0\n", [[0, 4], [3, 0]]),
        ("1,0,3\n0,1,0\n", [[0, 0], [3, 0]]),
        (",0,1\n0,0,4\n1,,0\n", [[0, 4], [4, 0]]),
        (",0,1,2\n0,,4,1\n1,3,,1\n2,2,9,\n", [[0, 4], [3, 0]]),
    ],
)
def test_a_small_table_with_numbers_for_ids_is_no_other_form(text, values):
    day, _ = with_matrix(text, "id\n0\n1\n", depot="0")
    assert day.travel.distances.tolist() == values


def test_positions_are_those_of_the_files_rows():
    day, notes = with_matrix(BARE, "id\nA\nB\ndepot\n")
    assert (day.travel.distances[0].tolist(), "A, B, depot" in notes) == ([0, 5, 6], True)
    dated = "id,release\nA,2026-03-03 09:00\nB,2026-03-02 09:00\n"
    assert with_matrix(BARE, dated, date="2026-03-02")[0].travel.distances.tolist() == [
        [0, 2],
        [5, 0],
    ]
    assert with_matrix("0\n3,0\n5,6,0\n")[0].travel.distances[0].tolist() == [0, 3, 5]


def test_positions_that_cannot_be_known_are_refused():
    with pytest.raises(InputError, match="no ids, and 3 rows for 4 places"):
        with_matrix(BARE, ORDERS + "C,1\n")
    with pytest.raises(InputError, match="with no ids must be a square of numbers"):
        with_matrix(BARE.replace("2", "two"))
    with pytest.raises(InputError, match="no ids, and --history needs them"):
        with_matrix(BARE, history=saved("past.csv", "id,release\nA,10:00\n"))


def test_the_depot_may_be_in_the_matrix_alone():
    text = ",WH,A,B\nWH,0,5,6\nA,5,0,3\nB,6,3,0\n"
    assert planned(with_matrix(text, "id\nA\nB\n", depot="WH")[0]) == (14, {})
    fleet = saved("fleet.csv", "id,capacity,depot\nVan,5,WH\n")
    assert planned(with_matrix(text, "id\nA\nB\n", fleet=fleet, capacity=None)[0]) == (14, {})
    day, notes = with_matrix(text, "id,lat,lon\nA,52,5\nB,52,6\n", depot="WH")
    assert (day.has_coordinates, "the depot WH has no coordinates" in notes) == (False, True)
    with pytest.raises(InputError, match=r"lacks the id depot; .*--depot"):
        with_matrix(text, "id\nA\nB\n")


@pytest.mark.parametrize("hours", ["08:00-18:00", None])
@pytest.mark.parametrize("none", ["", "inf", "Infinity", "∞", "-", "null"])
@pytest.mark.parametrize("way_in", ["?", "1"])
def test_a_place_with_no_road_there_and_back_is_unserved(none, way_in, hours):
    text = f",depot,A,B,Isle\ndepot,0,10,12,{way_in}\nA,10,0,5,?\nB,12,5,0,?\nIsle,?,?,?,0\n"
    day, notes = with_matrix(text.replace("?", none), ORDERS + "Isle,1\n", "times", day=hours)
    assert planned(day) == (27, {"Isle": "no road leads there and back"})
    assert (day.depot.closes < 2000, "no road from depot to Isle" in notes) == (True, True)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        (",depot,A,B\ndepot,0,1,\nA,2,0,0\nB,,4,0\n", [[0, 1, 1], [2, 0, 0], [6, 4, 0]]),
        (",depot,A,B\ndepot,0,1,9\nA,2,0,3\nB,,4,0\n", [[0, 1, 9], [2, 0, 3], [6, 4, 0]]),
        ("from,to,km\ndepot,J,1\nJ,A,2\nJ,B,4\n", [[0, 3, 5], [3, 0, 6], [5, 6, 0]]),
        (
            ",depot,A,B,J\ndepot,0,1,,\nA,,0,2,\nB,,,0,4\nJ,8,,,0\n",
            [[0, 1, 3], [14, 0, 2], [12, 13, 0]],
        ),
    ],
)
def test_a_missing_road_is_driven_through_other_places(text, values):
    day, notes = with_matrix(text)
    assert (day.travel.distances.tolist(), "through other places" in notes) == (values, True)


def test_its_distance_is_that_of_the_quickest_way():
    text = "from,to,km,minutes\ndepot,J,1,9\nJ,A,1,9\ndepot,K,5,2\nK,A,5,2\n"
    day, _ = with_matrix(text, "id\ndepot\nA\n", times="matrix.csv")
    assert (day.travel.distances[0, 1], day.travel.times[0, 1]) == (10, 4)


def test_a_place_at_0_from_all_others_gets_a_note_but_twins_do_not():
    assert "B is 0 from all other" in with_matrix(",depot,A,B\ndepot,0,1,0\nA,1,0,0\nB,0,0,0\n")[1]
    assert with_matrix(",depot,A,B\ndepot,0,1,1\nA,1,0,0\nB,1,0,0\n")[1] == ""


def test_the_corner_may_give_the_unit():
    text = ",depot,A,B\n" + "".join(f"{id_},600,600,600\n" for id_ in ("depot", "A", "B"))
    assert "look like seconds" in with_matrix(text, kind="times")[1]
    assert with_matrix("time (seconds)" + text, kind="times")[0].travel.times[0, 1] == 10


def test_one_sheet_of_pairs_serves_both_flags_but_a_square_of_distances_is_no_times():
    orders = [["id"], ["depot"], ["A"]]
    pairs = [["From", "To", "Distance", "Duration"], ["depot", "A", 5, 9]]
    workbook(Orders=orders, Distances=pairs).save("day.xlsx")
    day, _ = read_noting("day.xlsx", **DAY, distances="day.xlsx", times="day.xlsx")
    assert np.array_equal([day.travel.distances[1, 0], day.travel.times[1, 0]], [5, 9])
    pairs[0][:2] = "Origin", "Destination"
    workbook(Sheet1=orders, Sheet2=pairs).save("day.xlsx")
    assert read_noting("day.xlsx", **DAY, times="day.xlsx")[0].travel.times[1, 0] == 9
    workbook(Orders=orders, Distances=[[0, 5], [5, 0]]).save("day.xlsx")
    assert read_noting("day.xlsx", **DAY, distances="day.xlsx")[0].travel.distances[0, 1] == 5
    with pytest.raises(InputError, match="call just one of the sheets"):
        read_noting("day.xlsx", **DAY, times="day.xlsx")
