"""Generated order files."""

from dvrp import read
from dvrp.formats.reading.digest import digest
from dvrp.problem.reasons import why_unserved
from dvrp.suites.couriers import courier_day
from dvrp.suites.town import town_day
from tests.helpers import dvrp


def test_the_printed_command_plans_the_generated_day(capsys):
    assert dvrp("generate", "--requests", 30, "--seed", 4, "--town", 2, "--out", "day.csv") == 0
    assert dvrp(*capsys.readouterr().out.partition("with: dvrp ")[2].split(), "algo=insertion") == 0
    day = read("day.csv", capacity=60, speed=30, day="08:00-18:00", orders_until="16:00")
    assert digest(day) == digest(town_day(30, seed=4, town=2))


def test_the_printed_command_plans_a_couriers_day(capsys):
    assert dvrp("generate", "--couriers", "--requests", 20, "--seed", 4, "--out", "day.csv") == 0
    assert dvrp(*capsys.readouterr().out.partition("with: dvrp ")[2].split(), "algo=insertion") == 0
    day = read("day.csv", capacity=12, speed=18, day="08:00-20:00", orders_until="17:00")
    assert digest(day) == digest(courier_day(20, seed=4))


def test_days_share_their_towns_customers_and_no_others():
    monday, tuesday, elsewhere = (
        {request.place for request in day.requests}
        for day in (town_day(100, seed=1), town_day(120, seed=2), town_day(100, seed=1, town=1))
    )
    assert 20 < len(monday & tuesday) < len(monday)
    assert not monday & elsewhere


def test_a_couriers_days_share_their_towns_senders_and_each_parcel_can_be_on_time():
    days = (courier_day(80, seed=1), courier_day(90, seed=2), courier_day(80, seed=1, town=1))
    monday, tuesday, elsewhere = ({r.pickup.place for r in day.requests} for day in days)
    assert (len(monday & tuesday) > 10, monday & elsewhere) == (True, set())
    for day in days:
        reasons = {why_unserved(day, request, request.release + 18) for request in day.requests}
        assert reasons == {"no vehicle had time left for it within its window"}


def test_what_a_file_cannot_say_is_never_dropped_in_silence(capsys):
    assert dvrp("generate", "--out", "day.csv", "--vehicles", 3) == 2
    assert dvrp("generate", "--out", "day.vrp", "--requests", 5) == 0
    assert dvrp("generate", "day.vrp", "--dod", 1, "--rounding", "dimacs") == 2
    assert dvrp("generate", "day.vrp", "--dod", 1, "--loading", 2) == 0
    said = capsys.readouterr().err
    assert all(f"cannot say --{flag}" in said for flag in ("vehicles", "rounding", "loading 2"))
