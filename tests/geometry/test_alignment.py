import numpy as np
import pytest
from scipy.stats import ortho_group

from grassview import Packing, atlas_packing, squared_distances
from grassview.geometry.alignment import align, rebased


def misfit(first, second):
    return float((first.n - ((first.bases @ second.bases.mT) ** 2).sum(axis=(1, 2))).sum())


def scrambled(packing, rng):
    turned = packing.bases[rng.permutation(packing.N)] @ ortho_group.rvs(packing.m, random_state=rng)
    return Packing(rng.standard_normal((packing.N, packing.n, packing.n)) @ turned)


@pytest.mark.parametrize("cell", [(3, 1, 16), (3, 1, 47), (3, 1, 100), (3, 2, 20), (4, 2, 21), (4, 2, 50)])
def test_a_turned_and_renumbered_copy_is_brought_back_exactly(cell, rng):
    packing = atlas_packing(*cell)
    copy = scrambled(packing, rng)
    assert misfit(align(copy, packing)(copy), packing) < 1e-6


@pytest.mark.parametrize("cell", [(3, 1, 30), (7, 3, 12), (9, 1, 20), (40, 20, 3)])
def test_unrelated_packings_come_nearer_than_by_renumbering_and_keep_their_distances(cell):
    first, second = (Packing.random(*cell, seed) for seed in (1, 2))
    alignment = align(first, second)
    renumbered = align(first, second, rotate=False)(first)
    assert misfit(alignment(first), second) < 0.9 * misfit(renumbered, second) <= 0.9 * misfit(first, second)
    order = alignment.order
    assert np.allclose(squared_distances(alignment(first)), squared_distances(first)[np.ix_(order, order)])


def test_without_rotating_the_subspaces_are_kept_bit_for_bit_and_in_their_classes():
    first, second = (Packing.random(3, 1, 12, seed) for seed in (1, 2))
    classes = np.arange(12) // 4
    alignment = align(first, second, rotate=False, classes=classes)
    assert np.array_equal(classes[alignment.order], classes) and alignment.order.tolist() != list(range(12))
    assert np.array_equal(alignment(first).bases, first.bases[alignment.order])


def test_rebasing_undoes_a_change_of_basis(rng):
    bases = Packing.random(5, 2, 6, 0).bases
    assert np.allclose(rebased(ortho_group.rvs(2, 6, random_state=rng) @ bases, bases), bases)
    assert np.array_equal(rebased(bases, bases), bases)
