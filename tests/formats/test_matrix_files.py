from pathlib import Path

import numpy as np
import pytest

from dvrp import InputError, faults, simulate
from dvrp.formats.text.files import MAX_FILE_BYTES
from dvrp.problem.travel import MAX_MATRIX
from dvrp.solvers import Insertion
from tests.formats.files import DAY, noted, read_noting, saved, workbook

ORDERS = "id,demand\ndepot,0\n007,1\nSüd,1\n"
VALUES = [[0, 1.5, 1200], [2, 0, 3], [4, 5, 0]]
SQUARE = ",depot,007,Süd\ndepot,0,1.5,1200\n007,2,0,3\nSüd,4,5,0\n"
PAIRS = (
    "from,to,value\ndepot,007,1.5\ndepot,Süd,1200\n007,depot,2\n007,Süd,3\nSüd,depot,4\nSüd,007,5\n"
)


def with_matrix(text, kind="distances", orders=ORDERS, **options):
    return noted(orders, **{kind: Path(saved("matrix.csv", text))} | options)


@pytest.mark.parametrize(
    "text",
    [
        SQUARE,
        SQUARE[1:],
        "Kilometres\n\nfrom/to" + SQUARE.replace(",0", ",-").replace(",-07", ",007"),
        SQUARE.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        SQUARE.replace(",", "\t").replace("Süd", "SU\u0308D"),
        "id,Süd,other,depot,007\n007,3,?,2,0\nother,,,,\nSüd,0,?,4,5\ndepot,1200,?,0,1.5\n",
        PAIRS,
        PAIRS.removeprefix("from,to,value\n"),
        PAIRS.replace("from,to,value", "a,b,c").replace(",", ";").replace(".", ","),
        PAIRS.replace("\n", ",9\n").replace("from,to,value,9", "Origin ID,Destination,km,Duration"),
    ],
)
def test_both_forms_however_they_are_saved(text):
    day, _ = with_matrix(text)
    assert (day.travel.ids, day.travel.distances.tolist()) == (("depot", "007", "Süd"), VALUES)


@pytest.mark.parametrize(
    "text",
    [",depot,A\ndepot,0,1\nA,2,0\n", "id,depot,A\ndepot,0,1\nA,2,0\n", "depot,A,1\nA,depot,2\n"],
)
def test_the_forms_are_told_apart_with_two_places(text):
    day, _ = with_matrix(text, orders="id\ndepot\nA\n")
    assert day.travel.distances.tolist() == [[0, 1], [2, 0]]


def test_a_workbook_with_a_sheet_for_each_table():
    def table(factor):
        ids = ["depot", "007", "Süd"]
        rows = ([id_, *(factor * v for v in row)] for id_, row in zip(ids, VALUES, strict=True))
        return [[None, *ids], *rows]

    orders = [line.split(",") for line in ORDERS.splitlines()]
    workbook(Orders=orders, Distances=table(1), Times=table(2)).save("day.xlsx")
    day, _ = read_noting("day.xlsx", **DAY, distances="day.xlsx", times="day.xlsx")
    assert (day.travel.distances.tolist(), day.travel.times[0, 1]) == (VALUES, 3)


def test_distances_alone_use_the_speed_and_times_alone_are_the_cost():
    by_speed, _ = with_matrix(SQUARE, speed=30)
    assert (by_speed.travel.times[0, 1], by_speed.has_coordinates) == (3, False)
    day, _ = with_matrix(SQUARE, "times", speed=None, day=None)
    plan = simulate(day, Insertion()).plan
    assert (plan.cost, faults(day, plan)) == (1.5 + 3 + 4, [])


def test_a_unit_in_the_title_converts_and_one_that_seems_wrong_gets_a_note():
    orders = "id,lat,lon\ndepot,52,5\nA,52.1,5\n"
    text = "from,to,distance (m),duration_s\ndepot,A,14000,900\nA,depot,15000,960\n"
    day, notes = with_matrix(text, orders=orders, times="matrix.csv")
    assert (day.travel.distances[0, 1], day.travel.times[1, 0], "look like" in notes) == (
        14,
        16,
        False,
    )
    _, notes = with_matrix(text.replace(" (m)", ""), orders=orders)
    assert "matrix.csv: the distances look like metres" in notes


def test_pairs_given_one_way_hold_both_ways_with_a_note():
    day, notes = with_matrix(",depot,007,Süd\ndepot,0,,\n007,2,0,\nSüd,4,5,0\n")
    assert day.travel.distances[0].tolist() == [0, 2, 4]
    assert "the way back too" in notes


def test_orders_may_share_a_place():
    by_customer, _ = with_matrix(SQUARE, orders="customer\ndepot\nSüd\nSüd\n")
    by_column, _ = with_matrix(SQUARE, orders="id,location id\ndepot,007\n1,Süd\n2,Süd\n")
    for day, depot in ((by_customer, "depot"), (by_column, "007")):
        assert [site.id for site in day.sites] == [depot, "Süd", "Süd"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SQUARE.replace(",5,", ",-5,"), "line 4: the distance from Süd to 007 must be 0 or more"),
        (SQUARE.replace(",5,", ",nan,"), "line 4: the distance from Süd to 007 must be a finite"),
        (SQUARE.replace(",5,0\n", ""), "line 4: too few values; is it cut short"),
        (SQUARE.replace("1.5", "1,5"), "line 2: too many values"),
        (SQUARE.replace(",007,", ",7,"), "line 1: the top row lacks the id 007"),
        (SQUARE.replace("Süd,4,5,0\n", ""), "the first column lacks the id Süd"),
        (SQUARE.replace(",", ";").replace("1.5", "1.500"), "line 2: .*--decimal"),
        (PAIRS.replace("Süd", "Ost"), "the matrix lacks the id Süd"),
        (PAIRS.replace("1.5", "1,5"), "line 2: too many values"),
        (PAIRS + "007,Süd,9\n", r"line \d: the distance from 007 to Süd has two values"),
        ("hello\n", "neither a table"),
    ],
)
def test_a_bad_matrix_gets_its_own_file_line_and_cause(text, cause):
    with pytest.raises(InputError, match=f"^matrix.csv: {cause}"):
        with_matrix(text)


def test_a_matrix_may_be_larger_than_other_files_but_has_a_limit_in_places():
    padding = ("other,other," + "0" * 100_000 + "\n") * (MAX_FILE_BYTES // 100_000 + 1)
    assert np.array_equal(with_matrix(PAIRS + padding)[0].travel.distances, VALUES)
    with pytest.raises(InputError, match=r"3,001 places; the limit with a matrix is 3,000"):
        with_matrix(SQUARE, orders="id\ndepot\n" + "".join(f"{n}\n" for n in range(MAX_MATRIX)))
