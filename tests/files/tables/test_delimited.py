import bz2
import gzip
import threading

import numpy as np
import pytest

from grassview.base.errors import Cancelled, InputError
from grassview.files.tables import TableOptions, body, delimited, lines, read_pasted, read_table

CLEAN = "site,größe,mass\nBône,1.5,1200\nAix,-2.25,950\nAix,0.5,31000\nPau,4,1800\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
VARIANTS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "doubled returns": CLEAN.replace("\n", "\r\r\n"),
    "decimal commas": SEMICOLONS,
    "declared separator": "sep=;\n" + SEMICOLONS,
    "thousands points": SEMICOLONS.replace("1200", "1.200").replace("31000", "31.000"),
    "thousands commas": CLEAN.replace("1200", '"1,200"').replace("31000", '"31,000"'),
    "thousands spaces": SEMICOLONS.replace("31000", "31\u202f000"),
    "typographic minus": CLEAN.replace("-", "−"),
    "accounting minus": CLEAN.replace("-2.25", "(2.25)"),
    "trailing minus": CLEAN.replace("-2.25", "2.25-"),
    "full-width digits": CLEAN.replace("950", "９５０"),
    "currency": CLEAN.replace(",950", ",$950"),
    "padded": CLEAN.replace(",", " , "),
    "aligned": "  " + CLEAN.replace(",", "   "),
    "bars": CLEAN.replace(",", "|"),
    "doubled tab": CLEAN.replace(",", "\t").replace("\t950", "\t\t950"),
    "title": "Survey of 2020,,\nYear,2020\n\n" + CLEAN,
    "comments": "# made by a script, twice\n" + CLEAN.replace("Pau", "# moved\nPau"),
    "commented header": "# " + CLEAN.replace(",", " "),
    "units": CLEAN.replace("mass\n", "mass\n,mm,g\n"),
    "blank rows": CLEAN.replace("\nAix", "\n\n,,\nAix") + "\n\n",
    "margins": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "trailing separators": CLEAN.replace("0\n", "0,\n"),
    "footer": CLEAN + "Total,3.75,34950\n\nSource: a survey\n",
    "repeated header": CLEAN.replace("Pau", "site,größe,mass\nPau"),
    "whole lines quoted": "".join(f'"{line}"\r\n' for line in CLEAN.splitlines()),
    "markdown": "```\n" + CLEAN.replace("mass\n", "mass\n---,---,---\n").replace(",", " | ") + "```\n",
    "stray byte": ("# äöü\n" + CLEAN).encode().replace(b"# ", b"# \xff"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "bzip2": bz2.compress(CLEAN.encode()),
}


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        (tmp_path / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(tmp_path / "t.csv", TableOptions(**options))

    return run


def cells(table):
    return [list(table.row_text(row).values()) for row in range(table.rows)]


def notes(table):
    return "\n".join(table.all_notes)


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_file_as_people_save_it_reads_as_the_clean_one(read, variant):
    table = read(VARIANTS[variant])
    assert [list(table.names()), *cells(table)] == [line.split(",") for line in CLEAN.splitlines()]
    assert table.names("measurement") == ("größe", "mass")


def test_the_reading_is_told_and_can_be_given_back(read):
    content = ("A title\n\n" + SEMICOLONS).encode("cp1252")
    table = read(content)
    found = {
        key: getattr(table.reading, key) for key in ("separator", "encoding", "decimal", "header", "skip")
    }
    assert found == {"separator": ";", "encoding": "cp1252", "decimal": ",", "header": True, "skip": 2}
    assert cells(read(content, **found)) == cells(table)


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("Температура воздуха", "cp1251"), ("がく片の長さと花びらの幅", "cp932"), ("długość", "cp1250")],
)
def test_other_code_pages(read, word, encoding):
    assert read(f"{word},b\n1.5,2\n2.5,7\n".encode(encoding)).names()[0] == word


