"""Files of arrays: npz, MATLAB, Matrix Market and h5ad."""

import gzip
import sys
from types import SimpleNamespace

import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import io, sparse

from grassview.base.errors import InputError
from grassview.files.tables import TableOptions, as_table, read_table
from tests.files.tables.writers import write_h5ad, write_mat_73

X = np.array([[0.5, 0, 2.5, 1], [0, 1.5, 0, 3], [4.5, 0, 0.25, 0]])
KINDS = ["oak", "NA", "elm"]


def measurements(table):
    return np.column_stack([table.column(name).values for name in table.names("measurement")])


def texts(table, name):
    return [table.column(name).text(row) for row in range(table.rows)]


def test_an_npz_with_labels_names_and_a_pickle(tmp_path):
    others = {"y": [2, 0, 1], "feature_names": list("abcd"), "small": np.eye(2), "extra": np.array([{}, {}])}
    np.savez_compressed(tmp_path / "a.npz", X=X, **others)
    table = read_table(tmp_path / "a.npz")
    assert np.array_equal(measurements(table), X)
    assert (table.names(), table.names("label")) == ((*"abcd", "y"), ("y",))
    assert "left out extra: pickled" in table.notes[-1]
    assert read_table(tmp_path / "a.npz", TableOptions(sheet="small")).rows == 2


def test_vectors_of_one_length_are_a_table(tmp_path):
    np.savez(tmp_path / "a.npz", u=X[:, 0], v=X[:, 2], kind=KINDS, seed=7)
    table = read_table(tmp_path / "a.npz")
    assert (table.names("measurement"), texts(table, "kind")) == (("u", "v"), KINDS)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_a_sparse_npz(tmp_path, layout):
    sparse.save_npz(tmp_path / "a.npz", sparse.coo_array(X).asformat(layout))
    assert np.array_equal(measurements(read_table(tmp_path / "a.npz")), X)


@pytest.mark.parametrize("form", ["plain", "sparse", "struct", "records", "version 7.3"])
def test_matlab(tmp_path, form):
    path = tmp_path / "a.mat"
    kinds = np.array(KINDS, dtype=object)
    if form == "version 7.3":
        write_mat_73(path, X, KINDS)
    else:
        content = {
            "plain": {"X": X, "kind": kinds, "title": "Trees"},
            "sparse": {"X": sparse.csc_array(X), "kind": np.array(KINDS)},
            "struct": {"s": {"X": X, "kind": kinds}},
            "records": {"s": np.array(list(zip(X, KINDS, strict=True)), [("x", object), ("kind", object)])},
        }[form]
        io.savemat(path, content, do_compression=True)
    table = read_table(path)
    assert np.array_equal(measurements(table), X)
    assert texts(table, table.names()[-1]) == KINDS


def test_labels_for_the_columns_point_to_transposing(tmp_path):
    io.savemat(tmp_path / "a.mat", {"X": X.T, "y": [1, 2, 1]})
    assert "--transpose" in read_table(tmp_path / "a.mat").notes[0]
    table = read_table(tmp_path / "a.mat", transpose=True)
    assert np.array_equal(measurements(table), X)
    assert texts(table, "y") == ["1", "2", "1"]


@pytest.mark.parametrize("matrix", [X, sparse.coo_array(X), sparse.coo_array(X @ X.T)], ids=range(3))
def test_matrix_market(tmp_path, matrix):
    io.mmwrite(tmp_path / "a.mtx", matrix)
    windows = (tmp_path / "a.mtx").read_text().replace("\n", "\r\n").encode("utf-8-sig")
    (tmp_path / "a.txt.gz").write_bytes(gzip.compress(windows))
    whole = sparse.coo_array(matrix).toarray()
    assert np.array_equal(measurements(read_table(tmp_path / "a.mtx")), whole)
    assert np.array_equal(measurements(read_table(tmp_path / "a.txt.gz", transpose=True)), whole.T)


def test_h5ad_and_anndata(tmp_path):
    write_h5ad(tmp_path / "a.h5ad", X)
    obs = pd.DataFrame(
        {"type": pd.Categorical(["NA", "T", None]), "depth": [0.5, 2.5, 1.5]}, ["c1", "c2", "c3"]
    )
    counts = sparse.csr_array([[0, 5.0], [0, 0], [7, 0]])
    data = SimpleNamespace(
        obs=obs, obsm={"X_umap": X[:, :2] + 1, "X_pca": X}, X=counts, var_names=["g1", "g2"]
    )
    for read in (
        lambda sheet: read_table(tmp_path / "a.h5ad", TableOptions(sheet=sheet)),
        lambda sheet: as_table(data, sheet=sheet),
    ):
        table = read(None)
        assert np.array_equal(measurements(table), X)
        assert (table.names("label"), table.names("identifier")) == (("type", "depth"), ("obs",))
        assert texts(table, "type") == ["NA", "T", ""]
        assert table.names("ignored") == ("X_umap.1", "X_umap.2")
        assert np.array_equal(measurements(read("umap")), X[:, :2] + 1)
        assert texts(read("X"), "g2") == ["5", "0", "0"]


def test_hdf5_is_not_followed_into_other_files(tmp_path):
    write_h5ad(tmp_path / "a.h5ad", X)
    X.tofile(tmp_path / "other")
    with h5py.File(tmp_path / "a.h5ad", "a") as file:
        file.create_dataset("obsm/raw", X.shape, float, external=[(str(tmp_path / "other"), 0, X.nbytes)])
        file["obsm/link"] = h5py.ExternalLink("a.h5ad", "obsm/X_pca")
    for sheet, message in (("raw", "kept in other files"), ("link", "no entry 'link'")):
        with pytest.raises(InputError, match=message):
            read_table(tmp_path / "a.h5ad", TableOptions(sheet=sheet))


def test_a_missing_extra_gives_its_install_command(tmp_path, monkeypatch):
    write_h5ad(tmp_path / "a.h5ad", X)
    (tmp_path / "a.sav").write_bytes(b"$FL2" + bytes(200))
    for name, module, extra in (("a.h5ad", "h5py", "hdf5"), ("a.sav", "pyreadstat", "stats")):
        monkeypatch.setitem(sys.modules, module, None)
        with pytest.raises(InputError, match=rf'pip install "grassview\[{extra}\]"'):
            read_table(tmp_path / name)
