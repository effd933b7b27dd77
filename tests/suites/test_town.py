"""Generated order files."""

from dvrp import read
from dvrp.formats.reading.digest import digest
from dvrp.suites.town import town_day
from tests.helpers import dvrp


def test_the_printed_command_plans_the_generated_day(capsys):
    assert dvrp("generate", "--requests", 30, "--seed", 4, "--town", 2, "--out", "day.csv") == 0
    assert dvrp(*capsys.readouterr().out.partition("with: dvrp ")[2].split(), "algo=insertion") == 0
    day = read("day.csv", capacity=60, speed=30, day="08:00-18:00", orders_until="16:00")
    assert digest(day) == digest(town_day(30, seed=4, town=2))


def test_days_share_their_towns_customers_and_no_others():
    monday, tuesday, elsewhere = (
        {request.place for request in day.requests}
        for day in (town_day(100, seed=1), town_day(120, seed=2), town_day(100, seed=1, town=1))
    )
    assert 20 < len(monday & tuesday) < len(monday)
    assert not monday & elsewhere


def test_what_a_file_cannot_say_is_never_dropped_in_silence(capsys):
    assert dvrp("generate", "--out", "day.csv", "--vehicles", 3) == 2
    assert dvrp("generate", "--out", "day.vrp", "--requests", 5) == 0
    assert dvrp("generate", "day.vrp", "--dod", 1, "--rounding", "dimacs") == 2
    assert dvrp("generate", "day.vrp", "--dod", 1, "--loading", 2) == 0
    said = capsys.readouterr().err
    assert all(f"cannot say --{flag}" in said for flag in ("vehicles", "rounding", "loading 2"))
