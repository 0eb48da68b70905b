"""Tables of data, from files in the formats of `docs/files.md`, pasted cells, arrays and data frames."""

from grassview.files.tables.options import TableOptions
from grassview.files.tables.read import as_table, read_pasted, read_table

__all__ = ["TableOptions", "as_table", "read_pasted", "read_table"]
