import threading

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.spatial.distance import cdist

from grassview.base.errors import Cancelled, InputError
from grassview.geometry.angles import chordal_distance
from grassview.tour.guided import refine
from grassview.tour.index_kernels import distance_correlation
from grassview.tour.indices import INDICES, Index
from grassview.tour.path import TourPath
from grassview.tour.targets import grand_targets


def best_view(index, m):
    planes = grand_targets(m, 50)
    climb = refine(index, planes[index.rank(planes)[0][0]])
    assert (np.diff(climb.values) >= 0).all()
    return climb.frames[-1]


@pytest.mark.parametrize("name", INDICES)
def test_an_index_depends_on_the_plane_alone(name, rng):
    points = rng.exponential(size=(300, 4))
    points[:, 0] = rng.integers(0, 6, 300)
    index, frame = Index(name, points, rng.integers(0, 3, 300)), np.eye(2, 4)
    assert index(np.array([[0.6, 0.8], [0.8, -0.6]]) @ frame) == pytest.approx(index(frame), abs=1e-4)


@pytest.mark.parametrize("name", INDICES)
def test_flat_views_have_a_finite_value(name):
    points = np.outer(np.arange(6.0), [1, 1, 0, 0])
    values = Index(name, points, [0, 0, 0, 1, 1, 1]).values(np.eye(4).reshape(2, 2, 4))
    assert ((values >= 0) & (values <= 1)).all()


@pytest.mark.parametrize("name", ["holes", "central-mass", "dcor"])
def test_refining_finds_a_planted_shape(name, rng):
    t, points = rng.uniform(-np.pi, np.pi, 500), rng.normal(size=(500, 4))
    radius = rng.exponential(size=500) ** 2 if name == "central-mass" else 1
    shape = np.c_[t, t**2] if name == "dcor" else (radius * np.array([np.cos(t), np.sin(t)])).T
    points[:, :2] = shape / shape.std(axis=0)
    assert chordal_distance(best_view(Index(name, points), 4), np.eye(2, 4)) < 0.2


@pytest.mark.parametrize("m", [6, 40])
def test_refining_lda_reaches_fishers_optimum(m, rng):
    classes = np.repeat([0, 1, 2], 100)
    points = rng.normal(size=(300, m)) + rng.normal(size=(3, m))[classes]
    within = sum(np.cov(points[classes == k].T) * 99 for k in range(3))
    optimum = 1 - eigh(within, np.cov(points.T) * 299, eigvals_only=True)[:2].prod()
    index = Index("lda", points, classes)
    assert index(best_view(index, m)) == pytest.approx(optimum, abs=1e-4)


def test_pda_is_not_fooled_by_more_columns_than_rows(rng):
    points, classes = rng.normal(size=(12, 20)), np.arange(12) % 2
    lda, pda = Index("lda", points, classes), Index("pda", points, classes)
    frame = best_view(lda, 20)
    assert lda(frame) > 0.999 and pda(frame) < 0.9


def test_stripes_lead_to_the_edge_on_view_of_randu():
    values = [pow(65539, k, 2**31) / 2**31 for k in range(1, 1201)]
    normal = np.array([9, -6, 1]) / np.sqrt(118)
    frame = best_view(Index("stripes", np.reshape(values, (400, 3))), 3)
    assert np.linalg.norm(frame @ normal) == pytest.approx(1, abs=1e-6)


def test_distance_correlation_matches_its_definition(rng):
    x = rng.normal(size=80)
    y = np.cos(2 * x) + rng.normal(size=80) / 5
    centring = np.eye(80) - 1 / 80
    a, b = (centring @ cdist(v[:, None], v[:, None]) @ centring for v in (x, y))
    expected = np.sqrt((a * b).sum() / np.sqrt((a * a).sum() * (b * b).sum()))
    assert distance_correlation(x.astype("f4"), y.astype("f4")) == pytest.approx(expected, abs=1e-5)


def test_along_a_lap_columns_cancel_and_refusals(rng):
    points, path = rng.normal(size=(50, 4)), TourPath(grand_targets(4, 5))
    index = Index("holes", points)
    distances, values = index.along(path, 40)
    assert values[np.isin(distances, path.marks)] == pytest.approx(index.values(path.planes))
    assert not refine(index, path.planes[0], np.arange(4) != 1).frames[..., 1].any()
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        refine(index, path.planes[0], cancel=cancel)
    for classes in (None, [0] * 25 + [255] * 25):
        with pytest.raises(InputError, match="LDA index needs classes"):
            Index("lda", points, classes)
    with pytest.raises(InputError, match="unknown index"):
        Index("best", points)
