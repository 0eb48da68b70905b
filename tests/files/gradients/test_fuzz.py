"""Damaged gradient tables give a result or a one-line `InputError`, and large ones are refused."""

import gzip
import json
import random
import shutil
from pathlib import Path

import pytest

from grassview.base.errors import InputError
from grassview.directions.score import score_gradients
from grassview.files.gradients import likeness_of_file, read_gradients
from grassview.files.packings import read_packing
from tests.files.test_fuzz import ROUNDS, damaged

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", sorted(path.name for path in FIXTURES.iterdir()))
def test_any_input_gives_a_result_or_a_clear_error(tmp_path, name):
    def score(path):
        table = read_gradients(path, set=10 if name == "tensor99.dat" else None)
        json.dumps(score_gradients(table).facts(), allow_nan=False)

    shutil.copytree(FIXTURES, tmp_path, dirs_exist_ok=True)
    path = tmp_path / name
    score(path)
    sound = path.read_bytes()
    chance = random.Random(name)
    for _ in range(ROUNDS):
        path.write_bytes(damaged(sound, chance))
        for attempt in (score, read_packing, likeness_of_file):
            try:
                attempt(path)
            except InputError as error:
                assert len(str(error).splitlines()) == 1
                assert len(str(error)) < 1000


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.b", b"1 0 0 1000\n" * 5001, "5,001 rows is above the limit"),
        ("a.bvec", (b"1 " * 5001 + b"\n") * 3, "5,001 rows is above the limit"),
        ("a.b.gz", gzip.compress(b" " * 2**24, mtime=0), "unpacked file is larger than the limit of 8 MB"),
        ("a.dvs", b"[directions=999999999]\nVector[0]=(1,0,0)", "announces 999,999,999 directions"),
        ("a.dat", b"999999999\n1 0 0\n0 1 0", "announces 999,999,999 directions"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_gradients(tmp_path / name)
