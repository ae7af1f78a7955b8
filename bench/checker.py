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
    time, latest_departure = instance.window(tour[0])
    busy = 0.0
    for a, b in pairwise(tour):
        step = instance.service(a) + instance.distance(a, b)
        busy += step
        opens, closes = instance.window(b)
        time = max(time + step, opens)
        if time > closes + SLACK:
            raise InvalidPlan(f"node {instance.ids[b]} is reached at {time}, too late")
        latest_departure = min(latest_departure, closes - busy)
    return max(busy, time - latest_departure)


def route_cost(instance: Instance, number: int, route: list[int]) -> float:
    vehicle = instance.vehicle(number)
    tour = [vehicle.depot, *route, vehicle.depot]
    load = sum(instance.demands[node] for node in route)
    if load > vehicle.capacity:
        raise InvalidPlan(f"route {number + 1} carries {load}, over {vehicle.capacity}")
    if instance.volumes and sum(instance.volumes[node] for node in route) > instance.max_volume:
        raise InvalidPlan(f"route {number + 1} carries a volume over {instance.max_volume}")
    for node in route:
        if not vehicle.may_serve(node):
            raise InvalidPlan(f"vehicle {number + 1} may not serve stop {instance.ids[node]}")
    if not instance.is_plain and duration(instance, tour) > vehicle.max_duration + SLACK:
        raise InvalidPlan(f"route {number + 1} takes over {vehicle.max_duration}")
    length = math.fsum(instance.distance(a, b) for a, b in pairwise(tour))
    return vehicle.fixed_cost + vehicle.cost_per_distance * length


def check(instance: Instance, routes: Routes, claimed_cost: float | None = None) -> float:
    """The cost of a plan that serves every stop once, within every rule."""
    if not instance.fleet:
        routes = [route for route in routes if route]
    visits = Counter(node for route in routes for node in route)
    for node in visits:
        if node not in instance.stops:
            raise InvalidPlan(f"node {node} is not a stop")
    for node in instance.stops:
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
