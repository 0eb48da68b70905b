"""Damaged files give a result or a one-line `InputError`. Set GRASSVIEW_FUZZ for more rounds than CI runs."""

import contextlib
import gzip
import io
import json
import os
import random
import zipfile
from functools import partial

import numpy as np
import pandas as pd
import polars as pl
import pyreadstat
import pytest
import rdata
from scipy import sparse
from scipy.io import savemat

from grassview.base.errors import InputError
from grassview.data.dataset import prepare
from grassview.files.kinds import file_kinds
from grassview.files.packings import read_packing, write_packing
from grassview.files.tables import read_table
from grassview.geometry.packing import Packing
from tests.files.tables.writers import write_h5ad, write_mat_73, write_ods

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
    "pivot.csv": "v,t,t,h,h\nat,10,20,10,20\nsite,,,,\n" + "A,0.3,0.5 e,0.1,:\nB,0.6,0.1,0.4,0.2\n" * 3,
    "lists.csv": 'e,day\n"[0.5, 1, 2]",1/2/2024\n"[3, 2.5, 1]",2/2/2024\n"[4 0\n 7]",3/2/2024\n',
    "a.vec": '3 2\nthe 0.5 1.5\n" 2.5 -1.5\nof 0.25 4e-1\n',
    "a.mtx": "%%MatrixMarket matrix coordinate real general\n3 2 3\n1 1 5\n2 2 2.5\n3 1 7\n",
    "b.mtx": "%%MatrixMarket matrix array real symmetric\n3 3\n1\n5\n2\n2.5\n3\n7\n",
    "a.json": json.dumps({"rows": COLUMNS, "more": [{"e": [1, 2.5]}, {"e": [3, 4]}]}),
    "a.jsonl": '{"a": 1.5, "e": [1, 2], "k": {"n": "x"}}\n{"a": 4, "e": [0.5, 7], "k": null}\n',
}
TABLES = [*TEXTS, "a.csv.gz", "a.xlsx", "a.parquet", "a.rda", "a.rds", "t.npy"]
TABLES += ["a.feather", "a.arrows", "a.ods", "a.npz", "t.mat", "a.mat73", "a.h5ad", "a.sav", "a.dta", "a.xpt"]
# The parts to damage within archives.
PARTS = {
    "a.xlsx": ["xl/worksheets/sheet1.xml"] * 3 + ["xl/sharedStrings.xml", "xl/workbook.xml"],
    "a.ods": ["content.xml"],
    "a.npz": ["X.npy", "y.npy"],
}
PACKINGS = ["p.json", "p.npy", "p.mat", "p.txt", "4-2-3.txt", "grassc.4.2.3.txt"]
COMPLEX_PACKINGS = ["c.json", "c.npy", "c.mat", "c.txt", "3x4_c.txt"]
PACKINGS += COMPLEX_PACKINGS


def write_sound(path):
    if path.name in COMPLEX_PACKINGS:
        write_packing(path, Packing.random(3, 1, 4, seed=0, field="complex"), seed=1, origin="fuzz")
    elif path.name in PACKINGS:
        write_packing(path, Packing.random(4, 2, 3, seed=0), seed=1, origin="fuzz")
    elif path.name in TEXTS:
        path.write_text(TEXTS[path.name])
    else:
        plain = pd.DataFrame(COLUMNS)
        frame = plain.astype({"k": "category"})
        lists = pl.DataFrame(COLUMNS).with_columns(
            e=pl.concat_list("b", "c"), f=pl.col("k").cast(pl.Categorical)
        )
        matrix = np.arange(12.0).reshape(3, 4) ** 2
        cells = np.array(list("xyx"), dtype=object)
        {
            ".gz": lambda: path.write_bytes(gzip.compress(TEXTS["a.csv"].encode(), mtime=0)),
            ".xlsx": lambda: pl.DataFrame(COLUMNS).write_excel(path),
            ".parquet": lambda: pl.DataFrame(COLUMNS).write_parquet(path),
            ".rda": lambda: rdata.write_rda(path, {"d": frame}, compression=None),
            ".rds": lambda: rdata.write_rds(path, np.arange(8.0).reshape(4, 2), compression=None),
            ".npy": lambda: np.save(path, np.arange(8.0).reshape(4, 2)),
            ".feather": lambda: lists.write_ipc(path, compression="lz4"),
            ".arrows": lambda: lists.write_ipc_stream(path),
            ".ods": lambda: write_ods(path, [list(COLUMNS), *zip(*COLUMNS.values(), strict=True)]),
            ".npz": lambda: np.savez(path, X=matrix, y=list("xyx")),
            ".mat": lambda: savemat(path, {"X": sparse.csc_array(matrix), "s": {"y": cells, "z": [1, 2, 1]}}),
            ".mat73": lambda: write_mat_73(path, matrix, "xyx"),
            ".h5ad": lambda: write_h5ad(path, matrix),
            ".sav": lambda: pyreadstat.write_sav(plain, str(path), variable_value_labels={"b": {7: "seven"}}),
            ".dta": lambda: pyreadstat.write_dta(plain, str(path)),
            ".xpt": lambda: pyreadstat.write_xport(plain, str(path)),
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


def damaged_archive(sound, chance, parts):
    """Damage within a part, since the archive's checksums would catch any other."""
    source, result = zipfile.ZipFile(io.BytesIO(sound)), io.BytesIO()
    target = chance.choice(parts)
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


def arranged(path):
    """The file transposed, and then as the labels of a sound one."""
    with contextlib.suppress(InputError):
        read_table(path, transpose=True)
    np.save(path.with_name("sound.npy"), np.eye(4))
    read_table(path.with_name("sound.npy"), labels=path)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", TABLES + PACKINGS)
def test_any_input_gives_a_result_or_a_clear_error(tmp_path, name):
    path, reader = tmp_path / name, read_packing if name in PACKINGS else tour
    write_sound(path)
    reader(path)
    sound, chance = path.read_bytes(), random.Random(name)
    for turn in range(ROUNDS):
        within = name in PARTS and turn % 4
        path.write_bytes(damaged_archive(sound, chance, PARTS[name]) if within else damaged(sound, chance))
        others = [arranged] * (turn % 8 == 1) if name in TABLES else [partial(read_packing, field="complex")]
        for attempt in (reader, file_kinds, *others):
            try:
                attempt(path)
            except InputError as error:
                assert str(error).strip()
                assert len(str(error)) < 1000
