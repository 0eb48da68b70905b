import datetime
import pickle
import struct
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyreadstat
import pytest
import rdata
import xlsxwriter

from grassview.base.errors import InputError
from grassview.files.r_objects import parse_r
from grassview.files.tables import TableOptions, as_table, read_table
from tests.files.tables.writers import write_ods

COLUMNS = {"x": [1.25e-11, None, 1 / 3], "y": [3, 9, 4], "kind": ["b", "a", None]}


def check(table):
    assert np.array_equal(table.column("x").values, [1.25e-11, np.nan, 1 / 3], equal_nan=True)
    assert table.names("measurement") == ("x", "y")
    assert [table.column("kind").text(row) for row in range(3)] == ["b", "a", ""]


def write_workbook(path, sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index + 1, 1, row)
    return path


def test_a_workbook_keeps_every_digit_and_offers_its_sheets(tmp_path):
    rows = [["A title"], [], list(COLUMNS), *zip(*COLUMNS.values(), strict=True), ["Total", 16]]
    typed = [["u", "v"], ["1,5", "1.200"], [2.125, "950"]]
    path = write_workbook(tmp_path / "a.xlsx", {"About": [["Read me"]], "Data": rows, "Typed": typed})
    table = read_table(path)
    check(table)
    assert (table.reading.sheets, table.reading.sheet) == (("About", "Data", "Typed"), "Data")
    check(read_table(path, TableOptions(skip=table.reading.skip, header=True)))
    for sheet in ("Typed", 3, "3"):
        columns = read_table(path, TableOptions(sheet=sheet)).columns
        assert [column.values.tolist() for column in columns] == [[1.5, 2.125], [1200, 950]]
    with pytest.raises(InputError, match="choose from About, Data, Typed"):
        read_table(path, TableOptions(sheet="Other"))


def test_parquet_and_polars(tmp_path):
    frame = pl.DataFrame(COLUMNS).with_columns(day=datetime.date(2020, 1, 2), flag=pl.col("y") > 3)
    frame.write_parquet(tmp_path / "a[1].parquet")
    for table in (read_table(tmp_path / "a[1].parquet"), as_table(frame), as_table(frame.lazy())):
        check(table)
        assert (table.column("day").text(0), table.column("flag").text(1)) == ("2020-01-02", "true")


def test_lists_of_one_length_are_columns():
    assert as_table(pl.DataFrame({"e": [[1.5, 2.0], [3.0, 4.5]]})).row_text(1) == {"e.1": "3", "e.2": "4.5"}


def test_pandas_with_an_index_and_categories():
    frame = pd.DataFrame(COLUMNS, index=["p", "q", "r"]).astype({"y": "Int64"})
    frame["grade"] = pd.Categorical([2, 1, 2], categories=[2, 1])
    table = as_table(frame)
    check(table)
    assert (table.names("identifier"), table.column("grade").levels) == (("V1",), ("2", "1"))


def test_arrays_are_copied_and_named_by_position(tmp_path, rng):
    array = rng.standard_normal((5, 3))
    np.save(tmp_path / "a.npy", np.asfortranarray(array))
    tables, second = [as_table(array), read_table(tmp_path / "a.npy")], array[:, 1].copy()
    array[:] = 0
    assert all(np.array_equal(table.column("V2").values, second) for table in tables)


@pytest.mark.parametrize(
    "bad", [np.zeros(3), np.zeros((2, 2, 2)), [[1, 2], [3]], "a.csv", np.ones((2, 2), complex)]
)
def test_what_is_no_table(bad):
    with pytest.raises(InputError, match=r"table|rows"):
        as_table(bad)


def test_r_frames_and_matrices(tmp_path):
    frame = (
        pd.DataFrame(COLUMNS).astype({"kind": "category"}).set_axis(pd.Index(["p", "q", "r"], dtype=object))
    )
    rdata.write_rds(tmp_path / "a.rds", frame)
    rdata.write_rda(tmp_path / "a.rda", {"m": np.array([[1.5, 2], [3, 4.5]]), "d": frame, "s": "text"})
    for name in ("a.rds", "a.rda"):
        table = read_table(tmp_path / name)
        check(table)
        assert table.row_text(2)["V1"] == "r"
    assert table.reading.sheets == ("m", "d")
    assert read_table(tmp_path / "a.rda", TableOptions(sheet="m")).row_text(0) == {"V1": "1.5", "V2": "2"}


ARFF = """% A comment
@RELATION r
@attribute 'leaf length' REAL
@Attribute n\tinteger [0, 9]
@attribute class {2, 'a, b', "it\\'s"}
@data
1.5,?,'a, b' % remark
 2.5 , 4 , "it\\'s", {3}
{0 3.5, 2 'a, b'}
{1 7}
"""


def test_arff_quoting_and_sparse_rows(tmp_path):
    (tmp_path / "a.txt").write_text(ARFF)
    table = read_table(tmp_path / "a.txt")
    assert table.names("measurement") == ("leaf length", "n")
    rows = [list(table.row_text(row).values()) for row in range(table.rows)]
    assert rows == [["1.5", "", "a, b"], ["2.5", "4", "it's"], ["3.5", "0", "a, b"], ["0", "7", "2"]]


@pytest.mark.parametrize(
    ("line", "message"), [("1,2", "line 11 has 2 values"), ("{3 1}", "'3 1' on line 11")]
)
def test_arff_faults(tmp_path, line, message):
    (tmp_path / "a.arff").write_text(ARFF + line)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "a.arff")


