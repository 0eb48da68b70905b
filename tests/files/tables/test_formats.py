import datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest
import rdata
import xlsxwriter

from grassview.base.errors import InputError
from grassview.files.tables import TableOptions, as_table, read_table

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
