"""Damaged files give a result or a one-line `InputError`. Set GRASSVIEW_FUZZ for more rounds than CI runs."""

import gzip
import io
import os
import random
import zipfile

import numpy as np
import pandas as pd
import polars as pl
import pytest
import rdata

from grassview.base.errors import InputError
from grassview.data.dataset import prepare
from grassview.files.kinds import file_kinds
from grassview.files.packings import read_packing, write_packing
from grassview.files.tables import read_table
from grassview.geometry.packing import Packing

ROUNDS = int(os.environ.get("GRASSVIEW_FUZZ", "40"))
INSERTS = [
    b"\n",
    b"\r",
    b",",
    b";",
    b"\t",
    b" ",
    b'"',
    b"'",
    b"#",
    b"{",
    b"}",
    b"[",
    b"-",
    b"0",
    b"\0",
    b"\xff",
]
INSERTS += [b"nan", b"1e308", b"1e999", b"9" * 30, b"\x7f\xff\xff\xff", b"\xef\xbb\xbf", "²٣".encode()]
COLUMNS = {
    "a": [1.5, None, -3.0, 4.0],
    "b": [7, 2, 9, 4],
    "c": [0.1, 0.7, 0.2, 0.3],
    "k": ["x", "y, z", None, "x"],
}
TEXTS = {
    "a.csv": 'Title\n"",a,b,k\n"1",1.5,7,x\n"2",NA,2,"y, z"\n"3",-3,9,\n"4",4,4,x\nTotal,2,22,\n',
    "b.csv": "a;b;c\n" + "1,5;1.200;x\n2,5;950;y\n" * 150,
    "a.dat": "# a b c\n" + "1.5  2 3\n4 5.5\t6\n" * 150,
    "a.arff": "@attribute a real\n@attribute 'b c' real\n@attribute k {x,'y z'}\n"
    "@data\n1,2,x\n?,4,'y z'\n{0 3, 1 9}\n",
}
TABLES = [*TEXTS, "a.csv.gz", "a.xlsx", "a.parquet", "a.rda", "a.rds", "t.npy"]
PACKINGS = ["p.json", "p.npy", "p.mat", "p.txt", "4-2-3.txt", "grassc.4.2.3.txt"]


def write_sound(path):
    if path.name in PACKINGS:
        write_packing(path, Packing.random(4, 2, 3, seed=0), seed=1, origin="fuzz")
    elif path.name in TEXTS:
        path.write_text(TEXTS[path.name])
    else:
        frame = pd.DataFrame(COLUMNS).astype({"k": "category"})
        {
            ".gz": lambda: path.write_bytes(gzip.compress(TEXTS["a.csv"].encode(), mtime=0)),
            ".xlsx": lambda: pl.DataFrame(COLUMNS).write_excel(path),
            ".parquet": lambda: pl.DataFrame(COLUMNS).write_parquet(path),
            ".rda": lambda: rdata.write_rda(path, {"d": frame}, compression=None),
            ".rds": lambda: rdata.write_rds(path, np.arange(8.0).reshape(4, 2), compression=None),
            ".npy": lambda: np.save(path, np.arange(8.0).reshape(4, 2)),
        }[path.suffix]()


def damaged(sound, chance):
    data = bytearray(sound)
    for _ in range(chance.choice([1, 1, 2, 6])):
        at = chance.randrange(len(data) + 1)
        match chance.randrange(7):
            case 0 | 1:
                data[at : at + 1] = chance.randbytes(1)
            case 2:
                data[at:at] = chance.choice(INSERTS)
            case 3 | 4:
                insert = chance.choice(INSERTS)
                data[at : at + len(insert)] = insert
            case 5:
                del data[at : at + chance.choice([1, 4, 20, len(data)])]
            case 6:
                data[at:at] = data[chance.randrange(at + 1) : at]
    return bytes(data)


def damaged_workbook(sound, chance):
    """Damage within a part, since the archive's checksums would catch any other."""
    source, result = zipfile.ZipFile(io.BytesIO(sound)), io.BytesIO()
    target = chance.choice(["xl/worksheets/sheet1.xml"] * 3 + ["xl/sharedStrings.xml", "xl/workbook.xml"])
    with zipfile.ZipFile(result, "w") as archive:
        for name in source.namelist():
            archive.writestr(
                name, damaged(source.read(name), chance) if name == target else source.read(name)
            )
    return result.getvalue()


def tour(path):
    dataset = prepare(read_table(path), missing="impute")
    assert np.isfinite(dataset.points).all()
    for name in dataset.table.names():
        assert len(dataset.colouring(name).codes) == len(dataset.points)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", TABLES + PACKINGS)
def test_any_input_gives_a_result_or_a_clear_error(tmp_path, name):
    path, reader = tmp_path / name, read_packing if name in PACKINGS else tour
    write_sound(path)
    reader(path)
    sound, chance = path.read_bytes(), random.Random(name)
    for turn in range(ROUNDS):
        path.write_bytes((damaged_workbook if name == "a.xlsx" and turn % 4 else damaged)(sound, chance))
        for attempt in (reader, file_kinds):
            try:
                attempt(path)
            except InputError as error:
                assert str(error).strip()
                assert len(str(error)) < 1000
