"""VRPTEST and VRPLIB."""

from dataclasses import replace

import pytest
import vrplib
from hypothesis import given
from hypothesis import strategies as st

from dvrp import Depot, Fleet, InputError, Instance, Metric, Request, generate
from dvrp.dispatch.measures import dod
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.formats.reading.digest import digest
from dvrp.suites.generator import make_dynamic
from tests.formats.instance_texts import SAVED as ANY_FORMAT
from tests.formats.instance_texts import read_text
from tests.helpers import ROOT

TINY = Instance(
    "tiny",
    Depot(1, 2, 0, 200),
    Fleet(10, 2),
    [Request("1", 4.5, 6, 7, 30, 5), Request("2", -3, 2, 4, 0, 5)],
)
VRPTEST = format_vrptest(TINY)
VRPLIB = """NAME : tiny
COMMENT : (made up: two stops)
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
VEHICLES : 2
DISTANCE : 200.0
SERVICE_TIME : 5
NODE_COORD_SECTION
0 1 2
1 4.5 6
2 -3 2
DEMAND_SECTION
0 0
1 7
2 4
RELEASE_TIME_SECTION
0 0
1 30
2 0
DEPOT_SECTION
0
-1
EOF
"""
SAVED = ANY_FORMAT | {
    "plain": str.encode,
    "code page": lambda text: f"COMMENT: größer\n{text}".encode("cp1252"),
    "a title": lambda text: f"Made by a tool N=4\n{text}".encode(),
    "no EOF": lambda text: text.replace("EOF\n", "").encode(),
    "positive demands": lambda text: text.replace(" -7", " 7").replace(" -4", " 4").encode(),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize(
    ("text", "cutoff"), [(VRPTEST, 0.5), (VRPLIB, 1)], ids=["vrptest", "vrplib"]
)
def test_however_it_was_saved(text, cutoff, save):
    assert read_text(save(text)) == replace(TINY, default_cutoff=cutoff)


def test_the_vrplib_package_reads_the_same_numbers():
    ours, theirs = read_text(VRPLIB), vrplib.read_instance("file.txt")
    assert [[r.x, r.y] for r in ours.requests] == theirs["node_coord"][1:].tolist()
    assert [r.release for r in ours.requests] == theirs["release_time"][1:].tolist()


def test_ids_with_gaps_and_a_column_of_names():
    text = VRPLIB.replace("\n2 ", "\n110 ").replace("4.5 6", "4.5 6 LITTLE GEOFTON")
    assert [request.id for request in read_text(text).requests] == ["1", "110"]


def test_options_replace_what_the_file_says():
    instance = read_text(VRPTEST, capacity=8, vehicles=1, day="0-99", rounded=True)
    assert (instance.fleet, instance.depot.closes, instance.metric) == (
        Fleet(8, 1),
        99,
        Metric.ROUNDED,
    )


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (VRPTEST, "  2 0\nEOF", "EOF", "line 29: request 2 has no release time"),
        (VRPTEST, "  2 -4", "  1 -4", "line 14: the id 1 is repeated"),
        (VRPTEST, "  2 -4", "  2 -11", "line 14: request 2: the size 11 is above the capacity"),
        (VRPTEST, "  2 -4", "  2 4", "line 14: pickups"),
        (VRPTEST, "4.5", "NaN", "line 17: .* finite number"),
        (VRPTEST, "0\nEOF\n", "0", "cut short"),
        (VRPTEST, "TIME_AVAIL_SECTION\n  1 30\n  2 0\nEOF\n", "", "cut short"),
        (VRPTEST, "NUM_VISITS: 2", "NUM_VISITS: 3", "line 5: NUM_VISITS"),
        (VRPTEST, "NUM_VISITS: 2", "NUM_VISITS: 2000000000", "line 5: .* limit is 10,000"),
        (VRPTEST, "NUM_DEPOTS: 1", "NUM_DEPOTS: 2", "line 3: several depots"),
        (VRPTEST, "EOF", "TIME_WINDOW_SECTION\n1 0 9\nEOF", "customer time windows"),
        (VRPTEST, "EOF", "EOF\n" + VRPTEST, "goes on after EOF"),
        (VRPLIB, "DIMENSION : 3", "DIMENSION : 1e9", "line 4: .* limit is 10,000"),
        (VRPLIB, "2 -3 2\n", "", "request 2 has no coordinates"),
        (VRPLIB, "2 -3 2\n", "2 -3 2 7\n", "line 13: .* not 3"),
        (VRPLIB, "0\n-1", "0\n7\n-1", "line 22: the depot 7 has no coordinates"),
        (VRPLIB, "EUC_2D", "EXPLICIT", "line 5: .* no EDGE_WEIGHT_SECTION"),
        (VRPLIB, "EUC_2D", "GEO", "distances of the type GEO"),
        (VRPLIB, "EOF", "DRAFT_LIMIT_SECTION\n1 1\nEOF", "DRAFT_LIMIT_SECTION is not something"),
        (VRPLIB, VRPLIB, "", "empty"),
        (VRPLIB, VRPLIB, "Dear all,", "neither VRPTEST nor VRPLIB"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_gets_the_file_the_line_and_the_cause(text, old, new, message):
    assert old in text
    with pytest.raises(InputError, match=f"^file.txt: .*{message}"):
        read_text(text.replace(old, new))


def test_a_file_above_the_size_limit_is_refused():
    with pytest.raises(InputError, match="limit of 20 MB"):
        read_text(b" " * (20 * 2**20 + 1))


ORDERS = (ROOT / "examples/orders.csv").read_text()[:300]
JUNK = st.binary(max_size=3) | st.sampled_from(
    [b"-", b"1e999", b"9" * 400, b"\n", b'"', b":", b" 0 ", b"1e307"]
)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("text", [VRPTEST, VRPLIB, ORDERS], ids=["vrptest", "vrplib", "csv"])
@given(
    edits=st.lists(st.tuples(st.integers(0, 500), st.integers(0, 30), JUNK), min_size=1, max_size=3)
)
def test_a_damaged_file_gives_an_instance_or_a_clear_error(text, edits):
    data = text.encode()
    for place, cut, junk in edits:
        data = data[: place % len(text)] + junk + data[place % len(text) + cut :]
    options = {"capacity": 50, "speed": 30, "day": "08:00-18:00"} if text is ORDERS else {}
    try:
        outcome = read_text(data, **options)
    except InputError as error:
        outcome = str(error)
    assert isinstance(outcome, Instance) or outcome.startswith("file.txt: ")


@pytest.mark.parametrize("shape", ["uniform", "clustered", "heavy"])
def test_a_generated_day_is_seeded_and_survives_a_round_trip(shape):
    instance = generate(30, shape, seed=1)
    assert read_text(format_vrptest(instance)).requests == generate(30, shape, seed=1).requests
    assert digest(instance) != digest(generate(30, shape, seed=2))


@pytest.mark.parametrize("degree", [0, 0.3, 1])
def test_making_a_day_dynamic(degree):
    assert dod(make_dynamic(generate(50), degree, cutoff=0.6), 0.6) == degree
