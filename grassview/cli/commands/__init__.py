"""One module for each subcommand, named after it.

A module's docstring is its help. It has `configure(parser)` and `run(arguments)`, and imports
anything heavy inside `run`, so that `--help` loads neither Qt nor numba.
"""
