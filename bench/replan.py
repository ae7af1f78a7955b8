"""Adds 5 stops to a solved day of 500, and compares 1 s from its plan with a cold start of 10 s."""

import argparse
import json
import random
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

from .daemon import DEFAULT_BUILD, Daemon, Job, running_daemon
from .options import positive


def city_day(seed: int, stops: int) -> Job:
    """Half the stops have a window of three hours. A longer day begins with the same stops."""
    draw = random.Random(seed)

    def stop(number: int) -> Job:
        opens = draw.randint(8, 14)
        return {"id": number, "demand": draw.randint(1, 9), "service": 300,
                "location": {"lat": draw.gauss(53.48, 0.04), "lon": draw.gauss(-2.24, 0.07)},
                "time_windows": [[f"{opens}:00", f"{opens + 3}:00"]] if number % 2 else None}

    return {"depots": [{"id": "hub", "location": {"lat": 53.47, "lon": -2.3}}],
            "vehicles": [{"id": "van", "count": 40, "capacity": 100, "shift": ["7:30", "18:00"]}],
            "stops": [stop(number) for number in range(stops)]}


def solve(daemon: Daemon, request: Job, seconds: int, seed: int) -> Job:
    job = daemon.job("POST", f"/jobs?wait=60&time_limit={seconds}&seed={seed}",
                     json.dumps(request).encode())
    if job["status"] != "completed" or job["solution"]["unassigned"]:
        raise SystemExit(f"a job gave no whole plan: {job['error']}")
    return job


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.replan", description=__doc__)
    parser.add_argument("-s", "--seeds", type=positive, default=5, help="different days (5)")
    parser.add_argument("--build", type=Path, default=DEFAULT_BUILD)
    options = parser.parse_args()
    gaps = []
    with TemporaryDirectory() as folder, running_daemon(options.build, Path(folder), 1) as daemon:
        for seed in range(1, options.seeds + 1):
            earlier = solve(daemon, city_day(seed, 500), 10, seed)
            warm, cold = (job["solution"]["cost"] for job in (
                solve(daemon, {**city_day(seed, 505), "start_from": earlier["id"]}, 1, seed),
                solve(daemon, city_day(seed, 505), 10, seed)))
            gaps.append(100 * (warm / cold - 1))
            print(f"day {seed}: warm {warm:.0f}, cold {cold:.0f}, {gaps[-1]:+.2f}%", flush=True)
    print(f"mean {mean(gaps):+.2f}%")


if __name__ == "__main__":
    main()
