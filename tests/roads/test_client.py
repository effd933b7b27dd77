import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from dvrp import Depot, Dispatcher, Fleet, InputError, Metric, Request
from dvrp.problem import Site
from dvrp.roads import Roads, map_file, road_matrix, server
from dvrp.solvers import Insertion
from tests.roads.stand_in import metres

SITES = [Site(f"s{n}", round(5 + n % 5 / 100, 2), round(52 + n / 100, 2)) for n in range(13)]
KM = np.array([[metres(a[1:], b[1:]) for b in SITES] for a in SITES]) / 1000


def test_a_table_is_in_kilometres_and_minutes_whatever_the_servers_limit(stand_in):
    stand_in.limit = 4
    matrix = road_matrix(stand_in.address + "/", SITES)
    assert matrix.ids == tuple(site.id for site in SITES)
    assert matrix.distances == pytest.approx(KM)
    assert matrix.times == pytest.approx(KM * 100 / 60)
    assert len(stand_in.asked) == 5 + 5 * 5  # refusals down to blocks of three, then those


def test_streets_are_asked_for_in_parts_that_the_server_takes(stand_in):
    stand_in.limit, points = 3, [site[1:] for site in SITES]
    streets = Roads(stand_in.address).streets([points, [points[0]] * 2])
    assert len(streets) == 12
    assert streets[points[6], points[7]] == [points[6], (points[7][0], points[6][1]), points[7]]


@pytest.mark.parametrize("mishap", [(503, "busy"), (429, ""), "hang up"])
def test_a_passing_failure_is_tried_again(stand_in, mishap):
    stand_in.mishaps = [mishap] * 2
    assert road_matrix(stand_in.address, SITES).distances == pytest.approx(KM)
    assert len(stand_in.asked) == 3


@pytest.mark.parametrize(
    ("mishap", "cause", "tries"),
    [
        ((500, "oops"), "keeps failing, with HTTP status 500", 3),
        ("hang up", "broke off", 3),
        ((400, {"code": "NoSegment", "message": "no road"}), "says NoSegment: no road", 1),
        ((404, "<html>"), "does not answer as OSRM does", 1),
        ((200, [1]), "does not answer as OSRM does", 1),
        ((200, {"code": "Ok", "durations": [[0]]}), "not OSRM's", 1),
        ((414, ""), "refuses even 2 places", 7),
    ],
)
def test_a_lasting_failure_is_named_after_few_tries(stand_in, cache, mishap, cause, tries):
    stand_in.mishaps = [mishap] * 50
    with pytest.raises(InputError, match=cause) as refusal:
        road_matrix(stand_in.address, SITES)
    assert stand_in.address in str(refusal.value)
    assert len(stand_in.asked) == tries
    assert not cache.exists()


def test_a_silent_server_is_given_up_on(stand_in, monkeypatch):
    monkeypatch.setattr(server, "TIMEOUT", server.urllib3.Timeout(connect=60, read=0.05))
    stand_in.mishaps = ["silence"] * 50
    with pytest.raises(InputError, match="took too long"):
        road_matrix(stand_in.address, SITES)


def test_places_off_the_roads_are_named_from_the_cache_too(stand_in):
    stand_in.moved = {SITES[3][1:]: 5_400_000, SITES[4][1:]: 400, SITES[5][1:]: 100}
    for _ in range(2):
        with pytest.raises(InputError, match=r"road: s3 \(5,400.0 km, at lat 52.03, lon 5.03\)\. "):
            road_matrix(stand_in.address, SITES)
    with pytest.warns(UserWarning, match=r"nearest road: s4 \(0.4 km, [^)]*\)$"):
        road_matrix(stand_in.address, SITES[4:])


@pytest.mark.parametrize(("island", "named"), [([4, 9], "s4, s9;"), ([0], "s0;")])
def test_the_few_places_that_are_cut_off_are_named(stand_in, island, named):
    points = {SITES[n][1:] for n in island}
    stand_in.metres = lambda a, b: None if a in points and b not in points else metres(a, b)
    with pytest.raises(InputError, match=f"to and from {named}"):
        road_matrix(stand_in.address, SITES)


def test_a_distance_just_below_zero_counts_as_zero(stand_in):
    stand_in.metres = lambda a, b: -0.6
    assert not road_matrix(stand_in.address, SITES).distances.any()


def test_a_kept_table_serves_the_same_places_in_any_order_without_the_server(stand_in):
    first = road_matrix(stand_in.address, SITES)
    stand_in.stop()
    with pytest.warns(UserWarning, match="cannot be reached.*gave before"):
        again = road_matrix(stand_in.address, [*SITES[::-1], Site("twin", *SITES[1][1:])])
    assert np.array_equal(again.table(SITES, SITES), first.table(SITES, SITES))
    with pytest.raises(InputError, match="cannot be reached"):
        road_matrix(stand_in.address, SITES[1:])


def test_a_kept_table_is_dropped_when_the_server_answers_otherwise(stand_in):
    road_matrix(stand_in.address, SITES)
    road_matrix(stand_in.address, SITES)
    assert stand_in.asked == [("table", 26), ("table", 14)]  # the second is a sample
    stand_in.speed = 5
    assert road_matrix(stand_in.address, SITES).times == pytest.approx(KM * 200 / 60)


def test_the_cache_survives_many_writers_and_damage(stand_in, cache):
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(road_matrix, [stand_in.address] * 4, [SITES] * 4)
    assert others == [first] * 3
    (table,) = cache.iterdir()
    table.write_bytes(table.read_bytes()[:300])
    assert road_matrix(stand_in.address, SITES) == first


def test_a_cache_that_cannot_be_written_costs_only_a_note(stand_in, cache):
    cache.write_text("a file")
    with pytest.warns(UserWarning, match="DVRP_ROADS_CACHE"):
        assert road_matrix(stand_in.address, SITES).distances == pytest.approx(KM)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("nowhere.osm.pbf", "is not there"),
        (".", "is not named as a map is"),
        ("ftp://127.0.0.1:{port}", "not a server's address"),
        ("http://me:secret@127.0.0.1:{port}", "^a road server's address .* no password"),
    ],
)
def test_a_bad_source_is_refused_before_anything_is_asked(stand_in, source, cause):
    with pytest.raises(InputError, match=cause):
        Roads(source.format(port=stand_in.server_port))
    assert stand_in.asked == []


def test_without_the_extra_the_message_says_what_to_do(monkeypatch):
    monkeypatch.setattr(map_file, "find_spec", lambda name: None)
    Path("town.osm.pbf").write_bytes(b"map")
    with pytest.raises(InputError, match=r"'\.\[roads\]'.*address of an OSRM server") as refusal:
        road_matrix("town.osm.pbf", SITES)
    assert ("needs Python 3.12" in str(refusal.value)) == (sys.version_info < (3, 12))


def test_a_live_dispatcher_prices_a_new_request_on_the_roads(stand_in):
    roads, home = pickle.loads(pickle.dumps(Roads(stand_in.address))), SITES[0]
    live = Dispatcher(
        Depot(*home[1:], 0, 600), Fleet(9, 1), Insertion(), metric=Metric.GEOGRAPHIC, travel=roads
    )
    live.advance(100)
    live.add(Request("new", *SITES[3][1:], size=1, release=100))
    assert live.finish().cost == pytest.approx(KM[0, 3] + KM[3, 0])
