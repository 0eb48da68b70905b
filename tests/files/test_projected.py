import csv

import numpy as np
import pytest

from grassview.data.dataset import prepare
from grassview.data.table import Column, Table
from grassview.files.projected import as_text, basis_text, write_projected


@pytest.mark.parametrize(("suffix", "separator"), [(".csv", ","), (".tsv", "\t")])
def test_rows_keep_their_numbers_labels_and_selection(tmp_path, suffix, separator):
    columns = (
        Column("a", "measurement", [1, np.nan, 2, 3]),
        Column("b", "measurement", [0, 0, 3, 0]),
        Column("=kind", "label", [0, 0, 1, -1], ["=1+1", 'say "é",\tthen']),
        Column("x", "identifier", [10, 11, np.nan, 13]),
    )
    dataset, path = prepare(Table("t", columns), scaling="none"), tmp_path / f"rows{suffix}"
    write_projected(path, dataset, np.eye(2)[::-1], np.array([False, True, False]))
    with path.open(encoding="utf-8", newline="") as file:
        assert list(csv.reader(file, delimiter=separator)) == [
            ["row", "x", "y", "'=kind", "x_", "selected"],
            ["1", "-1.0", "-1.0", "'=1+1", "10", "0"],
            ["3", "2.0", "0.0", 'say "é",\tthen', "", "1"],
            ["4", "-1.0", "1.0", "", "13", "0"],
        ]


def test_only_formulas_are_escaped():
    assert all(as_text(cell) == f"'{cell}" for cell in ("=A1", "+A1", "-2+3", "@SUM(1)", " =1", "\t1"))
    assert all(as_text(cell) == cell for cell in ("-1", "+2.5e3", "-", "a=b", ""))


def test_the_basis_names_its_columns():
    text = basis_text(np.array([[0.6, -0.8, -1e-17], [0, 0, 1]]), ["a", "=b", "c"])
    assert text == "column\tx\ty\na\t0.6\t0\n'=b\t-0.8\t0\nc\t0\t1\n"
