"""The complex constructions, in the order of the gallery."""

from functools import partial

from grassview.base.arrays import Scalars
from grassview.catalog.constructions import fields, frames, harmonic
from grassview.catalog.constructions.entry import Construction, Parameter, each
from grassview.geometry import Field, as_packing


def _naimark(frame: object) -> Scalars:
    # The table is made from these entries, so it cannot be imported before them.
    from grassview.catalog.constructions.table import construct

    if isinstance(frame, str):
        return frames.naimark_complement(construct(*frame.split() or [""], field=Field.COMPLEX))
    return frames.naimark_complement(as_packing(frame))  # type: ignore[arg-type]


COMPLEX_ENTRIES = (
    Construction(
        "sic",
        "SIC",
        "The m² lines are all at one angle, and there is no room for more. In C² they make a tetrahedron.",
        frames.sic,
        (Parameter("m", 2, "2, 3 or 8"),),
        each((2, 3, 8)),
    ),
    Construction(
        "unbiased-bases",
        "Mutually unbiased bases",
        "There are m + 1 orthonormal bases, with one angle between any two. In C² they make an octahedron.",
        frames.unbiased_bases,
        (Parameter("m", 2, "a prime power"),),
        each((2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 32)),
    ),
    Construction(
        "singer",
        "Singer difference set",
        "A hyperplane of a finite projective space picks rows of a Fourier matrix, for equiangular lines.",
        harmonic.singer,
        (Parameter("q", 3, "a prime power"), Parameter("d", 2, "the dimension of the projective space")),
        [*((q, 2) for q in (2, 3, 4, 5, 7, 8, 9)), (2, 3), (2, 4), (3, 3)],
    ),
    Construction(
        "power-residues",
        "Paley difference set",
        "The squares of a finite field give a Gram matrix with just two phases.",
        harmonic.power_residues,
        (Parameter("q", 11, "a prime power, 3 mod 4 for squares"), Parameter("e", 2, "the exponent")),
        [*((q, 2) for q in (11, 19, 23, 27)), (37, 4)],
    ),
    Construction(
        "mcfarland",
        "McFarland difference set",
        "The q²(q + 2) equiangular lines come from a group that is not cyclic.",
        harmonic.mcfarland,
        (Parameter("q", 3, "a prime power"),),
        each((2, 3)),
    ),
    Construction(
        "harmonic",
        "Any harmonic frame",
        "Any rows of a Fourier matrix make a tight frame, and a difference set makes it equiangular.",
        harmonic.cyclic,
        (
            Parameter("N", 7, "the order of the cyclic group"),
            Parameter("residues", "1,2,4", "the rows, joined by commas"),
        ),
    ),
    Construction(
        "conference",
        "Conference matrix",
        "There are twice as many lines as dimensions, and their products are all imaginary or all real.",
        partial(fields.conference, field=Field.COMPLEX),
        (Parameter("order", 8, "even, and 1 more than a prime power or a skew order doubled"),),
        each((4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 26, 28, 30, 32, 64)),
    ),
    Construction(
        "witting",
        "40 lines in C⁴",
        "The diameters of the Witting polytope make only two angles, and meet Levenshtein's bound.",
        frames.witting,
    ),
    Construction(
        "naimark",
        "Naimark complement",
        "A tight frame is the shadow of an orthonormal basis, and this is the shadow on the other side.",
        _naimark,
        (Parameter("frame", "sic 3", "a construction with its parameters, or an array"),),
        each(
            [
                "sic 3",
                "singer 2",
                "singer 3",
                "singer 4",
                "singer 2 3",
                "mcfarland 2",
                *(f"power-residues {q}" for q in (11, 19, 23)),
            ]
        ),
    ),
)
