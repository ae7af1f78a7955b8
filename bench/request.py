"""Writes an instance as a qvrp JSON request, and reads a plain request with coordinates."""

import json
import math
from decimal import Decimal
from pathlib import Path
from typing import Any

from .distances import euclidean, haversine
from .instance import BenchError, Instance, Kind, Lunch, Objective, Unsupported


def refuse_unknown(entry: dict[str, Any], known: str) -> None:
    """Any other field could be a constraint, which the checker would then pass over."""
    if unknown := sorted(set(entry) - {"id", "metadata", *known.split()}):
        raise Unsupported(f"the checker does not know '{unknown[0]}'")


def read_instance(path: Path) -> Instance:
    request = json.loads(path.read_bytes(), parse_float=Decimal)
    if "deliveries" in request:
        raise Unsupported("convert it first, with python3 -m bench.loggi")
    if len(request["depots"]) != 1 or len(request["vehicles"]) != 1:
        raise Unsupported("the checker needs one depot and one kind of vehicle")
    nodes = request["depots"] + request["stops"]
    vehicle = request["vehicles"][0]
    travel = request.get("travel", {})
    refuse_unknown(request, "name depots vehicles stops travel parameters")
    refuse_unknown(vehicle, "count capacity")
    refuse_unknown(travel, "type rounding speed speed_kmh detour_factor")
    for node in nodes:
        refuse_unknown(node, "location demand")

    on_sphere = "lat" in nodes[0]["location"]
    first, second = ("lat", "lon") if on_sphere else ("x", "y")
    points = [(float(node["location"][first]), float(node["location"][second])) for node in nodes]
    if not all(math.isfinite(value) for point in points for value in point):
        raise BenchError("a coordinate is not a finite number")
    rounding = travel.get("rounding", "none")
    metric = haversine if on_sphere else euclidean(rounding)
    detour = float(travel.get("detour_factor", 1))
    count = vehicle.get("count", 1)
    return Instance(
        path=path,
        ids=[node["id"] for node in nodes],
        demands=[Decimal(node.get("demand", 0)) for node in nodes],
        capacity=Decimal(vehicle.get("capacity", "Infinity")),
        vehicles=None if count == "unlimited" else count,
        distance=lambda a, b: detour * metric(points[a], points[b]),
        points=None if on_sphere else points,
        rounding=rounding,
    )


def finite(value: float) -> float | None:
    """In a request, null is no limit."""
    return value if math.isfinite(value) else None


def write_request(instance: Instance) -> dict[str, Any]:
    """With the ids that qvrp gives a VRPLIB file's nodes and vehicles."""
    if not instance.serves_all_in_single_trips or instance.objective is not Objective.COST:
        raise Unsupported("it can be sent only as its own file")
    skills = instance.skills()
    has_weights = instance.has_weights()

    def place(node: int) -> dict[str, Any]:
        location = dict(zip("xy", instance.points[node])) if instance.points else None
        return {"id": instance.ids[node], "location": location}

    def amounts(weight: Decimal, volume: int) -> list[float] | None:
        return ([float(weight)] * has_weights + [volume] * bool(instance.volumes)) or None

    def window(node: int) -> list[float | None] | None:
        opens, closes = instance.window(node)
        return [opens, finite(closes)] if opens or closes < math.inf else None

    def stop(node: int) -> dict[str, Any]:
        volume = instance.volumes[node] if instance.volumes else 0
        return {**place(node), "demand": amounts(instance.demands[node], volume),
                "service": instance.service(node) or None,
                "time_windows": [window(node)] if window(node) else None,
                "skills": [str(skills[node])] if node in skills else None}

    def breaks(lunch: Lunch) -> list[dict[str, Any]]:
        return [{"duration": lunch.duration, "time_windows": [[lunch.earliest, lunch.latest]]}]

    def vehicles(kind: Kind) -> dict[str, Any]:
        vehicle = kind.vehicle
        own = {str(skill) for node, skill in skills.items() if vehicle.may_serve(node)}
        return {"id": kind.first + 1, "start": instance.ids[vehicle.depot],
                "count": kind.count if kind.count < len(instance.stops) else "unlimited",
                "capacity": amounts(vehicle.capacity, instance.max_volume),
                "shift": window(vehicle.depot), "max_duration": finite(vehicle.max_duration),
                "fixed_cost": vehicle.fixed_cost, "cost_per_distance": vehicle.cost_per_distance,
                "skills": sorted(own) or None,
                **({"breaks": breaks(instance.lunch)} if instance.lunch else {})}

    travel: dict[str, Any] = {"type": "euclidean", "rounding": instance.rounding}
    if not instance.points:
        travel = {"type": "matrix", "distances": instance.matrix()}
    return {"depots": [place(node) for node in range(instance.depots)],
            "vehicles": [vehicles(kind) for kind in instance.kinds()],
            "stops": [stop(node) for node in instance.stops], "travel": travel}
