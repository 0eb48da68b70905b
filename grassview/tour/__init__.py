"""The Grand Tour: cycles, paths, indices, coverage and drawing."""
