import io
import struct

import numpy as np
import pytest
from scipy.io import savemat

from grassview import InputError, construct, read_packing, write_packing


def test_running_out_of_memory_is_not_blamed_on_the_file(tmp_path, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    write_packing(tmp_path / "sound.npy", construct("cube"))
    monkeypatch.setattr(np, "frombuffer", exhausted)
    with pytest.raises(InputError, match=r"^there is not enough free memory to open .*sound.npy$"):
        read_packing(tmp_path / "sound.npy")


def test_a_mat_file_may_also_hold_a_function_handle(tmp_path):
    def element(kind, content):
        return struct.pack("II", kind, len(content)) + content + bytes(-len(content) % 8)

    def matrix(array_class, columns, name, content):
        head = element(6, struct.pack("II", array_class, 0)) + element(5, struct.pack("ii", 1, columns))
        return element(14, head + element(1, name) + content)

    planes = construct("prism-10")
    file = io.BytesIO()
    savemat(file, {"U": planes.bases.T})
    handle = matrix(16, 1, b"cost", element(14, b""))
    workspace = matrix(9, 64, b"", element(2, bytes(64)))
    (tmp_path / "a.mat").write_bytes(file.getvalue() + handle + workspace)
    assert read_packing(tmp_path / "a.mat") == planes
