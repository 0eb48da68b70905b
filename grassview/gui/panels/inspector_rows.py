"""What the inspector says of a packing: one plain sentence, and rows for specialists."""

import math

import numpy as np

from grassview.analysis.measurement import Measurement
from grassview.analysis.symmetry import Symmetry
from grassview.base.arrays import Floats
from grassview.catalog.published import BEST_LISTED_DATE
from grassview.catalog.standing import Rank, Standing
from grassview.geometry import Field, Metric, principal_angles
from grassview.geometry.plucker import plucker_coordinates
from grassview.gui.model.structure import Structure
from grassview.render.values import distinct_texts

_MOST_LISTED = 6
_MOST_COORDINATES = 21
# The rows of each section, with their meanings.
SECTIONS = {
    "Selected": {
        "Subspace": "Click one in any view, or press [ and ].",
        "Nearest": "Its nearest neighbours.",
        "At": "Their squared distance from it.",
        "Plücker": "Its Plücker coordinates, the n × n minors of its basis. For a line, its unit vector.",
        "Between": "The principal angles between the two selected subspaces.",
    },
    "Distances and records": {
        "d_c²": "The least squared chordal distance: Σ sin²θ over a pair's principal angles.",
        "d_g²": "The least squared geodesic distance: Σ θ².",
        "Angle": "The least, over all pairs, of the largest principal angle. For lines, the least angle.",
        "Coherence": "The largest modulus of an inner product of two unit vectors along the lines.",
        "Bound": "No packing of this size can do better, in the chosen metric.",
        "Gap": "The bound less this packing's value.",
        "Paper": "The value in the tables of Conway, Hardin and Sloane.",
        "Listed": f"The best value in Henry Cohn's table on {BEST_LISTED_DATE}. For a complex packing, "
        "in the Game of Sloanes or Grassbox.",
        "Standing": "How the value compares with the bound and the published values.",
    },
    "Symmetry and structure": {
        "Kind": "A simplex has all distances equal, and an orthoplex embeds at right angles. "
        "Equiangular pairs share their principal angles, which are all equal if equi-isoclinic. "
        "A tight frame's projections sum to a multiple of the identity.",
        "Contacts": "The pairs at the least distance.",
        "Rattlers": "Subspaces that can move without changing the least distance. Dotted rings mark them.",
        "Group": "The order of the group of orthogonal maps that permute the subspaces.",
        "Held part": "The group of the subspaces that do not rattle, where it is larger.",
        "Name": "The group's orbifold name and its ±G structure, as in the paper's Table 1.",
        "Orbits": "The sizes of the group's orbits on the subspaces.",
        "Sharing": "The largest correlation between two shares yᵢ = Aᵢx of one random vector: the cosine of "
        "the least principal angle.",
        "Angles": "The distinct sets of principal angles, nearest first, with the number of pairs of each.",
    },
}
_HOW_GOOD = {
    Rank.MEETS_BOUND: "which meets the bound on what is possible",
    Rank.EXCEEDS_LISTED: "which is more than in the published tables",
    Rank.EQUALS_LISTED: "which equals the best known",
    Rank.BEATS_PAPER: "which beats the paper of Conway, Hardin and Sloane",
    Rank.MATCHES_PAPER: "which matches the paper of Conway, Hardin and Sloane",
    Rank.SHORT: "which is short of the best known",
    Rank.UNLISTED: "and no value is published to compare",
}


def _coherence(measured: Measurement, decimals: int) -> str:
    """Complex lines are compared by this, and real ones by their angle."""
    space = measured.packing.grassmannian
    wanted = space.field is Field.COMPLEX and space.n == 1
    return f"{math.cos(measured.least_angle):.{decimals}f}" if wanted else ""


def sentence(measured: Measurement, standing: Standing) -> str:
    """How far apart the subspaces are, and how good that is."""
    space = measured.packing.grassmannian
    if space.reduced().n == 1:
        apart = f"{math.degrees(measured.least_angle):.2f}° apart"
        if coherence := _coherence(measured, 4):
            apart += f" (coherence {coherence})"
    else:
        apart = f"{math.sqrt(measured.value):.4f} apart in {measured.metric} distance"
    how_good = "which is the best possible" if standing.proved else _HOW_GOOD[standing.rank]
    return f"Any two of these {space.members} are at least {apart}, {how_good}."


