"""Time and peak memory of whole commands: `python tests/benchmarks/commands.py [COMMAND...]`.

Each runs in an empty folder. Times are also given as multiples of starting Python.
"""

import os
import shlex
import subprocess
import sys
import tempfile
import time

COMMANDS = ["--help", "certify P8S15", "certify QJ44", "certify"]


def measure(arguments, repeats=3):
    """The least seconds of a few runs, the peak megabytes, and the exit status."""
    runs = []
    while len(runs) < repeats and sum(seconds for seconds, *_ in runs) < 10:
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            child = subprocess.Popen(
                [sys.executable, *arguments], cwd=folder, stdout=subprocess.DEVNULL
            )
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
        runs.append((seconds, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status)))
    return min(runs)


if __name__ == "__main__":
    unit, *_ = measure(["-c", "pass"])
    print(f"{'seconds':>8} {'x python':>9} {'MB':>5} {'exit':>4}  command")
    for command in sys.argv[1:] or COMMANDS:
        seconds, megabytes, status = measure(["-m", "barrier", *shlex.split(command)])
        print(f"{seconds:8.2f} {seconds / unit:9.0f} {megabytes:5.0f} {status:4}  {command}")
