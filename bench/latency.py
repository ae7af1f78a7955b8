"""With every worker busy, times polls of a running job, and cancels.

A cancel has taken effect once its worker is running the next job in the queue.
"""

import argparse
import math
import os
import sys
import time
from collections import deque
from pathlib import Path
from tempfile import TemporaryDirectory

from .daemon import DEFAULT_BUILD, Daemon, running_daemon
from .generate import generate
from .instance import BenchError
from .options import positive

PAUSE_SECONDS = 0.001
PATIENCE_SECONDS = 30


def submit(daemon: Daemon, body: bytes) -> str:
    """The address of a new job that will outlast the benchmark."""
    return "/jobs/" + str(daemon.job("POST", "/jobs?time_limit=3600", body)["id"])


def wait_until_running(daemon: Daemon, address: str, with_plan: bool) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        job = daemon.job("GET", address)
        if job["status"] == "running" and (job["solution"] or not with_plan):
            return
        time.sleep(PAUSE_SECONDS)
    raise BenchError(f"{address} is not running after {PATIENCE_SECONDS} s")


def time_poll(daemon: Daemon, address: str) -> float:
    time.sleep(PAUSE_SECONDS)  # so that each poll has to wake the daemon, as a client's would
    start = time.perf_counter()
    daemon.fetch("GET", address)
    return time.perf_counter() - start


def time_cancel(daemon: Daemon, address: str, successor: str) -> tuple[float, float]:
    """Seconds until the answer, and until the successor runs."""
    wait_until_running(daemon, address, with_plan=True)
    start = time.perf_counter()
    job = daemon.job("POST", f"{address}/cancel", b"")
    answered = time.perf_counter() - start
    if job["status"] != "cancelled" or not job["solution"]:
        raise BenchError(f"{address} was not cancelled with its plan")
    wait_until_running(daemon, successor, with_plan=False)
    return answered, time.perf_counter() - start


def percentile(values: list[float], percent: int) -> float:
    return sorted(values)[math.ceil(len(values) * percent / 100) - 1]


def print_percentiles(label: str, seconds: list[float]) -> None:
    cells = (f"{1000 * percentile(seconds, percent):>9.2f}" for percent in (50, 90, 99, 100))
    print(f"{label:<20}{len(seconds):>8}" + "".join(cells))


def measure(daemon: Daemon, options: argparse.Namespace) -> None:
    body = generate(options.stops, seed=1).encode()
    running = deque(submit(daemon, body) for _ in range(options.workers))
    for address in running:
        wait_until_running(daemon, address, with_plan=True)
    polls = [time_poll(daemon, running[i % len(running)]) for i in range(options.polls)]
    cancels = []
    for _ in range(options.cancels):
        running.append(submit(daemon, body))
        cancels.append(time_cancel(daemon, running.popleft(), running[-1]))

    print(f"{options.workers} busy workers, {options.stops} stops in each job")
    print(f"{'milliseconds':<20}{'samples':>8}{'p50':>9}{'p90':>9}{'p99':>9}{'max':>9}")
    print_percentiles("poll", polls)
    print_percentiles("cancel answered", [answered for answered, _ in cancels])
    print_percentiles("cancel took effect", [freed for _, freed in cancels])


def main() -> str | None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.latency", description=__doc__)
    parser.add_argument("--build", type=Path, default=DEFAULT_BUILD, help="the folder of qvrpd")
    parser.add_argument("--workers", type=positive, default=len(os.sched_getaffinity(0)),
                        help="(one for each CPU)")
    parser.add_argument("--stops", type=positive, default=1000, help="in each job (%(default)s)")
    parser.add_argument("--polls", type=positive, default=5000, help="(%(default)s)")
    parser.add_argument("--cancels", type=positive, default=50, help="(%(default)s)")
    options = parser.parse_args()
    try:
        with TemporaryDirectory(prefix="qvrp-bench-") as folder:
            with running_daemon(options.build, Path(folder), options.workers) as daemon:
                measure(daemon, options)
    except (BenchError, OSError) as error:
        return str(error)
    return None


if __name__ == "__main__":
    sys.exit(main())
