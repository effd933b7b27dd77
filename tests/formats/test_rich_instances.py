"""Benchmarks with windows, matrices, depots and fleets, in VRPLIB, Solomon's and Cordeau's."""

import math
from dataclasses import replace

import numpy as np
import pytest
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st

from dvrp import Depot, Fleet, InputError, Instance, Request, read, simulate
from dvrp.dispatch.measures import dod
from dvrp.formats.reading.digest import digest
from dvrp.solvers import Insertion
from tests.formats.instance_texts import (
    ALLOWED,
    BACKHAULS,
    CORDEAU,
    FLEET,
    LI_LIM,
    MATRIX,
    PRIZES,
    SAVED,
    SOLOMON,
    TOUR,
    WINDOWS,
    read_text,
)
from tests.helpers import dvrp, shared_file

TEXTS = {"windows": WINDOWS, "matrix": MATRIX, "fleet": FLEET}
TEXTS |= {"solomon": SOLOMON, "cordeau": CORDEAU}
ALL_TEXTS = TEXTS | {"pairs": LI_LIM, "backhauls": BACKHAULS, "prizes": PRIZES}
ALL_TEXTS |= {"allowed": ALLOWED, "tour": TOUR}
WEIGHTS = "FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2 3\n7 0 4 5\n2 4 0 6.5\n3 5 6.5 0"


@pytest.mark.parametrize("text", [WINDOWS, SOLOMON], ids=["vrplib", "solomon"])
def test_a_static_day_with_windows_has_single_trips_and_waits_for_nothing(text):
    requests = [Request("1", 3, 4, 7, 0, 5, 10, 20), Request("2", 6.5, 8, 4, 0, 5, 30, 90)]
    depot, fleet = Depot(0, 0, 0, 200, id="0"), Fleet(20, 2, reloads=False)
    expected = Instance("tiny", depot, fleet, requests, default_cutoff=0, orders_until=0)
    assert read_text(text) == expected


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("text", ALL_TEXTS.values(), ids=ALL_TEXTS)
def test_however_it_was_saved(text, save):
    assert read_text(save(text)) == read_text(text)


def test_windows_that_bind_nothing_leave_a_plain_day_with_its_old_digest():
    day = read_text(WINDOWS.replace("1 10 20", "1 0 200").replace("2 30 90", "2 0 300"))
    assert (day.fleet.reloads, day.orders_until, digest(day)) == (
        True,
        None,
        "ded9cfe2f87cdfd7f1da",
    )


def test_release_times_with_several_trips_are_loaded_goods():
    text = WINDOWS.replace("VRPTW", "MTVRPTWR")
    day = read_text(text.replace("EOF", "RELEASE_TIME_SECTION\n1 0\n2 25\nEOF"))
    assert (day.goods, day.default_cutoff) == ("loaded", 1)
    assert (day.fleet.reloads, day.orders_until) == (True, None)


