import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def test_the_wheel_works_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        assert not [name for name in wheel.namelist() if "__pycache__" in name]

    def python(*words):
        variables = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output([sys.executable, *words], cwd=tmp_path, env=variables, text=True)

    script = "from grassview.base.paths import resource_path; print(resource_path())"
    resources = Path(python("-c", script).strip())
    assert resources.is_relative_to(tmp_path.resolve())
    assert {folder.name for folder in resources.iterdir()} == {
        folder.name for folder in (ROOT / "resources").iterdir()
    }
    assert json.loads(python("-m", "grassview", "atlas", "4", "2", "10", "--json"))["dc2"] == pytest.approx(
        10 / 9
    )
