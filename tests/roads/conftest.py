import pytest

from dvrp.roads import server
from tests.roads.stand_in import StandIn


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DVRP_ROADS_CACHE", str(tmp_path / "the cache"))
    monkeypatch.setattr(server, "RETRIES", server.RETRIES.new(backoff_factor=0))
    return tmp_path / "the cache"


@pytest.fixture
def stand_in():
    with StandIn() as running:
        yield running
