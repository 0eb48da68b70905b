"""Tables of data: delimited text, workbooks, Parquet, npy, ARFF, R's files, pasted cells and frames."""

from grassview.files.tables.options import TableOptions
from grassview.files.tables.read import as_table, read_pasted, read_table

__all__ = ["TableOptions", "as_table", "read_pasted", "read_table"]
