"""Our files and scores, checked by programs that we did not write. Each test is skipped without its peer."""

import shutil
import subprocess

import numpy as np
import pytest

from grassview import Packing
from grassview.directions.score import score_gradients
from grassview.directions.table import GradientTable
from grassview.files.gradients import read_gradients, write_gradients

B_VALUES = np.array([0, *[1000, 3000, 3000, 2995] * 20, 0])
TABLE = GradientTable(Packing.random(3, 1, 82, seed=5).bases[:, 0] * (B_VALUES > 0)[:, None], B_VALUES)

needs_mrtrix = pytest.mark.skipif(not shutil.which("dirstat"), reason="MRtrix3 is not installed")


def run(*words):
    return subprocess.run(words, capture_output=True, text=True, check=True, timeout=120).stdout


def assert_dirstat_agrees(path, shell, *options):
    asked = ["N", "BN-", "BEt", "ASYM", *(f"SH{order}" for order in shell.conditions)]
    printed = run("dirstat", path, *options, "-output", ",".join(asked)).split()
    ours = [shell.count, shell.min_angle_deg, shell.energy, shell.asymmetry, *shell.conditions.values()]
    assert [float(word) for word in printed] == pytest.approx(ours, rel=2e-5)


@needs_mrtrix
def test_dirstat_gives_our_scores(tmp_path):
    write_gradients(tmp_path / "a.b", TABLE)
    for shell in score_gradients(TABLE).shells:
        assert_dirstat_agrees(tmp_path / "a.b", shell, "-shells", str(round(shell.b)))


@needs_mrtrix
def test_we_read_dirgens_angles_as_dirstat_does(tmp_path):
    run("dirgen", "16", tmp_path / "a.txt", "-restarts", "1", "-nthreads", "0")
    assert_dirstat_agrees(tmp_path / "a.txt", score_gradients(read_gradients(tmp_path / "a.txt")).combined)


def test_dipy_loads_our_fsl_files(tmp_path):
    files = pytest.importorskip("dipy.io.gradients")
    core = pytest.importorskip("dipy.core.gradients")
    write_gradients(tmp_path / "a.bvec", TABLE)
    b_values, vectors = files.read_bvals_bvecs(str(tmp_path / "a.bval"), str(tmp_path / "a.bvec"))
    loaded = core.gradient_table(b_values, bvecs=vectors)
    assert np.array_equal(b_values, TABLE.b_values)
    assert np.array_equal(vectors, TABLE.vectors)
    assert np.array_equal(loaded.b0s_mask, TABLE.is_b0)
