"""Runs trials through a daemon, and keeps each result as a line of JSON so that work resumes."""

import json
from collections import defaultdict
from dataclasses import asdict, dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from urllib.parse import urlencode

from .. import vrplib
from ..checker import check
from ..daemon import running_daemon
from ..instance import BenchError
from ..qvrp import read_routes
from .trials import TUNING_INSTANCE, Trial


@dataclass(frozen=True)
class Result:
    seed: int
    cost: float
    hit: bool
    steps: int
    trace: list[tuple[int, float, float | None]]  # steps, best cost, acceptance ratio


def run(build: Path, folder: Path, trial: Trial, best_known: float, seed: int) -> Result:
    instance = vrplib.read_instance(folder / f"{trial.instance}.vrp")
    query: dict[str, object] = {**trial.parameters(), "seed": seed}
    if trial.stops_at_best:
        query["target_cost"] = best_known
    with TemporaryDirectory() as scratch, running_daemon(build, Path(scratch), 1) as daemon:
        job = daemon.job("POST", "/jobs?" + urlencode(query), instance.path.read_bytes())
        while job["status"] in ("queued", "running"):
            job = daemon.job("GET", f"/jobs/{job['id']}?wait=60")
        if job["status"] != "completed":
            raise BenchError(f"{trial}, seed {seed}: {job['status']}: {job['error']}")
        samples = daemon.job("GET", f"/jobs/{job['id']}/trace")["samples"]
    cost = check(instance, read_routes(instance, job["solution"]), job["solution"]["cost"])
    trace = [(sample["steps"], sample["best_cost"], sample["acceptance"])
             for sample in samples if trial.instance == TUNING_INSTANCE]
    return Result(seed, cost, cost <= best_known, job["progress"]["steps"], trace)


class Journal:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.lock = Lock()
        self.results: dict[Trial, dict[int, Result]] = defaultdict(dict)
        for line in path.read_text().splitlines() if path.exists() else []:
            try:
                trial, result = json.loads(line)
            except ValueError:
                continue  # cut off by an interruption
            self.results[Trial(**trial)][result["seed"]] = Result(**result)

    def add(self, trial: Trial, result: Result) -> None:
        with self.lock, self.path.open("a") as file:
            file.write("\n" + json.dumps([asdict(trial), asdict(result)]))
            self.results[trial][result.seed] = result

    def of(self, trial: Trial) -> list[Result]:
        return list(self.results[trial].values())
