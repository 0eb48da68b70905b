import errno

import pytest

from grassview import InputError
from grassview.base.atomic import atomic_path, check_writable


def test_a_full_disk_leaves_the_old_file_whole_and_says_so(tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text("old")
    with pytest.raises(InputError, match=r"cannot write .*kept.txt: No space"), atomic_path(path) as draft:
        draft.write_text("ha")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("kept.txt", "old")]


def test_a_read_only_folder_is_named(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(errno.EACCES, "Permission denied")

    # Permissions do not hold for root, whom CI runs as.
    monkeypatch.setattr("pathlib.Path.touch", refuse)
    with pytest.raises(InputError, match="Permission denied"):
        check_writable(tmp_path / "new.npy")


@pytest.mark.parametrize(("name", "message"), [("", "it is a folder"), ("no/file.npy", "does not exist")])
def test_paths_that_cannot_be_files(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        check_writable(tmp_path / name)
