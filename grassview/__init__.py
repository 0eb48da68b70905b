"""Packings in Grassmannian spaces, after Conway, Hardin and Sloane.

The names here are the public API, described in docs/python.md. Each is imported on first use, so that
`import grassview` loads neither numpy, numba nor Qt.
"""

import importlib
from typing import TYPE_CHECKING

from grassview import _forwarding

__version__ = "0.2.0"

_forwarding.install()

if TYPE_CHECKING:
    from grassview.analysis.certificate import certify
    from grassview.analysis.contacts import contact_pairs, rattlers
    from grassview.analysis.inspection import angle_sets, summarize
    from grassview.analysis.point_groups import point_group
    from grassview.analysis.symmetry import automorphism_group
    from grassview.analysis.tidy import tidy
    from grassview.base.errors import InputError
    from grassview.catalog.atlas import atlas_packing
    from grassview.catalog.constructions import construct
    from grassview.catalog.optimality import prove
    from grassview.catalog.standing import standing
    from grassview.directions.arrange import arrange_gradients
    from grassview.directions.design import design_gradients
    from grassview.directions.score import score_gradients
    from grassview.directions.table import GradientTable
    from grassview.files.gradients import read_gradients, write_gradients
    from grassview.files.packings import read_packing, write_packing
    from grassview.files.tables import read_table
    from grassview.geometry import (
        Metric,
        Packing,
        Space,
        best_bound,
        binocular_code,
        chordal_distance,
        from_binocular_code,
        geodesic,
        geodesic_distance,
        least_squared_distance,
        max_angle_distance,
        min_angle_deg,
        orthoplex_bound,
        principal_angles,
        principal_vectors,
        projection_matrix,
        simplex_bound,
        squared_distances,
    )
    from grassview.geometry.circles import linked_circles
    from grassview.geometry.delsarte import compute_bound
    from grassview.geometry.embedding import embed, principal_components
    from grassview.geometry.plucker import plucker_coordinates
    from grassview.geometry.sharing import largest_correlation, share_out
    from grassview.search.engine import Search, optimize
    from grassview.search.free_points import free_points
    from grassview.search.matching import best_matching, flip_partner, swap_partners
    from grassview.search.resizing import resize
    from grassview.tour.cycle import contact_cycle, shortest_cycle
    from grassview.tour.path import TourPath
    from grassview.touring.tour import Tour, show_tour

_HOMES = {
    "analysis.certificate": "certify",
    "analysis.contacts": "contact_pairs rattlers",
    "analysis.inspection": "angle_sets summarize",
    "analysis.point_groups": "point_group",
    "analysis.symmetry": "automorphism_group",
    "analysis.tidy": "tidy",
    "base.errors": "InputError",
    "catalog.atlas": "atlas_packing",
    "catalog.constructions": "construct",
    "catalog.optimality": "prove",
    "catalog.standing": "standing",
    "directions.arrange": "arrange_gradients",
    "directions.design": "design_gradients",
    "directions.score": "score_gradients",
    "directions.table": "GradientTable",
    "files.gradients": "read_gradients write_gradients",
    "files.packings": "read_packing write_packing",
    "files.tables": "read_table",
    "geometry": "Metric Packing Space best_bound binocular_code chordal_distance from_binocular_code "
    "geodesic geodesic_distance least_squared_distance max_angle_distance min_angle_deg orthoplex_bound "
    "principal_angles principal_vectors projection_matrix simplex_bound squared_distances",
    "geometry.circles": "linked_circles",
    "geometry.delsarte": "compute_bound",
    "geometry.embedding": "embed principal_components",
    "geometry.plucker": "plucker_coordinates",
    "geometry.sharing": "largest_correlation share_out",
    "search.engine": "Search optimize",
    "search.free_points": "free_points",
    "search.matching": "best_matching flip_partner swap_partners",
    "search.resizing": "resize",
    "tour.cycle": "contact_cycle shortest_cycle",
    "tour.path": "TourPath",
    "touring.tour": "Tour show_tour",
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names.split()}
__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> object:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'grassview' has no attribute {name!r}")
    return getattr(importlib.import_module(f"grassview.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return __all__
