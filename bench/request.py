"""Reads a qvrp JSON request with one depot, one kind of vehicle, and coordinates."""

import json
import math
from decimal import Decimal
from pathlib import Path
from typing import Any

from .distances import euclidean, haversine
from .instance import BenchError, Instance, Unsupported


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
