import errno
from pathlib import Path

import pytest

from grassview import InputError, construct, read_packing, write_packing
from grassview.base import atomic
from grassview.base.atomic import SavedElsewhere, atomic_path, check_writable, write_whole


def refuse(*_, **__):
    # Real permissions do not hold for root, whom CI runs as.
    raise PermissionError(errno.EACCES, "Permission denied")


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


@pytest.fixture
def kept(tmp_path):
    (tmp_path / "kept.txt").write_text("old")
    return tmp_path / "kept.txt"


def test_a_full_disk_leaves_the_old_file_whole_and_says_so(kept):
    with pytest.raises(InputError, match=r"cannot write .*kept.txt: No space"), atomic_path(kept) as draft:
        draft.write_text("ha")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert contents(kept.parent) == {"kept.txt": "old"}


def test_a_read_only_folder_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "touch", refuse)
    with pytest.raises(InputError, match="Permission denied"):
        check_writable(tmp_path / "new.npy")


@pytest.mark.parametrize(("name", "message"), [("", "it is a folder"), ("no/file.npy", "does not exist")])
def test_paths_that_cannot_be_files(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        check_writable(tmp_path / name)


def test_a_file_that_is_busy_for_a_moment_is_replaced(kept, monkeypatch):
    attempts = iter([refuse, refuse, Path.replace])
    monkeypatch.setattr(Path, "replace", lambda *paths: next(attempts)(*paths))
    monkeypatch.setattr(atomic, "BUSY_SECONDS", 60)
    with atomic_path(kept) as draft:
        draft.write_text("new")
    assert contents(kept.parent) == {"kept.txt": "new"}


@pytest.mark.parametrize("step", ["touch", "replace"])
def test_a_result_that_cannot_be_written_is_saved_elsewhere(kept, monkeypatch, private_home, step):
    monkeypatch.setattr(Path, step, refuse)
    monkeypatch.setattr(atomic, "BUSY_SECONDS", 0.01)
    with pytest.raises(SavedElsewhere, match="Permission denied") as caught, atomic_path(kept) as draft:
        draft.write_text("new")
    saved = caught.value.saved
    assert saved.is_relative_to(private_home) and str(saved) in str(caught.value)
    assert contents(saved.parent) == {"kept.txt": "new"}
    assert contents(kept.parent) == {"kept.txt": "old"}


def test_what_is_unfinished_or_easily_made_again_is_not_rescued(tmp_path, private_home):
    target = tmp_path / "gone" / "a.txt"
    with pytest.raises(KeyboardInterrupt), atomic_path(target) as draft:
        draft.write_text("ha")
        raise KeyboardInterrupt
    with pytest.raises(InputError, match=r"does not exist$"):
        write_whole(target, lambda draft: draft.write_text("new"), rescue=False)
    assert not list(private_home.glob("*/*"))


def test_when_the_data_folder_is_full_too_the_temporary_one_is_used(kept, tmp_path_factory, monkeypatch):
    roomy = tmp_path_factory.mktemp("roomy")
    monkeypatch.setattr("tempfile.tempdir", str(roomy))

    def write(path):
        path.write_text("new" if path.is_relative_to(roomy) else "n")
        if not path.is_relative_to(roomy):
            raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(SavedElsewhere, match="No space") as caught:
        write_whole(kept, write)
    assert (caught.value.saved.read_text(), kept.read_text()) == ("new", "old")


def test_a_rescued_packing_opens_even_if_its_shape_is_only_in_its_name(tmp_path):
    planes = construct("prism-10")
    with pytest.raises(SavedElsewhere) as caught:
        write_packing(tmp_path / "gone" / "grassc.4.2.10.txt", planes)
    assert read_packing(caught.value.saved) == planes


def test_writing_over_an_open_file_loses_nothing(tmp_path, monkeypatch):
    """Windows refuses to replace it, and other systems do not."""
    monkeypatch.setattr(atomic, "BUSY_SECONDS", 0.01)
    path = tmp_path / "open.npy"
    with path.open("wb"):
        try:
            write_packing(path, construct("cube"))
        except SavedElsewhere as error:
            path = error.saved
    assert read_packing(path) == construct("cube")
