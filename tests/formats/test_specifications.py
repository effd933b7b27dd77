"""Workbooks, CSV and GeoJSON, as their specifications have them."""

import csv
import io
import json
import zipfile
from dataclasses import replace
from datetime import date, datetime, time
from math import inf
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from openpyxl.worksheet.formula import ArrayFormula

from dvrp import Depot, InputError, Metric
from dvrp.formats.plans.geojson import write_geojson
from dvrp.formats.text.sheets import csv_rows
from dvrp.problem.driving import plan_of
from tests.formats.files import DAY, day_of, read_noting, windows, workbook
from tests.helpers import day


def one_order(title, value, layout="General", epoch=WINDOWS_EPOCH):
    order = {"id": "A", "x": 1, "y": 1, "earliest": None} | {title: value}
    book = workbook(day=[list(order), ["depot", 0, 0], list(order.values())])
    book.epoch = epoch
    book.active.cell(3, list(order).index(title) + 1).number_format = layout
    book.save("day.xlsx")
    return "day.xlsx"


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w") as book:
        for name, part in parts.items():
            book.writestr(name, part.replace(old, new))
    return path


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
@pytest.mark.parametrize("layout", ["h:mm", "[h]:mm", "[$-F400]h:mm:ss\\ AM/PM"])
@pytest.mark.parametrize("minutes", [1380, 1440, 1490])
def test_a_time_is_the_same_in_both_date_systems(epoch, layout, minutes):
    path = one_order("latest", minutes / 1440, layout, epoch)
    assert windows(read_noting(path, **DAY | {"day": "22:00-06:00"})[0]) == [(-inf, minutes)]


@pytest.mark.parametrize(
    ("value", "layout", "epoch"),
    [
        (date(2026, 3, 2), "yyyy-mm-dd", MAC_EPOCH),
        (46083, "General", WINDOWS_EPOCH),
        (46083 - 1462, "General", MAC_EPOCH),
    ],
)
def test_so_is_a_date(value, layout, epoch):
    found, _ = read_noting(one_order("day", value, layout, epoch), **DAY)
    assert found.clock.midnight == "2026-03-02T00:00:00"


@pytest.mark.parametrize(
    ("layout", "latest"),
    [
        ("[$-de-CH]dd.mm.yyyy", inf),
        ("[$-th-TH,107]d/m/yyyy;@", inf),
        ('d"th" mmmm yyyy', inf),
        ("d\\t\\h mmmm yyyy", inf),
        ("[$-de-CH]dd.mm.yyyy hh:mm", 0),
    ],
)
def test_only_a_format_that_shows_hours_makes_a_date_midnight(layout, latest):
    path = one_order("latest", datetime(2026, 3, 2), layout)
    assert windows(read_noting(path, **DAY)[0]) == [(-inf, latest)]


def test_a_built_in_east_asian_time():
    path = rewritten(one_order("latest", time(9, 30), "h:mm"), b'numFmtId="20"', b'numFmtId="32"')
    assert windows(read_noting(path, **DAY)[0]) == [(-inf, 570)]


@pytest.mark.parametrize(
    ("number", "layout", "shown"),
    [
        (1002, "000\\-000", "001-002"),
        (1002, "000-000", "001-002"),
        (12345678, '000"/"000', "12345/678"),
        (7, "\\A\\-000", "A-007"),
        (7, "[$-de-CH]00000", "00007"),
        (7, "[Red]000_);\\(000\\);0;@", "007"),
        (5551234, "[<=9999999]###\\-####;\\(###\\)\\ ###\\-####", "555-1234"),
        (2125551234, "[<=9999999]###\\-####;\\(###\\)\\ ###\\-####", "(212) 555-1234"),
        (1002, "#,##0.00", "1002"),
        (1002, "@", "1002"),
        ("Dam_x000D_\n1", "General", "Dam\n1"),
    ],
)
def test_an_id_is_read_as_it_shows(number, layout, shown):
    assert read_noting(one_order("id", number, layout), **DAY)[0].requests[0].id == shown


