import json
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest

from grassview import InputError, least_squared_distance
from grassview.files.sessions import read_session
from grassview.files.source import parsing
from grassview.gui.commands.session_state import restore

FIXTURE = Path(__file__).parent / "version-1.grassview"


def rewritten(tmp_path, change, fixture=FIXTURE):
    with zipfile.ZipFile(fixture) as old, zipfile.ZipFile(tmp_path / "s.grassview", "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == "session.json":
                change(index := json.loads(content))
                content = json.dumps(index)
            new.writestr(name, content)
    return tmp_path / "s.grassview"


def test_a_session_comes_back_whole_after_its_table_has_gone(user, tmp_path, rng):
    rows = "".join(
        f"{a},{b},{c},{d},{'xy'[k % 2]}\n" for k, (a, b, c, d) in enumerate(rng.normal(size=(30, 4)))
    )
    (tmp_path / "t.csv").write_text("a,b,c,d,kind\n" + rows)
    user.open(tmp_path / "t.csv")
    document, tour = user.document, user.document.touring.current
    user.bench.touring.steer(lambda player: player.seek(3.3))
    user.press("play")
    user.bench.touring.restyle(selected=np.arange(30) < 9, hidden=frozenset({1}), point_size=12.0)
    document.select(4, 7)
    user.bench.viewing.orbit("left", 0.3, 0.1)
    user.bench.viewing.zoom("left", 1.5)
    user.save("save", tmp_path / "s.grassview")
    before, packing, camera = user.pixels(user.view.canvas), document.packing, document.camera("left")
    (tmp_path / "t.csv").unlink()

    user.press("sample-randu")
    user.wait()
    user.press("reset-view")
    user.open(tmp_path / "s.grassview")
    assert document.touring.current is not tour and np.array_equal(user.pixels(user.view.canvas), before)
    assert (document.packing, document.selection) == (packing, (4, 7))
    assert (
        np.allclose(document.camera("left").rotation, camera.rotation) and document.camera("left").zoom == 1.5
    )
    assert document.touring.current.player.distance == pytest.approx(tour.player.distance)


def test_save_never_overwrites_a_session_with_something_else(user, tmp_path):
    user.save("save", tmp_path / "first.grassview")
    first = (tmp_path / "first.grassview").read_bytes()
    user.open(Path(shutil.copy(FIXTURE, tmp_path)))
    assert user.document.session_path == tmp_path / FIXTURE.name
    user.press("sample-randu")
    user.wait()
    user.save("save", tmp_path / "third.grassview")
    assert (tmp_path / "first.grassview").read_bytes() == first
    assert (tmp_path / FIXTURE.name).read_bytes() == FIXTURE.read_bytes()


def test_the_version_1_file_still_opens(user, tmp_path):
    user.open(Path(shutil.copy(FIXTURE, tmp_path)))
    document, tour = user.document, user.document.touring.current
    assert least_squared_distance(document.packing) == pytest.approx(10 / 9)
    assert (document.selection, document.view, document.options["hull"]) == ((2,), "tour", True)
    assert (tour.dataset.names, tour.colouring.categories) == (("a", "b", "c", "d"), ("x", "y"))
    assert (tour.player.distance, tour.scene.selected.sum(), document.camera("left").zoom) == (2.5, 3, 1.5)
    assert document.camera("right").zoom == 1.5


def test_the_version_2_file_still_opens(user, tmp_path):
    user.open(Path(shutil.copy(FIXTURE.with_stem("version-2"), tmp_path)))
    document = user.document
    table = document.members.table
    assert table.b_values.tolist() == [0] + [1000] * 6
    assert table.vectors[2].tolist() == [0, -0.525731112, 0.850650808]
    assert table.extra[:, 0].tolist() == [1, 1, 2, 1, 2, 1, 2]
    assert (document.members.pinned, document.objective, document.view) == ({1, 4}, "distance", "lines")
    assert document.touring.current.plan.dimension == 3


def test_a_newer_version_is_named(tmp_path):
    with pytest.raises(InputError, match=r"newer grassview .*format version 99"):
        read_session(rewritten(tmp_path, lambda index: index.update(version=99)))


@pytest.mark.parametrize("stem", ["version-1", "version-2"])
def test_any_damage_gives_a_session_or_a_clear_error(tmp_path, rng, stem):
    def damage(node):
        keys = list(node) if isinstance(node, dict) else list(range(len(node)))
        key = keys[rng.integers(len(keys))]
        if isinstance(node[key], dict | list) and node[key] and rng.random() < 0.85:
            damage(node[key])
        else:
            node[key] = [None, -1, 1e308, "x", [], {}, [[1]], 10**30][rng.integers(8)]

    outcomes = set()
    for attempt in range(300):
        path = rewritten(
            tmp_path,
            lambda index: damage(index if attempt % 3 else index["state"]),  # noqa: B023
            FIXTURE.with_stem(stem),
        )
        if attempt % 5 == 0:
            content = bytearray(path.read_bytes())
            content[rng.integers(len(content))] ^= 0xFF
            path.write_bytes(content)
        try:
            session = read_session(path)
            with parsing("session"):
                outcomes.add(type(restore(session)).__name__)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"Restored", "refused"}
