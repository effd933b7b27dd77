"""Benchmarks with pairs, backhauls, prizes and allowed vehicles, plain tours, and their `.sol`."""

import math
import re
from pathlib import Path

import pytest

from dvrp import Depot, Fleet, InputError, Instance, Request, faults, read, simulate
from dvrp.formats.plans.solution import parse_solution, plan_from_solution, write_solution
from dvrp.problem import Pickup
from dvrp.solvers import Insertion
from tests.formats.instance_texts import ALLOWED, BACKHAULS, LI_LIM, PRIZES, TOUR, read_text
from tests.helpers import dvrp, shared_file
from tests.wide_days import wide_day


def test_li_and_lims_order_goes_by_its_delivery_and_vehicles_count_first():
    requests = [
        Request("1", 6, 8, 5, 0, 10, 0, 200, pickup=Pickup(3, 4, 10, 0, 90, "3")),
        Request("4", 0, 9, 7, 0, 3, 30, 400, pickup=Pickup(0, 4.5, 2, 20, 300, "2")),
    ]
    depot, fleet = Depot(0, 0, 0, 500, id="0"), Fleet(20, 2, reloads=False)
    assert read_text(LI_LIM) == Instance(
        "file", depot, fleet, requests, default_cutoff=0, orders_until=0, fewest_vehicles=True
    )


def test_a_prize_of_0_marks_a_request_that_must_be_served():
    assert [request.prize for request in read_text(PRIZES).requests] == [math.inf, 3.5]


def test_vehicles_with_the_same_customers_make_one_type():
    day = read_text(ALLOWED)
    assert [(kind.id, kind.count) for kind in day.fleet.types] == [("type-1", 2), ("type-2", 1)]
    assert [request.vehicles for request in day.requests] == [(), ("type-2",)]


