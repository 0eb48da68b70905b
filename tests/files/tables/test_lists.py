"""Vectors in text: cells that hold lists, and the lines of word vectors."""

import csv
import io

import numpy as np
import pandas as pd
import pytest

from grassview.base.errors import InputError
from grassview.files.tables import as_table, read_pasted

VECTORS = np.random.default_rng(0).standard_normal((5, 30)).round(3)


def measurements(table):
    return np.column_stack([table.column(name).values for name in table.names("measurement")])


def with_cells(cells, separator=","):
    text = io.StringIO()
    rows = [[f"text {index}", cell, "ab"[index % 2]] for index, cell in enumerate(cells)]
    csv.writer(text, delimiter=separator).writerows([["text", "e", "kind"], *rows])
    return text.getvalue()


@pytest.mark.parametrize("separator", [",", "\t", ";"])
@pytest.mark.parametrize(
    "spell",
    [
        str,
        repr,
        lambda row: str(row.tolist()),
        lambda row: str(list(row)),
        lambda row: str(tuple(row.tolist())),
        lambda row: "{" + ",".join(map(str, row)) + "}",
        lambda row: " ".join(map(str, row)),
        lambda row: "|".join(map(str, row)),
    ],
    ids=range(8),
)
def test_cells_that_hold_lists(spell, separator):
    table = read_pasted(with_cells(map(spell, VECTORS), separator))
    assert np.array_equal(measurements(table), VECTORS)
    assert (table.names()[1], table.names()[-1]) == ("e.1", "kind")


def test_lists_in_a_frame():
    for cells in (list(VECTORS), VECTORS.tolist(), [str(row) for row in VECTORS.tolist()]):
        table = as_table(pd.DataFrame({"e": [*cells, None]}))
        assert np.array_equal(measurements(table), [*VECTORS, [np.nan] * 30], equal_nan=True)


@pytest.mark.parametrize(
    ("cells", "note"),
    [
        (["[1, 2]", "[1, 2, 3]", "[4, 5]"], "row 2 has 3"),
        (["[1.5 2.5 ... 7.5]", "[2.5 0.5 ... 1.5]"], "shortened"),
    ],
)
def test_lists_that_make_no_columns_say_why(cells, note):
    table = read_pasted(with_cells(cells))
    assert table.names() == ("text", "e", "kind")
    assert note in table.column("e").notes[0]


@pytest.mark.parametrize(
    "cells", [["(0, 5]", "(5, 10]"], ["555 123 4567", "555 765 4321"], ["(3, 3)", "(5, 5)"] * 3]
)
def test_what_is_no_list(cells):
    table = read_pasted("e,x\n" + "".join(f'"{cell}",1.5\n' for cell in cells))
    assert set(table.column("e").levels) == set(cells)


@pytest.mark.parametrize("counts", [False, True])
@pytest.mark.parametrize("width", [3, 30])
@pytest.mark.parametrize("words", [['"', "of", "#", "null", "total"], [",", "1999", "a", ". . .", "NA"]])
def test_word_vectors(words, width, counts):
    lines = [" ".join([word, *map(str, row[:width])]) + " " for word, row in zip(words, VECTORS, strict=True)]
    table = read_pasted("\n".join([f"5 {width}"] * counts + lines))
    assert np.array_equal(measurements(table), VECTORS[:, :width])
    assert [table.columns[0].text(row) for row in range(5)] == words


def test_a_short_line_among_word_vectors():
    with pytest.raises(InputError, match="line 402 is not a word and 2 numbers"):
        read_pasted("401 2\n" + "".join(f"w{index} 0.5 1.5\n" for index in range(400)) + "last 0.5\n")
