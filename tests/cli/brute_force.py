"""The best plan of a small day with whole times: every way to share out the orders, every order of
the visits with every choice of reloads, and every timetable. A route is only passed over when it
already breaks a rule or costs too much without any waiting."""

import functools
import heapq
import itertools
import math
from typing import NamedTuple

from manual import Day, is_reload, orders_of
from past import ClockOnTheRoad
from timetables import Clock


class Route(NamedTuple):
    cost: float
    duration: float
    departure: float
    visits: tuple


class Plan(NamedTuple):
    priority: int
    stops: int
    cost: float
    routes: dict


class BruteForce:
    def __init__(self, request):
        self.day = Day(request)
        # Vehicles of one kind that were given no route are alike, so the first stands for them all.
        first = {}
        self.like = {vehicle: vehicle if vehicle.given else
                     first.setdefault(vehicle.kind["id"], vehicle) for vehicle in self.day.vehicles}
        self.clocks = {vehicle: (ClockOnTheRoad if vehicle.has_left else Clock)(vehicle)
                       for vehicle in self.like.values()}
        self.best_routes = functools.cache(self.find_best_routes)

    def route(self, vehicle, visits):
        """The route with its cost, or None if it breaks a rule."""
        if any(vehicle.route_faults(visits)):
            return None
        last = self.clocks[self.like[vehicle]].timetable(visits)
        if last is None:
            return None
        duration = last.time - last.departure
        cost = vehicle.cost(vehicle.legs(visits), sum(vehicle.works(visits)), duration)
        return Route(cost + last.lateness_cost, duration, last.departure, visits)

    def judge(self, plan):
        """Rates a mapping of vehicles to their visits, or gives None if it breaks a rule."""
        owners = {name: vehicle for vehicle, visits in plan.items() for name in orders_of(visits)}
        if any(self.day.sharing_faults(owners)):
            return None
        routes = {vehicle: self.route(vehicle, visits) for vehicle, visits in plan.items()}
        return None if None in routes.values() else self.plan(owners, routes)

    def plan(self, owners, routes):
        longest = max((route.duration for route in routes.values()), default=0)
        cost = sum(route.cost for route in routes.values()) + self.day.shared_cost(owners, longest)
        return Plan(*self.day.worth(set(owners))[:2], cost, routes)

    def bound(self, vehicle, visits):
        """The least cost and duration of any route that begins so, or None if there is none."""
        legs, works = vehicle.legs(visits)[:-1], vehicle.works(visits)
        duration = sum(leg[1] for leg in legs) + sum(works)
        if duration == math.inf or any(vehicle.faults(visits)):
            return None
        if vehicle.has_left:
            duration = 0  # its past may have been quicker than the travel says
        else:
            time = max(vehicle.shift[0], self.day.now, vehicle.release(visits, 0))
            for visit, leg, work in zip(visits, legs, works):
                windows = self.day.windows[visit]
                time = max(time + leg[1], windows[0][0])
                if time > windows[-1][1] + self.day.places[visit].get("max_lateness", 0):
                    return None
                time += work
            if time > vehicle.shift[1] or duration > vehicle.limit("max_duration") or \
                    sum(leg[1] for leg in legs) > vehicle.limit("max_travel_time"):
                return None
        if sum(leg[0] for leg in legs) > vehicle.limit("max_distance"):
            return None
        return vehicle.cost(legs, sum(works), duration), duration

    def find_best_routes(self, vehicle, names):
        """The routes for just these orders that can be in a best plan: the cheapest and, if the
        longest route has a price, the shorter ones."""
        wanted = {visit for name in names for visit in self.day.ends(name)}
        rate = self.day.objective.get("longest_route", 0)
        found, queue = [], [((0, 0), vehicle.locked)]

        def is_beaten(cost, duration):
            return any(route.cost + rate * max(0, route.duration - duration) <= cost
                       for route in found)

        while queue:
            least, visits = heapq.heappop(queue)
            if is_beaten(*least):
                continue
            missing = sorted(wanted.difference(visits))
            if not missing:
                route = self.route(vehicle, visits)
                if route and not is_beaten(route.cost, route.duration):
                    found.append(route)
                continue
            may_reload = visits and not is_reload(visits[-1])
            for visit in missing + (vehicle.reloads if may_reload else []):
                if least := self.bound(vehicle, (*visits, visit)):
                    heapq.heappush(queue, (least, (*visits, visit)))
        return found

    def sharings(self, names):
        """Each way to give all these orders to vehicles."""
        if not names:
            yield {}
            return
        for owners in self.sharings(names[1:]):
            used = set(owners.values())
            idle = {self.like[vehicle]: vehicle for vehicle in reversed(self.day.vehicles)
                    if vehicle not in used}
            for vehicle in self.day.vehicles:
                if vehicle in used or vehicle in idle.values():
                    yield {**owners, names[0]: vehicle}

    def plans(self, served):
        for owners in self.sharings(served):
            if any(self.day.sharing_faults(owners)):
                continue
            shares = {vehicle: frozenset(name for name in served if owners[name] is vehicle)
                      for vehicle in owners.values()}
            choices = []
            for vehicle in sorted(shares, key=lambda vehicle: len(shares[vehicle])):
                choices.append([(vehicle, route)
                                for route in self.best_routes(self.like[vehicle], shares[vehicle])])
                if not choices[-1]:
                    break
            for routes in itertools.product(*choices):
                yield self.plan(owners, dict(routes))

    def best(self, keep=frozenset(), drop=frozenset()):
        """The best plan among those that serve all of `keep` and none of `drop`, or None."""
        day = self.day
        choices = [served for count in range(len(day.orders) + 1)
                   for served in itertools.combinations(day.orders, count)
                   if keep <= set(served) and drop.isdisjoint(served)]

        def worth(served):
            return day.worth(set(served))[:2]

        for _, equals in itertools.groupby(sorted(choices, key=worth, reverse=True), worth):
            plans = [plan for served in equals for plan in self.plans(served)]
            if plans:
                return min(plans, key=lambda plan: plan.cost)
        return None
