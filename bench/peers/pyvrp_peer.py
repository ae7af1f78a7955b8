"""PyVRP 0.14, which pyvrp_driver.py runs in an interpreter that has it."""

import json
import math
from pathlib import Path
from typing import Any

from .. import process
from ..instance import Instance, Kind, Unsupported
from ..solver import Answer, Parameters, patience
from .scaled import Scale, by_vehicle, whole_rate

DRIVER = Path(__file__).with_name("pyvrp_driver.py")
NEVER = 2 ** 63 - 1


def write_problem(instance: Instance) -> dict[str, Any]:
    """The arguments of PyVRP's classes. It has no skills: a profile closes the roads to a stop."""
    scale = Scale(instance)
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
                "profile": profiles.setdefault(closed, len(profiles))}

    vehicle_types = [vehicle_type(kind) for kind in instance.kinds()]
    return {
        "points": instance.points or [(0, 0)] * len(instance.ids),
        "depots": [{"location": node, **window(node)} for node in range(instance.depots)],
        "clients": [{"location": stop, "delivery": scale.demand(stop), **window(stop),
                     "service_duration": scale.up(instance.service(stop))}
                    for stop in instance.stops],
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
