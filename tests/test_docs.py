"""The manual's commands and examples run as written, at a small budget."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from dvrp import generate
from dvrp.cli.arguments import parse_arguments
from dvrp.cli.serve import opened
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.lab.sweeps.sweep import plan_sweep
from tests.helpers import ROOT, dvrp

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SMALL = ["suite=tiny.vrp", "seeds=1", "slices=10", "budget.scale=0.01", "workers=1"]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


def commands(page):
    """Those of its blocks, and in the README those of its table of first commands too."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    in_tables = re.findall(r"\| `((?:dvrp|make) [^`]+)` \|", page.read_text(encoding="utf-8"))
    return lines + in_tables * (page.name == "README.md")


@pytest.fixture(autouse=True)
def clone(in_scratch_folder):
    shutil.copytree(ROOT / "examples", "examples")
    Path("tiny.vrp").write_text(format_vrptest(generate(4)))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_is_true_to_the_product(page):
    for line in commands(page):
        program, *words = shlex.split(line.replace("python run.py", "dvrp run"), comments=True)
        if program == "make":
            assert re.search(
                rf"\.PHONY.* {words[0]} |EXPERIMENTS :=.* {words[0]}\b",
                (ROOT / "Makefile").read_text(),
            )
        elif [program, *words[:1]] == ["dvrp", "serve"]:
            with opened(parse_arguments([*words, "budget.scale=0.01"])) as day:
                assert day.desk.state.rules.answer == "at-once"
        elif program == "dvrp":
            given = {word.partition("=")[0] for word in words}
            small = [word for word in SMALL if word.partition("=")[0] not in given]
            is_what_if = re.search(r"read\.\w+=\S+,", line)  # some of its fleets are too small
            status = dvrp(*words, *small * (words[0] == "run"))
            assert status == 0 or (status == 3 and is_what_if), line
        else:
            assert program == "source", line
    for code in blocks(page, "python"):
        exec(code, {})
    for experiment in blocks(page, "yaml"):
        Path("own.yaml").write_text(experiment)
        assert plan_sweep(["experiment=own.yaml", *SMALL]).settings

    text = page.read_text(encoding="utf-8")
    for line in re.findall(r"^    dvrp (run .*)", text, re.MULTILINE):  # these need a cluster
        assert plan_sweep([*parse_arguments(line.split()).overrides, "suite=tiny.vrp"]).settings
    for link, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", text):
        target = page.parent / link if link else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), f"{link}#{anchor}"
    for path, names in re.findall(r"`(\w+/[\w/]+\.py)`: ((?:`\w+`(?:, )?)+)", text):
        source = (ROOT / "dvrp" / path).read_text(encoding="utf-8")
        assert all(f"def {name}(" in source for name in re.findall(r"\w+", names)), path
