"""Days that planners have, each with its right result."""

import re

import pytest

from tests.helpers import dvrp, shared_file

H = "--day 08:00-18:00"


@pytest.mark.parametrize(
    ("command", "answer", "said"),
    [
        ("via2.csv --times via2_times.csv --capacity 5", "cost 40.00, 1 vehicle(s), 3 of 3", ""),
        (
            f"shiftmin.csv {H} --speed 60 --fleet shiftmin_fleet.csv",
            "3 vehicle(s), 3 of",
            "minutes",
        ),
        (f"shiftmin.csv {H} --speed 60 --fleet nodes_fleet.csv", "3 of 3", "If they are places"),
        ("onevan.csv --fleet code_fleet.csv", "4 of 4", "'VEHICLE_TOTAL_WEIGHT_KG' as capacity"),
        ("two_sheets.xlsx --capacity 10 --speed 30", "3 of 3", "sheet Customers"),
        (f"mac-dates.xlsx {H} --capacity 10 --speed 30", "2 of 2", ""),
        (f"swiss-date.xlsx {H} --capacity 10 --speed 30", "2 of 2", ""),
        ("past-midnight.csv --capacity 9 --day 22:00-06:00", "2 of 2", ""),
        ("units-row.csv --capacity 5", "cost 20.00", "units"),
        ("collections.csv --capacity 10", "cost 10.00", "collections"),
        ("geocode.csv --capacity 5 --speed 30", "5 of 6", "line 7: WrongTown2 is 112 km"),
        (f"island.csv {H} --capacity 5 --times island_blank.csv", "cost 27.00", "no road"),
        (f"island.csv {H} --capacity 5 --times island_zero.csv", "3 of 3", "Island is 0 from"),
        ("ab.csv --capacity 5 --distances bare.csv", "cost 14.00", "order: A, B, depot"),
        ("ab_nodepot.csv --capacity 5 --distances wh.csv --depot WH", "cost 14.00", ""),
        ("both.xlsx --capacity 5 --distances both.xlsx --times both.xlsx", "cost 13.00", ""),
    ],
)
def test_the_right_result(command, answer, said, capsys, monkeypatch):
    monkeypatch.chdir(shared_file("samples/planners"))
    dvrp("solve", *command.split(), "algo=insertion")
    out, err = capsys.readouterr()
    assert answer in out
    assert said in err


@pytest.mark.parametrize("algo", ["sisr", "hindsight"])
@pytest.mark.parametrize(
    ("command", "most", "vehicles"),
    [
        (f"onevan.csv {H} --speed 30 --capacity 5 --vehicles 4", 40, [1]),
        (f"forty.csv {H} --speed 30 --capacity 20 --vehicles 6", 170, [1]),
        ("via2.csv --times via2_times.csv --capacity 5", 40, [1]),
        (f"forty_tw.csv {H} --speed 30 --capacity 20 --hour-cost 25", 553, range(1, 8)),
        (f"idle.csv {H} --speed 30 --capacity 5 --hour-cost 25", 48.67, [2]),
    ],
)
def test_the_searches_serve_all_cheaply(algo, command, most, vehicles, capsys, monkeypatch):
    monkeypatch.chdir(shared_file("samples/planners"))
    assert dvrp("solve", *command.split(), f"algo={algo}", "budget.scale=0.02") == 0
    cost, used = re.search(r"cost ([\d.]+), (\d+) vehicle", capsys.readouterr().out).groups()
    assert float(cost) <= most
    assert int(used) in vehicles
