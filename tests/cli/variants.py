"""Changes to a day of whole_days.py whose effect on the best plan is known."""

import copy
import random

from days import changed
from given_plans import places, start_of

FAR = 10 ** 6


def visited(day):
    return places(day)[len(day["depots"]):]


def number_rows(day):
    if any(travel["type"] == "matrix"
           for travel in (day["travel"], *day.get("profiles", {}).values())):
        for row, place in enumerate(places(day)):
            place.setdefault("index", row)


@changed
def with_idle_limits(day):
    for vehicle in day["vehicles"]:
        for limit in "max_duration", "max_travel_time", "max_distance", "max_stops":
            vehicle.setdefault(limit, FAR)
        vehicle.setdefault("overtime", {"after": FAR, "cost": 9})
    for shipment in day.get("shipments", []):
        shipment.setdefault("max_ride_time", FAR)


@changed
def with_idle_pauses(day):
    for vehicle in day["vehicles"]:
        vehicle.setdefault("rest", {"after_travel": FAR, "duration": 5})
        vehicle.setdefault("breaks", [{"duration": 5, "time_windows": [[FAR, 2 * FAR]]}])


@changed
def with_idle_stop_fields(day):
    for place in visited(day):
        if "time_windows" not in place:
            place.update(time_windows=[[0, FAR]], max_lateness=5, cost_per_lateness=9)
    for stop in day["stops"]:
        stop.setdefault("group", f"only {stop['id']}")
        stop.setdefault("release", 0)
        for time in "service", "setup":
            stop.setdefault(f"{time}_by_type", {"v0": stop.get(time, 0)})


@changed
def with_idle_profiles(day):
    day.setdefault("profiles", {})["same"] = copy.deepcopy(day["travel"])
    day["vehicles"][0].setdefault("profile", "same")
    day["vehicles"][-1].setdefault("speed_factor", 1)


@changed
def with_reloads(day):
    for vehicle in day["vehicles"]:
        reloads = vehicle.setdefault("reloads", {})
        reloads["depots"] = [depot["id"] for depot in day["depots"]]
        reloads.pop("max", None)


@changed
def with_lateness(day):
    for place in visited(day):
        if "time_windows" in place and "max_lateness" not in place:
            place.update(max_lateness=8, cost_per_lateness=1)


@changed
def with_a_further_member(day):
    """The first stop may be served at the last place of the day instead."""
    number_rows(day)
    for stop in day["stops"][:1]:
        stop.setdefault("group", "either")
        where = {name: value for name, value in places(day)[-1].items()
                 if name in ("location", "index")}
        day["stops"].append({**stop, "id": "instead", **where})


@changed
def with_penalties(day):
    for order in (day["stops"] + day.get("shipments", []))[::2]:
        if "group" not in order:
            order["penalty"] = min(order.get("penalty", 6), 6)
            order.pop("priority", None)


def clock(seconds):
    if seconds is None:
        return None
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


@changed
def in_clock_times(day):
    for vehicle in day["vehicles"]:
        if "shift" in vehicle:
            vehicle["shift"] = [clock(time) for time in vehicle["shift"]]
    pauses = [pause for vehicle in day["vehicles"] for pause in vehicle.get("breaks", [])]
    for fields in day, *visited(day), *pauses:
        for window in fields.get("time_windows", []):
            window[:] = map(clock, window)
        fields.update({name: clock(fields[name]) for name in ("now", "release") if name in fields})


@changed
def shuffled(day):
    number_rows(day)
    for vehicle in day["vehicles"]:
        vehicle["start"] = start_of(day, vehicle)
    draw = random.Random(len(places(day)))
    for name in "depots", "vehicles", "stops", "shipments", "relations":
        draw.shuffle(day.get(name, []))
    for relation in day.get("relations", []):
        if relation["type"] != "in_order":
            relation["stops"].reverse()


IDLE = with_idle_limits, with_idle_pauses, with_idle_stop_fields, with_idle_profiles
MORE_CHOICE = with_reloads, with_lateness, with_a_further_member, with_penalties
