import pickle
import sys
from pathlib import Path

import pytest

from dvrp import Depot, Dispatcher, Fleet, InputError, Metric, Request
from dvrp.roads import Roads, map_file, retries, road_matrix, server
from dvrp.solvers import Insertion
from tests.roads.stand_in import KM, SITES, metres


def test_a_table_is_in_kilometres_and_minutes_whatever_the_servers_limit(stand_in):
    stand_in.limit = 4
    matrix = road_matrix(stand_in.address + "/", SITES)
    assert matrix.ids == tuple(site.id for site in SITES)
    assert matrix.distances == pytest.approx(KM)
    assert matrix.times == pytest.approx(KM * 100 / 60)
    assert len(stand_in.asked) == 2 + 4 * 4  # blocks of 13 and 7 are refused, and those of 4 not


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
        ("hang up", "broke off", 4),  # the last asks about two places
        ((502, ""), "keeps failing, with HTTP status 502", 4),
        ((429, "", "61"), "is busy, and asks for a wait .*Retry-After: 61", 1),
        ((503, "", "Fri, 31 Dec 2100 23:59:59 GMT"), "asks for a wait .*31 Dec 2100", 1),
        ((400, {"code": "NoSegment", "message": "no road"}), "says NoSegment: no road", 1),
        ((404, "<html>"), "does not answer as OSRM does", 1),
        ((200, [1]), "does not answer as OSRM does", 1),
        ((200, {"code": "Ok", "durations": [[0]]}), "not OSRM's", 1),
        ((414, ""), "refuses even 2 places", 5),
    ],
)
def test_a_lasting_failure_is_named_after_few_tries(stand_in, cache, mishap, cause, tries):
    stand_in.mishaps = [mishap] * 50
    with pytest.raises(InputError, match=cause) as refusal:
        road_matrix(stand_in.address, SITES)
    assert stand_in.address in str(refusal.value)
    assert len(stand_in.asked) == tries
    assert not cache.exists()


@pytest.fixture
def waits(monkeypatch):
    seconds = []
    monkeypatch.setattr(retries, "sleep", seconds.append)
    return seconds


@pytest.mark.parametrize(
    ("retry_after", "expected"),
    [("7", [7, 7]), ("60", [60, 60]), ("soon", []), ("Mon, 01 Jan 2001 00:00:00 GMT", [])],
)
def test_a_busy_server_is_left_alone_as_long_as_it_asks(stand_in, waits, retry_after, expected):
    stand_in.mishaps = [(429, "", retry_after), (503, "", retry_after)]
    assert road_matrix(stand_in.address, SITES).distances == pytest.approx(KM)
    assert waits == expected


def test_a_wait_may_be_given_as_a_date(stand_in, waits, capsys, monkeypatch):
    monkeypatch.setattr("time.time", lambda: 0.0)
    stand_in.mishaps = [(429, "", "Thu, 01 Jan 1970 00:00:42 GMT")]
    road_matrix(stand_in.address, SITES)
    assert waits == [42]
    assert "waiting 42 s" in capsys.readouterr().err


@pytest.mark.parametrize("refusal", ["hang up", (502, "<html>")])
def test_a_server_that_drops_long_urls_is_asked_in_smaller_blocks(stand_in, refusal):
    stand_in.longest_url, stand_in.at_long_url = 300, refusal
    assert road_matrix(stand_in.address, SITES).distances == pytest.approx(KM)
    assert len(Roads(stand_in.address).streets([[site[1:] for site in SITES]])) == 12


def test_a_silent_server_is_given_up_on(stand_in, monkeypatch):
    monkeypatch.setattr(server, "TIMEOUT", server.urllib3.Timeout(connect=60, read=0.05))
    stand_in.mishaps = ["silence"] * 50
    with pytest.raises(InputError, match="took too long"):
        road_matrix(stand_in.address, SITES)


def test_places_off_the_roads_are_named_from_the_cache_too(stand_in):
    stand_in.moved = {SITES[3][1:]: 5_400_000, SITES[4][1:]: 400, SITES[5][1:]: 100}
    with pytest.raises(InputError, match=r"road: s3 \(5,400.0 km, at lat 52.03, lon 5.03\)\. "):
        road_matrix(stand_in.address, SITES)
    for _ in range(2):
        with pytest.warns(UserWarning, match=r"nearest road: s4 \(0.4 km, [^)]*\)$"):
            road_matrix(stand_in.address, SITES[4:])


def test_places_beyond_the_servers_radius_are_all_named(stand_in):
    stand_in.limit, stand_in.radius = 4, 50
    stand_in.moved = {SITES[3][1:]: 60, SITES[11][1:]: 5_400_000}
    named = r"road: s3 \(beyond the server's --default-radius, at lat 52.03, lon 5.03\), s11 [^s]"
    with pytest.raises(InputError, match=named):
        road_matrix(stand_in.address, SITES)
    with pytest.raises(InputError, match=r"road: s11 \([^)]*\)\. "):
        Roads(stand_in.address).table(SITES[:2], SITES[9:])
    with pytest.raises(InputError, match=r"no road near lat 52\.03, lon 5\.03"):
        Roads(stand_in.address).streets([[site[1:] for site in SITES]])


@pytest.mark.parametrize(("island", "named"), [([4, 9], "s4, s9;"), ([0], "s0;")])
def test_the_few_places_that_are_cut_off_are_named(stand_in, island, named):
    points = {SITES[n][1:] for n in island}
    stand_in.metres = lambda a, b: None if a in points and b not in points else metres(a, b)
    with pytest.raises(InputError, match=f"to and from {named}"):
        road_matrix(stand_in.address, SITES)


def test_a_distance_just_below_zero_counts_as_zero(stand_in):
    stand_in.metres = lambda a, b: -0.6
    assert not road_matrix(stand_in.address, SITES).distances.any()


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
