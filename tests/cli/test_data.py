import numpy as np
import pytest


@pytest.fixture
def trees(tmp_path):
    path = tmp_path / "trees.csv"
    path.write_text(",girth,height,age,kind\n1,1.5,20,7,oak\n2,NA,30,9,elm\n3,2.5,-1,4,oak\n4,5,10,8,\n")
    return path


def test_json(cli, trees):
    facts = cli("data", trees, "--json").json
    assert (facts["rows"], facts["rows_used"]) == (4, 3)
    assert facts["columns"][:2] == [
        {"name": "V1", "role": "identifier", "missing": 0},
        {"name": "girth", "role": "measurement", "missing": 1, "mean": 3},
    ]
    assert facts["columns"][-1] == {"name": "kind", "role": "label", "missing": 1}


@pytest.mark.parametrize(
    ("flags", "used"),
    [
        (["--impute"], 4),
        (["--missing=-1"], 2),
        (["--columns", "height, age"], 4),
        (["--role", "girth=ignored"], 4),
    ],
)
def test_overrides(cli, trees, flags, used):
    assert cli("data", trees, "--json", *flags).json["rows_used"] == used


def test_the_report_has_its_notes_on_standard_error(cli, trees):
    finished = cli("data", trees)
    assert ["girth", "measurement", "1", "3"] in [line.split() for line in finished.out.splitlines()]
    assert "dropped 1 of 4 rows" in finished.err


def test_wide_data_is_reduced_with_a_note(cli, tmp_path, rng):
    np.save(tmp_path / "wide.npy", rng.standard_normal((30, 65)))
    assert "--components K" in cli("data", tmp_path / "wide.npy").err
    assert "3 principal components of 65" in cli("data", tmp_path / "wide.npy", "--components", 3).err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--columns", "girth,hieght"], "did you mean 'height'"),
        (["--role", "kind=measurement"], "holds text"),
        (["--role", "kind=colour"], "unknown role"),
        (["--encoding", "klingon"], "unknown encoding"),
        (["--separator", ";"], "holds numbers"),
        (["--sheet", "2"], "only workbooks"),
    ],
)
def test_mistakes(cli, trees, flags, message):
    assert message in cli("data", trees, *flags).refusal


def test_genes_in_rows_with_labels_apart(cli, tmp_path):
    (tmp_path / "genes.csv").write_text("gene,s1,s2,s3\nTP53,1.5,2.5,5\nMYC,4,3,8\n")
    (tmp_path / "samples.csv").write_text("sample,tissue\ns3,skin\ns1,lung\ns2,skin\n")
    facts = cli(
        "data", tmp_path / "genes.csv", "--transpose", "--labels", tmp_path / "samples.csv", "--json"
    ).json
    assert [(column["name"], column["role"], column.get("mean")) for column in facts["columns"]] == [
        ("sample", "identifier", None),
        ("TP53", "measurement", 3),
        ("MYC", "measurement", 5),
        ("tissue", "label", None),
    ]
    assert "none.txt: no such file" in cli("data", tmp_path / "genes.csv", "--labels", "none.txt").refusal