@pytest.mark.parametrize(
    "content",
    ['"","a","b"\n"x",1.5,2\n"y",3,4.5\n', '"a" "b"\n"x" 1.5 2\n"y" 3 4.5\n', "a\tb\nx\t1.5\t2\ny\t3\t4.5\n"],
)
def test_row_names_in_the_styles_of_r(read, content):
    table = read(content)
    assert (table.names("identifier"), table.names("measurement")) == (("V1",), ("a", "b"))
    assert cells(table) == [["x", "1.5", "2"], ["y", "3", "4.5"]]


@pytest.mark.parametrize(
    ("content", "names", "rows"),
    [
        ("1.5,2,a\n3,4.5,b\n", ("V1", "V2", "V3"), 2),
        ("1,2,3\n4,5,7\n2,9,1\n", ("V1", "V2", "V3"), 3),
        ("?,?,a\n1.5,2,a\n3,4.5,b\n", ("V1", "V2", "V3"), 3),
        ("land,2019,2020\nA,1.5,2\nB,3,4.5\n", ("land", "2019", "2020"), 2),
        (",0,1\n0,1.5,2.5\n1,3.5,4.5\n", ("V1", "0", "1"), 2),
        ('"","sex","age"\n"1","m","old"\n"2","f","young"\n', ("V1", "sex", "age"), 2),
        ("a,a,a.1,\n1,2,3,4\n5,7,6,9\n", ("a", "a.2", "a.1", "V4"), 2),
        ("% fat,'b c'\n1.5,2\n3,4.5\n", ("% fat", "b c"), 2),
        ("a,b\nsky,1.5,2\nsky,3,4.5\n", ("V1", "a", "b"), 2),
        ("a,b\nFirst question,Second question\n1.5,2\n3,4.5\n", ("a", "b"), 2),
        ("#,Na,K\n1,2.5,3\n2,7,6\n", ("#", "Na", "K"), 2),
        ("leaf length  leaf width\n1.5  2\n3  4.5\n", ("leaf length", "leaf width"), 2),
    ],
)
def test_headers(read, content, names, rows):
    table = read(content)
    assert (table.names(), table.rows) == (names, rows)


def test_the_header_can_be_overridden(read):
    assert read("1,5\n2,7\n3,9\n", header=True).names() == ("1", "5")
    assert read("a,b\n2,7\n3,9\n", header=False).names() == ("V1", "V2")


@pytest.mark.parametrize(
    "spelling", ["", "NA", "n/a", "NaN", "null", "None", "?", ".", "-", "#N/A", "#DIV/0!"]
)
def test_spellings_of_a_missing_value(read, spelling):
    table = read(f"a,b\n1.5,2\n{spelling},4\n2.5,9\n")
    assert (table.column("a").missing, table.column("a").mean, table.all_notes) == (1, 2, ())


def test_a_code_for_missing_is_pointed_out_and_can_be_given(read):
    content = "a,b\n1.5,2\n-999.0,4\n2.5,9\n"
    assert "--missing=-999" in notes(read(content))
    assert read(content, missing=("-999",)).column("a").mean == 2


@pytest.mark.parametrize("stray", ["oops", "<0.1", "3 kg", "inf", "1.2.3"])
def test_a_stray_word_is_reported_with_its_row(read, stray):
    table = read(f"a,b\n1.5,2\n2.5,4\n{stray},9\n5,1\n")
    assert (table.column("a").role, table.column("a").mean) == ("measurement", 3)
    assert f"'{stray}' in row 3" in notes(table)


def test_codes_and_categories_with_digits_stay_text(read):
    table = read("doors,post,x,y\n" + "2,00501,1.5,2\n4,10001,2.5,1\n5more,02134,0,7\n" * 4)
    assert cells(table)[2][:2] == ["5more", "02134"]
    assert "'5more' in row 3" in notes(table)
    assert table.with_roles({"doors": "measurement"}).column("doors").mean == 3