def _some(items: list[str], separator: str = ", ") -> str:
    more = (
        [f"and {len(items) - _MOST_LISTED:,} more"] if len(items) > _MOST_LISTED + 1 else items[_MOST_LISTED:]
    )
    return separator.join(items[:_MOST_LISTED] + more)


def _degrees(angles: Floats, decimals: int = 2) -> str:
    shown = (f"{angle:.{decimals}f}".rstrip("0").rstrip(".") + "°" for angle in np.degrees(angles[-8:]))
    return "… " * (len(angles) > 8) + " ".join(shown)


def _order(symmetry: Symmetry) -> str:
    return "infinite" if symmetry.order is None else f"order {symmetry.order:,}"


def measured_rows(measured: Measurement, standing: Standing) -> dict[str, str]:
    decimals = 6 if measured.packing.n == 1 else 4
    return {
        measured.metric.symbol: f"{measured.value:.10f}",
        "Coherence": _coherence(measured, 10),
        "Bound": f"{standing.bound.value:.6f}, {standing.bound.name}",
        "Gap": f"{max(standing.bound.value - measured.value, 0):.3g}",
        "Paper": f"{standing.paper.value:.{decimals}f}" if standing.paper else "",
        "Listed": f"{standing.listed:.10f}" if standing.listed else "",
        "Standing": standing.text,
        "Contacts": "" if measured.moving else f"{len(measured.pairs):,}",
    }


def _angle_rows(structure: Structure) -> str:
    """With as many digits as it takes to tell the sets apart."""
    count = len(structure.angles) if len(structure.angles) <= _MOST_LISTED else 3
    sets = distinct_texts(lambda more: [_degrees(angles, 2 + more) for angles in structure.angles[:count]])
    rows = [f"{text} ×{pairs:,}" for text, pairs in zip(sets, structure.counts, strict=False)]
    if count < len(structure.angles):
        rows.append(f"and {len(structure.angles) - count:,} more")
    return "\n".join(rows)


def structure_rows(structure: Structure) -> dict[str, str]:
    groups, least = structure.groups, structure.summary.least
    symmetry, named = groups.symmetry, groups.point_group
    sizes = sorted((len(orbit) for orbit in symmetry.orbits), reverse=True) if symmetry else []
    loose = len(groups.rattlers)
    return {
        "d_c²": f"{least[Metric.CHORDAL]:.10f}",
        "d_g²": f"{least[Metric.GEODESIC]:.10f}",
        "Angle": f"{math.degrees(math.sqrt(least[Metric.MAX_ANGLE])):.6f}°",
        "Kind": ", ".join(structure.summary.properties),
        "Rattlers": "all: not a local optimum" if loose == structure.packing.N else str(loose),
        "Group": _order(symmetry) if symmetry else groups.problem,
        "Held part": _order(groups.held) if groups.held else "",
        "Name": f"{named.orbifold.replace('x', '×')}, {named.structure}" if named else "",
        "Orbits": _some([*map(str, sizes)], " + ") if sizes and sizes[0] > 1 else "",
        "Sharing": f"{np.cos(structure.angles.min()):.6f}",
        "Angles": _angle_rows(structure),
    }


def selection_rows(measured: Measurement, selection: tuple[int, ...]) -> dict[str, str]:
    if not selection:
        return {}
    packing, last = measured.packing, selection[-1]
    nearest = measured.neighbours(last)
    rows = {
        "Subspace": " and ".join(str(index + 1) for index in selection),
        "Nearest": _some([str(index + 1) for index in nearest]),
        "At": f"{measured.table[last, nearest].min():.10f}",
    }
    if math.comb(packing.m, packing.n) <= _MOST_COORDINATES:
        minors = plucker_coordinates(packing[last])
        rows["Plücker"] = " ".join(f"{minor:.4f}".replace("j", "i") for minor in minors.round(4) + 0.0)
    if len(selection) == 2:
        rows["Between"] = _degrees(principal_angles(*(packing[index] for index in selection)))
    return rows
