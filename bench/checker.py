"""Judges a plan, whichever solver made it. Travel takes as long as it is far."""

import math
from collections import Counter
from decimal import Decimal
from itertools import pairwise

from .instance import BenchError, Instance, Lunch, Objective, Routes

SLACK = 1e-6


class InvalidPlan(BenchError):
    """The plan cannot be driven, or does not cost what its solver says."""


def trips(instance: Instance, tour: list[int]) -> list[list[int]]:
    """The stops between each depot of a tour and the next."""
    depots = [at for at, node in enumerate(tour) if node < instance.depots]
    return [tour[start + 1:end] for start, end in pairwise(depots)]


def duration(instance: Instance, tour: list[int]) -> float:
    """From the latest departure that keeps every window."""
    releases = (max(map(instance.release, trip), default=0) for trip in trips(instance, tour))
    time, latest_departure = instance.window(tour[0])
    busy = 0.0
    for a, b in pairwise(tour):
        if a < instance.depots:
            time = max(time, next(releases))
        step = instance.service(a) + instance.distance(a, b)
        busy += step
        opens, closes = instance.window(b)
        time = max(time + step, opens)
        if time > closes + SLACK:
            raise InvalidPlan(f"node {instance.ids[b]} is reached at {time}, too late")
        latest_departure = min(latest_departure, closes - busy)
    return max(busy, time - latest_departure)


def has_time_for(lunch: Lunch, instance: Instance, tour: list[int]) -> bool:
    """Follows the earliest start at each node, both before lunch and after it."""
    before, after = instance.window(tour[0])[0], math.inf
    for a, b in pairwise(tour):
        step = instance.service(a) + instance.distance(a, b)
        after += step
        if before + instance.service(a) <= lunch.latest + SLACK:
            after = min(after, max(before + step, lunch.earliest) + lunch.duration)
        opens, closes = instance.window(b)
        before, after = (max(time, opens) if time <= closes + SLACK else math.inf
                         for time in (before + step, after))
    return after < math.inf or before <= lunch.latest + SLACK


def check_shipments(instance: Instance, number: int, route: list[int]) -> None:
    due: set[int] = set()
    load = Decimal(0)
    for node in route:
        if node in instance.deliveries:
            due.add(instance.deliveries[node])
        elif node not in due:
            raise InvalidPlan(f"route {number + 1} delivers {instance.ids[node]} without having it")
        load += instance.demands[node]
        if load > instance.vehicle(number).capacity:
            raise InvalidPlan(f"route {number + 1} carries {load} from node {node}")


def check_trips(instance: Instance, number: int, tour: list[int]) -> None:
    vehicle = instance.vehicle(number)
    every_trip = trips(instance, tour)
    if not all(every_trip):
        raise InvalidPlan(f"route {number + 1} has a trip without stops")
    if len(every_trip) - 1 > vehicle.max_reloads:
        raise InvalidPlan(f"route {number + 1} reloads {len(every_trip) - 1} times")
    for trip in every_trip:
        load = sum(instance.demands[node] for node in trip)
        if load > vehicle.capacity:
            raise InvalidPlan(f"route {number + 1} carries {load}, over {vehicle.capacity}")
        if instance.volumes and sum(instance.volumes[node] for node in trip) > instance.max_volume:
            raise InvalidPlan(f"route {number + 1} carries a volume over {instance.max_volume}")
        for node in trip:
            if not vehicle.may_serve(node):
                raise InvalidPlan(f"vehicle {number + 1} may not serve stop {instance.ids[node]}")


def route_cost(instance: Instance, number: int, route: list[int]) -> float:
    vehicle = instance.vehicle(number)
    tour = [vehicle.depot, *route, vehicle.depot]
    if instance.deliveries:
        check_shipments(instance, number, route)
    check_trips(instance, number, tour)
    if not instance.is_plain and duration(instance, tour) > vehicle.max_duration + SLACK:
        raise InvalidPlan(f"route {number + 1} takes over {vehicle.max_duration}")
    if instance.lunch and not has_time_for(instance.lunch, instance, tour):
        raise InvalidPlan(f"route {number + 1} has no time for lunch")
    length = math.fsum(instance.distance(a, b) for a, b in pairwise(tour))
    return vehicle.fixed_cost + vehicle.cost_per_distance * length


def missed_prizes(instance: Instance, routes: Routes) -> float:
    """Checks that each stop is served once, unless it has a prize or its group is served."""
    visits = Counter(node for number, route in enumerate(routes) for node in route
                     if node not in instance.vehicle(number).reload_depots)
    for node in visits:
        if node not in instance.stops:
            raise InvalidPlan(f"node {node} is not a stop")
    for group in instance.groups:
        if (count := sum(visits[node] for node in group)) != 1:
            raise InvalidPlan(f"the group of stop {instance.ids[group[0]]} has {count} visits")
    grouped = {node for group in instance.groups for node in group}
    for node in instance.stops:
        if visits[node] > 1 or not (visits[node] or instance.prize(node) or node in grouped):
            raise InvalidPlan(f"stop {instance.ids[node]} is visited {visits[node]} times")
    return math.fsum(instance.prize(node) for node in instance.stops if not visits[node])


def check(instance: Instance, routes: Routes, claimed_cost: float | None = None) -> float:
    """The cost of a plan that keeps every rule. Where fewer vehicles come first, its distance."""
    if not instance.fleet:
        routes = [route for route in routes if route]
    if instance.vehicles is not None and len(routes) > instance.vehicles:
        raise InvalidPlan(f"{len(routes)} routes for {instance.vehicles} vehicles")
    prizes = missed_prizes(instance, routes)
    costs = [route_cost(instance, number, route) for number, route in enumerate(routes) if route]
    cost = prizes + (max(costs, default=0) if instance.objective is Objective.LONGEST_ROUTE
                     else math.fsum(costs))
    if claimed_cost is not None and not math.isclose(cost, claimed_cost,
                                                     rel_tol=1e-7, abs_tol=0.005):
        raise InvalidPlan(f"it costs {cost}, not the {claimed_cost} claimed")
    return cost
