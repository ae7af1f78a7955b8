"""The manual's definitions of legs, loads, costs and the rules that need no timetable. They were
written from docs/ alone, to be compared with qvrp. A visit is a pair of an id and a type."""

import math
from collections import Counter

from given_plans import amounts, name_of, type_of

SLACK = 1e-6


def visits_of(entries):
    return tuple((name_of(entry), type_of(entry)) for entry in entries)


def orders_of(visits):
    return {name for name, kind in visits if kind != "reload"}


def is_reload(visit):
    return visit[1] == "reload"


def windows_of(fields):
    joined = []
    for opens, closes in sorted((-math.inf if a is None else a, math.inf if b is None else b)
                                for a, b in fields.get("time_windows", [[None, None]])):
        if joined and opens <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(closes, joined[-1][1])
        else:
            joined.append((opens, closes))
    return tuple(joined)


def lateness(windows, start):
    closes = [closes for opens, closes in windows if opens <= start + SLACK]
    return max(0, start - closes[-1]) if closes else 0


def fits(load, room):
    return all(a <= b + SLACK for a, b in zip(load, amounts(room, len(load))))


class Day:
    def __init__(self, request):
        self.request = request
        self.now = request.get("now", -math.inf)
        self.objective = request.get("objective", {})
        stops, shipments = request.get("stops", []), request.get("shipments", [])
        self.orders = {order["id"]: order for order in stops + shipments}
        self.places = {(depot["id"], "reload"): depot for depot in request["depots"]}
        self.places |= {(stop["id"], None): stop for stop in stops}
        self.places |= {(shipment["id"], end): shipment[end] for shipment in shipments
                        for end in ("pickup", "delivery")}
        self.rows = {visit: place.get("index", row)
                     for row, (visit, place) in enumerate(self.places.items())}
        self.windows = {visit: windows_of(place) for visit, place in self.places.items()}
        self.dimensions = len(amounts(request["vehicles"][0]["capacity"], 1))
        self.relations = [
            (relation["type"], [(name, kind or ("pickup" if self.is_shipment(name) else None))
                                for name, kind in visits_of(relation["stops"])])
            for relation in request.get("relations", [])]
        groups = {}
        for name, order in self.orders.items():
            groups.setdefault(order.get("group", (name,)), []).append(name)
        self.groups = list(groups.values())
        self.vehicles = [vehicle for kind in request["vehicles"] for vehicle in self.fleet(kind)]
        self.given_to = {name: vehicle for vehicle in self.vehicles
                         for name in orders_of(vehicle.given)}
        self.bound_to = {name: vehicle for vehicle in self.vehicles for name in vehicle.bound}

    def fleet(self, kind):
        routes = [route for route in self.request.get("routes", [])
                  if route["vehicle"] == kind["id"]]
        count = kind.get("count", 1)
        if count == "unlimited":
            count = len(self.orders) + len(routes) + 1
        given = {route["vehicle_index"]: route for route in routes if "vehicle_index" in route}
        free = (index for index in range(count) if index not in given)
        given |= {next(free): route for route in routes if "vehicle_index" not in route}
        return [Vehicle(self, kind, index, given.get(index, {})) for index in range(count)]

    def vehicle(self, route):
        return next(vehicle for vehicle in self.vehicles
                    if (vehicle.kind["id"], vehicle.index) == (route["vehicle"],
                                                               route["vehicle_index"]))

    def is_shipment(self, name):
        return "delivery" in self.orders[name]

    def ends(self, name):
        return ((name, "pickup"), (name, "delivery")) if self.is_shipment(name) else ((name, None),)

    def amount(self, name, field):
        return amounts(self.orders[name].get(field), self.dimensions)

    def has_goods(self, visit):
        name, kind = visit
        return kind is None and (any(self.amount(name, "demand"))
                                 or self.orders[name].get("release", 0) > 0)

    def worth(self, served):
        """The priority and the number of stops that count, and the penalties for the rest."""
        priority = count = penalties = 0
        for group in self.groups:
            members = [self.orders[name] for name in group]
            if all("penalty" in member for member in members):
                if served.isdisjoint(group):
                    penalties += max(member["penalty"] for member in members)
            elif not served.isdisjoint(group):
                priority += max(member.get("priority", 0) for member in members)
                count += 1
        return priority, count, penalties

    def changed(self, owners):
        return sum(self.given_to.get(name, owner) is not owner for name, owner in owners.items())

    def sharing_faults(self, owners):
        """The rules broken by who serves what. `owners` maps the served orders to vehicles."""
        if any(sum(name in owners for name in group) > 1 for group in self.groups):
            yield "group"
        for kind, members in self.relations:
            used = [owners[name] for name, _ in members if name in owners]
            if len(set(used)) != (len(used) if kind == "different_routes" else min(len(used), 1)):
                yield "relation"
        if any(self.bound_to.get(name, owner) is not owner for name, owner in owners.items()):
            yield "not_loaded"
        if any(owners.get(name) is not vehicle
               for vehicle in self.vehicles for name in orders_of(vehicle.locked)):
            yield "locked"
        if self.objective.get("insert_only") and self.changed(owners):
            yield "insert_only"

    def shared_cost(self, owners, longest):
        return (self.worth(set(owners))[2] + self.objective.get("longest_route", 0) * longest
                + self.objective.get("change", 0) * self.changed(owners))


