import platform
import subprocess
import sys

import pytest

THREADS = """
import ctypes, threading
from grassview.base.heap import share_one_heap

{}
together = threading.Barrier(6)
threads = [threading.Thread(target=lambda: (bytearray(9000), together.wait())) for _ in range(6)]
[thread.start() for thread in threads], [thread.join() for thread in threads]
ctypes.CDLL(None).malloc_stats()
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc gives threads their own heaps")
def test_threads_share_one_heap():
    def heaps(call):
        done = subprocess.run([sys.executable, "-c", THREADS.format(call)], capture_output=True, check=True)
        return done.stderr.count(b"Arena")

    assert heaps("share_one_heap()") == 1 < heaps("")
