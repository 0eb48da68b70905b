import json

import numpy as np
import pandas as pd
import pytest

from grassview.base.errors import InputError
from grassview.files.tables import TableOptions, read_pasted, read_table

FRAME = pd.DataFrame({"x": [1.5, None, 0.25], "y": [3, 9, 4], "kind": ["NA", "EU", None]}, index=[4, 17, 9])
CELLS = [["1.5", "3", "NA"], ["", "9", "EU"], ["0.25", "4", ""]]
RECORDS = json.loads(FRAME.to_json(orient="records"))


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / "a.json").write_text(text, encoding="utf-8-sig")
        return read_table(tmp_path / "a.json", TableOptions(**options))

    return run


@pytest.mark.parametrize(
    "content",
    [
        *(
            FRAME.to_json(orient=orient)
            for orient in ("records", "columns", "index", "split", "table", "values")
        ),
        *(FRAME.set_axis(list("pqr")).to_json(orient=orient) for orient in ("columns", "index")),
        FRAME.to_json(orient="records", lines=True),
        FRAME.to_dict("list"),
        f"```json\n// A comment\n{json.dumps(RECORDS)}\n```\n",
        [list(FRAME), *(list(record.values()) for record in RECORDS)],
        "\n".join(json.dumps(list(record.values())) for record in RECORDS),
        {"status": {"page": 1}, "result": {"rows": RECORDS}},
    ],
    ids=range(14),
)
def test_layouts(read, content):
    table = read(content)
    assert [list(table.row_text(row).values())[-3:] for row in range(table.rows)] == CELLS
    assert len(table.names("measurement")) == 2


def test_nested_records_and_keys_that_come_late():
    records = [{"e": [row, row / 3], "about": {"kind": "oak"}} for row in range(200)] + [{"late": 2.5}]
    table = read_pasted("\n".join(map(json.dumps, records)))
    assert table.names() == ("e.1", "e.2", "about.kind", "late")
    assert list(table.row_text(200).values()) == ["", "", "", "2.5"]


def test_a_matrix_beside_its_labels(read):
    table = read({"data": [[1.5, 2], [3, 4.5], [0.5, 7]], "target": ["a", "b", "a"], "about": "trees"})
    assert table.names() == ("data.1", "data.2", "target")


def test_a_choice_of_tables(read):
    content = {"train": RECORDS * 2, "test": RECORDS}
    assert (read(content).rows, read(content, sheet="test").rows) == (6, 3)
    assert "--sheet" in read(content).notes[0]


def test_words_with_their_vectors(read):
    table = read({"oak": [1.5, 2, 7], "elm": [3, 4.5, 1]}, transpose=True)
    assert np.array_equal(table.columns[-1].values, [7, 1])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"a": 1}\n{"a": 2,}', "line 2"),
        ('{"a": 1}', "no list of records"),
        ("[[1, 2], [3]]", "row 2 has 1 value"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=range(4),
)
def test_faults(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("content", ["[mm] [kg]\n1.5 2\n3 4.5\n", "[1.5, 2]\toak\n[3, 4.5]\telm\n"])
def test_text_that_only_starts_as_json_does(content):
    table = read_pasted(content)
    assert [column.mean for column in table.columns[:2]] == [2.25, 3.25]
