import hashlib
import threading
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from statistics import fmean

import platformdirs
import pytest

from dvrp import InputError, generate, read
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.problem import Feature
from dvrp.suites.benchmark import Case, case_digest
from dvrp.suites.loading import load_suite
from dvrp.suites.registry import BENCHMARKS, benchmark_of, published_name
from dvrp.suites.storage import is_present
from tests.helpers import dvrp, kilby_instances, shared_file

SOLOMON = "one\nVEHICLE\nNUMBER CAPACITY\n1 9\nCUSTOMER\n0 0 0 0 0 20000 0\n1 3 4 2 7200 9000 60\n"


@pytest.fixture
def no_data(monkeypatch, tmp_path):
    monkeypatch.setenv("DVRP_DATA", str(tmp_path / "own"))
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda name: tmp_path / "cache")


@pytest.fixture
def served(no_data, monkeypatch):
    """Each benchmark is one small day, whose file is in this folder."""
    for name, file, text, seed in (
        ("kilby", "oneD.vrp", format_vrptest(generate(5)), None),
        ("euro", "final/one.txt", SOLOMON, 3),
    ):
        (path := Path("served", file)).parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode())
        hashes = hashlib.sha256(text.encode()).hexdigest(), case_digest(read(path, waves=seed))
        cases = (Case("one", file, *hashes, seed),)
        monkeypatch.setitem(BENCHMARKS, name, replace(BENCHMARKS[name], cases=cases))
    return Path("served").resolve()


@pytest.fixture
def mirror(served, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    handler = partial(SimpleHTTPRequestHandler, directory=served)
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def names(suite, wanted=None):
    return [instance.name for instance in load_suite(suite, wanted, {}).instances]


@pytest.mark.parametrize(("words", "suite"), [([], "kilby"), (["euro"], "euro")])
def test_fetching_checks_the_hash_and_needs_the_network_once(served, mirror, capsys, words, suite):
    assert dvrp("data", "fetch", *words, "--url", mirror) == 0
    assert ("CC BY-NC 4.0" in capsys.readouterr().out) == (suite == "euro")
    served.rename("gone")
    assert dvrp("data", "fetch", *words, "--url", mirror) == 0
    assert names(suite) == ["one"]


@pytest.mark.parametrize(
    ("spoil", "cause"), [(Path.unlink, "404"), (lambda p: p.write_text("x"), "SHA256")]
)
def test_a_failed_fetch_keeps_nothing(served, mirror, capsys, spoil, cause):
    spoil(served / "final/one.txt")
    assert dvrp("data", "fetch", "euro", "--url", mirror) == 2
    assert cause in capsys.readouterr().err
    assert not is_present(BENCHMARKS["euro"])


def test_a_copy_is_recognised_by_its_numbers(served):
    Path("own").mkdir()
    text = (served / "oneD.vrp").read_text()
    Path("own/oneD.dat").write_bytes(
        f"COMMENT: another copy\n{text}".replace("\n", "\r\n").encode()
    )
    assert names("kilby") == ["one"]
    Path("own/oneD.dat").write_text(format_vrptest(generate(5, seed=1)))
    with pytest.raises(InputError, match="not those of one in Kilby's instances"):
        names("kilby")


@pytest.mark.parametrize("folder", ["own/euro/final", "own/final", "own"])
def test_the_data_may_be_in_the_named_folder_or_below_it(served, folder):
    Path(folder).parent.mkdir(parents=True, exist_ok=True)
    (served / "final").rename(folder)
    assert names("euro") == ["one"]


def test_without_the_data_the_competition_has_stand_ins_that_say_so(no_data):
    suite = load_suite("euro", [3, "1"], {})
    assert [day.name for day in suite.instances] == ["stand-in-3", "stand-in-1"]
    assert suite.note.startswith("Generated stand-in days")
    for day in suite.instances:
        assert Feature.WINDOWS.is_in(day)
        assert Feature.ASYMMETRY.is_in(day)
        assert published_name(day) is None
    with pytest.raises(InputError, match="no instance is called 2; there are 1, 3, 5"):
        names("euro", [2])


def test_only_the_wanted_cases_are_read_and_their_figures_are_found(monkeypatch):
    Path("own").mkdir()
    case = BENCHMARKS["euro"].cases[1]
    Path("own", Path(case.file).name).symlink_to(shared_file(f"euro/{case.file}"))
    monkeypatch.setenv("DVRP_DATA", "own")
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda name: Path("cache"))
    (day,) = load_suite("euro", [3], {}).instances
    assert (len(day.requests), published_name(day), benchmark_of("3").name) == (463, "3", "euro")
    with pytest.raises(InputError, match=r"lack final/ORTEC.* and 94 more"):
        names("euro")


def test_published_figures_are_of_their_own_benchmarks_cases():
    for benchmark in BENCHMARKS.values():
        assert {benchmark_of(f.instance).name for f in benchmark.figures()} == {benchmark.name}
    winners = [figure.avg for figure in BENCHMARKS["euro"].figures() if figure.role == "winner"]
    assert (len(winners), round(fmean(winners))) == (100, 348_832)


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