@pytest.mark.parametrize(
    ("layouts", "numbers"),
    [
        ("FULL_MATRIX", "99 1 2 3 1\n99 4 5 2 4 99\n6 3 5 6 -1"),
        ("UPPER_ROW LOWER_COL", "1 2\n3 4 5 6"),
        ("LOWER_ROW UPPER_COL", "1\n2 4\n3 5 6"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0\n1 0\n2 4 0\n3 5 6 0"),
    ],
)
def test_every_layout_of_a_matrix(layouts, numbers):
    for layout in layouts.split():
        day = read_text(MATRIX.replace(WEIGHTS, f"{layout}\nEDGE_WEIGHT_SECTION\n{numbers}"))
        table = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
        assert (day.network(day.sites).times.tolist(), day.has_coordinates) == (table, False)


def test_a_matrix_goes_by_the_nodes_numbers_and_wins_over_coordinates():
    places = "NODE_COORD_SECTION\n2 5 5\n1 0 0\n4 7 7\n3 6 6\nDEMAND_SECTION"
    day = read_text(MATRIX.replace("DEMAND_SECTION", places), rounding="nearest")
    assert [request.id for request in day.requests] == ["2", "4", "3"]
    lengths, _ = day.network(day.sites).between([0, 1, 0, 2], [1, 0, 2, 3])
    assert (lengths.tolist(), day.has_coordinates) == ([1, 7, 3, 7], True)


def test_vehicles_that_are_alike_make_one_type():
    day = read_text(FLEET)
    assert [
        (k.count, k.capacity, k.fixed_cost, k.distance_cost, k.max_duration, *day.shift(k)[1:])
        for k in day.fleet.types
    ] == [(2, 5, 10, 2, 60, 0, 100), (1, 9, 30, 2, 60, 20, 150)]
    assert ([depot.place for depot in day.depots], day.fleet.reloads) == ([(0, 0), (20, 0)], False)


def test_cordeaus_depots_each_have_their_own_vehicles():
    day = read_text(CORDEAU)
    assert [(k.count, k.capacity, k.max_duration, k.depot.x) for k in day.fleet.types] == [
        (3, 10, math.inf, 0),
        (3, 12, 50, 20),
    ]
    assert day.requests[1] == Request("2", 18.5, 3, 6, 0, 2, 10, 70)


def test_cordeaus_single_depot_comes_first():
    day = read_text("4 2 1 1\n0 10\n0 1 1 0 0 0 0 0 100\n1 4 5 2 6 1 1 1 10 70\n")
    assert (day.depot.place, day.fleet) == ((1, 1), Fleet(10, 2, reloads=False))


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (WINDOWS, "1 10 20", "1 20 10", "line 17: the window of 1 ends at 10, before it starts"),
        (WINDOWS, "2 30 90\n", "", "line 15: request 2 has no window"),
        (WINDOWS, "CAPACITY: 20", "CAPACITY: 20 35", r"line 5: a second capacity"),
        (WINDOWS, "0 0\n1 7\n2 4", "0 0 0\n1 7 1\n2 4 1", "line 11: a second capacity"),
        (WINDOWS, "VRPTW", "PDPTW", "line 2: paired pickups and deliveries"),
        (MATRIX, "7 0 4 5", "7 0 -4 5", "line 9: the distance from 2 to 3 must be 0 or more"),
        (MATRIX, "7 0 4 5", "7 0 4 1e999", "line 9: a distance must be a finite number"),
        (MATRIX, "7 0 4 5", "7 0 4", "line 7: FULL_MATRIX for 4 nodes has 16 numbers, .* 15"),
        (MATRIX, "FULL_MATRIX", "SPIRAL", "line 6: SPIRAL is not one of"),
        (MATRIX, "EXPLICIT", "EUC_2D", "line 7: a matrix, though"),
        (MATRIX, "1\n-1", "9\n-1", "line 17: the depot 9 has no row"),
        (
            FLEET,
            "3 2\nDEPOT",
            "3 4\nDEPOT",
            "line 32: a vehicle's depot is 4, which is not a depot",
        ),
        (FLEET, "3 2\nDEPOT", "3 1\nDEPOT", "the depot 2 has no vehicle"),
        (FLEET, "3 30\n", "", "line 25: vehicle 3 has no row"),
        (FLEET, "VEHICLES: 3", "VEHICLES: 4", "line 21: .* not one for each vehicle"),
        (FLEET, "VEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 2\n", "", "no VEHICLES_DEPOT_SECTION"),
        (FLEET, "EOF", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 2\n3 2\nEOF", "vehicle 2 reloads"),
        (SOLOMON, "10 20 5", "10 20", "line 10: a row has 7 values"),
        (SOLOMON, "10 20 5", "20 10 5", "line 10: request 1: the window ends at 10"),
        (SOLOMON, "2 6.5", "1 6.5", "line 11: the id 1 is on line 10 too"),
        (SOLOMON, "2 20\n", "2 5\n", "line 10: request 1: the size 7 is above the capacity"),
        (CORDEAU, "6 3 2 2", "6 3 3 2", r"line 1: 3 customers and 2 depot\(s\) take 7 more"),
        (CORDEAU, "6 3 2 2", "5 3 2 2", "line 1: visits over several days"),
        (CORDEAU, " 10 70", " 70", "line 5: this row should have 11 values"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_gets_the_file_the_line_and_the_cause(text, old, new, message):
    assert old in text
    with pytest.raises(InputError, match=f"^file.txt: .*{message}"):
        read_text(text.replace(old, new))


JUNK = st.sampled_from(["", "-", "0", "1e999", "9" * 400, "\n", ":", " 0 ", "1e307", "x", ".5"])


@pytest.mark.filterwarnings("ignore:.*speed is not used")
@pytest.mark.parametrize("text", ALL_TEXTS.values(), ids=ALL_TEXTS)
@settings(max_examples=50)
@given(place=st.integers(0, 500), cut=st.integers(0, 12), junk=JUNK)
def test_a_damaged_file_gives_an_instance_or_a_clear_error(text, place, cut, junk):
    try:
        outcome = read_text(text[: place % len(text)] + junk + text[place % len(text) + cut :])
    except InputError as error:
        outcome = str(error)
    assert isinstance(outcome, Instance) or outcome.startswith("file.txt: ")


@pytest.mark.parametrize("name", ["rich/PR11A.vrp", "vrplib/E-n13-k4.vrp"])
def test_the_vrplib_package_reads_the_same_distances(name):
    ours = read(path := shared_file(f"samples/{name}"))
    theirs = vrplib.read_instance(path)["edge_weight"]
    assert np.allclose(ours.network(ours.sites).distances, theirs)


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_making_it_dynamic_keeps_windows_fleets_and_matrices(text):
    static = read_text(text)
    assert dvrp("generate", "file.txt", "--dod", 1, "--out", "day.vrp") == 0
    day = read("day.vrp")
    assert (dod(day, 1), day.orders_until, day.fleet.reloads) == (1, None, static.fleet.reloads)

    def essence(d):
        stops = [(r.place, r.size, r.service, max(r.earliest, 0)) for r in d.requests]
        ends = [min(r.latest, d.depot.closes) for r in d.requests]
        types = [
            (replace(k, depot=None, max_duration=min(k.max_duration, d.depot.day)), d.shift(k)[1:])
            for k in d.fleet.kinds
        ]
        return stops, ends, types, d.network(d.sites).times.tolist()

    assert essence(day) == essence(static)
    assert not simulate(day, Insertion(), commitment=1).plan.unserved
