"""Whether time_limit holds at the largest sizes, and which stops are left out for what reason."""

import argparse
import json
import sys
import time
from collections import Counter
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from . import process
from .daemon import DEFAULT_BUILD, Daemon, Job, running_daemon
from .instance import BenchError
from .large_days import (ample_fleet, listed_fleet, with_early_windows, with_short_routes,
                         with_skills)
from .latency import wait_until_running

STOPS = 100_000
PATIENCE_SECONDS = 180


def left_out(solution: Job) -> str:
    reasons = Counter(stop["reason"] for stop in solution["unassigned"])
    return "left out: " + (", ".join(f"{count:,} {reason}"
                                     for reason, count in reasons.most_common()) or "none")


def submit(daemon: Daemon, request: Job) -> str:
    return "/jobs/" + str(daemon.job("POST", "/jobs", json.dumps(request).encode())["id"])


def solve(daemon: Daemon, request: Job) -> str:
    """The run is from started_at to finished_at, which is what time_limit promises."""
    address = submit(daemon, request)
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (job := daemon.job("GET", f"{address}?wait=10"))["finished_at"]:
        if time.monotonic() > deadline:
            raise BenchError(f"still {job['status']} after {PATIENCE_SECONDS} s")
    if job["status"] != "completed":
        raise BenchError(f"{job['status']}: {job['error']}")
    started, finished = (datetime.fromisoformat(job[key]) for key in ("started_at", "finished_at"))
    run, limit = (finished - started).total_seconds(), request["parameters"]["time_limit"]
    return (f"ran {run:.2f} s of {limit:g} ({run / limit - 1:+.0%}), "
            f"{len(job['solution']['routes']):,} routes, {left_out(job['solution'])}")


def evaluate(daemon: Daemon, request: Job) -> str:
    body = json.dumps(request).encode()
    start = time.perf_counter()
    answer = daemon.fetch("POST", "/evaluate", body)
    return f"answered in {time.perf_counter() - start:.2f} s, {left_out(json.loads(answer))}"


def cancel(daemon: Daemon, request: Job) -> str:
    """Cancels as soon as the job runs. That has taken effect once the next job runs."""
    address = submit(daemon, request)
    wait_until_running(daemon, address, with_plan=False)
    successor = submit(daemon, {**ample_fleet(10), "parameters": request["parameters"]})
    start = time.perf_counter()
    status = daemon.job("POST", f"{address}/cancel", b"")["status"]
    answered = time.perf_counter() - start
    wait_until_running(daemon, successor, with_plan=False)
    return f"{status} in {answered:.2f} s, worker free in {time.perf_counter() - start:.2f} s"


class Case(NamedTuple):
    measure: Callable[[Daemon, Job], str]
    time_limit: float
    build: Callable[[], Job]

    def request(self) -> Job:
        return {**self.build(), "parameters": {"time_limit": self.time_limit, "seed": 1}}


CASES = {
    "fleet-1000": Case(solve, 2, lambda: listed_fleet(1000, STOPS, capacity=120)),
    "fleet-1000-short": Case(solve, 2, lambda: listed_fleet(1000, STOPS, capacity=20)),
    "fleet-1000-skills": Case(solve, 2, lambda: with_skills(listed_fleet(1000, STOPS, 120))),
    "fleet-1000-late": Case(solve, 2, lambda: with_early_windows(listed_fleet(1000, STOPS, 120))),
    "fleet-10000": Case(solve, 2, lambda: listed_fleet(10_000, STOPS, capacity=20)),
    "fleet-10000-skills": Case(solve, 2, lambda: with_skills(listed_fleet(10_000, STOPS, 20))),
    "windows": Case(solve, 0.2, lambda: ample_fleet(20_000)),
    "evaluate": Case(evaluate, 2, lambda: with_short_routes(listed_fleet(1000, STOPS, 120))),
    "cancel": Case(cancel, 600, lambda: listed_fleet(10_000, STOPS, capacity=20)),
}


def report(build: Path, case: Case) -> str:
    """A refusal is a finding like any other, so it does not end the benchmark."""
    request = case.request()
    with TemporaryDirectory() as folder, running_daemon(build, Path(folder), 1) as daemon:
        try:
            finding = case.measure(daemon, request)
        except BenchError as error:
            finding = f"FAILED: {error}"
        return f"{finding}; peak {process.peak_mb(daemon.pid):.0f} MB"


def main() -> str | None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.limits", description=__doc__)
    parser.add_argument("--build", type=Path, default=DEFAULT_BUILD, help="the folder of qvrpd")
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES), metavar="CASE",
                        help="of %(choices)s")
    parser.add_argument("--write", type=Path, metavar="FOLDER",
                        help="only write the requests there, each as CASE.json")
    options = parser.parse_args()
    try:
        for name in options.only:
            if options.write:
                options.write.mkdir(parents=True, exist_ok=True)
                (options.write / f"{name}.json").write_text(json.dumps(CASES[name].request()))
            else:
                print(f"{name:<20}{report(options.build, CASES[name])}", flush=True)
    except (BenchError, OSError) as error:
        return str(error)
    return None


if __name__ == "__main__":
    sys.exit(main())
