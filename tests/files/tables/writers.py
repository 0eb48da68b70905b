"""Small files in the formats that no library of the tests writes in one call."""

import zipfile

import h5py
import numpy as np


def write_ods(path, rows, extra=""):
    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        kind = (
            'value-type="string"' if isinstance(value, str) else f'value-type="float" office:value="{value}"'
        )
        return f"<table:table-cell office:{kind}><text:p>{value}</text:p></table:table-cell>"

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows) + extra
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )


def write_h5ad(path, pca):
    """Three cells and two genes, as anndata 0.8 and later store them."""
    with h5py.File(path, "w") as file:
        for name, index, order in (("obs", ["c1", "c2", "c3"], ["type", "depth"]), ("var", ["g1", "g2"], [])):
            file[f"{name}/_index"] = index
            file[name].attrs.update({"_index": "_index", "column-order": order})
        file["obs/type/categories"] = ["T", "NA"]
        file["obs/type/codes"] = [1, 0, -1]
        file["obs/depth"] = [0.5, 2.5, 1.5]
        file["obsm/X_pca"] = pca
        file["obsm/X_umap"] = pca[:, :2] + 1
        file["X/data"], file["X/indices"], file["X/indptr"] = [5.0, 7.0], [1, 0], [0, 1, 1, 2]
        file["X"].attrs.update({"encoding-type": "csr_matrix", "shape": [3, 2]})


def write_mat_73(path, matrix, labels):
    with h5py.File(path, "w", userblock_size=512) as file:
        file["X"] = matrix.T
        file["X"].attrs["MATLAB_class"] = np.bytes_("double")
        references = []
        for index, label in enumerate(labels):
            cell = file.create_dataset(f"#refs#/{index}", data=np.array([[ord(c)] for c in label], "u2"))
            cell.attrs["MATLAB_class"] = np.bytes_("char")
            references.append(cell.ref)
        file.create_dataset("kind", data=[references], dtype=h5py.ref_dtype)
        file["kind"].attrs["MATLAB_class"] = np.bytes_("cell")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
