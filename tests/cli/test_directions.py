from pathlib import Path

import numpy as np
import pytest

FIXTURES = Path(__file__).parent.parent / "files" / "gradients" / "fixtures"


def test_score_as_json_and_in_words(cli):
    done = cli("directions", "score", FIXTURES / "two_shells.dvs", "--b-max", 2000, "--json")
    facts = done.json
    assert (facts["b0"], done.err) == (1, "")
    assert [(shell["b"], shell["count"]) for shell in facts["shells"]] == [(1000, 3), (2000, 6)]
    assert [shell["condition"] for shell in facts["shells"]] == [None, pytest.approx(1, abs=1e-5)]
    assert facts["shells"][0]["energy"] == pytest.approx(18**0.5)
    assert facts["combined"]["min_angle_deg"] == pytest.approx(31.7175, abs=1e-4)
    words = cli("directions", "score", FIXTURES / "two_shells.dvs")
    assert "--b-max" in words.err
    assert "b_max: least angle equals the best known" in words.out
    assert "warning: b_max: the signs are imbalanced" in words.out


def test_a_chain_of_conversions_comes_back(cli, tmp_path):
    source = FIXTURES / "ico.b"
    for name in ("a.bvec", "a.dvs", "dti_vectors_input.txt", "tensor3.dat", "a.b"):
        done = cli("directions", "convert", source, "-o", tmp_path / name)
        assert (done.status, done.out) == (0, "")
        assert "vectors are kept as they are" in done.err
        source = tmp_path / name
    assert np.allclose(np.loadtxt(source), np.loadtxt(FIXTURES / "ico.b"), rtol=0, atol=1e-9)


def test_arrange_picks_and_adds_b0_rows(cli, tmp_path):
    words = ("--b-values", "1000,2000", "--count", 6, "--b0", 2, "-o", tmp_path / "a.b")
    assert cli("directions", "arrange", FIXTURES / "two_shells_caruyer.txt", *words).status == 0
    assert np.loadtxt(tmp_path / "a.b")[:, 3].tolist() == [0, 2000, 1000, 2000, 0, 2000, 1000, 2000]


def test_design_writes_the_table_that_it_scores(cli, tmp_path):
    path = tmp_path / "dti_vectors_input.txt"
    words = ("--shell", "1000:6", "--shell", "2500:12", "--b0", 2, "--starts", 2, "--jobs", 1, "-o", path)
    facts = cli("directions", "design", *words, "--json").json
    assert facts == cli("directions", "score", path, "--json").json
    assert (facts["b0"], [shell["count"] for shell in facts["shells"]], facts["warnings"]) == (2, [6, 12], [])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((), "ACTION"),
        (("score", FIXTURES / "tensor99.dat"), "--set 10"),
        (("convert", FIXTURES / "two_shells.dvs", "-o", "a.b"), "--b-max"),
        (("arrange", FIXTURES / "ico_azel.txt", "-o", "a.bvec"), "--b-values"),
        (("design", "--shell", "1000", "-o", "a.b"), "B:COUNT"),
        (("design", "--shell", "0:5", "-o", "a.b"), "--b0 5"),
        (("design", "--shell", "1000:6", "-o", "dti_vectors_input.txt"), "begins with a b = 0 row"),
        (("design", "--shell", "1000:6", "--within", "2", "-o", "a.b"), "within"),
    ],
)
def test_a_mistake_is_one_line_and_writes_nothing(cli, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    assert message in cli("directions", *words).refusal
    assert not list(tmp_path.iterdir())
