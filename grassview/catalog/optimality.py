"""Proving that the value of a packing is optimal: by computation where possible, or else by a closed form."""

import threading

from grassview.analysis.existence import Proof, prove_simplex
from grassview.catalog.standing import Rank, exact_packing, standing
from grassview.geometry import Field, PackingLike, as_packing, least_squared_distance


def prove(packing: PackingLike, cancel: threading.Event | None = None) -> Proof:
    """Try to prove that an exact packing attains the bound on d_c² that this one meets to within 10⁻⁹.

    For the simplex bound the proof is computed from the coordinates, and verified in exact arithmetic. It
    takes up to a few seconds for the packings of the atlas. Where that fails, for the other bounds and
    in C^m, a packing that is known in closed form serves.

    Parameters
    ----------
    packing : Packing or array_like of shape (N, n, m)
        Each subspace is spanned by n rows.
    cancel : threading.Event, optional
        Setting it raises `Cancelled`.

    Returns
    -------
    Proof
        `proved`, and the `reason` in a sentence. If it is proved, the bound is the optimal d_c² for this m,
        n and N. If it is not, such a packing may exist all the same.

    References
    ----------
    H. Cohn, A. Kumar and G. Minton, Optimal simplices and codes in projective spaces, arXiv:1308.3188.

    Examples
    --------
    >>> prove(atlas_packing(6, 2, 12)).proved
    True
    >>> prove(atlas_packing(7, 2, 18)).reason
    'not proved: d_c² is ... short of the simplex bound'
    """
    packing = as_packing(packing)
    value = least_squared_distance(packing)
    found = standing(*packing.space, value, field=packing.field)
    bound = found.bound
    if found.rank is not Rank.MEETS_BOUND:
        return Proof.failure(f"d_c² is {bound.value - value:.1e} short of the {bound.name} bound")
    if packing.field is not Field.REAL:
        proof = Proof.failure(
            f"it meets the {bound.name} bound, and proofs are computed only for real packings"
        )
    elif bound.name == "simplex":
        proof = prove_simplex(packing, cancel)
    else:
        proof = Proof.failure(
            f"it meets the {bound.name} bound, and proofs are computed only for the simplex bound"
        )
    if not proof.proved and (known := exact_packing(*packing.space, packing.field)):
        return Proof(True, f"proved: the {bound.name} bound is attained exactly by {known}", "closed form")
    return proof
