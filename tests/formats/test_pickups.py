"""Orders that are fetched somewhere, and goods that are collected."""

from math import inf

import pytest

from dvrp import InputError
from dvrp.problem import Pickup
from tests.formats.files import DAY, day_of, noted, read_noting, saved, windows, workbook

PAIRS = """id,x,y,demand,window,pickup_x,pickup_y,pickup_earliest,pickup_latest,pickup_service
depot,0,0,,,,,,,
a,3,4,5,10:00-12:00,1,2,09:00,09:30,4
b,3,5,4,,,,,,
"""
MATRIX = ",depot,P,A,B\ndepot,0,1,2,3\nP,1,0,4,5\nA,2,4,0,6\nB,3,5,6,0\n"


def orders(titles, first, second):
    return f"id,{titles}\ndepot,0,0{',' * (titles.count(',') - 1)}\na,3,4,{first}\nb,3,5,{second}\n"


def pickups(day):
    return [request.pickup for request in day.requests]


@pytest.mark.parametrize(
    "titles",
    [
        PAIRS.splitlines()[0],
        "Job no,Dropoff X,Dropoff Y,Parcels,Dropoff slot,Pick-up X,Pick-up Y,Pick-up from,"
        "Pick-up by,Pickup duration (min)",
        "id,deliveryX,deliveryY,pickup_qty,delivery_window,collectionX,collectionY,"
        "collection_time,collection_deadline,collection_service_time",
        "id,dest_x,dest_y,weight,window,origin_x,origin_y,origin_tw_start,origin_tw_end,"
        "origin_service",
    ],
)
def test_pairs_mix_with_goods_from_the_depot(titles):
    day, notes = noted("\n".join([titles, *PAIRS.splitlines()[1:]]))
    assert pickups(day) == [Pickup(1, 2, 4, 540, 570), None]
    assert [(r.id, r.place, r.size, r.collect) for r in day.requests] == [
        ("a", (3, 4), 5, 0),
        ("b", (3, 5), 4, 0),
    ]
    assert (windows(day), notes) == ([(600, 720), (-inf, inf)], "")


def test_dashes_in_a_pickups_cells_mean_the_depot():
    assert pickups(day_of(PAIRS.replace("4,,,,,,", "4,,-,-,-,-,-")))[1] is None


def test_a_pickup_in_degrees_with_its_name_and_columns_that_are_named():
    text = 'id,lat,lon,Van,Bij,Tijd\ndepot,52,5,,,\na,52.1,5.1,"52.2, 5.05",Bakery,9-10\n'
    named = ["pickup_latlon=Van", "pickup_location=Bij", "pickup_window=Tijd"]
    assert pickups(day_of(text, column=named)) == [Pickup(5.05, 52.2, 0, 540, 600, "Bakery")]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (",1,2,", ",1,,", "line 3, the pickup: the y is missing"),
        (",1,2,", ",,,", "line 3, the pickup: it has times but no place"),
        ("a,3,4,", "a,,,", "line 3: the x is missing"),
        ("09:30", "08:30", "line 3, the pickup: the window ends before it starts"),
        ("09:30,4", "09:30,-4", "line 3, the pickup: .*service time"),
        ("pickup_y", "north", "line 1: 'pickup_x' is a pickup's x, but there is no pickup_y"),
        ("pickup_x,pickup_y", "pickup_lon,pickup_lat", "line 1: .*deliveries are in x and y"),
    ],
)
def test_half_a_pickup_gets_its_file_line_and_cause(old, new, cause):
    with pytest.raises(InputError, match=f"^orders.csv: {cause}"):
        day_of(PAIRS.replace(old, new))


def test_a_pickup_may_name_a_row_which_is_no_order_unless_it_has_goods():
    text = (
        "id,x,y,demand,service,pickup_location\ndepot,0,0,,,\nMill,7,7,,6,\n"
        "a,3,4,5,2,mill\nb,3,5,4,2,a\n"
    )
    day, notes = noted(text)
    assert pickups(day) == [Pickup(7, 7, 6, location="Mill"), Pickup(3, 4, location="a")]
    assert "no orders: Mill" in notes
    with pytest.raises(InputError, match="line 3, the pickup: 'mill' is no id in the orders"):
        day_of(text.replace("Mill,7,7,,6,\n", ""))


@pytest.mark.parametrize(
    "text",
    [
        "order,pickup_location,location,demand\n1,P,A,2\n",
        "order,Pickup,Dropoff,demand\n1,P,A,2\n",
        "order,from,to,demand\n1,P,A,2\n",
    ],
)
def test_both_ends_may_be_in_a_table_of_places_or_a_matrix(text):
    places = saved("places.csv", "name,x,y,window\ndepot,0,0,\nP,1,2,9-10\nA,3,4,\n")
    (request,) = day_of(text, places=places).requests
    assert (request.pickup, request.site) == (Pickup(1, 2, 0, 540, 600, "P"), ("A", 3, 4))
    day = day_of(text, distances=saved("matrix.csv", MATRIX))
    assert day.network(day.requests[0].sites).distances[0, 1] == 4


def test_another_sheet_may_hold_just_the_pickups_places():
    jobs = [["id", "x", "y", "pickup_location"], ["depot", 0, 0], ["a", 3, 4, "Wok"]]
    workbook(orders=jobs, kitchens=[["Kitchen", "x", "y"], ["Wok", 1, 2]]).save("day.xlsx")
    assert pickups(read_noting("day.xlsx", **DAY)[0]) == [Pickup(1, 2, location="Wok")]


