"""The cache of compiled code, tried on a small copy of the package that has one kernel of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import grassview
from grassview import optimize
from grassview.base import kernel_cache
from grassview.base.jit import kernel
from grassview.search import engine
from grassview.search.strategies.symmetric import PLACING

KERNEL = """
from numba import types
from grassview.base.jit import entry_kernel
from grassview.constants import FACTOR

@entry_kernel(types.int64, seconds=1)
def scaled(x):
    return FACTOR * x
"""
PROGRAM = """
from grassview.base.compiling import prepare
from grassview.toy import scaled
fractions = []
prepare([scaled], progress=fractions.append, apart=True)
print(scaled(7), sorted(set(fractions)), len(scaled._dispatcher.stats.cache_misses))
"""


@pytest.fixture
def toy(tmp_path):
    package = tmp_path / "grassview"
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(grassview.__file__).parent / "base", package / "base", ignore=ignored)
    (package / "__init__.py").touch()
    (package / "toy.py").write_text(KERNEL)
    (package / "constants.py").write_text("FACTOR = 2")
    return package


def run(package):
    variables = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    variables |= {"PYTHONPATH": str(package.parent), "XDG_CACHE_HOME": str(package.parent / "user")}
    return subprocess.check_output(
        [sys.executable, "-B", "-c", PROGRAM], cwd=package.parent, env=variables, text=True
    ).strip()


def test_a_child_compiles_once_and_again_when_a_constant_in_another_file_changes(toy):
    assert run(toy) == "14 [0.0, 1.0] 0"
    assert run(toy) == "14 [] 0"
    (toy / "constants.py").write_text("FACTOR = 3")
    assert run(toy) == "21 [0.0, 1.0] 0"


@pytest.mark.skipif(sys.platform != "linux", reason="moves the user's cache folder with XDG_CACHE_HOME")
def test_the_users_cache_folder_is_never_stale_either(toy):
    (toy / "__pycache__").touch()
    assert run(toy).startswith("14")
    (toy / "constants.py").write_text("FACTOR = 3")
    assert run(toy).startswith("21")
    assert len(list((toy.parent / "user").rglob("*.nbc"))) == 2


def doubled(x):
    return 2 * x


@pytest.fixture
def cache_here(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_cache, "_cache_folder", lambda source: tmp_path)
    monkeypatch.setattr(kernel_cache, "_fingerprint", kernel_cache._fingerprint.__wrapped__)
    return tmp_path


def test_code_from_another_numba_or_processor_does_not_count_as_compiled(cache_here, monkeypatch):
    compiled = kernel(doubled)
    assert not compiled._cache.is_filled()
    assert compiled(2) == 4 and compiled._cache.is_filled()
    with monkeypatch.context() as patch:
        patch.setattr(numba, "__version__", "0.1")
        assert not compiled._cache.is_filled()
    monkeypatch.setattr(type(compiled.targetctx.codegen()), "magic_tuple", lambda codegen: ("z80",))
    assert not compiled._cache.is_filled()


def test_a_damaged_file_is_compiled_anew(cache_here):
    kernel(doubled)(2)
    (file,) = cache_here.iterdir()
    file.write_bytes(file.read_bytes()[:100])
    assert kernel(doubled)(2) == 4 and file.stat().st_size > 100


def test_a_folder_whose_files_would_be_too_long_for_windows_is_passed_over(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_cache, "_LONGEST_FOLDER", len(str(tmp_path)) + 20)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path)
    assert kernel_cache._cache_folder(tmp_path / "short") == tmp_path / "short" / "__pycache__"
    assert kernel_cache._cache_folder(tmp_path / ("long" * 5)) == tmp_path / "kernels"


@pytest.mark.parametrize(("cell", "needs_all"), [((3, 1, 6), False), ((3, 1, 9), True)])
def test_a_search_that_its_first_descent_ends_needs_no_other_kernels(cell, needs_all, monkeypatch):
    expected = optimize(*cell, starts=5, jobs=1)
    asked = []
    monkeypatch.setattr(PLACING, "loaded", False)
    monkeypatch.setattr(engine, "prepare", lambda parts, *_, **__: asked.extend(parts))
    result = optimize(*cell, starts=5, jobs=1)
    assert (PLACING in asked) == needs_all
    assert (result.packing, result.starts, result.stopped) == (
        expected.packing,
        expected.starts,
        expected.stopped,
    )


def test_a_blas_that_is_loaded_after_a_first_search_is_limited_in_the_next():
    code = """
import grassview, threadpoolctl
grassview.optimize(3, 1, 6, jobs=1)
search = grassview.Search(3, 1, 20, jobs=1)
for snapshot in search:
    if snapshot.starts > 8 and search.result is None:
        threads = {pool["num_threads"] for pool in threadpoolctl.threadpool_info()}
        search.stop()
print(threads)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "{1}"