class Vehicle:
    def __init__(self, day, kind, index, route):
        self.day, self.kind, self.index, self.route = day, kind, index, route
        request = day.request
        self.travel = request["profiles"][kind["profile"]] if "profile" in kind \
            else request["travel"]
        start = kind.get("start", request["depots"][0]["id"])
        self.start, self.end = (None if name == "open" else (name, "reload")
                                for name in (start, kind.get("end", start)))
        self.reloads = [(name, "reload") for name in kind["reloads"].get("depots", [start])] \
            if "reloads" in kind else []
        opens, closes = kind.get("shift", [0, None])
        self.shift = opens, math.inf if closes is None else closes
        self.breaks = kind.get("breaks", [])
        self.break_ids = [str(pause.get("id", i + 1)) for i, pause in enumerate(self.breaks)]
        self.given = visits_of(route.get("stops", []))
        self.locked = self.given[:route.get("locked", 0)]
        self.has_left = bool("departure" in route or "left_at" in route
                             or "now" in request and self.locked)
        self.on_board, self.bound, self.known_legs = set(), set(), {}
        if self.has_left:
            self.on_board = {visit[0] for visit in self.trip(self.given, len(self.locked))
                             if day.has_goods(visit)}
            self.bound = self.on_board | orders_of(self.given[:1])

    def __repr__(self):
        return f"{self.kind['id']}#{self.index}"

    def limit(self, name):
        return self.kind.get(name, math.inf)

    @staticmethod
    def trip(visits, at):
        """The visits from that position up to the next reload."""
        return visits[at:next((i for i in range(at, len(visits)) if is_reload(visits[i])), None)]

    def release(self, visits, at):
        return max((self.day.orders[name].get("release", -math.inf)
                    for name, _ in self.trip(visits, at)), default=-math.inf)

    def leg(self, a, b):
        """Its distance, time and cost, which are infinite without a road."""
        if (a, b) not in self.known_legs:
            distance, time, cost = self.measure(a, b) if a and b else (0, 0, 0)
            self.known_legs[a, b] = distance, time / self.kind.get("speed_factor", 1), cost
        return self.known_legs[a, b]

    def measure(self, a, b):
        travel, rate = self.travel, self.kind.get("cost_per_distance", 1)
        if travel["type"] == "euclidean":
            here, there = (self.day.places[visit]["location"] for visit in (a, b))
            distance = math.hypot(here["x"] - there["x"], here["y"] - there["y"])
            if travel.get("rounding") == "nearest":
                distance = math.floor(distance + 0.5)
            return distance, distance / travel.get("speed", 1), rate * distance
        i, j = self.day.rows[a], self.day.rows[b]
        cells = {name: 0 if i == j else travel[name][i][j]
                 for name in ("distances", "durations", "costs") if name in travel}
        if None in cells.values():
            return math.inf, math.inf, math.inf
        distance = cells.get("distances", cells.get("durations"))
        return distance, cells.get("durations", distance), cells.get("costs", rate * distance)

    def heading(self):
        return (*self.given, self.end)[len(self.locked)]

    def legs(self, visits):
        return [self.leg(a, b) for a, b in zip((self.start, *visits), (*visits, self.end))]

    def work(self, before, visit):
        """The setup and the service of a visit."""
        if is_reload(visit):
            return 0, self.kind.get("reloads", {}).get("service", 0)
        day, place = self.day, self.day.places[visit]
        setup, service = (place.get(f"{name}_by_type", {}).get(
            self.kind.get("type", self.kind["id"]), place.get(name, 0))
            for name in ("setup", "service"))
        if before and not is_reload(before) and (
                day.places[before]["location"] == place["location"]
                or self.travel["type"] == "matrix" and day.rows[before] == day.rows[visit]):
            setup = 0
        return setup, service

    def works(self, visits):
        return [sum(self.work(before, visit)) for before, visit in zip((None, *visits), visits)]

    def loads(self, visits):
        """The load on each leg."""
        day, riding, loads = self.day, set(), []
        current = max((i + 1 for i, visit in enumerate(self.locked) if is_reload(visit)), default=0)
        for at, (name, kind) in enumerate([(None, "reload"), *visits]):
            if kind == "reload":
                goods = {name for name, kind in self.trip(visits, at) if kind is None}
                goods |= self.on_board if at == current else set()
                collected = set()
            elif kind is None:
                goods.discard(name)
                collected.add(name)
            else:
                riding ^= {name}
            parts = [day.amount(name, field) for names, field in (
                (goods, "demand"), (collected, "pickup"), (riding, "amount")) for name in names]
            loads.append([sum(column) for column in zip([0] * day.dimensions, *parts)])
        return loads

    def least_completion(self):
        return self.locked + tuple(
            (name, kind) for name, kind in self.given[len(self.locked):]
            if kind == "delivery" and (name, "pickup") in self.locked)

    def is_too_laden_for(self, pause):
        """A vehicle that has left may be excused a break that its least completion cannot take."""
        return self.has_left and "max_load" in pause and not any(
            fits(load, pause["max_load"])
            for load in self.loads(self.least_completion())[len(self.locked):])

    def faults(self, visits):
        """The rules that these visits break, whatever their times and whatever comes after them."""
        day, kind, locked = self.day, self.kind, len(self.locked)
        reloads = [i for i, visit in enumerate(visits) if is_reload(visit)]
        if visits[:locked] != self.locked:
            yield "locked"
        if len(visits) - len(reloads) > self.limit("max_stops"):
            yield "max_stops"
        if len(reloads) > kind.get("reloads", {}).get("max", math.inf) or any(
                i == 0 or i - 1 in reloads or visits[i] not in self.reloads for i in reloads):
            yield "reload"
        if any(skill not in kind.get("skills", [])
               for name in orders_of(visits) for skill in day.orders[name].get("skills", [])):
            yield "skills"
        if any(end == "delivery" and (name, "pickup") not in visits[:i]
               for i, (name, end) in enumerate(visits)):
            yield "shipment"
        if any(kind == "in_order" and not in_order(visits, members)
               for kind, members in day.relations):
            yield "relation"
        if day.objective.get("insert_only") and not in_order(
                visits, [visit for visit in self.given if not is_reload(visit)]):
            yield "insert_only"
        if self.has_left:
            trip = self.trip(visits, locked)
            if any(day.has_goods(visit) and (visit in trip) != (visit[0] in self.on_board)
                   for visit in visits[locked:]):
                yield "not_loaded"
        if not all(fits(load, kind["capacity"]) for load in self.loads(visits)):
            yield "capacity"

    def route_faults(self, visits):
        """Those, and the ones that only show once the route is whole."""
        yield from self.faults(visits)
        if is_reload(visits[-1]) and not (self.has_left and visits == self.locked):
            yield "reload"
        counts = Counter(name for name, kind in visits if kind != "reload")
        if any(count != len(self.day.ends(name)) for name, count in counts.items()):
            yield "shipment"
        distance = sum(leg[0] for leg in self.legs(visits))
        if distance == math.inf:
            yield "no_road"
        elif distance > self.limit("max_distance") + SLACK:
            yield "max_distance"

    def cost(self, legs, work, duration):
        """Of a route, but for its lateness."""
        kind = self.kind
        overtime = kind.get("overtime", {"after": 0, "cost": 0})
        return (kind.get("fixed_cost", 0) + sum(leg[2] for leg in legs)
                + kind.get("cost_per_duration", 0) * duration
                + kind.get("cost_per_travel_time", 0) * sum(leg[1] for leg in legs)
                + kind.get("cost_per_service_time", 0) * work
                + overtime["cost"] * max(0, duration - overtime["after"]))


def in_order(visits, members):
    return [visit for visit in visits if visit in members] == \
        [member for member in members if member in visits]