def test_a_matrix_needs_each_pickups_id_and_then_no_coordinates():
    matrix = saved("matrix.csv", MATRIX)
    with pytest.raises(InputError, match=r"line 3, the pickup: with a matrix .*pickup_location"):
        day_of(PAIRS, distances=matrix)
    text = "id,x,y,pickup_location\ndepot,1,1,\nA,3,4,P\n"
    day, notes = noted(text, distances=matrix)
    assert (day.has_coordinates, "P has no coordinates" in notes) == (False, True)
    with pytest.raises(InputError, match="lacks the id Q"):
        day_of(text.replace("P", "Q"), distances=matrix)


class Grid:
    """Roads on which a degree takes 100 minutes."""

    def table(self, origins, targets):
        table = [[100 * (abs(a.x - b.x) + abs(a.y - b.y)) for b in targets] for a in origins]
        return table, table


def test_on_roads_pickups_with_one_name_or_none_keep_their_own_places():
    text = "id,lat,lon,pickup_lat,pickup_lon,pickup_name\ndepot,52,5,,,\n" + "".join(
        f"{n},52,5,52,5.{n},{name}\n" for n, name in enumerate(["", "", "Wok", "Wok", "1"], 1)
    )
    day = day_of(text, roads=Grid(), speed=None)
    drives = [day.network(request.sites).times[0, 1] for request in day.requests]
    assert drives == pytest.approx([10, 20, 30, 40, 50])


def test_the_hours_and_the_promise_allow_for_the_pickup():
    text = "id,x,y,pickup_x,pickup_y,pickup_window\ndepot,0,0,,,\na,30,40,30,0,06:00-07:00\n"
    assert day_of(text, day=None).depot.opens == 330
    day = day_of(text.replace("06:00-07:00", "20:00-21:00"), day=None, promise=60)
    assert (day.requests[0].latest, day.depot.closes) == (21 * 60, 22 * 60)


def test_a_pickups_date_says_which_day_an_order_is_for():
    rows = [f"{n},3,4,1,2,2026-03-0{n} 09:00,2026-03-0{n} 10:00\n" for n in (2, 3)]
    text = "id,x,y,pickup_x,pickup_y,pickup_from,pickup_to\ndepot,0,0,,,,\n" + "".join(rows)
    day = day_of(text, date="2026-03-03")
    assert ([r.id for r in day.requests], pickups(day)) == (["3"], [Pickup(1, 2, 0, 540, 600)])


def test_past_days_may_have_pairs():
    text = "id,x,y,release,pickup_x,pickup_y\ndepot,0,0,,,\na,3,4,09:00,1,2\n"
    past = saved("past/monday.csv", text.replace("3,4,09", "6,8,11"))
    assert ("a", 6, 8) in day_of(text, history=past).forecast.sites


@pytest.mark.parametrize(
    ("titles", "first", "second", "column"),
    [
        *((f"x,y,{title}", 5, 4, None) for title in ("pickup_weight", "return_qty", "collect")),
        *(
            (f"x,y,{title}", 5, 4, None)
            for title in ("Pick-up (kg)", "QtyReturned", "qty (pickup)")
        ),
        ("x,y,delivery_qty,pickup_qty", "0,5", ",4", None),
        ("x,y,demand,type", "5,pickup", "4,Pickup", None),
        ("pickup_x,pickup_y,weight", 5, 4, None),
        ("x,y,Leergut", 5, 4, "collect=Leergut"),
    ],
)
def test_collections_are_never_taken_for_deliveries(titles, first, second, column):
    day = day_of(orders(titles, first, second), column=column)
    assert [(r.place, r.size, r.collect, r.pickup) for r in day.requests] == [
        ((3, 4), 0, 5, None),
        ((3, 5), 0, 4, None),
    ]


def test_the_windows_of_collections_may_be_called_the_pickups():
    text = orders("x,y,pickup_qty,pickup_window", "5,9-12", "4,10-11")
    assert windows(day_of(text)) == [(540, 720), (600, 660)]


@pytest.mark.parametrize("titles", ["demand,collect", "weight,return_weight", "delivery,pickup"])
def test_a_stop_may_deliver_and_collect(titles):
    day = day_of(orders(f"x,y,{titles}", "5,", "4,2"))
    assert [(r.size, r.collect) for r in day.requests] == [(5, 0), (4, 2)]
    with pytest.raises(InputError, match=r"line 4: .*collection 12 is above the capacity"):
        day_of(orders(f"x,y,{titles}", "5,", "4,12"))


@pytest.mark.parametrize(
    ("title", "no", "yes"), [("type", "drop", "return"), ("Pickup", "no", "yes")]
)
def test_rows_marked_as_pickups_among_others_could_be_halves_of_pairs(title, no, yes):
    text = orders(f"x,y,demand,{title}", f"5,{no}", f"4,{yes}")
    with pytest.raises(InputError, match=f'--column kind="{title}"'):
        day_of(text)
    day = day_of(text, column=f"kind={title}")
    assert [(r.size, r.collect) for r in day.requests] == [(5, 0), (0, 4)]


@pytest.mark.parametrize(
    ("title", "value"),
    [
        *[("Amount to collect", 9.5), ("Returning customer", 1), ("Pickup number", 7)],
        *[("Vehicle type", "Pickup"), ("Pickup time", "07:00"), ("origin_x", 1)],
    ],
)
def test_other_such_titles_are_just_not_used(title, value):
    day, notes = noted(orders(f"x,y,demand,{title}", f"5,{value}", f"4,{value}"))
    assert [(r.size, r.collect, r.pickup) for r in day.requests] == [(5, 0, None), (4, 0, None)]
    assert f"not used: {title!r}" in notes
