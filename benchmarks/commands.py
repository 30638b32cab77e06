"""How long `onboard --help` and `onboard status` take, from the start of the process to its end.

    python benchmarks/commands.py [--runs 15]

`status` asks the daemon of a running demo. The status is 1 if a median is not under the target.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.support.processes import ONBOARD, onboard
from tests.support.waiting import until

TARGET_S = 0.5
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed copy has its bytecode.


def seconds_for(arguments, expected):
    """By the clock, and of CPU, which tells a busy machine from a slow command."""
    began_s, used_s = time.perf_counter(), sum(os.times()[2:4])
    done = onboard(*arguments)
    taken_s = time.perf_counter() - began_s
    if done.returncode or expected not in done.stdout:
        sys.exit(f"onboard {arguments[0]} failed: {done.stderr or done.stdout}")
    return taken_s, sum(os.times()[2:4]) - used_s


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=15)
    runs, medians_s = parser.parse_args().runs, []
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch, "data")
        status = ("status", "--data", data)
        demo = [ONBOARD, "demo", "--headless", "--seconds", "600", "--data", data]
        with subprocess.Popen(demo, stdout=subprocess.DEVNULL) as process:
            try:
                until(lambda: onboard(*status).returncode == 0)
                for name, arguments, expected in (
                    ("--help", ("--help",), "Commands"),
                    ("status", status, "Example Express"),
                    ("status --json", (*status, "--json"), '"alerts"'),
                ):
                    times_s, used_s = zip(*(seconds_for(arguments, expected) for _ in range(runs)), strict=True)
                    medians_s.append(statistics.median(times_s))
                    print(
                        f"onboard {name}: {medians_s[-1]:.2f} s (target: {TARGET_S} s), at most {max(times_s):.2f} s; "
                        f"{statistics.median(used_s):.2f} s of CPU"
                    )
            finally:
                process.terminate()
    return max(medians_s) >= TARGET_S


if __name__ == "__main__":
    sys.exit(main())
