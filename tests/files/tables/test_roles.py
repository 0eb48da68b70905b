import numpy as np
import pytest

from grassview.files.tables import as_table, read_pasted

ROWS = np.arange(60)
NOISE = np.random.default_rng(0).standard_normal((3, 60))
SCATTERED = ROWS * 37 % 101


@pytest.mark.parametrize(
    ("name", "values", "role"),
    [
        ("PassengerId", SCATTERED, "identifier"),
        ("Sample Number", ROWS % 25 + 1, "identifier"),
        ("n", ROWS + 1, "identifier"),
        ("who", [f"person {row}" for row in ROWS], "identifier"),
        ("tag", [f"red{row + 10}" for row in ROWS], "identifier"),
        ("ink", [f"grey{row}" for row in ROWS], "label"),
        ("year", 2007 + ROWS % 3, "label"),
        ("Region", ROWS % 4, "label"),
        ("smoker", ROWS % 2, "label"),
        ("v", ROWS // 20 + 1, "label"),
        ("flat", ROWS * 0, "ignored"),
        ("rare", np.where(ROWS < 10, NOISE[0], np.nan), "ignored"),
        ("height", ROWS + 140, "measurement"),
        ("children", ROWS % 5, "measurement"),
        ("refractive index", NOISE[0], "measurement"),
        ("lipid", SCATTERED, "measurement"),
        ("visits per year", SCATTERED, "measurement"),
    ],
)
def test_a_column_among_measurements(name, values, role):
    assert as_table({"a": NOISE[1], name: values, "b": NOISE[2]}).column(name).role == role


def test_a_class_code_first_or_last():
    assert as_table(np.column_stack([ROWS % 3, *NOISE, ROWS % 4 + 1])).names("label") == ("V1", "V5")


def test_long_numbers_in_an_unnamed_first_column_identify():
    assert as_table(np.column_stack([840000 + SCATTERED, *NOISE])).names("identifier") == ("V1",)


@pytest.mark.parametrize("values", [2, 5])
def test_ratings_and_indicators_are_measurements_among_their_like(rng, values):
    assert len(as_table(rng.integers(values, size=(60, 6))).names("measurement")) == 6


def test_a_guess_gives_way_if_nothing_would_be_left_to_tour():
    assert as_table({"t": ROWS, "y": NOISE[0]}).names("measurement") == ("t", "y")


@pytest.mark.parametrize(
    ("name", "classes", "role"),
    [
        ("seurat_clusters", 24, "label"),
        ("leiden_0.5", 300, "label"),
        ("RNA_snn_res.0.8", 31, "label"),
        ("kmeans20", 20, "label"),
        ("ClusterID", 150, "label"),
        ("topic", 50, "label"),
        ("class", 400, "label"),
        ("cluster_size", 24, "measurement"),
        ("n_clusters", 24, "measurement"),
        ("goals", 24, "measurement"),
    ],
)
def test_numbers_of_many_classes(rng, name, classes, role):
    columns = {"a": rng.random(2000), name: rng.integers(classes, size=2000), "b": rng.random(2000)}
    assert as_table(columns).column(name).role == role


def test_colours_and_dates_are_labels_though_they_never_repeat():
    rows = [f"#{row:02x}a0ff,{row**2 % 17}.5,{row % 7}.25,{1990 + row}-01-31" for row in range(40)]
    table = read_pasted("\n".join(["ink,a,b,when", *rows]))
    assert (table.rows, table.names("label")) == (40, ("ink", "when"))
