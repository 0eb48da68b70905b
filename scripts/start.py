"""Make the environment if need be, and run grassview. Any arguments go to it."""

import os
import subprocess
import sys

from bootstrap import prepare

if __name__ == "__main__":
    command = [str(prepare(testing=False)), "-m", "grassview", *sys.argv[1:]]
    if os.name == "posix":
        os.execv(command[0], command)
    sys.exit(subprocess.call(command))
