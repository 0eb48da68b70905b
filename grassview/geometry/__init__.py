"""Subspaces, the distances between them, and bounds on how far apart they can be."""

from grassview.geometry.angles import (
    chordal_distance,
    geodesic,
    geodesic_distance,
    max_angle_distance,
    principal_angles,
    principal_vectors,
)
from grassview.geometry.binocular import binocular_code, from_binocular_code
from grassview.geometry.bounds import Bound, best_bound, orthoplex_bound, simplex_bound
from grassview.geometry.metric import Metric
from grassview.geometry.packing import (
    Packing,
    PackingLike,
    as_packing,
    as_real_packing,
    orthonormalize,
    projection_matrix,
)
from grassview.geometry.pairs import least_squared_distance, min_angle_deg, squared_distances
from grassview.geometry.space import Field, Space

__all__ = [
    "Bound",
    "Field",
    "Metric",
    "Packing",
    "PackingLike",
    "Space",
    "as_packing",
    "as_real_packing",
    "best_bound",
    "binocular_code",
    "chordal_distance",
    "from_binocular_code",
    "geodesic",
    "geodesic_distance",
    "least_squared_distance",
    "max_angle_distance",
    "min_angle_deg",
    "orthonormalize",
    "orthoplex_bound",
    "principal_angles",
    "principal_vectors",
    "projection_matrix",
    "simplex_bound",
    "squared_distances",
]
