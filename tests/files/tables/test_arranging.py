"""Transposing, and labels from a second file."""

import numpy as np
import pandas as pd
import pytest

from grassview.base.errors import InputError
from grassview.files.tables import TableOptions, read_pasted, read_table

TRANSPOSE = TableOptions(transpose=True)
GENES = "gene,s1,s2,s3\nTP53,1.5,2.5,0\nMYC,4,NA,6.5\nEGFR,7.5,8,9\n"
SAMPLES = [["s1", "1.5", "4", "7.5"], ["s2", "2.5", "", "8"], ["s3", "0", "6.5", "9"]]


def cells(table):
    return [list(table.row_text(row).values()) for row in range(table.rows)]


@pytest.mark.parametrize(
    "content",
    [GENES, GENES[4:], GENES[5:], GENES.replace(",", ";").replace(".", ","), GENES.replace("\n", ",about\n")],
)
def test_genes_in_rows(content):
    table = read_pasted(content, TRANSPOSE)
    assert (table.names(), cells(table)) == (("sample", "TP53", "MYC", "EGFR"), SAMPLES)
    assert table.names("identifier") == ("sample",)


@pytest.mark.parametrize("place", [1, 2, 4])
def test_a_row_of_classes_becomes_a_label(place):
    lines = GENES.splitlines()
    lines.insert(place, "tissue,skin,lung,skin")
    table = read_pasted("\n".join(lines), TRANSPOSE)
    assert [table.column("tissue").text(row) for row in range(3)] == ["skin", "lung", "skin"]
    assert table.names("measurement") == ("TP53", "MYC", "EGFR")


@pytest.mark.parametrize(
    ("content", "names", "rows"),
    [
        ("1.5,2,7\n3,4.5,1\n", ("V1", "V2"), 3),
        ("height,1.5,2,7\nmass,3,4.5,1\n", ("height", "mass"), 3),
        ("a,b,c\n1.5,2,7\n3,4.5,1\n", ("sample", "V2", "V3"), 3),
        ("wavelength,a,b,c\n400.5,1.5,2,7\n402.5,3,4.5,1\n", ("sample", "400.5", "402.5"), 3),
        ("gene_id,a,b,c\n7157,1.5,2,7\n4609,3,4.5,1\n", ("sample", "7157", "4609"), 3),
    ],
)
def test_what_names_the_new_columns(content, names, rows):
    table = read_pasted(content, TRANSPOSE)
    assert (table.names(), table.rows) == (names, rows)


@pytest.fixture
def labelled(tmp_path):
    def read(content, name="labels.txt", table="1.5\t2\n3\t4.5\n0.5\t7\n"):
        (tmp_path / "vectors.tsv").write_text(table)
        content(tmp_path / name) if callable(content) else (tmp_path / name).write_text(content)
        return read_table(tmp_path / "vectors.tsv", labels=tmp_path / name)

    return read


@pytest.mark.parametrize(
    ("content", "name", "values"),
    [
        ("red oak\nwych elm\nred oak\n", "label", ["red oak", "wych elm", "red oak"]),
        ("tree\r\noak\r\nelm\r\noak\r\n\r\n", "tree", ["oak", "elm", "oak"]),
        ("oak\n\nelm, old", "label", ["oak", "", "elm, old"]),
        ("2\n0\n1\n", "label", ["2", "0", "1"]),
        ("0\n1\n0\n1\n", "label", ["1", "0", "1"]),
        ('count\tword\n9\tthe\n7\t"\n2\tof\n', "word", ["the", '"', "of"]),
        ('"","x"\n"1","oak"\n"2","elm"\n"3","oak"\n', "x", ["oak", "elm", "oak"]),
        ("Our trees\n\nsite,tree\nA,oak\nB,elm\n\nA,oak\n", "tree", ["oak", "elm", "oak"]),
        ("oak,elm,oak\n", "label", ["oak", "elm", "oak"]),
        ('["oak", "elm", null]', "label", ["oak", "elm", ""]),
    ],
)
def test_labels_in_order(labelled, content, name, values):
    table = labelled(content)
    assert table.names("measurement") == ("V1", "V2")
    assert (table.column(name).role, [row[-1] for row in cells(table)]) == ("label", values)


def test_labels_in_other_formats(labelled):
    assert labelled(lambda path: np.save(path, [4, 5, 4]), "y.npy").column("label").text(1) == "5"
    frame = pd.DataFrame({"tree": ["oak", "elm", "oak"]})
    assert labelled(lambda path: frame.to_excel(path, index=False), "y.xlsx").column("tree").text(1) == "elm"


def test_labels_are_matched_by_a_key(labelled):
    table = labelled("cell,type\nc9,B\nc3,T\nc1,NK\n", table="name,a,b\nc1,1.5,2\nc2,3,4.5\nc3,0.5,7\n")
    assert [row[3:] for row in cells(table)] == [["NK"], [""], ["T"]]
    assert "by their column 'cell', which lacks 1 row" in table.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("oak\nelm\n", "2 rows, but vectors.tsv has 3: .* --transpose"),
        ("label\noak\nelm\n", "2 rows"),
        ("oak\nelm\noak\nelm\n", "4 rows"),
    ],
)
def test_labels_that_do_not_fit(labelled, content, message):
    with pytest.raises(InputError, match=message):
        labelled(content)
