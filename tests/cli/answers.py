"""Asserts that an answer keeps the manual's rules and that its figures add up. It reads the times
that the answer gives, so it suits days of any size."""

import math

from manual import Day, fits, is_reload, lateness, orders_of, visits_of, windows_of
from given_plans import amounts
from timetables import excuses

SLACK = 1e-4


def close(a, b):
    return abs(a - b) <= SLACK + 1e-9 * abs(b)


def start_of(stop):
    return stop["arrival"] + stop["waiting"]


def validate(request, answer):
    day = Day(request)
    owners = {}
    for route in answer["routes"]:
        vehicle, visits = day.vehicle(route), visits_of(route["stops"])
        assert vehicle not in owners.values(), "a vehicle has two routes"
        assert owners.keys().isdisjoint(orders_of(visits)), "an order is served twice"
        owners |= dict.fromkeys(orders_of(visits), vehicle)
        assert list(vehicle.route_faults(visits)) == []
        validate_figures(vehicle, visits, route)
        validate_visits(vehicle, visits, route)
        validate_pauses(vehicle, visits, route)
        validate_breaks(vehicle, visits, route)
        if not vehicle.has_left:
            validate_limits(vehicle, visits, route)
    assert list(day.sharing_faults(owners)) == []
    validate_totals(day, owners, answer)


def validate_totals(day, owners, answer):
    left_out = {name for group in day.groups if owners.keys().isdisjoint(group) for name in group}
    assert sorted(entry["id"] for entry in answer["unassigned"]) == sorted(left_out)
    for entry in answer["unassigned"]:
        assert (entry.get("type") == "shipment") == day.is_shipment(entry["id"])
        if "group" not in day.orders[entry["id"]]:
            assert (entry["reason"] == "not_worth_it") == ("penalty" in day.orders[entry["id"]])
    assert close(answer.get("penalties", 0), day.worth(set(owners))[2])
    if "change" in day.objective or day.objective.get("insert_only"):
        assert answer["changed"] == day.changed(owners)
    routes = answer["routes"]
    for total in "distance", "duration":
        assert close(answer[total], sum(route[total] for route in routes))
    longest = max((route["duration"] for route in routes), default=0)
    assert close(answer["cost"],
                 sum(route["cost"] for route in routes) + day.shared_cost(owners, longest))


def validate_figures(vehicle, visits, route):
    day, legs = vehicle.day, vehicle.legs(visits)
    for stop, load in zip([route, *route["stops"]], vehicle.loads(visits)):
        assert amounts(stop["load"], day.dimensions) == load
    assert close(route["distance"], sum(leg[0] for leg in legs))
    assert close(route["duration"], route["arrival"] - route["departure"])
    late = sum(day.places[visit].get("cost_per_lateness", 0) * stop.get("lateness", 0)
               for visit, stop in zip(visits, route["stops"]))
    assert close(route["cost"],
                 vehicle.cost(legs, sum(vehicle.works(visits)), route["duration"]) + late)


def past(vehicle):
    """How many visits have happened already."""
    return len(vehicle.locked) if vehicle.has_left else 0


def validate_visits(vehicle, visits, route):
    day, picked_up = vehicle.day, {}
    for i, (visit, stop) in enumerate(zip(visits, route["stops"])):
        (name, kind), start, windows = visit, start_of(stop), day.windows[visit]
        setup, service = vehicle.work(visits[i - 1] if i else None, visit)
        assert stop["waiting"] >= 0
        assert close(stop.get("lateness", 0), lateness(windows, start))
        if i < past(vehicle):
            assert stop["departure"] <= vehicle.route.get("left_at", math.inf)
            continue
        assert close(stop.get("setup", 0), setup)
        assert start >= max(day.now, windows[0][0]) - SLACK
        if is_reload(visit):
            assert stop["departure"] >= max(start + service, vehicle.release(visits, i + 1)) - SLACK
            continue
        assert close(stop["departure"], start + setup + service)
        if kind != "delivery" or name in picked_up:  # else it was on board, and its limits give way
            assert lateness(windows, start) <= day.places[visit].get("max_lateness", 0) + SLACK
        if kind == "pickup":
            picked_up[name] = stop["departure"]
        elif name in picked_up:
            ride = start - picked_up[name]
            assert ride <= day.orders[name].get("max_ride_time", math.inf) + SLACK


