"""Orders whose places are in another file or sheet."""

import pytest

from dvrp import InputError
from tests.formats.files import DAY, noted, read_noting, saved, windows, workbook

ORDERS = "order id,customer,quantity\n101,A,4\n102,A,5\n103,C,2\n"
PLACES = "customer,x,y\nA,1.5,2\nB,3,4\nC,5,6\ndepot,7,8\n"
JOINED = [("101", 1.5, 2, 4), ("102", 1.5, 2, 5), ("103", 5, 6, 2)]


def joined(orders=ORDERS, places=PLACES, **options):
    return noted(orders, places=saved("places.csv", places), **options)


def stops(day):
    return [(request.id, *request.place, request.size) for request in day.requests]


def in_sheets(options=None, **texts):
    tables = {name: [line.split(",") for line in t.splitlines()] for name, t in texts.items()}
    workbook(**tables).save("day.xlsx")
    return read_noting("day.xlsx", **DAY | (options or {}))


@pytest.mark.parametrize(
    ("orders", "places", "column"),
    [
        (ORDERS, PLACES, None),
        (ORDERS, PLACES.replace(",", ";").replace(".", ",").replace("A", " a"), None),
        (ORDERS.replace("customer", "Location ID"), PLACES.replace("customer", "id"), None),
        (ORDERS.replace("customer", "Kunde"), PLACES.replace("customer", "Kunde"), None),
        (ORDERS.replace("customer", "Σ"), PLACES.replace("customer", "name"), "location=Σ"),
        (ORDERS, PLACES.replace("x,y", "Ost,Nord"), ["x=Ost", "y=Nord"]),
        (ORDERS + "depot,,0\n", PLACES + "Unused,?,?\nA,1.5,2\n", None),
        (ORDERS + "Total,,11\n", PLACES, None),
    ],
)
def test_orders_are_joined_to_their_places(orders, places, column):
    day, notes = joined(orders, places, column=column)
    assert (stops(day), day.depot.place, "is looked up under" in notes) == (JOINED, (7, 8), True)


def test_an_orders_number_is_not_taken_for_a_customers_or_the_depots():
    orders = "id,customer_id,demand\n1,3,1\n2,3,1\n3,2,1\n"
    day, _ = joined(orders, "id,x,y\n1,1,0\n2,2,0\n3,3,0\n", depot="1")
    assert ([r.x for r in day.requests], day.depot.x) == ([3, 3, 2], 1)


def test_a_place_may_give_the_window_and_the_service_that_an_order_lacks():
    places = "customer,x,y,window,service (s)\nA,1,1,9-12,600\nC,2,2,,\ndepot,0,0,7-19,300\n"
    day, _ = joined("id,customer,window\n1,A,\n2,A,10-11\n", places, day="08:00-18:00")
    assert (windows(day), day.requests[0].service) == ([(540, 720), (600, 660)], 10)
    day, _ = joined(places=places.replace("7-19", "07:00-19:00"), day=None)
    assert (day.depot.opens, day.depot.closes, day.depot.loading) == (420, 1140, 5)


def test_a_fleets_depots_may_be_places():
    fleet = saved("fleet.csv", "id,capacity,depot\nVan,9,B\n")
    day, _ = joined(fleet=fleet, capacity=None)
    assert (day.depot.id, day.depot.place, stops(day)) == ("B", (3, 4), JOINED)


def test_a_file_of_one_depot_is_no_table_of_the_orders_places():
    depot = saved("warehouse.csv", "id,x,y\n1,7,8\n")
    day, _ = noted("id,x,y,demand\n1,1,1,1\n", places=depot)
    assert (stops(day), day.depot.place) == ([("1", 1, 1, 1)], (7, 8))


def test_a_matrix_goes_by_the_places_and_may_be_in_their_order():
    rows = ["0,1,2,3", "1,0,4,5", "2,4,0,6", "3,5,6,0"]
    day, _ = joined(distances=saved("matrix.csv", "\n".join(rows)))
    assert (day.travel.ids, day.travel.distances[0].tolist()) == (("depot", "A", "C"), [0, 3, 6])


def test_past_days_are_joined_too():
    past = saved("past.csv", "id,customer,release\n1,B,10:00\n")
    assert [site[1:] for site in joined(history=past)[0].forecast.sites] == [(3, 4)]


@pytest.mark.parametrize(
    ("orders", "places", "cause"),
    [
        (ORDERS + "104,Z,1\n", PLACES, "^orders.csv: line 5: the 'customer' 'Z' is not in places"),
        (ORDERS + "104,,1\n", PLACES, "^orders.csv: line 5: the 'customer' is missing"),
        (ORDERS, PLACES + "A,9,9\n", "^places.csv: line 6: the id A is repeated from line 2"),
        (ORDERS, PLACES.replace("5,6", "5,?"), "^places.csv: line 4: the y must be"),
        (ORDERS, PLACES.replace("7,8", "7,"), "^places.csv: line 5: the y is missing"),
        (ORDERS, "customer,street\nA,Dam 1\n", "^places.csv: line 1: .*geocoding"),
        (ORDERS, "id,x,y\nQ,1,1\n", "^orders.csv: no column .*--column location="),
    ],
)
def test_a_bad_join_gets_its_file_line_and_cause(orders, places, cause):
    with pytest.raises(InputError, match=cause):
        joined(orders, places)


@pytest.mark.parametrize(
    ("sheets", "options"),
    [
        ({"Orders": ORDERS, "Customers": PLACES}, None),
        ({"Sheet1": PLACES, "Sheet2": ORDERS}, None),
        ({"Orders": ORDERS, "Customers": PLACES}, {"places": "day.xlsx"}),
        ({"Orders": ORDERS, "Customers": PLACES}, {"column": "demand=quantity"}),
        ({"Mon": ORDERS, "Tue": ORDERS[:-8], "Shops": PLACES}, {"sheet": "Mon"}),
        ({"Orders": ORDERS, "Shops": PLACES[:-10], "Depot": "name,x,y\nMain,7,8"}, None),
    ],
)
def test_another_sheet_needs_no_flag(sheets, options):
    day, _ = in_sheets(options, **sheets)
    assert (stops(day), day.depot.place) == (JOINED, (7, 8))


def test_the_customers_are_not_planned_in_place_of_orders_that_say_little():
    bare = "order id,customer\n101,A\n"
    assert stops(in_sheets(Sheet1=bare, Sheet2=PLACES)[0]) == [("101", 1.5, 2, 1)]
    assert stops(in_sheets(Orders="order id,customer\n", Customers=PLACES)[0]) == []
    with pytest.raises(InputError, match="no column of 'Beleg', 'Σ' has the ids"):
        in_sheets(Orders="Beleg,Σ\n101,Q\n", Customers=PLACES)


def test_several_sheets_of_orders_need_a_choice():
    with pytest.raises(InputError, match="the sheets Mon, Tue all hold orders"):
        in_sheets(Mon=ORDERS, Tue=ORDERS, Shops=PLACES)


def test_a_sheet_that_is_whole_stays_the_orders():
    whole = "id,x,y,demand\ndepot,0,0,0\n1,1,1,3\n"
    day, notes = in_sheets(Stops=whole, Products="id,weight\n1,9\n")
    assert (stops(day), notes) == ([("1", 1, 1, 3)], "")
    day, notes = in_sheets(Stops=whole, Lines="line,customer,weight\na,1,9\n")
    assert stops(day) == [("1", 1, 1, 3)]
    assert "if Lines holds the orders, pass --sheet" in notes
