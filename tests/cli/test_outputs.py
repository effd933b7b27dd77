import io
import os
import threading
from pathlib import Path

import pytest

from dvrp import simulate
from dvrp.cli import watch
from dvrp.solvers import Insertion
from dvrp.solvers.progress import searched
from tests.helpers import day, dvrp

ORDERS = "id,lat,lon,demand,release\ndepot,52,5,0,\na,52.09,5,1,08:00\n"
FLAGS = "--day", "08:00-18:00", "algo=insertion"


def test_the_figures_are_printed_with_units(capsys):
    Path("day.csv").write_text(ORDERS)
    more = "--capacity", 5, "--speed", 20, "--orders-until", "08:00"
    assert dvrp("solve", "day.csv", *FLAGS, *more) == 0
    assert [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()[:8]] == [
        "day: cost 20.02, 1 vehicle(s), 1 of 1 requests served",
        "Orders served 1 of 1",
        "Distance 20.0 km",
        "Cost 20.02 km",
        "Vehicles 1",
        "Drivers' hours 1.0 h",
        "Mean wait 30 min",
        "Longest wait 30 min",
    ]


@pytest.mark.parametrize(
    "output",
    [
        "--stops driver-fleet.csv",
        "--stops .",
        "--out km.csv",
        "--html past/../min.csv",
        "--stops past/monday.csv",
        "--geojson link.json",
    ],
)
def test_no_output_overwrites_an_input(capsys, output):
    Path("past").mkdir()
    table = "from,to,value\ndepot,a,1\na,depot,1\n"
    files = {"day.csv": ORDERS, "past/monday.csv": ORDERS, "km.csv": table, "min.csv": table}
    files["driver-fleet.csv"] = "id,capacity\nvan,5\n"
    for name, text in files.items():
        Path(name).write_text(text)
    os.link("day.csv", "link.json")
    inputs = "--fleet driver-fleet.csv --distances km.csv --times min.csv --history past"
    assert dvrp("solve", "day.csv", *FLAGS, *inputs.split(), *output.split()) == 2
    assert "would overwrite" in capsys.readouterr().err
    assert {name: Path(name).read_text() for name in files} == files


@pytest.mark.parametrize("stops", ["stops", "stops/driver-1.csv"])
def test_a_list_that_is_open_in_a_spreadsheet_is_noticed_before_the_work(capsys, stops):
    Path("day.csv").write_text(ORDERS)
    command = "solve", "day.csv", *FLAGS, "--capacity", 5, "--speed", 20, "--stops", stops
    assert dvrp(*command) == 0
    capsys.readouterr()
    Path("stops/.~lock.driver-1.csv#").touch()
    assert dvrp(*command) == 2
    said = capsys.readouterr()
    assert (said.out, "open in a spreadsheet" in said.err) == ("", True)


class Reporting:
    def __init__(self, pause=lambda: None):
        self.pause = pause

    def solve(self, snapshot, rng):
        searched(0.5)
        self.pause()
        return Insertion().solve(snapshot, rng)


def test_a_log_gets_lines_only_from_long_work(capsys, monkeypatch):
    instance = day((3, 4, 1), (4, 3, 1, 30))
    for seconds in (1e9, 0):
        monkeypatch.setattr(watch, "SECONDS_BETWEEN_LINES", seconds)
        with watch.watched(Reporting()) as solver:
            assert simulate(instance, solver, slices=4).plan.unserved == ()
        said = capsys.readouterr().err
        assert bool(said) == (seconds == 0)
    assert "Decision 2 of 4: 50% done" in said


def test_a_terminal_gets_a_bar_and_its_cursor_back_after_an_interrupt(monkeypatch):
    drawn = threading.Event()

    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def write(self, text):
            if "Decision 1 of 4" in text and "50%" in text:
                drawn.set()
            return super().write(text)

    def interrupt():
        assert drawn.wait(60)
        raise KeyboardInterrupt

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr", terminal := Terminal())
    monkeypatch.setattr(watch, "QUIET_SECONDS", 0)
    with pytest.raises(KeyboardInterrupt), watch.watched(Reporting(interrupt)) as solver:
        simulate(day((3, 4, 1)), solver, slices=4)
    assert "\x1b[?25h" in terminal.getvalue()
