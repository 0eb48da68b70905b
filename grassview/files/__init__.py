"""Reading and writing packings, tables, gradient tables, tour paths and sessions."""
