"""Seeded days that look like real ones, each with a plan that is known to be feasible."""

import copy
import math
import random

OPENS = 8 * 3600
SPEED = 8


def doors(draw, count):
    """Villages of different sizes, and a few farms between them."""
    villages = [(draw.uniform(-9e3, 9e3), draw.uniform(-9e3, 9e3), draw.choice([60, 400, 1200]))
                for _ in range(draw.randint(3, 9))]
    villages.append((0, 0, 6000))
    return [{"x": round(draw.gauss(x, size)), "y": round(draw.gauss(y, size))}
            for x, y, size in draw.choices(villages, k=count)]


def travel(a, b):
    return math.dist((a["x"], a["y"]), (b["x"], b["y"])) / SPEED


def nearest_first(place, stops):
    route = []
    while stops:
        route.append(min(stops, key=lambda stop: travel(place, stop["location"])))
        stops = [stop for stop in stops if stop is not route[-1]]
        place = route[-1]["location"]
    return route


def plant(draw, depot, route, window_share):
    """Gives some of the route's stops windows that it keeps. Returns its duration."""
    time, place = OPENS, depot
    for stop in route:
        time += travel(place, stop["location"])
        if draw.random() < window_share:
            width = draw.choice([3600, 7200, 14400])
            start = round(time - draw.uniform(1, width - 1))
            stop["time_windows"] = [[start, start + width]]
        time, place = time + stop["service"], stop["location"]
    return time + travel(place, depot) - OPENS


def planted_day(seed, size):
    """Gives a request, and how many of its stops a plan is known to serve. The fleet has little
    room to spare, and on some days there are more orders than it can take."""
    draw = random.Random(seed)
    depot = {"x": draw.randint(-4000, 4000), "y": draw.randint(-4000, 4000)}
    stops = [{"id": i, "location": door, "service": draw.choice([120, 180, 300, 600]),
              "demand": math.ceil(draw.lognormvariate(1.8, 0.8))}
             for i, door in enumerate(doors(draw, size))]
    planted = stops[:round(size * draw.choice([1, 1, 1, 0.85]))]
    planted.sort(key=lambda stop: math.atan2(stop["location"]["y"] - depot["y"],
                                             stop["location"]["x"] - depot["x"]))
    count = max(2, len(planted) // draw.randint(10, 30))
    routes = [nearest_first(depot, planted[len(planted) * i // count:
                                           len(planted) * (i + 1) // count])
              for i in range(count)]
    window_share = draw.choice([0, 0, 0.3, 0.9])
    shift = [OPENS, OPENS + math.ceil(max(plant(draw, depot, route, window_share)
                                          for route in routes))]
    loads = sorted(sum(stop["demand"] for stop in route) for route in routes)
    small = draw.choice([0, count // 2])
    vehicles = [{"id": "truck", "count": count - small, "capacity": loads[-1], "shift": shift,
                 "fixed_cost": draw.choice([0, 20000])}]
    if small:
        vehicles.append({"id": "van", "count": small, "capacity": loads[small - 1],
                         "shift": shift, "cost_per_distance": 0.8})
    return {"depots": [{"id": "depot", "location": depot}], "vehicles": vehicles, "stops": stops,
            "travel": {"speed": SPEED}}, len(planted)


def changed(change):
    def variant(day):
        day = copy.deepcopy(day)
        change(day)
        return day
    return variant


@changed
def with_a_further_vehicle(day):
    truck = day["vehicles"][0]
    day["vehicles"].append({**truck, "id": "hired", "count": 2, "capacity": 2 * truck["capacity"],
                            "fixed_cost": 30000, "cost_per_distance": 1.3})


@changed
def with_wider_windows(day):
    for stop in day["stops"][::2]:
        for window in stop.get("time_windows", []):
            window[1] += 1800


@changed
def with_longer_shifts(day):
    for vehicle in day["vehicles"]:
        vehicle["shift"] = [OPENS, vehicle["shift"][1] + 1800]


@changed
def in_parcels(day):
    """Some doors get up to 15 parcels, which share the stop's demand. The last has its service, so
    that the window can be kept as before."""
    draw = random.Random(len(day["stops"]))
    parcels = []
    for stop in day["stops"]:
        count = min(stop["demand"], draw.choice([1, 1, 2, 3, 15]))
        parcels += [{**stop, "id": f"{stop['id']}.{i}", "demand": 1, "service": 0}
                    for i in range(1, count)]
        parcels.append({**stop, "demand": stop["demand"] - count + 1})
    day["stops"] = parcels


@changed
def with_idle_fields(day):
    for vehicle in day["vehicles"]:
        vehicle.update(capacity=[vehicle["capacity"], 10 ** 6], max_distance=1e9, max_duration=1e6,
                       max_stops=1000, skills=["licence", vehicle["id"]])
    for i, stop in enumerate(day["stops"]):
        stop.update(demand=[stop["demand"], 1 + i % 7], skills=["licence"], priority=3)
        stop.setdefault("time_windows", [[0, 86400]])


MORE_CHOICE = with_a_further_vehicle, with_wider_windows, with_longer_shifts
