import numpy as np
import pytest

from grassview import InputError
from grassview.files.generators import read_generators


def test_cycles_count_from_one_unless_a_zero_appears():
    (turn,) = read_generators(["(1,2,3)"], 4)
    assert (np.array([10, 20, 30, 40]) @ turn).tolist() == [30, 10, 20, 40]
    assert np.array_equal(read_generators(["(0 1 2)(3)"], 4), [turn])


def test_a_coordinate_named_twice():
    with pytest.raises(InputError, match="twice"):
        read_generators(["(1,2)(2,3)"], 3)


@pytest.mark.parametrize("name", ["g.npy", "g.txt", None])
def test_any_input_gives_matrices_or_a_clear_error(tmp_path, rng, name):
    sound = b"(1,2)(3 4)"
    if name:
        (np.save if name.endswith("npy") else np.savetxt)(tmp_path / name, np.eye(4))
        sound = (tmp_path / name).read_bytes()
    outcomes = set()
    for _ in range(300):
        content = bytearray(sound)
        content[rng.integers(len(content))] = rng.choice([rng.integers(256), *b"0(), "])
        if name:
            (tmp_path / name).write_bytes(content)
        try:
            outcomes.add(
                read_generators([str(tmp_path / name) if name else content.decode("latin-1")], 4).shape[1:]
            )
        except InputError:
            outcomes.add("refused")
    assert outcomes == {(4, 4), "refused"}
