"""Times the set-up and the first plan for 10,000 and 100,000 generated stops."""

import argparse
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from . import process
from .daemon import DEFAULT_BUILD, running_daemon
from .generate import generate
from .latency import wait_until_running
from .options import positive

SECONDS = 3


def measure(build: Path, stops: int, seed: int) -> tuple[float, float, float]:
    """Seconds of set-up; seconds from the POST until a poll has brought a plan; peak MB."""
    body = generate(stops, seed).encode()
    with TemporaryDirectory() as folder, running_daemon(build, Path(folder), 1) as daemon:
        start = time.perf_counter()
        address = "/jobs/" + daemon.job("POST", f"/jobs?time_limit={SECONDS}", body)["id"]
        wait_until_running(daemon, address, with_plan=True)
        first_plan = time.perf_counter() - start
        job = daemon.job("GET", f"{address}?wait=60")
        if job["status"] != "completed" or job["solution"]["unassigned"]:
            raise SystemExit(f"a job gave no whole plan: {job['error']}")
        set_up = daemon.job("GET", f"{address}/trace")["samples"][0]["elapsed"]
        return set_up, first_plan, process.peak_mb(daemon.pid)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.scale", description=__doc__)
    parser.add_argument("-s", "--seeds", type=positive, default=5, help="instances of a size (5)")
    parser.add_argument("--build", type=Path, default=DEFAULT_BUILD)
    options = parser.parse_args()
    for stops in 10_000, 100_000:
        runs = [measure(options.build, stops, seed + 1) for seed in range(options.seeds)]
        set_up, first_plan, peak = map(median, zip(*runs))
        print(f"{stops} stops, medians: set-up {set_up:.3f} s, first plan {first_plan:.2f} s, "
              f"peak {peak:.0f} MB", flush=True)


if __name__ == "__main__":
    main()
