"""Judges a plan, whichever solver made it."""

import math
from collections import Counter
from itertools import pairwise

from .instance import BenchError, Instance, Routes


class InvalidPlan(BenchError):
    """The plan cannot be driven, or does not cost what its solver says."""


def check(instance: Instance, routes: Routes, claimed_cost: float | None = None) -> float:
    """The cost of a plan that serves every stop once, within the capacity and the fleet."""
    routes = [route for route in routes if route]
    stops = range(1, len(instance.ids))
    visits = Counter(node for route in routes for node in route)
    for node in visits:
        if node not in stops:
            raise InvalidPlan(f"node {node} is not a stop")
    for node in stops:
        if visits[node] != 1:
            raise InvalidPlan(f"stop {instance.ids[node]} is visited {visits[node]} times")
    if instance.vehicles is not None and len(routes) > instance.vehicles:
        raise InvalidPlan(f"{len(routes)} routes for {instance.vehicles} vehicles")
    for number, route in enumerate(routes, 1):
        load = sum(instance.demands[node] for node in route)
        if load > instance.capacity:
            raise InvalidPlan(f"route {number} carries {load}, over {instance.capacity}")

    cost = math.fsum(instance.distance(a, b)
                     for route in routes for a, b in pairwise([0, *route, 0]))
    if claimed_cost is not None and not math.isclose(cost, claimed_cost,
                                                     rel_tol=1e-7, abs_tol=0.005):
        raise InvalidPlan(f"it costs {cost}, not the {claimed_cost} claimed")
    return cost
