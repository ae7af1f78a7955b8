"""PyVRP 0.14, which pyvrp_driver.py runs in an interpreter that has it."""

import json
import math
from pathlib import Path
from typing import Any

from .. import process
from ..instance import Instance, Kind, Objective, Unsupported
from ..solver import Answer, Parameters, patience
from .scaled import Scale, by_vehicle, whole_rate

DRIVER = Path(__file__).with_name("pyvrp_driver.py")
NEVER = 2 ** 63 - 1


def write_problem(instance: Instance) -> dict[str, Any]:
    """The arguments of PyVRP's classes. It has no skills: a profile closes the roads to a stop."""
    if instance.objective is not Objective.COST:
        raise Unsupported("it is given only problems of least cost")
    scale = Scale(instance)
    groups = {stop: number for number, group in enumerate(instance.groups) for stop in group}
    profiles: dict[tuple[int, ...], int] = {}

    def window(node: int) -> dict[str, int]:
        return dict(zip(("tw_early", "tw_late"), scale.window(node, NEVER)))

    def vehicle_type(kind: Kind) -> dict[str, Any]:
        vehicle, limit = kind.vehicle, kind.vehicle.max_duration
        closed = tuple(stop for stop in instance.stops if not vehicle.may_serve(stop))
        return {"num_available": kind.count, "capacity": scale.capacity(vehicle),
                "start_depot": vehicle.depot, "end_depot": vehicle.depot, **window(vehicle.depot),
                "shift_duration": scale.down(limit) if limit < math.inf else NEVER,
                "fixed_cost": scale.up(vehicle.fixed_cost),
                "unit_distance_cost": whole_rate(vehicle),
                "reload_depots": vehicle.reload_depots,
                **({"max_reloads": int(vehicle.max_reloads)}
                   if vehicle.max_reloads < math.inf else {}),
                "profile": profiles.setdefault(closed, len(profiles))}

    vehicle_types = [vehicle_type(kind) for kind in instance.kinds()]
    return {
        "points": instance.points or [(0, 0)] * len(instance.ids),
        "depots": [{"location": node, **window(node)} for node in range(instance.depots)],
        "clients": [{"location": stop, "delivery": scale.demand(stop), **window(stop),
                     "service_duration": scale.up(instance.service(stop)),
                     "release_time": scale.up(instance.release(stop)),
                     "prize": scale.up(instance.prize(stop)), "group": groups.get(stop),
                     "required": not instance.prize(stop) and stop not in groups}
                    for stop in instance.stops],
        "groups": [[stop - instance.depots for stop in group] for group in instance.groups],
        "vehicle_types": vehicle_types, "closed_stops": list(profiles), "legs": scale.legs(),
    }


def solve(python: Path, instance: Instance, parameters: Parameters, folder: Path) -> Answer:
    if "time_limit" not in parameters:
        raise Unsupported("it needs a time limit")
    path = folder / "problem.json"
    path.write_text(json.dumps(write_problem(instance)))
    usage = process.run([python, DRIVER, path, parameters["time_limit"], parameters["seed"]],
                        patience(parameters))
    result = json.loads(usage.output)
    return Answer(by_vehicle(instance, result["routes"]), usage.wall, usage.peak_mb,
                  result["elapsed"], steps=result["iterations"])
