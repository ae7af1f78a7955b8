"""VROOM, on one thread. It has no seed."""

import json
import math
from pathlib import Path
from typing import Any

from .. import process
from ..instance import Instance, Kind, Objective, Unsupported
from ..solver import Answer, Parameters, patience
from .scaled import Scale, by_vehicle, whole_rate

NEVER = 2 ** 32 - 1


def shift(scale: Scale, kind: Kind) -> tuple[int, int]:
    """VROOM limits travel time, not duration. If no stop has a window, a shift does the same."""
    instance, limit = scale.instance, kind.vehicle.max_duration
    opens, closes = scale.window(kind.vehicle.depot, NEVER)
    if limit == math.inf or closes - opens <= scale.down(limit):
        return opens, closes
    if any(instance.window(stop) != (0, math.inf) for stop in instance.stops):
        raise Unsupported("it has no limit on a route's duration beside time windows")
    return opens, opens + scale.down(limit)


def useful_count(instance: Instance, kind: Kind) -> int:
    """Idle vehicles slow VROOM down. With capacity alone, all but one are over half full."""
    if instance.deliveries:
        return min(kind.count, len(instance.deliveries))
    if instance.windows or instance.volumes or kind.vehicle.max_duration < math.inf:
        return kind.count
    return min(kind.count, math.ceil(2 * sum(instance.demands) / kind.vehicle.capacity) + 1)


def fixed_cost(scale: Scale, kind: Kind) -> int:
    """Where fewer vehicles come first, as much as leaves the total within VROOM's 32 bits."""
    if scale.instance.objective is Objective.FEWEST_VEHICLES:
        return NEVER // (2 * useful_count(scale.instance, kind))
    return scale.up(kind.vehicle.fixed_cost)


def write_tasks(scale: Scale, skills: dict[int, int]) -> dict[str, Any]:
    instance = scale.instance

    def step(stop: int) -> dict[str, Any]:
        return {"id": stop, "location_index": stop, "service": scale.up(instance.service(stop)),
                **({"time_windows": [scale.window(stop, NEVER)]} if instance.windows else {})}

    if instance.deliveries:
        return {"shipments": [
            {"amount": scale.demand(pickup), "pickup": step(pickup), "delivery": step(delivery)}
            for pickup, delivery in instance.deliveries.items()]}
    return {"jobs": [{**step(stop), "delivery": scale.demand(stop),
                      "skills": [skills[stop]] if stop in skills else []}
                     for stop in instance.stops]}


def write_problem(instance: Instance) -> dict[str, Any]:
    """A vehicle's description is the number of its kind. Rules that are absent are left out,
    as VROOM has faster searches for problems without windows, and without loads."""
    if not instance.serves_all_in_single_trips or instance.objective is Objective.LONGEST_ROUTE:
        raise Unsupported("it has no reloads, release times, prizes, groups or min-max objective")
    scale, skills = Scale(instance), instance.skills()
    vehicles: list[dict[str, Any]] = []
    for number, kind in enumerate(instance.kinds()):
        vehicle, window = kind.vehicle, shift(scale, kind)
        entry = {"description": str(number), "capacity": scale.capacity(vehicle),
                 "start_index": vehicle.depot, "end_index": vehicle.depot,
                 "skills": sorted({skills[stop] for stop in skills if vehicle.may_serve(stop)}),
                 "costs": {"fixed": fixed_cost(scale, kind),
                           "per_hour": 3600 * whole_rate(vehicle)},
                 **({"time_window": window} if window != (0, NEVER) else {})}
        vehicles += [{"id": len(vehicles) + copy, **entry}
                     for copy in range(useful_count(instance, kind))]
    return {"vehicles": vehicles, **write_tasks(scale, skills),
            "matrices": {"car": {"durations": scale.legs()}}}


def solve(binary: Path, level: int, instance: Instance, parameters: Parameters,
          folder: Path) -> Answer:
    """The time limit only cuts the search short: `level` says how much of it there is."""
    path = folder / "problem.json"
    path.write_text(json.dumps(write_problem(instance)))
    limit = ["-l", parameters["time_limit"]] if "time_limit" in parameters else []
    usage = process.run([binary, "-i", path, "-t", 1, "-x", level, *limit], patience(parameters))
    routes = [(int(route["description"]),
               [step["id"] for step in route["steps"] if step["type"] not in ("start", "end")])
              for route in json.loads(usage.output)["routes"]]
    return Answer(by_vehicle(instance, routes), usage.wall, usage.peak_mb, usage.wall)
