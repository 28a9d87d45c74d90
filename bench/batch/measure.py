"""measure.py COMMAND...: runs it, and prints its seconds and its peak resident memory in bytes."""

import os
import resource
import subprocess
import sys
import time

# What earlier runs left unwritten must not be charged to this one.
os.sync()
start = time.perf_counter()

subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(seconds, peak if sys.platform == "darwin" else peak * 1024)
