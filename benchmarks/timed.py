"""Runs a command, and prints its seconds, peak megabytes and exit code. Linux and macOS.

A small process of its own, since a child inherits the peak memory of the one that starts it.
"""

import resource
import subprocess
import sys
import time

started = time.perf_counter()
code = subprocess.run(sys.argv[1:], capture_output=True).returncode
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - started, peak / (1e6 if sys.platform == "darwin" else 1e3), code)
