"""Reading and writing packings, tables, tour paths and sessions."""
