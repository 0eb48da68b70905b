"""Packings computed from their definitions: those that the paper names, and their families."""

from grassview.catalog.constructions.entry import Construction, Parameter
from grassview.catalog.constructions.table import (
    CONSTRUCTIONS,
    TABLES,
    construct,
    find_construction,
    known_packings,
)

__all__ = [
    "CONSTRUCTIONS",
    "TABLES",
    "Construction",
    "Parameter",
    "construct",
    "find_construction",
    "known_packings",
]
