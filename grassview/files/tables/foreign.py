"""Formats that are known but not read. Each is refused by its name, with a way out."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import NoReturn

from grassview.base.errors import InputError

_EXPORT = "export the table as CSV or Parquet"
_UNPACK = "unpack it first"
_PICKLE = "loading one can run any code, so save the table as CSV, Parquet or npz"


@dataclass(frozen=True)
class Foreign:
    """`start` is a pattern for the first bytes. A suffix counts only for a file that is not text."""

    name: str
    start: bytes = b"(?!)"
    suffixes: str = ""
    advice: str = _EXPORT

    def refuse(self) -> NoReturn:
        raise InputError(f"it is {self.name}, which is not read: {self.advice}")


_PYTHON_PICKLE = Foreign("a Python pickle", rb"\x80[\x02-\x05]", ".pkl .pickle .joblib .p .dill", _PICKLE)
_PYTORCH = Foreign("a PyTorch file, or pickle", suffixes=".pt .pth .ckpt", advice=_PICKLE)
_BINARY = (
    _PYTORCH,
    _PYTHON_PICKLE,
    Foreign("a Loom file (HDF5)", suffixes=".loom", advice="save it as h5ad"),
    Foreign("an h5Seurat file (HDF5)", suffixes=".h5seurat", advice="save it as h5ad"),
    Foreign("a MuData file (HDF5)", suffixes=".h5mu", advice="save one modality as h5ad"),
    Foreign("a NetCDF file", rb"CDF[\x01\x02\x05]", ".nc .nc4"),
    Foreign("an HDF4 file", rb"\x0e\x03\x13\x01"),
    Foreign("an SQLite database", rb"SQLite format 3\0"),
    Foreign("a DuckDB database", rb".{8}DUCK.\0"),
    Foreign("an Access database", rb"\0\x01\0\0Standard (Jet|ACE)"),
    Foreign("a dBase table", suffixes=".dbf"),
    Foreign("a shapefile", rb"\0\0\x27\x0a\0"),
    Foreign("an ORC file", rb"ORC[\x00-\x08\x0e-\x1f]", ".orc"),
    Foreign("an Avro file", rb"Obj\x01"),
    Foreign("a Feather file of version 1", rb"FEA1\0", advice="save it again with the arrow library"),
    Foreign("an encrypted Parquet file", rb"PARE[^ -~]", advice="decrypt it first"),
    Foreign("a FITS file", rb"SIMPLE  = +T"),
    Foreign("an FCS file of flow cytometry", rb"FCS[1-4]\.\d    "),
    Foreign("a ROOT file", rb"root\0"),
    Foreign("a NIfTI image", rb".{344}n[+i]1\0"),
    Foreign("a DICOM image", rb".{128}DICM"),
    Foreign("a LAS point cloud", rb"LASF.\0"),
    Foreign("a safetensors file", rb'.{4}\0{4}\{"', ".safetensors", "save the array as npy"),
    Foreign("a GGUF model", rb"GGUF.\0", advice="save the array as npy"),
    Foreign(
        "word2vec's binary format", rb"\d+ \d+\n\S+ .{0,400}?[\x00-\x08]", advice="save the vectors as text"
    ),
    Foreign("a fastText model", rb"\xba\x16\x4f\x2f", advice="open its .vec file"),
    Foreign("an fst or qs file of R", rb"\x0b\x0e\x0a[\x0c\xc1]", ".fst .qs .qs2", "save it with saveRDS"),
    Foreign("a JMP table", suffixes=".jmp"),
    Foreign("a Minitab worksheet", suffixes=".mtw .mpj .mwx"),
    Foreign("a SAS catalogue of formats", suffixes=".sas7bcat", advice="open the sas7bdat file"),
    Foreign("a SAS CPORT file", rb"\*\*COMPRESSED\*\*"),
    Foreign("a MessagePack or BSON file", suffixes=".msgpack .bson"),
    Foreign("a TFRecord file", suffixes=".tfrecord .tfrecords"),
    Foreign("compressed with Zstandard", rb"\x28\xb5\x2f\xfd", advice=_UNPACK),
    Foreign("compressed with LZ4", rb"\x04\x22\x4d\x18", advice=_UNPACK),
    Foreign("a 7-Zip archive", rb"7z\xbc\xaf", advice=_UNPACK),
    Foreign("a RAR archive", rb"Rar!\x1a", advice=_UNPACK),
    Foreign("a tar archive", rb".{257}ustar[\0 ]", advice=_UNPACK),
    Foreign("a PDF", rb"%PDF-"),
    Foreign("a PNG image", rb"\x89PNG"),
    Foreign("a JPEG image", rb"\xff\xd8\xff"),
    Foreign("a GIF image", rb"GIF8[79]a"),
    Foreign("a TIFF image", rb"II\*\0|MM\0\*"),
    Foreign("a WAV, AVI or WebP file", rb"RIFF.{4}(WAVE|AVI |WEBP)"),
    Foreign("an MP4 movie", rb"\0\0..ftyp"),
)
_TEXT = (
    Foreign("an HTML or XML page", rb"(?i)\s*<(!doctype|html|\?xml|table[ >])"),
    Foreign("an RTF document", rb"\{\\rtf"),
    Foreign(
        "a Git LFS pointer to the data", rb"version https://git-lfs", advice="fetch it with git lfs pull"
    ),
    Foreign("a LIBSVM (svmlight) file", rb"(#[^\n]*\n)*([-+\d.,]+( +(qid|\d+):[-+\d.eE]+){2,}\s*\n){2}"),
    Foreign("a VCF file of variants", rb"##fileformat=VCF"),
    Foreign("a FASTA file of sequences", rb">[^\n]*\n[A-Za-z*-]{20,}\r?\n"),
    Foreign("a YAML document", rb"%YAML |---\r?\n[\w-]+:\s"),
    Foreign("a SYLK spreadsheet", rb"ID;P[^\n]*\n([PFBO];|C;[XY])"),
    Foreign(_PYTHON_PICKLE.name, rb"\([dl]p\d+\n|c(numpy|pandas|copy_reg)[\w.]*\n\w+\n", advice=_PICKLE),
)
# A zip archive is known by the end of a member's name.
_ARCHIVES = {
    "data.pkl": _PYTORCH,
    "word/document.xml": Foreign("a Word document"),
    "ppt/presentation.xml": Foreign("a PowerPoint presentation"),
    "xl/workbook.bin": Foreign("a binary Excel workbook (xlsb)", advice="save it as xlsx"),
    "Index/Document.iwa": Foreign("an Apple Numbers document", advice="export it as xlsx or CSV"),
    ".zgroup": Foreign("a Zarr store", advice="save it as h5ad or npz"),
    ".zarray": Foreign("a Zarr array", advice="save it as npy"),
    "zarr.json": Foreign("a Zarr store", advice="save it as h5ad or npz"),
}


def refuse_foreign(head: bytes, suffix: str, is_text: bool) -> None:
    """Raise `InputError` if a file with these first bytes is in one of the binary formats."""
    for foreign in _BINARY:
        if (suffix in foreign.suffixes.split() and not is_text) or re.match(foreign.start, head, re.DOTALL):
            foreign.refuse()


def refuse_foreign_text(text: str) -> None:
    for foreign in _TEXT:
        if re.match(foreign.start, text[:20_000].encode()):
            foreign.refuse()


def refuse_foreign_archive(names: Collection[str]) -> None:
    for ending, foreign in _ARCHIVES.items():
        if any(name == ending or name.endswith(f"/{ending}") for name in names):
            foreign.refuse()
