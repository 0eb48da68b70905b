import numpy as np
import pytest
import rdata
from numpy.testing import assert_allclose

from grassview.base.errors import InputError
from grassview.files.tour_paths import _History, read_tour_path, write_tour_path
from grassview.tour.targets import grand_targets


@pytest.mark.parametrize("suffix", [".rda", ".RData", ".rds", ".npy"])
@pytest.mark.parametrize("count", [1, 2, 5, 9])
def test_round_trip(tmp_path, suffix, count):
    planes, path = grand_targets(5, count), tmp_path / f"path{suffix}"
    write_tour_path(path, planes)
    assert np.array_equal(read_tour_path(path), planes)


def test_r_gets_tourrs_shape_and_class(tmp_path):
    planes = grand_targets(5, 3)
    write_tour_path(tmp_path / "a.rda", planes)
    seen = rdata.read_rda(
        tmp_path / "a.rda", constructor_dict={"history_array": lambda array, _: ("tour", array)}
    )
    kind, array = seen["tour_path"]
    assert kind == "tour" and array.shape == (5, 2, 3) and np.array_equal(array[:, :, 1], planes[1].T)


@pytest.mark.parametrize("count", [4, 7])
def test_npy_is_read_either_way_round_even_when_rounded(tmp_path, count):
    planes = grand_targets(4, count)
    for array in (planes, planes.T, planes.round(3)):
        np.save(tmp_path / "a.npy", array)
        assert_allclose(read_tour_path(tmp_path / "a.npy", "abcd"), planes, atol=2e-3)


def test_named_columns_are_matched_by_name(tmp_path):
    class Named(_History):
        def to_r(self, converter):
            facts = {
                "dim": np.array([3, 2, 4], np.int32),
                "dimnames": [np.array(["c", "a", "b"]), None, None],
            }
            array = converter.convert_to_r_object(self.array.ravel("F"))
            attributes = converter.convert_to_r_attributes(facts)
            return rdata.conversion.to_r.build_r_object(
                array.info.type, value=array.value, attributes=attributes
            )

    planes = grand_targets(3, 4)
    rdata.write_rds(tmp_path / "a.rds", Named(planes.T), constructor_dict={Named: Named.to_r})
    assert np.array_equal(read_tour_path(tmp_path / "a.rds", "abc"), planes[..., [1, 2, 0]])


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (grand_targets(5, 3).T, "is for 5 columns, but 4 are toured"),
        (np.ones((4, 1, 3)), "columns × 2 × bases, not 4 × 1 × 3"),
        (np.ones((4, 2, 3)), "has rank 1"),
        (np.full((4, 2, 3), np.nan), "NaN"),
        (np.array(["a"]), "real numbers"),
    ],
)
def test_bad_arrays_are_refused(tmp_path, array, message):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(InputError, match=message):
        read_tour_path(tmp_path / "a.npy", "abcd")


def test_bad_r_files_are_refused(tmp_path):
    path, array = tmp_path / "a.rda", grand_targets(3, 4).T
    for content, message in [
        ({"x": "text"}, "no array"),
        ({"a": array, "b": array}, r"2 tour paths \(a, b\)"),
    ]:
        rdata.write_rda(path, content)
        with pytest.raises(InputError, match=message):
            read_tour_path(path)
    path.write_bytes(b"RDX3\nX\nnonsense")
    with pytest.raises(InputError, match="not a readable R file"):
        read_tour_path(path)
