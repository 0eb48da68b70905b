import subprocess
import sys

from grassview import construct
from grassview.files.packings import PackingRecord
from grassview.files.recovery import Spare, discard, orphans

CRASH = """
import os
from grassview import construct
from grassview.files.packings import PackingRecord
from grassview.files.recovery import Spare
spare = Spare()
spare.keep(PackingRecord(construct("prism-10")))
os._exit(1)
"""


def test_only_the_copy_of_a_dead_program_is_offered():
    alive = Spare()
    alive.keep(PackingRecord(construct("icosahedron")))
    subprocess.run([sys.executable, "-c", CRASH], check=False)
    ((path, record),) = orphans()
    assert record.packing == construct("prism-10")
    discard(path)
    alive.close()
    assert orphans() == []
