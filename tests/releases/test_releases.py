"""What a release offered keeps working. Each JSON file here records one, and is never edited."""

import importlib
import importlib.util
import json
import runpy
import subprocess
import sys
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace

import pytest

import grassview
from grassview import _forwarding

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
interface = SimpleNamespace(**runpy.run_path(str(HERE / "interface.py")))
RELEASES = {path.stem: json.loads(path.read_text(encoding="utf-8")) for path in HERE.glob("*.json")}


def offered(section):
    return [
        pytest.param(key, value, id=f"{version} {key}")
        for version, release in RELEASES.items()
        for key, value in release[section].items()
    ]


def positional(parameters):
    return [name for name, text in parameters.items() if text.startswith("POSITIONAL")]


@pytest.mark.parametrize(("dotted", "before"), offered("signatures"))
def test_every_call_that_was_valid_still_is_and_has_the_same_defaults(dotted, before):
    module, _, name = dotted.partition(":")
    function = interface.resolve(dotted)
    assert module != "grassview" or name.partition(".")[0] in grassview.__all__
    if not before:
        return
    now = interface.parameters(function)
    if dotted == "grassview:optimize":
        # Its **settings were those of Search.
        before = RELEASES["0.1.0"]["signatures"]["grassview:Search"]
    assert positional(now)[: len(positional(before))] == positional(before)
    for name, text in before.items():
        kind, _, default = text.partition(" = ")
        if kind.startswith("VAR"):
            assert kind in now.values()
        elif name not in now:
            assert "VAR_KEYWORD" in now.values(), name
        elif default:
            assert now[name].partition(" = ")[2] == default, name
    for name in now.keys() - before.keys():
        assert " = " in now[name] or now[name].startswith("VAR"), f"{name} is new and has no default"


@pytest.mark.parametrize(("command", "before"), offered("flags"))
def test_every_flag_is_still_taken(command, before):
    now = interface.flags(command)
    for flag, was in before.items():
        assert flag in now
        may_be_left_out = was["nargs"] is None and now[flag]["nargs"] == "?"
        assert now[flag]["nargs"] == was["nargs"] or may_be_left_out, flag
        assert not now[flag]["choices"] or set(was["choices"]) <= set(now[flag]["choices"]), flag
    required = {flag for flag, described in now.items() if described["required"]}
    assert required <= {flag for flag, described in before.items() if described["required"]}


@pytest.mark.parametrize(("title", "blocks"), offered("examples"))
def test_every_example_still_runs(title, blocks, run_examples):
    page, language = title.split()
    blocks = ["\n".join(lines) + "\n" for lines in blocks]
    path = ROOT / page if page == "README.md" else ROOT / "docs" / page
    today = interface.code_blocks(path.read_text(encoding="utf-8"), language) if path.exists() else []
    if today[: len(blocks)] == blocks:
        pytest.skip("today's docs have the same examples, and test_docs.py runs them")
    run_examples(language, blocks)


def test_results_keep_the_attributes_that_0_1_0_documented(cli, tmp_path):
    lines = grassview.construct("icosahedron")
    search = grassview.Search(3, 1, 5, starts=2, jobs=1, watch=True)
    snapshot = list(search)[-1]
    symmetry = grassview.automorphism_group(lines)
    documented = [
        (lines, "bases m n N space"),
        (grassview.best_bound(3, 1, 6), "value name"),
        (grassview.principal_components(lines), "dimension"),
        (search, "pause step resume stop warm_up"),
        (search.result, "packing value metric seed strategy starts seconds stopped"),
        (snapshot, "best best_value strategy starts seconds outcomes descent"),
        (grassview.best_matching(lines), "packing value proved"),
        (grassview.summarize(lines), "least bound gap properties"),
        (grassview.standing(3, 1, 6, 0.8), "rank text"),
        (symmetry, "order generators orbits"),
        (grassview.point_group(symmetry), "orbifold structure axes mirrors"),
        (grassview.certify(lines), "lower_bound"),
        (grassview.shortest_cycle(lines), "order length proven"),
        (grassview.TourPath(grassview.construct("icosahedral-6")), "length frames lap"),
    ]
    for result, names in documented:
        attrgetter(*names.split())(result)
    assert type(lines.space) is tuple and lines.space == (3, 1, 6)

    facts = {"m", "n", "N", "dc2", "dg2", "bound", "min_angle_deg"}
    found = cli("optimize", 3, 1, 3, "--jobs", 1, "-o", tmp_path / "a.npy", "--json").json
    assert found.keys() >= facts | {"value", "metric", "seconds", "starts", "seed", "strategy", "stopped"}
    assert cli("atlas", 3, 1, 6, "--json").json.keys() >= facts
    described = cli("info", tmp_path / "a.npy", "--symmetry", "--json").json
    assert described.keys() >= facts | {"group_order", "orbifold", "rattlers"}


@pytest.mark.parametrize(("old", "new"), _forwarding.MOVED.items())
def test_an_old_path_gives_the_new_module_itself(old, new):
    module = importlib.import_module(old)
    assert module is importlib.import_module(new) is attrgetter(old.partition(".")[2])(grassview)
    assert module.__name__ == module.__spec__.name == new
    assert not ROOT.joinpath(*old.split(".")).with_suffix(".py").exists()
    for name, home in _forwarding.RENAMED.get(old, {}).items():
        assert getattr(module, name) is interface.resolve(":".join(home.rsplit(".", 1)))


def test_an_old_path_works_as_the_first_import_and_in_a_pickle():
    script = """
import pickle
from grassview.tour.dataset import Dataset
assert pickle.loads(b"cgrassview.tour.dataset\\nDataset\\n.") is Dataset
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert importlib.util.find_spec("grassview.tour.never_was") is None
