"""Solves an instance with qvrp, through the daemon or the command line."""

import json
import re
import time
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from . import process
from .daemon import running_daemon
from .instance import BenchError, Instance, Objective, Routes
from .request import write_request
from .solver import Answer, Parameters, patience


def file_settings(instance: Instance, parameters: Parameters) -> Parameters:
    settings = dict(parameters)
    if not instance.fleet:
        settings["vehicles"] = instance.vehicles or "unlimited"
    if instance.points:
        settings["rounding"] = instance.rounding
    return settings


def prepare(instance: Instance, parameters: Parameters, folder: Path) -> tuple[Path, Parameters]:
    """The file to send, and the settings that go beside it."""
    if instance.as_request:
        request = write_request(instance)
    elif instance.path.suffix.lower() == ".json":
        request = json.loads(instance.path.read_bytes())
        request["vehicles"][0]["count"] = instance.vehicles or "unlimited"
    else:
        return instance.path, file_settings(instance, parameters)
    path = folder / "request.json"
    path.write_text(json.dumps({**request, "parameters": parameters}))
    return path, {}


def read_routes(instance: Instance, solution: dict[str, Any]) -> Routes:
    def visit_type(node: int) -> str | None:
        if node < instance.depots:
            return "reload"
        if instance.deliveries:
            return "pickup" if node in instance.deliveries else "delivery"
        return None

    nodes = {(name, visit_type(node)): node for node, name in enumerate(instance.ids)}
    routes: Routes = [[] for _ in instance.fleet or solution["routes"]]
    for number, route in enumerate(solution["routes"]):
        if instance.fleet:  # a kind is named by the number of its first vehicle
            number = route["vehicle"] - 1 + route["vehicle_index"]
        routes[number] = [nodes.get((stop["id"], stop.get("type")), -1) for stop in route["stops"]]
    return routes


def claimed_cost(instance: Instance, solution: dict[str, Any]) -> float:
    """Without the fixed costs that put fewer vehicles first."""
    fewest = instance.objective is Objective.FEWEST_VEHICLES
    return float(solution["distance" if fewest else "cost"])


def solve_by_daemon(build: Path, instance: Instance, parameters: Parameters,
                    folder: Path) -> Answer:
    """Each run has a daemon of its own, so that the peak memory is that run's."""
    path, settings = prepare(instance, parameters, folder)
    body = path.read_bytes()
    with running_daemon(build, folder, workers=int(str(parameters.get("threads", 1)))) as daemon:
        start = time.perf_counter()
        job = daemon.job("POST", "/jobs?" + urlencode({**settings, "wait": 60}), body)
        while (job["status"] in ("queued", "running")
               and time.perf_counter() - start < patience(parameters)):
            job = daemon.job("GET", f"/jobs/{job['id']}?wait=60")
        wall = time.perf_counter() - start
        peak_mb = process.peak_mb(daemon.pid)
    if job["status"] != "completed":
        raise BenchError(f"the job is {job['status']}: {job['error']}")
    solution, progress = job["solution"], job["progress"]
    return Answer(read_routes(instance, solution), wall, peak_mb, progress["elapsed"],
                  claimed_cost(instance, solution), progress["steps"])


def solve_by_cli(build: Path, instance: Instance, parameters: Parameters, folder: Path) -> Answer:
    path, settings = prepare(instance, parameters, folder)
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]
    usage = process.run([build.absolute() / "qvrp", "solve", path, *flags], patience(parameters))
    solution = json.loads(usage.output)
    summary = re.search(r"steps (\d+), elapsed ([\d.]+) s", usage.errors)
    if not summary:
        raise BenchError(f"qvrp printed no summary: {usage.errors.strip()}")
    return Answer(read_routes(instance, solution), usage.wall, usage.peak_mb, float(summary[2]),
                  claimed_cost(instance, solution), int(summary[1]))
