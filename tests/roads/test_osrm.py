"""Against the real engine, as a map file and as a server. `.ci/roads` runs these."""

import json
import re
import shlex
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import psutil
import pytest

from dvrp import InputError, Metric
from dvrp.problem import Site
from dvrp.roads import Roads, road_matrix
from dvrp.roads.graph import graph_of
from tests.helpers import ROOT, dvrp, shared_file, start

osrm = pytest.importorskip("osrm", reason="the roads extra is absent: .ci/roads runs these")

SIDE, STEP = 4, 0.002


def corner(column, row):
    return round(5 + column * STEP, 6), round(row * STEP, 6)


SITES = [Site(f"{c}/{r}", *corner(c, r)) for c, r in product(range(SIDE), repeat=2)]
ISLAND = Site("island", *corner(20, 0))
BLOCK = float(Metric.GEOGRAPHIC.between(corner(0, 0), corner(1, 0)))


@pytest.fixture
def town():
    """A grid of streets whose southernmost runs east only, and a lane that joins none of them."""
    ways = [[(c, r) for c in range(SIDE)] for r in range(SIDE)]
    ways += [[(c, r) for r in range(SIDE)] for c in range(SIDE)] + [[(20, 0), (21, 0)]]
    ids = {node: n for n, node in enumerate(sorted({n for way in ways for n in way}), start=1)}
    lines = [
        f'<node id="{n}" lon="{corner(*p)[0]}" lat="{corner(*p)[1]}"/>' for p, n in ids.items()
    ]
    for number, way in enumerate(ways, start=1):
        tags = '<tag k="highway" v="residential"/>' + '<tag k="oneway" v="yes"/>' * (number == 1)
        nodes = "".join(f'<nd ref="{ids[node]}"/>' for node in way)
        lines.append(f'<way id="{number}">{nodes}{tags}</way>')
    Path("my town.osm").write_text(f'<osm version="0.6">{"".join(lines)}</osm>')
    return Path("my town.osm")


@contextmanager
def serving(path, *options):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    program = Path(osrm.__file__).parent / "bin/osrm-routed"
    graph = graph_of(path, Roads(path).engine.identity)
    command = [program, graph.name, "--ip", "127.0.0.1", "--port", str(port), *options]
    with subprocess.Popen(command, cwd=graph.parent, stdout=subprocess.DEVNULL) as process:
        try:
            for _ in range(1200):
                if any(c.status == "LISTEN" for c in psutil.Process(process.pid).net_connections()):
                    break
                assert process.poll() is None
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def length_of(line):
    return float(Metric.GEOGRAPHIC.between(line[:-1], line[1:]).sum())


def test_a_map_and_a_server_agree_and_obey_a_one_way_street(town):
    others = set(psutil.Process().children())  # an earlier sweep's helpers
    matrix, points = road_matrix(town, SITES), [site[1:] for site in SITES]
    west, east = SITES[4], SITES[8]
    expected = np.array([[0, BLOCK], [3 * BLOCK, 0]])
    assert matrix.table([west, east], [west, east])[0] == pytest.approx(expected, rel=0.01)
    streets = Roads(town).streets([points])
    for n, leg in enumerate(pairwise(points)):
        assert length_of(streets[leg]) == pytest.approx(matrix.distances[n, n + 1], rel=0.01)
    assert set(psutil.Process().children()) <= others

    with serving(town, "--max-table-size", "5", "--max-viaroute-size", "4") as address:
        assert road_matrix(address, SITES) == matrix
        assert Roads(address).streets([points]) == streets


def test_both_forms_name_a_place_that_is_far_off_or_cut_off(town):
    swapped = Site("swapped", *corner(1, 1)[::-1])
    with serving(town) as address:
        for source in (town, address):
            with pytest.raises(InputError, match="far from any road: swapped"):
                road_matrix(source, [*SITES, swapped])
            with pytest.raises(InputError, match="to and from island;"):
                road_matrix(source, [*SITES, ISLAND])


def test_a_server_with_a_small_header_size_gives_the_same_table_and_streets(town):
    matrix, routes = road_matrix(town, SITES), [[site[1:] for site in SITES]]
    with serving(town, "--max-header-size", "400") as address:
        assert road_matrix(address, SITES) == matrix
        assert Roads(address).streets(routes) == Roads(town).streets(routes)