@pytest.mark.parametrize("compression", ["uncompressed", "lz4", "zstd"])
@pytest.mark.parametrize("writer", ["write_ipc", "write_ipc_stream"])
def test_arrow_and_feather(tmp_path, writer, compression):
    getattr(pl.DataFrame(COLUMNS), writer)(tmp_path / "a.feather", compression=compression)
    check(read_table(tmp_path / "a.feather"))


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("filtered-frame.parquet", ("c",)),
        ("two-level-index.feather", ()),
        ("period.parquet", ()),
        ("offset-time.parquet", ()),
        ("bad-text.parquet", ()),
        ("tensor.parquet", ("tensor.1", "tensor.2", "tensor.3")),
        ("list-view.parquet", ("odd.2",)),
    ],
)
def test_what_pyarrow_wrote(name, more, capfd):
    table = read_table(Path(__file__).parent / "fixtures" / name)
    assert table.names("measurement") == ("a", "b", *more)
    assert (table.columns[-1].times is not None) == name.startswith(("period", "offset"))
    assert capfd.readouterr().err == ""


def test_the_index_of_a_frame_is_never_toured(tmp_path, rng):
    frame = pd.DataFrame(rng.random((30, 2)), rng.permutation(500)[:30], ["a", "b"])
    assert as_table(frame.rename_axis("k")).names("measurement") == ("a", "b")
    for _ in range(3):
        frame.to_csv(tmp_path / "a.csv")
        assert read_table(tmp_path / "a.csv").names("measurement") == ("a", "b")
        frame = pd.read_csv(tmp_path / "a.csv").sample(frac=0.9, random_state=0)
        assert as_table(frame).names("measurement") == ("a", "b")


@pytest.mark.parametrize("cells", [["NA", "EU", None], ["NA", "None", None], ["null", "nan", None]])
def test_text_in_a_frame_is_never_a_missing_value(tmp_path, cells):
    columns = COLUMNS | {"kind": cells}
    pl.DataFrame(columns).write_parquet(tmp_path / "a.parquet")
    rdata.write_rds(tmp_path / "a.rds", pd.DataFrame(columns).astype({"kind": "string"}))
    tables = [as_table(data) for data in (columns, pd.DataFrame(columns), pl.DataFrame(columns))]
    for table in (*tables, read_table(tmp_path / "a.parquet"), read_table(tmp_path / "a.rds")):
        assert [table.column("kind").text(row) for row in range(3)] == [*cells[:2], ""]
    assert as_table({"a": ["1.5", "NA", "2.5"]}).column("a").mean == 2


def test_ods(tmp_path):
    padding = '<table:table-cell table:number-columns-repeated="16384"/>'
    padding = f'<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>'
    write_ods(
        tmp_path / "a.ods", [["A title"], [], list(COLUMNS), *zip(*COLUMNS.values(), strict=True)], padding
    )
    check(read_table(tmp_path / "a.ods"))


@pytest.mark.parametrize("suffix", ["sav", "dta", "xport", "por"])
def test_spss_stata_and_sas(tmp_path, suffix):
    frame = pd.DataFrame({"X": [1.5, None, 0.25], "Y": [3.0, 9, 4], "K": [1, 2, 1]})
    labels = {"variable_value_labels": {"K": {1: "oak", 2: "elm"}}} if suffix in ("sav", "dta") else {}
    getattr(pyreadstat, f"write_{suffix}")(frame, str(tmp_path / "a"), **labels)
    table = read_table(tmp_path / "a")
    assert list(table.row_text(1).values()) == ["", "9", "elm" if labels else "2"]
    assert table.column("K").numbers().tolist() == [1, 2, 1]


@pytest.mark.parametrize(
    ("word", "declared"), [("береза", "CP1251"), ("樫の木", "CP932"), ("łąka", "ISO-8859-2")]
)
def test_r_files_declare_their_encoding(tmp_path, word, declared):
    def counted(data):
        return struct.pack(">i", len(data)) + data

    header = b"X\n" + struct.pack(">iii", 3, 0x40000, 0x30500) + counted(declared.encode())
    unmarked = struct.pack(">i", 9) + counted(word.encode(declared))
    marked = struct.pack(">i", 0x8009) + counted(word.encode())
    assert (
        parse_r(header + struct.pack(">ii", 16, 2) + unmarked + marked, "a")["a"].data.tolist() == [word] * 2
    )


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", pickle.dumps(COLUMNS), "a Python pickle"),
        ("a.pkl", pickle.dumps(COLUMNS, 0), "a Python pickle"),
        ("a.db", b"SQLite format 3\0" + bytes(99), "an SQLite database"),
        ("a.loom", b"\x89HDF\r\n\x1a\n" + bytes(99), "a Loom file"),
        ("a.csv.zst", b"\x28\xb5\x2f\xfd" + bytes(99), "Zstandard"),
        ("a.bin", b"9 2\nthe " + np.array([0.5, 2], "f4").tobytes(), "word2vec's binary"),
        ("a.txt", b"1 1:0.5 3:2\n-1 2:1.5 3:7\n", "LIBSVM"),
        ("a.pt", ["a/data.pkl", "a/version"], "PyTorch"),
        ("a.docx", ["[Content_Types].xml", "word/document.xml"], "a Word document"),
    ],
    ids=range(9),
)
def test_other_formats_are_refused_by_name(tmp_path, name, content, message):
    if isinstance(content, bytes):
        (tmp_path / name).write_bytes(content)
    else:
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            for member in content:
                archive.writestr(member, "")
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / name)
