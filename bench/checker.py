"""Judges a plan, whichever solver made it."""

import math
from collections import Counter
from itertools import pairwise

from .instance import BenchError, Instance, Routes

SLACK = 1e-6


class InvalidPlan(BenchError):
    """The plan cannot be driven, or does not cost what its solver says."""


def duration(instance: Instance, tour: list[int]) -> float:
    """From the latest departure that keeps every window. Travel takes as long as it is far."""
    windows = instance.windows or [(0, math.inf)] * len(instance.ids)
    time, latest_departure = windows[tour[0]]
    busy = 0.0
    for a, b in pairwise(tour):
        step = (instance.services[a] if instance.services else 0) + instance.distance(a, b)
        busy += step
        time = max(time + step, windows[b][0])
        if time > windows[b][1] + SLACK:
            raise InvalidPlan(f"node {instance.ids[b]} is reached at {time}, too late")
        latest_departure = min(latest_departure, windows[b][1] - busy)
    return max(busy, time - latest_departure)


def route_cost(instance: Instance, number: int, route: list[int]) -> float:
    vehicle = instance.vehicle(number)
    tour = [vehicle.depot, *route, vehicle.depot]
    load = sum(instance.demands[node] for node in route)
    if load > vehicle.capacity:
        raise InvalidPlan(f"route {number + 1} carries {load}, over {vehicle.capacity}")
    if not instance.is_plain and duration(instance, tour) > vehicle.max_duration + SLACK:
        raise InvalidPlan(f"route {number + 1} takes over {vehicle.max_duration}")
    length = math.fsum(instance.distance(a, b) for a, b in pairwise(tour))
    return vehicle.fixed_cost + vehicle.cost_per_distance * length


def check(instance: Instance, routes: Routes, claimed_cost: float | None = None) -> float:
    """The cost of a plan that serves every stop once, within every rule."""
    if not instance.fleet:
        routes = [route for route in routes if route]
    stops = range(instance.depots, len(instance.ids))
    visits = Counter(node for route in routes for node in route)
    for node in visits:
        if node not in stops:
            raise InvalidPlan(f"node {node} is not a stop")
    for node in stops:
        if visits[node] != 1:
            raise InvalidPlan(f"stop {instance.ids[node]} is visited {visits[node]} times")
    if instance.vehicles is not None and len(routes) > instance.vehicles:
        raise InvalidPlan(f"{len(routes)} routes for {instance.vehicles} vehicles")
    cost = math.fsum(route_cost(instance, number, route)
                     for number, route in enumerate(routes) if route)
    if claimed_cost is not None and not math.isclose(cost, claimed_cost,
                                                     rel_tol=1e-7, abs_tol=0.005):
        raise InvalidPlan(f"it costs {cost}, not the {claimed_cost} claimed")
    return cost