def test_a_tour_has_one_vehicle_and_may_lack_coordinates_or_its_eof():
    day = read_text(TOUR)
    assert (day.fleet.vehicles, day.fleet.reloads, len(day.requests)) == (1, False, 3)
    assert read_text(TOUR.removesuffix("EOF\n")) == day
    day = read_text("TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_SECTION\n0 1 2\n3 0 4\n5 6 0\nEOF")
    assert day.network(day.sites).along([0, 2, 1, 0])[0] == [2, 6, 3]


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (LI_LIM, "4 0 9 -7 30 400 3 2 0\n", "", "line 4: the delivery of 2 is 4, which has no row"),
        (LI_LIM, "3 2 0", "3 3 0", "line 4: the delivery of 2 is 4, which does not name it"),
        (LI_LIM, "10 3 0", "10 0 0", "line 3: stop 1 must name either its pickup or its delivery"),
        (LI_LIM, "-7", "-6", "line 4: 2 picks up 7, but its delivery on line 6 sets down 6"),
        (LI_LIM, "20 300", "300 20", "line 4: a pickup's window ends at 20"),
        (LI_LIM, "2 20 1", "2 6 1", "line 6: request 4: the size 7 is above the capacity"),
        (LI_LIM, "3 3 4", "2 3 4", "line 5: the id 2 is on line 4 too"),
        (LI_LIM, "0 0 0 0 0 500 0 0 0\n", "", "line 2: the depot should come here"),
        (LI_LIM, " 2 0\n", " 2", "line 6: a row has 9 values"),
        (BACKHAULS, "4 0\nEOF", "4 1\nEOF", "line 14: 4 has a demand and a backhaul"),
        (BACKHAULS, "3 9", "3 11", "request 3: the collection 11 is above the capacity"),
        (PRIZES, "2 3.5", "2 -1", "line 22: the prize of 2 is below 0"),
        (PRIZES, "2 3.5\n", "", "line 19: request 2 has no prize"),
        (ALLOWED, "3 1 2", "3 1", "line 19: no vehicle may serve the customer 2"),
        (ALLOWED, "3 1 2", "3 1 2 7", "line 22: there is no customer 7"),
        (ALLOWED, "2 1\n3", "3", "line 19: .* not one for each vehicle"),
        (TOUR, "4 0 4.0\nEOF\n", "", "line 3: DIMENSION is not the 3 nodes listed"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_gets_the_file_the_line_and_the_cause(text, old, new, message):
    assert old in text
    with pytest.raises(InputError, match=f"^file.txt: .*{message}"):
        read_text(text.replace(old, new))


@pytest.mark.parametrize(
    ("text", "routes", "status", "said"),
    [
        (LI_LIM, "Route 1 : 3 1\nRoute 2 : 2 4", 0, "cost 38.00"),
        (LI_LIM, "Route 1 : 1 3\nRoute 2 : 2 4", 1, "request 1 without having picked it up"),
        (LI_LIM, "Route 1 : 3 1 0 2 4", 1, "makes 2 trips"),
        (BACKHAULS, "Route #1: 1 3 2\nCost 82", 0, "cost 82.00.*rounded"),
        (BACKHAULS, "Route #1: 1 2 3", 1, "from 3 to 4, where no way is allowed"),
        (BACKHAULS, "Route #1: 1 3\nRoute #2: 2", 1, "from 1 to 3, where no way is allowed"),
        (BACKHAULS.replace("VRPB", "VRPSPD"), "Route #1: 1 3\nRoute #2: 2", 0, "cost 84.82"),
        (BACKHAULS.replace("VRPB", "VRPSPD"), "Route #1: 1 2 3", 1, "over its capacity"),
        (PRIZES, "Route #1: 1\nCost 13.5", 0, "cost 13.50, 1 vehicle.*1 unserved"),
        (PRIZES, "Route #1: 2", 1, "request 1 appears 0 times"),
        (ALLOWED, "Route #3: 1 2", 0, "cost 20.62"),
        (ALLOWED, "Route #2: 1 2", 1, "request 2, which does not allow it"),
        (TOUR, "Route #1: 2 1 3", 0, "cost 14.00"),
        (TOUR, "Route #1: 2 1\nRoute #2: 3", 1, "the fleet has 1"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_sol_is_held_to_each_rule(capsys, text, routes, status, said):
    day = read_text(text)
    Path("day.sol").write_text(routes)
    assert dvrp("check", "file.txt", "day.sol") == status
    assert re.search(said, capsys.readouterr().out)
    if status == 0:
        given = parse_solution(routes)
        write_solution(Path("again.sol"), day, plan := plan_from_solution(given, day, 0))
        again = parse_solution(Path("again.sol").read_text())
        assert (plan_from_solution(again, day, 0), faults(day, plan)) == (plan, [])


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("PR01", "1655.42, .*thousandths, as 1655420"),
        ("PR07", "2166.88, .*thousandths, as 2166886"),
        ("RC1_10_4", "24492.40, .*dimacs.*tenths"),
        ("X-n548-80-k40", "71810.00, .*rounded"),
        ("pr1002", "259045.00, .*rounded"),
    ],
)
def test_a_published_solution_checks_at_its_cost(capsys, name, said):
    instance = shared_file(f"samples/carry/{name}.vrp")
    assert dvrp("check", instance, instance.with_suffix(".sol")) == 0
    assert re.match(f"valid: cost {said}", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("name", "orders"), [("carry/lc103", 52), ("carry/LR1_2_1", 105), ("orders/paired", 1)]
)
def test_li_and_lims_own_files_are_read(name, orders):
    day = read(shared_file(f"samples/{name}.txt"))
    assert sum(request.pickup is not None for request in day.requests) == orders


def test_what_an_instance_file_would_lose_is_refused(capsys):
    read_text(LI_LIM)
    assert dvrp("generate", "file.txt", "--dod", 1, "--day", "0-500") == 2
    assert "no instance file with pickups with their deliveries" in capsys.readouterr().err


@pytest.mark.filterwarnings("ignore:.*holds no times")
@pytest.mark.parametrize("seed", range(20))
def test_the_sol_of_a_day_with_any_rules_is_valid_at_its_stated_cost(seed):
    day = wide_day(seed)
    plan = simulate(day, Insertion(), slices=6).plan
    write_solution(Path("day.sol"), day, plan)
    solution = parse_solution(Path("day.sol").read_text())
    again = plan_from_solution(solution, day, solution.cutoff or 0)
    assert (faults(day, again), again.cost) == ([], pytest.approx(float(solution.cost)))
    assert [u.request for u in again.unserved] == [u.request for u in plan.unserved]
