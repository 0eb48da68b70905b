"""The name under which `files.kinds` still imports the parser of `files.numbers`."""

from grassview.files.numbers import parse_numbers

__all__ = ["parse_numbers"]
