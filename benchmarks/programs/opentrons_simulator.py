"""Prints the milliseconds that the vendor's simulator, already started, takes for each protocol given."""

import os
import sys
import time

from opentrons import simulate


def time_one(path: str) -> float:
    folder = os.path.join(os.path.dirname(path), "labware")
    with open(path, "rb") as file:
        start = time.perf_counter()
        log, _ = simulate.simulate(file, path, custom_labware_paths=[folder] if os.path.isdir(folder) else None)
        simulate.format_runlog(log)
        return (time.perf_counter() - start) * 1000


for protocol in sys.argv[1:]:
    # Each runs in a copy of this process, so that none sees what another left.
    if os.fork() == 0:
        try:
            print(f"\nmilliseconds {time_one(protocol)}", flush=True)
        finally:
            os._exit(0)
    os.wait()
