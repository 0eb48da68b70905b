"""Headers that look like data, and data that must not be taken for a header."""

import numpy as np
import pandas as pd
import pytest

from grassview.files.tables import TableOptions, read_pasted, read_table

VALUES = np.random.default_rng(0).random((12, 4)).round(3)
COUNTS = np.random.default_rng(1).integers(3000, size=(12, 4))


def text(header, values=VALUES, name="S{:02}", separator=","):
    rows = [
        [name.format(index)] * bool(name) + list(map(str, row))
        for index, row in enumerate(values.tolist(), 1)
    ]
    return "".join(f"{line}\n" for line in [header, *map(separator.join, rows)] if line)


def measurements(table):
    return np.column_stack([table.column(name).values for name in table.names("measurement")])


@pytest.mark.parametrize(
    ("header", "values", "name"),
    [
        ("sample,400.5,402.5,404.5,406.5", VALUES, "S{}"),
        ("400.5,402.5,404.5,406.5", VALUES, ""),
        ("3999.64,3997.71,3995.78,3993.86", VALUES, ""),
        ("443,490,560,665", VALUES, ""),
        ("4.0e2,4.1e2,4.2e2,4.3e2", VALUES, ""),
        ("id,400.5,402.5,404.5,406.5", VALUES, "{}"),
        ("nm,400,410,420,430", COUNTS, "S{}"),
        ("country,2021,2020,2019,2018", COUNTS, "C{}"),
        ("country,2020,2010,2005,1990", COUNTS, "C{}"),
        ("geo,2019,2021,2018,2020", VALUES, "C{}"),
        ("2022,2021,2020,2019", COUNTS, ""),
        ("dose,0.1,0.2,0.3,0.4", VALUES, "S{}"),
        ("site,5,10,20,50", VALUES, "S{}"),
        ("site,0.1,0.5,0.7,2.0", VALUES, "S{}"),
        ("field,5,10,20,50", VALUES, "1{}7"),
        ("plot,3,4,6,8", COUNTS % 11, "{}"),
        (",10,20,10,20", VALUES, "S{}"),
        ('"0.5","0.2","0.7","0.1"', VALUES, ""),
        ("400,500,600,700", VALUES, "S{}"),
    ],
)
def test_a_header_of_numbers(header, values, name):
    table = read_pasted(text(header, values, name))
    assert np.array_equal(measurements(table), values)
    assert table.names()[-1].startswith(header.split(",")[-1].strip('"'))


def test_a_header_of_numbers_with_decimal_commas():
    content = text("Probe,400.5,402.5,404.5,406.5").replace(",", ";").replace(".", ",")
    assert np.array_equal(measurements(read_pasted(content)), VALUES)


@pytest.mark.parametrize("header", ["700.5,400.5,650.5,500.5", "0.2,0.4,0.6,0.8"])
def test_a_doubtful_first_row_is_named_with_its_flag(header):
    table = read_pasted(text(header, name=""))
    assert table.rows == 13
    assert header.replace(",", " ") in table.notes[0] and "--header" in table.notes[0]
    assert read_pasted(text(header, name=""), TableOptions(header=True)).rows == 12
    assert read_pasted(text(header, name=""), TableOptions(header=False)).notes == ()


def test_an_array_that_starts_with_its_wavelengths(tmp_path):
    np.save(tmp_path / "a.npy", np.vstack([[400, 410, 420, 430], VALUES]))
    assert "--header" in read_table(tmp_path / "a.npy").notes[0]
    assert read_table(tmp_path / "a.npy", TableOptions(header=True)).names() == ("400", "410", "420", "430")


@pytest.mark.parametrize("name", ["", "S{}"])
@pytest.mark.parametrize("width", [2, 3, 5, 12])
def test_ordinary_numbers_without_a_header_keep_their_first_row(rng, width, name):
    shape = (15, width)
    for values in (
        rng.standard_normal(shape).round(2),
        rng.integers(1, 6, size=shape),
        rng.integers(200, size=shape),
        rng.integers(1990, 2020, size=shape),
        np.sort(rng.random(shape)).round(3),
        (rng.uniform(1, 2, shape) * 10.0 ** np.arange(width)).round(1),
        np.arange(15 * width).reshape(shape),
        np.vstack([np.zeros(width), rng.random(shape).cumsum(axis=0).round(2)]),
    ):
        table = read_pasted(text("", values, name))
        assert (table.rows, table.notes) == (len(values), ())


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("index", ["named", "unnamed", "numbers", "two levels"])
@pytest.mark.parametrize(
    "levels",
    [
        [["t", "h"], [10, 20]],
        [["t", "h"], ["low", "high"]],
        [[2019, 2020], ["a", "b"]],
        [[2019, 2020], [1, 2]],
        [["mean"], [5, 10, 20, 50]],
        [["mean"], ["t", "h"], [0.5, 1.5]],
    ],
    ids=str,
)
def test_the_levels_of_a_pivot_table(tmp_path, levels, index, suffix):
    sites = pd.Index(list("ABCDEFGHIJKL"), name="site")
    rows = {
        "named": sites,
        "unnamed": sites.rename(None),
        "numbers": pd.Index(range(101, 113), name="site"),
        "two levels": pd.MultiIndex.from_product([list("PQR"), list("wxyz")], names=["site", "plot"]),
    }[index]
    columns = pd.MultiIndex.from_product(levels, names=["what", "where", "when"][: len(levels)])
    frame = pd.DataFrame(VALUES, rows, columns)
    (frame.to_csv if suffix == ".csv" else frame.to_excel)(tmp_path / f"a{suffix}")
    table = read_table(tmp_path / f"a{suffix}")
    # A lone merged cell above the names cannot be told from a title.
    lost = int((index, suffix, levels[0]) == ("unnamed", ".xlsx", ["mean"]))
    assert table.names("measurement") == tuple(" ".join(map(str, name[lost:])) for name in columns)
    assert np.array_equal(measurements(table), VALUES)


@pytest.mark.parametrize(
    "top",
    ["site,a,b,c,d\nS98,,,,", "site,a,b,c,d\nS97,1,2,3,4\nS98,,,,", "site,a,a,b,b\nS98,0.5,0.1,0.2,0.3"],
)
def test_first_rows_that_are_no_levels(top):
    assert read_pasted(text(top)).rows == 12 + top.count("\n")


def test_flags_and_colons_of_statistical_offices():
    table = read_pasted("geo\\time\t2021 \t2020 \nAA\t80.5 bep\t: c\nBB\t77.5 \t78.5*\nCC\t: \t70.5 (e)\n")
    assert [(column.name, column.missing, column.mean) for column in table.columns[1:]] == [
        ("2021", 1, 79),
        ("2020", 1, 74.5),
    ]
    assert "'80.5 bep'" in " ".join(table.all_notes)
    assert read_pasted("room,x\n4 b,1.5\n4 c,2\n5 b,3\n").column("room").levels == ("4 b", "4 c", "5 b")