@pytest.mark.parametrize("title", ["id", "x", "demand", "latest", "release", "service"])
@pytest.mark.parametrize("formula", ["=ROW()", ArrayFormula("A3", "=ROW()")])
def test_a_formula_that_was_never_computed_is_refused(title, formula):
    with pytest.raises(
        InputError, match=r"the cell \w3 holds the formula '=ROW\(\)', which was never"
    ):
        read_noting(one_order(title, formula), **DAY)


def test_a_result_of_0_that_the_writer_leaves_to_be_computed_is_none():
    def with_result(result):
        return rewritten(one_order("demand", "=1+2"), b"</f><v />", b"</f><v>%d</v>" % result)

    assert read_noting(with_result(3), **DAY)[0].requests[0].size == 3
    with pytest.raises(InputError, match="never computed"):
        read_noting(with_result(0), **DAY)
    computed = rewritten(with_result(0), b'fullCalcOnLoad="1"', b"")
    assert read_noting(computed, **DAY)[0].requests[0].size == 0


def test_formulas_that_are_not_needed_do_no_harm_and_a_failed_one_is_no_id():
    rows = [["id", "x", "y", "demand", "price"], ["depot", 0, 0], ["A", 1, 1, 2, "=D3*9"]]
    workbook(day=[*rows, ["Total", None, None, "=SUM(D2:D3)"]]).save("day.xlsx")
    assert [request.size for request in read_noting("day.xlsx", **DAY)[0].requests] == [2]
    with pytest.raises(InputError, match="line 3: the id is #REF!"):
        day_of("id,x,y\ndepot,0,0\n#REF!,1,1\n")


def test_a_formula_in_a_matrix_or_a_fleet_is_no_empty_cell():
    table = [[None, "depot", "A"], ["depot", 0, 1], ["A", "=C2", 0]]
    fleet = [["id", "capacity"], ['="Van"', 5]]
    workbook(orders=[["id"], ["depot"], ["A"]], times=table, fleet=fleet).save("day.xlsx")
    with pytest.raises(InputError, match=r"line 3: the cell B3 .* never computed"):
        read_noting("day.xlsx", capacity=1, times="day.xlsx")
    with pytest.raises(InputError, match=r"line 2: the cell A2 .* never computed"):
        read_noting("day.xlsx", fleet="day.xlsx", times="day.xlsx")


def test_blanks_go_after_a_quoted_cell_and_stay_inside_it():
    text = 'id,x,y\ndepot,0,0\n"The ""Crown"" , rear" ,1,"1"  \n"12"" \npipe"\t,2,2\n'
    assert [r.id for r in day_of(text).requests] == ['The "Crown" , rear', '12" \npipe']


@given(st.lists(st.lists(st.text('a ,;"\n'), min_size=1), max_size=4), st.sampled_from(["", "  "]))
def test_any_quoted_cells_come_back_as_they_were_written(rows, padding):
    def quoted(cell):
        csv.writer(out := io.StringIO(), quoting=csv.QUOTE_ALL, lineterminator="").writerow([cell])
        return out.getvalue() + padding

    text = "".join(",".join(map(quoted, row)) + "\n" for row in rows)
    assert [cells for _, cells in csv_rows(text, ",")] == rows


@pytest.mark.parametrize(
    ("depot", "stop", "kind", "coordinates"),
    [
        (
            179,
            -177,
            "MultiLineString",
            [[[179, 0], [180, 1]], [[-180, 1], [-177, 4], [-180, 1]], [[180, 1], [179, 0]]],
        ),
        (179, -180, "LineString", [[179, 0], [180, 4], [179, 0]]),
        (180, -179, "LineString", [[-180, 0], [-179, 4], [-180, 0]]),
        (-1, 1, "LineString", [[-1, 0], [1, 4], [-1, 0]]),
    ],
)
def test_a_line_is_cut_at_the_180th_meridian(depot, stop, kind, coordinates):
    fiji = replace(day((stop, 4, 1)), depot=Depot(depot, 0, 0, 9999), metric=Metric.GEOGRAPHIC)
    write_geojson(Path("map.json"), fiji, plan_of(fiji, [(fiji.fleet.kinds[0], fiji.requests)], 0))
    route = json.loads(Path("map.json").read_text())["features"][0]
    assert route["geometry"] == {"type": kind, "coordinates": coordinates}
