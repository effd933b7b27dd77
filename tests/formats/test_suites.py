import hashlib
import threading
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

from dvrp import InputError, generate, read
from dvrp.formats.digest import digest
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.suites import kilby
from dvrp.suites.loading import load_suite
from tests.helpers import dvrp, kilby_instances


@pytest.fixture
def no_data(monkeypatch, tmp_path):
    monkeypatch.setenv("DVRP_DATA", str(tmp_path / "own"))
    monkeypatch.setattr(kilby.platformdirs, "user_cache_path", lambda name: tmp_path / "cache")


@pytest.fixture
def mirror(no_data, monkeypatch, tmp_path):
    """A benchmark of one generated day, served on loopback."""
    served = tmp_path / "served/oneD.vrp"
    served.parent.mkdir()
    served.write_bytes(format_vrptest(generate(5)).encode())
    known = kilby.Known(
        "one", hashlib.sha256(served.read_bytes()).hexdigest(), digest(read(served))
    )
    monkeypatch.setattr(kilby, "catalogue", lambda: (known,))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=served.parent)
    ) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield served, f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_fetching_checks_the_hash_and_needs_the_network_once(mirror):
    served, address = mirror
    assert dvrp("data", "fetch", "--url", address) == 0
    served.unlink()
    assert dvrp("data", "fetch", "--url", address) == 0
    assert [instance.name for instance in load_suite("kilby", None, {}).instances] == ["one"]


@pytest.mark.parametrize(
    ("spoil", "cause"), [(Path.unlink, "404"), (lambda p: p.write_text("x"), "SHA256")]
)
def test_a_failed_fetch_keeps_nothing(mirror, capsys, spoil, cause):
    spoil(mirror[0])
    assert dvrp("data", "fetch", "--url", mirror[1]) == 2
    assert cause in capsys.readouterr().err
    assert kilby.load() is None


def test_a_copy_is_recognised_by_its_numbers(mirror):
    Path("own").mkdir()
    text = mirror[0].read_text()
    Path("own/oneD.dat").write_bytes(
        f"COMMENT: another copy\n{text}".replace("\n", "\r\n").encode()
    )
    assert len(kilby.load()) == 1
    Path("own/oneD.dat").write_text(format_vrptest(generate(5, seed=1)))
    with pytest.raises(InputError, match="not those of Kilby's one"):
        kilby.load()


def test_without_the_data_auto_says_that_it_is_synthetic(no_data):
    suite = load_suite("auto", None, {})
    assert len({instance.name for instance in suite.instances}) == 21
    assert suite.note.startswith("Synthetic days")
    with pytest.raises(InputError, match="dvrp data fetch"):
        load_suite("kilby", None, {})


def test_a_folder_is_a_suite_and_twins_go_by_their_files():
    Path("days").mkdir()
    Path("days/README.md").write_text("notes")
    for seed in range(2):
        Path(f"days/{seed}.vrp").write_text(
            format_vrptest(replace(generate(5, seed=seed), name="same"))
        )
    assert [i.name for i in load_suite("days", None, {}).instances] == ["0.vrp", "1.vrp"]


def test_kilbys_instances():
    c50, *others = kilby_instances()
    assert (len(others), len(c50.requests), c50.depot.closes, c50.requests[0].size) == (
        20,
        50,
        351,
        7,
    )
