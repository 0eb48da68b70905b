import subprocess
import sys

from grassview import construct
from grassview.files.packings import PackingRecord
from grassview.files.recovery import Autosave, discard, orphans

CRASH = """
import os
from grassview import construct
from grassview.files.packings import PackingRecord
from grassview.files.recovery import Autosave
autosave = Autosave()
autosave.keep(PackingRecord(construct("prism-10")))
os._exit(1)
"""


def test_only_the_copy_of_a_dead_program_is_offered():
    alive = Autosave()
    alive.keep(PackingRecord(construct("icosahedron")))
    subprocess.run([sys.executable, "-c", CRASH], check=False)
    ((path, record),) = orphans()
    assert record.packing == construct("prism-10")
    discard(path)
    alive.close()
    assert orphans() == []


def test_a_failed_write_is_logged_and_reported_once_until_it_works_again(private_home, caplog):
    autosave = Autosave()
    record = PackingRecord(construct("icosahedron"))
    (private_home / "recovery").write_text("a file in the folder's place")
    problem = autosave.keep(record)
    assert "cannot be kept" in problem and problem in caplog.text
    assert autosave.keep(record) is None
    (private_home / "recovery").unlink()
    assert autosave.keep(record) is None
    (copy,) = private_home.glob("recovery/*.json")
    copy.unlink()
    copy.mkdir()
    assert "it is a folder" in autosave.keep(record)
    autosave.close()
