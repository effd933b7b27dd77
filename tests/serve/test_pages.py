"""The board and a driver's page, used in a browser."""

import json

import pytest

from tests.serve.browser import browser
from tests.serve.serving import BAKERY, FIELD, serving

MARKUP = "</script><u>x & 'y'/?#"
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    with browser(tmp_path_factory.mktemp("browser")) as page:
        yield page
        assert page.errors == []


def submit(page, form, **values):
    for name, value in values.items():
        page.run(f"element('{form}').elements['{name}'].value = {json.dumps(value)}")
    page.run(f"element('{form}').requestSubmit()")


def test_the_board_follows_the_day_and_takes_orders_and_reports(page):
    with serving(*FIELD, token="secret") as client:
        key = {"authorization": "Bearer secret"}
        page.open(f"{client.address}/?token=secret")
        client.post("/orders", {"id": MARKUP, "x": 30, "y": 0}, **key)
        assert page.shows("#timeline", MARKUP)
        submit(page, "order", id="far", x="900", y="0")
        assert page.shows("#ordered", "far is refused")
        assert page.shows("#trouble", "far: refused, as the trip")

        page.run("window.confirm = () => true; element('vehicle').value = '1'")
        page.run("element('breakdown').click()")
        assert page.shows("#trouble", "Driver 1: broke down at 0")
        assert page.shows("#timeline details", f"Driver 2{MARKUP}")

        submit(page, "order", id="soon", x="-10", y="0", latest="10")
        assert page.shows("#ordered", "soon is accepted for 10.0, with Driver")
        submit(page, "report", vehicle=client.get("/orders/soon", **key)["vehicle"], minutes=7)
        assert page.shows("#trouble", "soon: 7.0 late")
        page.run("element('later').click()")
        assert page.shows("#clock", "15")
        assert page.run("document.querySelectorAll('u').length") == 0
    assert page.shows("#offline", "cannot be reached")


def test_a_driver_reports_from_a_phone(page):
    with serving(*FIELD, token="secret") as client:
        key = {"authorization": "Bearer secret"}
        page.open(client.address + client.get("/board", **key)["drivers"][0]["link"], 320, 600)
        assert page.shows("#notice", "No more stops")
        client.post("/orders", {"id": MARKUP, "x": 30, "y": 0, "demand": 4, "latest": 30}, **key)
        assert page.shows(".next", f"30{MARKUP}Deliver 4Due by 30")
        page.run("element('late').click(); document.querySelector('[value=\"10\"]').click()")
        assert page.shows(".next", "10 min late")
        assert page.run(OVERFLOW) == 0

        client.post("/clock", {"to": 45}, **key)
        assert page.shows("#stops", "Should be done by now")
        page.run("document.querySelector('.done').click()")
        assert page.shows("#stops li", "75Finish at the depot")
        assert page.run("document.querySelectorAll('u, .done').length") == 0


def test_the_board_fits_a_phone_and_keeps_its_view_as_it_updates(page):
    with serving(*BAKERY) as client:
        page.open(client.address, 360, 700)
        assert page.run(OVERFLOW) == 0
        page.run("element('closer').click(); groups()[0].open = true")
        client.post("/orders", {"id": "new", "lat": 52.1, "lon": 5.1})
        assert page.shows("#status", "29 to go")
        assert page.run("[drawing.view.zoom, groups()[0].open]") == [2, True]
        middle = (
            "drawing.placeAt({offsetX: drawing.view.width / 2, offsetY: drawing.view.height / 2})"
        )
        place, sites = page.run(middle), client.day.at_first.sites[:29]
        latitudes = [site.y for site in sites]
        assert float(place["lat"]) == pytest.approx((min(latitudes) + max(latitudes)) / 2, abs=1e-4)
        fetched = page.run("performance.getEntriesByType('resource').map(({name}) => name)")
        assert {name.partition("?")[0] for name in fetched} == {f"{client.address}/board"}