def test_an_ambiguous_mark_is_explained_and_can_be_set(read):
    content = "a\tb\n1,234\t5\n950\t7\n"
    assert "'1,234' is ambiguous" in notes(read(content))
    assert [read(content, decimal=mark).column("a").values[0] for mark in ".,"] == [1234, 1.234]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b\n1,2\n3,4\n5,6,7\n8,9\n", "line 4 has 3 cells, but the table has 2"),
        ("a b c\n1 2 3\n4 5\n6 7 8\n", "line 3 has 2 cells"),
        ('a,b,c\n1,2,x\n3,4,"y\n5,6,z\n7,8,z\n', "quote on line 3"),
        ("a,b\n1,5,2,5\n3,5,4,5\n", "2 names but the rows have 4 cells"),
        ("a,b\n", "no rows"),
        ("<!DOCTYPE html>\n<html>", "HTML"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02", "a PNG image"),
        (b"\x01\x02\x03\0\0\0\x04\x05", "neither text"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-12], "cut short"),
    ],
)
def test_faults_are_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_pasted_cells():
    assert cells(read_pasted(CLEAN.replace(",", "\t").replace(".", ",")))[1] == ["Aix", "-2.25", "950"]


class TestManyBlocks:
    @pytest.fixture(autouse=True)
    def small_blocks(self, monkeypatch):
        monkeypatch.setattr(lines, "BLOCK_BYTES", 2000)
        monkeypatch.setattr(delimited, "_HEAD_BYTES", 2000)
        monkeypatch.setattr(body, "_PART_BYTES", 300)
        monkeypatch.setattr(body, "_LEAST_COLUMN_BYTES", 10)

    @staticmethod
    def content(changes=(), separator=","):
        rows = {row: f"{row}.5,{row % 7},k{row % 3}" for row in range(1, 601)} | dict(changes)
        return "\n".join(["a,b,c", *rows.values(), ""]).replace(",", separator)

    @pytest.mark.parametrize("separator", [",", "\t", "  "])
    def test_every_row_arrives(self, read, separator):
        table = read(self.content({300: '300.5,NA,"two\nlines"'}, separator))
        assert np.array_equal(table.column("a").values, np.arange(1, 601) + 0.5)
        assert cells(table)[299] == ["300.5", "", "two\nlines"]

    def test_late_faults_keep_their_place(self, read):
        table = read(self.content({250: "oops,1,k0", 350: "1.5,2", 450: "NA,NA,NA", 451: ""}))
        assert (table.rows, table.column("a").missing) == (599, 2)
        assert "'oops' in row 250" in notes(table)
        assert "line 351: too few cells" in notes(table)
        with pytest.raises(InputError, match="line 401 has 4 cells"):
            read(self.content({400: "1,2,k0,4"}))

    @pytest.mark.parametrize(
        "variant",
        [
            "decimal commas",
            "thousands points",
            "padded",
            "aligned",
            "blank rows",
            "windows",
            "doubled tab",
            "repeated header",
        ],
    )
    def test_long_files_read_as_short_ones(self, read, variant):
        header, _, rows = VARIANTS[variant].partition("\n")
        assert cells(read(header + "\n" + rows * 100)) == cells(read(CLEAN)) * 100

    def test_late_accents_and_thousands(self, read):
        content = self.content({400: "1@234,1,Bône"}, ";").replace(".", ",").replace("@", ".")
        assert cells(read(content.encode("cp1252")))[399] == ["1234", "1", "Bône"]

    def test_progress_and_cancel(self, tmp_path):
        (tmp_path / "t.csv").write_text(self.content())
        done, cancel = [], threading.Event()
        read_table(tmp_path / "t.csv", progress=done.append)
        assert done == sorted(done)
        assert (done[0], done[-1], len(done) > 5) == (0, 1, True)
        with pytest.raises(Cancelled):
            read_table(tmp_path / "t.csv", progress=lambda _: cancel.set(), cancel=cancel)
