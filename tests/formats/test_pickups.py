"""What a title calls a pickup or a return is never a delivery."""

import pytest

from dvrp import Goods, InputError
from tests.formats.files import day_of, noted, windows


def orders(titles, first, second):
    return f"id,{titles}\ndepot,0,0{',' * (titles.count(',') - 1)}\na,3,4,{first}\nb,3,5,{second}\n"


@pytest.mark.parametrize(
    ("titles", "first", "second", "column"),
    [
        *((f"x,y,{title}", 5, 4, None) for title in ("pickup_weight", "return_qty", "collect")),
        *(
            (f"x,y,{title}", 5, 4, None)
            for title in ("Pick-up (kg)", "QtyReturned", "qty (pickup)")
        ),
        ("x,y,delivery_qty,pickup_qty", "0,5", "0,4", None),
        ("x,y,demand,type", "5,pickup", "4,Pickup", None),
        ("pickup_x,pickup_y,weight", 5, 4, None),
        ("x,y,Leergut", 5, 4, "collect=Leergut"),
        ("x,y,pickup_weight", 5, 4, "demand=pickup_weight"),
    ],
)
def test_a_day_of_collections_alone_is_planned_as_one(titles, first, second, column):
    day, notes = noted(orders(titles, first, second), column=column)
    assert (day.goods, [request.size for request in day.requests]) == (Goods.STOCK, [5, 4])
    assert "makes the orders collections" in notes


def test_its_windows_may_be_called_the_pickups():
    text = orders("x,y,pickup_qty,pickup_window", "5,9-12", "4,10-11")
    assert windows(day_of(text)) == [(540, 720), (600, 660)]


@pytest.mark.parametrize(
    ("titles", "first", "second"),
    [
        ("x,y,demand,return_qty", "5,0", "4,2"),
        ("x,y,delivery_weight,pickup_weight", "5,1", "4,2"),
        ("x,y,demand,pickup_x,pickup_y", "5,1,1", "4,2,2"),
        ("dropoff_x,dropoff_y,demand,pickup_x,pickup_y", "5,1,1", "4,2,2"),
        ("x,y,demand,pickup_location", "5,P", "4,Q"),
    ],
)
def test_pickups_beside_deliveries_are_refused_unless_they_are_set_aside(titles, first, second):
    text = orders(titles, first, second)
    with pytest.raises(InputError, match=r"line 1: pickups .*collect=none"):
        day_of(text)
    day = day_of(text, column="collect=none")
    assert (day.goods, [(r.x, r.size) for r in day.requests]) == (Goods.LOADED, [(3, 5), (3, 4)])


@pytest.mark.parametrize("column", [None, "collect=none"])
def test_rows_that_are_returns_cannot_be_set_aside(column):
    with pytest.raises(InputError, match="among deliveries"):
        day_of(orders("x,y,demand,type", "5,delivery", "4,return"), column=column)


@pytest.mark.parametrize(
    ("title", "value"),
    [("return_qty", 0), ("Amount to collect", 9.5), ("Returning customer", 1), ("pickup_x", 0)],
)
def test_other_such_titles_are_just_not_used(title, value):
    day, notes = noted(orders(f"x,y,demand,{title}", f"5,{value}", f"4,{value}"))
    assert (day.goods, f"not used: {title!r}" in notes) == (Goods.LOADED, True)
