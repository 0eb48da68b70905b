import pytest

from grassview.data.dates import time_text
from grassview.files.tables import as_table


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["2024-03-02", "2024-03-15"], "2024-03-02 00:00:00"),
        (["02/03/2024", "15/03/2024"], "2024-03-02 00:00:00"),
        (["3/2/24 1:05 PM", "3/15/24 12:00 AM"], "2024-03-02 13:05:00"),
        (["2024-03-02T10:00:00-03:30", "2024-03-15T10:00:00.25Z"], "2024-03-02 13:30:00"),
        (["2 March 1960", "15-Mar-1960"], "1960-03-02 00:00:00"),
        (["Mar 2, 2024", "April 15, 2024"], "2024-03-02 00:00:00"),
        (["2024-03", "2024-04"], "2024-03-01 00:00:00"),
        (["2024Q2", "2024Q3"], "2024-04-01 00:00:00"),
        (["09:30", "17:45"], "1970-01-01 09:30:00"),
        ([20240302, 20240315], "2024-03-02 00:00:00"),
        ([1709337600000, 1709337900000], "2024-03-02 00:00:00"),
    ],
)
def test_spellings(cells, first):
    column = as_table({"date": cells}).column("date")
    assert (column.role, time_text(column.times.seconds[0], 0)) == (
        "label",
        first.removeprefix("1970-01-01 "),
    )
    assert column.times.seconds[1] > column.times.seconds[0]


@pytest.mark.parametrize(
    "cells", [["oak", "elm"], ["1.2.3", "1.2.4"], ["31/02/2024", "30/02/2024"], [1.5, 2]]
)
def test_what_is_no_date(cells):
    assert as_table({"date": cells}).column("date").times is None


def test_a_doubtful_order_is_noted():
    table = as_table({"day": ["03/01/2024", "03/02/2024", "03/03/2024"]})
    assert time_text(table.column("day").times.seconds[1]) == "2024-03-02"
    assert "with the month first" in table.all_notes[0]