def validate_limits(vehicle, visits, route):
    assert route["departure"] >= max(vehicle.shift[0], vehicle.day.now,
                                     vehicle.release(visits, 0)) - SLACK
    assert route["arrival"] <= vehicle.shift[1] + SLACK
    assert route["duration"] <= vehicle.limit("max_duration") + SLACK
    assert sum(leg[1] for leg in vehicle.legs(visits)) <= vehicle.limit("max_travel_time") + SLACK


def validate_pauses(vehicle, visits, route):
    """Each leg leaves time for its driving between its pauses, within the rule of rest. The answer
    does not say when the wheels turn, so the vehicle is taken to drive whenever it may."""
    rest = vehicle.kind.get("rest", {"after_travel": math.inf, "duration": math.inf})
    stops, done, driven = [route, *route["stops"]], past(vehicle), 0
    for i, (_, drive, _) in list(enumerate(vehicle.legs(visits)))[done:]:
        time, target = stops[i]["departure"], stops[(i + 1) % len(stops)]
        if vehicle.has_left and i == done < len(visits) and vehicle.heading() != visits[i]:
            assert target["arrival"] >= vehicle.day.now + drive - SLACK
        pauses = [(pause["start"], pause["end"])
                  for pause in route.get("breaks", []) if pause["after"] == i]
        for start, end in [*pauses, (target["arrival"], target["arrival"])]:
            assert start >= time - SLACK, "pauses overlap each other or a visit"
            part = min(drive, start - time, rest["after_travel"] - driven)
            drive, driven, idle, time = drive - part, driven + part, start - time - part, end
            if max(idle, end - start) >= rest["duration"] - SLACK:
                driven = 0
                part = min(drive, max(0, idle - rest["duration"]), rest["after_travel"])
                drive -= part
                driven = part if end - start < rest["duration"] - SLACK else 0
        assert drive <= SLACK, "too little time to drive, or too much driving without a rest"
        if idle + target.get("waiting", 0) >= rest["duration"] - SLACK:
            driven = 0


def validate_breaks(vehicle, visits, route):
    assert ("breaks" in route) == bool(vehicle.breaks or "rest" in vehicle.kind)
    pauses = route.get("breaks", [])
    for pause in pauses:
        if pause["id"] is None:
            assert pause["end"] - pause["start"] >= vehicle.kind["rest"]["duration"] - SLACK
    taken = {str(pause["id"]): pause for pause in pauses if pause["id"] is not None}
    assert [str(pause["id"]) for pause in pauses if pause["id"] is not None] == \
        [name for name in vehicle.break_ids if name in taken]
    told = {str(pause["id"]) for pause in vehicle.route.get("breaks", [])}
    done, loads, now = past(vehicle), vehicle.loads(visits), vehicle.day.now
    ready = [route, *route["stops"]][done]["departure"]
    for name, rule in zip(vehicle.break_ids, vehicle.breaks):
        pause, windows = taken.get(name), windows_of(rule)
        if pause is None:
            from_departure, by_finish = excuses(rule)
            assert (route["departure"] >= from_departure - SLACK
                    or route["arrival"] <= by_finish + SLACK or vehicle.is_too_laden_for(rule)
                    or vehicle.has_left and windows[-1][1] <= max(now, ready)), "a break is missing"
        elif pause["after"] >= done and name not in told:
            assert close(pause["end"] - pause["start"], rule["duration"])
            assert pause["start"] >= now - SLACK
            assert any(opens - SLACK <= pause["start"] <= closes + SLACK
                       for opens, closes in windows)
            assert "max_load" not in rule or fits(loads[pause["after"]], rule["max_load"])
