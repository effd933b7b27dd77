"""What is kept of a server's answers, and when it is asked again."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import patch

import numpy as np
import pytest

from dvrp import InputError
from dvrp.problem import Site
from dvrp.roads import Roads, road_matrix
from dvrp.roads.server import Server
from tests.roads.stand_in import KM, SITES, metres

UNSAMPLED = SITES[5][1:]  # second by longitude, and a sample takes every other place
FAILS_AT_THE_THIRD_BLOCK = [None] * 3 + [(500, "")] * 3  # with a limit of 7, after one refusal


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


def test_a_changed_byte_in_a_kept_table_never_changes_a_distance(stand_in, cache):
    first = road_matrix(stand_in.address, SITES[:2])
    (table,) = cache.iterdir()
    sound = table.read_bytes()
    for place in range(0, len(sound), 7):
        table.write_bytes(sound[:place] + bytes([sound[place] ^ 1]) + sound[place + 1 :])
        assert road_matrix(stand_in.address, SITES[:2]) == first


@pytest.mark.parametrize("fault", ["far from any road", "no road leads"])
def test_mending_the_server_mends_a_refused_table(stand_in, cache, fault):
    if fault == "far from any road":
        stand_in.moved = {UNSAMPLED: 2000}
    else:
        stand_in.metres = lambda a, b: None if a == UNSAMPLED != b else metres(a, b)
    with pytest.raises(InputError, match=f"{fault}.* s5"):
        road_matrix(stand_in.address, SITES)
    assert not cache.exists()
    stand_in.moved, stand_in.metres = {}, metres
    assert road_matrix(stand_in.address, SITES).distances == pytest.approx(KM)


def test_a_refused_table_that_an_earlier_release_kept_is_fetched_again(stand_in, cache):
    road_matrix(stand_in.address, SITES)
    (table,) = cache.iterdir()
    with np.load(table) as file:
        arrays = dict(file)
    arrays["distances"][1, 3] = np.nan
    np.savez(table, **arrays)
    assert road_matrix(stand_in.address, SITES).distances == pytest.approx(KM)


def test_a_note_ends_once_the_server_has_a_road_to_the_place(stand_in):
    stand_in.moved = {UNSAMPLED: 400}
    with pytest.warns(UserWarning, match="nearest road: s5"):
        road_matrix(stand_in.address, SITES)
    stand_in.moved = {}
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", UserWarning)
        road_matrix(stand_in.address, SITES)
    assert notes == []


def test_halving_the_block_midway_fetches_no_pair_twice(stand_in):
    stand_in.limit, stand_in.mishaps = 7, [None, None, (400, {"code": "TooBig"})]
    assert road_matrix(stand_in.address, SITES).distances == pytest.approx(KM)
    assert stand_in.asked[1] == ("table", 14)
    assert stand_in.pairs == 13 * 13


def test_the_next_command_goes_on_from_the_blocks_fetched_before_a_failure(stand_in, cache):
    stand_in.limit, stand_in.mishaps = 7, [*FAILS_AT_THE_THIRD_BLOCK, *[(500, "")] * 3]
    for _ in range(2):  # half a table does not stand in for the server, and is not lost either
        with pytest.raises(InputError, match="keeps failing"):
            road_matrix(stand_in.address, SITES)
    assert stand_in.pairs == 7 * 13
    stand_in.limit, stand_in.pairs = 100, 0
    assert road_matrix(stand_in.address, SITES).distances == pytest.approx(KM)
    assert stand_in.pairs == 7 * 7 + 6 * 13  # a sample, and the missing rows
    assert len(list(cache.iterdir())) == 1


def test_ctrl_c_keeps_the_blocks_too(stand_in):
    def table(*arguments, ask=Server.table):
        if stand_in.pairs == 7 * 13:
            raise KeyboardInterrupt
        return ask(*arguments)

    stand_in.limit = 7
    with patch.object(Server, "table", table), pytest.raises(KeyboardInterrupt):
        road_matrix(stand_in.address, SITES)
    stand_in.pairs = 0
    assert road_matrix(stand_in.address, SITES).distances == pytest.approx(KM)
    assert stand_in.pairs == 7 * 7 + 6 * 13


def test_blocks_are_not_joined_with_those_of_another_profile(stand_in):
    stand_in.limit, stand_in.mishaps = 7, list(FAILS_AT_THE_THIRD_BLOCK)
    with pytest.raises(InputError, match="keeps failing"):
        road_matrix(stand_in.address, SITES)
    stand_in.speed = 5
    assert road_matrix(stand_in.address, SITES).times == pytest.approx(KM * 200 / 60)


def test_a_live_question_goes_on_where_it_failed(stand_in):
    stand_in.limit, stand_in.mishaps = 7, list(FAILS_AT_THE_THIRD_BLOCK)
    roads = Roads(stand_in.address)
    with pytest.raises(InputError, match="keeps failing"):
        roads.table(SITES, SITES)
    assert roads.table(SITES, SITES)[0] == pytest.approx(KM)
    assert stand_in.pairs == 13 * 13