def test_a_server_with_a_default_radius_names_the_places_beyond_it(town):
    field, swapped = Site("field", *corner(1, 5)), Site("swapped", *corner(1, 1)[::-1])
    with serving(town, "--default-radius", "100") as address:
        assert road_matrix(address, SITES) == road_matrix(town, SITES)
        with pytest.raises(InputError, match=r"road: field \(beyond[^)]*\), swapped \([^)]*\)\. "):
            road_matrix(address, [*SITES, field, swapped])


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("map.osrm.fileIndex", lambda path: path.write_bytes(path.read_bytes()[:100])),
        ("map.osrm.fileIndex", lambda path: path.write_bytes(bytes(path.stat().st_size))),
        ("map.osrm.hsgr", Path.unlink),
        ("SHA256SUMS", Path.unlink),
    ],
    ids=["truncated", "zeroed", "deleted", "never checked"],
)
def test_a_damaged_graph_is_built_again(town, cache, capsys, name, damage):
    before = Roads(town).table(SITES, SITES)
    damage(*cache.glob(f"graph-*/{name}"))
    for _ in range(2):
        assert np.array_equal(Roads(town).table(SITES, SITES), before)
    assert capsys.readouterr().err.count("again, as the kept graph fails its check") == 1


def test_a_cache_that_cannot_hold_the_graph_is_named(town, cache):
    cache.write_text("a file")
    with pytest.raises(InputError, match=r"the cache .*set DVRP_ROADS_CACHE"):
        road_matrix(town, SITES)


def test_commands_that_start_together_build_one_graph(town, cache):
    rows = [f"{site.id},{site.y},{site.x},1" for site in SITES]
    Path("day.csv").write_text("\n".join(["id,lat,lon,demand", *rows]))
    command = "solve", "day.csv", "algo=insertion", "--capacity", 9, "--depot", "1/1"
    runs = [start(*command, "--roads", town) for _ in range(2)]
    errors = "".join(run.communicate(timeout=300)[1] for run in runs)
    assert [run.returncode for run in runs] == [0, 0], errors
    assert errors.count("Building the roads") == 1
    assert len([path for path in cache.iterdir() if path.is_dir()]) == 1


def test_a_changed_map_is_built_again(town):
    before = road_matrix(town, SITES)
    town.write_text(town.read_text().replace('v="yes"', 'v="no"'))
    assert road_matrix(town, SITES).distances.sum() < before.distances.sum()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [("junk.osm.pbf", "junk", "PBF error"), ("empty.osm", '<osm version="0.6"/>', "no edges")],
)
def test_a_file_that_is_no_map_is_refused_and_leaves_no_graph(cache, name, content, cause):
    Path(name).write_text(content)
    with pytest.raises(InputError, match=f"{name} cannot be used as a map: .*{cause}"):
        road_matrix(name, SITES)
    assert not any(path.is_dir() for path in cache.iterdir())


def test_the_example_on_monacos_roads_in_both_forms(cache):
    monaco = shared_file("roads/monaco.osm.pbf")
    matrix = road_matrix(monaco, [Site("a", 7.416, 43.729), Site("b", 7.429, 43.74)])
    assert matrix.distances == pytest.approx(np.array([[0, 2.1163], [2.1928, 0]]))
    assert matrix.times * 60 == pytest.approx(np.array([[0, 249.7], [249.4, 0]]))

    orders, plans = ROOT / "examples/monaco.csv", []
    command = "solve", orders, "algo=insertion", "--capacity", 60, "--day", "06:30-15:30"
    with serving(monaco) as address:
        for source in (monaco, address):
            outputs = "--out", "plan.json", "--geojson", "map.json"
            assert dvrp(*command, "--roads", source, *outputs) == 0
            plans.append(json.loads(Path("plan.json").read_text()))
            features = json.loads(Path("map.json").read_text(encoding="utf-8"))["features"]
            lines = [f["geometry"] for f in features if f["geometry"]["type"] == "LineString"]
            drawn = sum(length_of(line["coordinates"]) for line in lines)
            assert drawn == pytest.approx(plans[-1]["cost"], rel=0.04)  # it goes on to each door
    assert plans[0]["vehicles"] == plans[1]["vehicles"]
    shutil.rmtree(cache)
    assert dvrp("check", orders, "plan.json") == 0


def test_the_manuals_page_runs_as_written(capsys):
    shutil.copy(shared_file("roads/monaco.osm.pbf"), ".")
    shutil.copytree(ROOT / "examples", "examples")
    page = (ROOT / "docs/roads.md").read_text(encoding="utf-8")
    (commands,), (code,) = (
        re.findall(rf"```{kind}\n(.*?)```", page, re.S) for kind in ("shell", "py")
    )
    cheap = {"solve": ["algo=insertion"], "run": ["algo=insertion", "seeds=1", "workers=1"]}
    for _, command, *words in map(shlex.split, commands.replace("\\\n", "").splitlines()):
        assert dvrp(command, *words, *cheap.get(command, [])) == (3 if command == "run" else 0)
    exec(code.replace("SISR", "Insertion"), {})  # it has nothing to compile
    assert float(capsys.readouterr().out.split()[-1]) == pytest.approx(2.1163 + 2.1928)
