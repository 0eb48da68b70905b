import gzip
import struct

import h5py
import numpy as np
import pandas as pd
import polars as pl
import pyreadstat
import pytest
import rdata
import xlsxwriter
from scipy import sparse
from scipy.io import mmwrite, savemat

from grassview.base.errors import InputError
from grassview.files import limits
from grassview.files.packings import matlab, read, read_packing
from grassview.files.r_objects import parse_r
from grassview.files.tables import arrays, arrow_layout, frames, hdf5, lines, parquet, read_table, workbook
from grassview.files.tables import matlab as table_matlab
from tests.files.tables.writers import write_h5ad, write_ods


@pytest.mark.parametrize("reader", [read_packing, read_table])
def test_an_npy_header_is_not_believed_and_nothing_is_unpickled(tmp_path, reader):
    with (tmp_path / "a.npy").open("wb") as file:
        np.lib.format.write_array_header_1_0(
            file, {"descr": "<f8", "fortran_order": False, "shape": (10**9, 99)}
        )
    with pytest.raises(InputError, match="larger than the limit"):
        reader(tmp_path / "a.npy")
    np.save(tmp_path / "a.npy", np.array([[{}, {}]], dtype=object))
    with pytest.raises(InputError, match="pickled"):
        reader(tmp_path / "a.npy")


def test_unpacked_sizes_count(tmp_path, monkeypatch):
    for module in (read, matlab):
        monkeypatch.setattr(module, "MAX_PACKING_BYTES", 20_000)
    for module in (lines, parquet):
        monkeypatch.setattr(module, "MAX_TABLE_BYTES", 20_000)
    for module in (limits, workbook):
        monkeypatch.setattr(module, "MAX_UNPACKED_BYTES", 20_000)
    zeros = np.zeros((3000, 2))
    (tmp_path / "a.txt.gz").write_bytes(gzip.compress(b"1 0\n" * 10_000))
    savemat(tmp_path / "a.mat", {"a": zeros}, do_compression=True)
    pl.DataFrame(zeros).write_parquet(tmp_path / "a.parquet")
    rdata.write_rda(tmp_path / "a.rda", {"a": zeros})
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_column(0, 0, [0] * 500)
    for reader, names in ((read_packing, "txt.gz mat"), (read_table, "txt.gz parquet rda xlsx")):
        for suffix in names.split():
            with pytest.raises(InputError, match=r"unpacked .* is larger than the limit"):
                reader(tmp_path / f"a.{suffix}")


def test_a_sheet_with_two_far_corners(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 2)
    with pytest.raises(InputError, match="1,048,576 × 16,384 cells"):
        read_table(tmp_path / "a.xlsx")


def test_a_compact_sequence_of_r_is_not_expanded():
    def symbol(name):
        return struct.pack(">iii", 1, 0x40009, len(name)) + name

    def sequence(length):
        start = b"X\n" + struct.pack(">iiiii", 2, 0x40000, 0x20300, 238, 2) + symbol(b"compact_intseq")
        return start + struct.pack(">iiidddi", 254, 14, 3, length, 1, 1, 254)

    assert parse_r(sequence(3), "a")["a"].data.tolist() == [1, 2, 3]
    with pytest.raises(InputError, match="2,000,000,000 rows"):
        parse_r(sequence(2e9), "a")


def test_rows_columns_and_lines(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    for text, message in (
        ("1,2\n" * 11, "11 rows"),
        ("1," * 25_001, "25,001 columns"),
        ("1" * 2**23, "a line"),
    ):
        (tmp_path / "a.csv").write_text(text)
        with pytest.raises(InputError, match=f"{message} is .* the limit"):
            read_table(tmp_path / "a.csv")


def test_shapes_that_a_few_bytes_promise(tmp_path):
    empty = sparse.csc_array((40_000_000, 100))
    sparse.save_npz(tmp_path / "a.npz", empty)
    savemat(tmp_path / "a.mat", {"a": empty})
    mmwrite(tmp_path / "a.mtx", empty)
    write_h5ad(tmp_path / "a.h5ad", np.eye(3))
    with h5py.File(tmp_path / "a.h5ad", "a") as file:
        del file["obsm/X_pca"]
        file.create_dataset("obsm/X_pca", empty.shape, float, chunks=True)
    cell = (
        '<table:table-cell table:number-columns-repeated="9999" office:value-type="float" office:value="1"/>'
    )
    write_ods(
        tmp_path / "a.ods", [], f'<table:table-row table:number-rows-repeated="9999">{cell}</table:table-row>'
    )
    for suffix in ("npz", "mat", "mtx", "h5ad", "ods"):
        with pytest.raises(InputError, match=r"cells,? (is )?above the limit"):
            read_table(tmp_path / f"a.{suffix}")


def test_unpacked_sizes_of_arrays_count(tmp_path, monkeypatch):
    for module in (arrays, arrow_layout, hdf5):
        monkeypatch.setattr(module, "MAX_TABLE_BYTES", 20_000)
    monkeypatch.setattr(table_matlab, "MAX_UNPACKED_BYTES", 20_000)
    zeros = np.zeros((3000, 3))
    np.savez_compressed(tmp_path / "a.npz", a=zeros, b=zeros)
    savemat(tmp_path / "a.mat", {"a": zeros}, do_compression=True)
    pl.DataFrame(zeros).write_ipc(tmp_path / "a.arrow", compression="zstd")
    pl.DataFrame(zeros).write_ipc_stream(tmp_path / "a.arrows", compression="zstd")
    write_h5ad(tmp_path / "a.h5ad", zeros)
    for suffix in ("npz", "mat", "arrow", "arrows", "h5ad"):
        with pytest.raises(InputError, match="unpacked file is larger than the limit"):
            read_table(tmp_path / f"a.{suffix}")


def test_every_reader_counts_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    frame = pd.DataFrame(np.zeros((11, 2)), columns=["a", "b"])
    frame.to_json(tmp_path / "a.jsonl", orient="records", lines=True)
    pyreadstat.write_sav(frame, str(tmp_path / "a.sav"))
    (tmp_path / "a.vec").write_text("11 2\n" + "a 0.5 1.5\n" * 2)
    for suffix in ("jsonl", "sav", "vec"):
        with pytest.raises(InputError, match="11 rows is above the limit"):
            read_table(tmp_path / f"a.{suffix}")


def test_a_lack_of_memory_is_not_blamed_on_the_file(tmp_path, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    pl.DataFrame(np.eye(3)).write_parquet(tmp_path / "a.parquet")
    monkeypatch.setattr(frames, "_from_series", exhausted)
    with pytest.raises(InputError, match="memory") as caught:
        read_table(tmp_path / "a.parquet")
    assert "readable" not in str(caught.value)
