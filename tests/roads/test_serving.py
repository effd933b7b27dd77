"""A served day on roads."""

from tests.serve.serving import serving


def test_a_new_place_is_looked_up_as_its_order_comes(stand_in):
    flags = ["--depot", "52.0,5.0", "--capacity", 9, "--day", "08:00-12:00", "--clock", "manual"]
    flags += ["--roads", stand_in.address, "algo=insertion"]
    with serving(*flags) as client:
        stand_in.asked.clear()
        answer = client.post("/orders", {"id": "a", "lat": 52.01, "lon": 5.02})
        assert answer["accepted"]
        assert stand_in.asked
    with serving(*flags) as client:
        stand_in.stop()
        assert client.get("/orders/a")["eta"] == answer["eta"]
        assert "OpenStreetMap" in client.get("/")
        assert client.ask("POST", "/orders", {"id": "b", "lat": 52.02, "lon": 5.0}).status == 503
        assert client.ask("GET", "/orders/b").status == 404
