"""Gives a day of whole_days.py a plan to start from. The plan may break any rule, except in its
locked visits: there the day is eased until they are legal."""


def ends(name):
    return {"id": name, "type": "pickup"}, {"id": name, "type": "delivery"}


def places(day):
    """In the order of a matrix's rows."""
    return day["depots"] + day["stops"] + [shipment[end] for shipment in day.get("shipments", [])
                                           for end in ("pickup", "delivery")]


def name_of(visit):
    return visit["id"] if isinstance(visit, dict) else visit


def type_of(visit):
    return visit.get("type") if isinstance(visit, dict) else None


def start_of(day, vehicle):
    return vehicle.get("start", day["depots"][0]["id"])


def random_routes(dice, day, share):
    """Routes for about that share of the orders, with each shipment's ends in order."""
    routes = [{"vehicle": vehicle["id"], "stops": []} for vehicle in day["vehicles"]
              for _ in range(2 if vehicle["count"] == "unlimited" else vehicle["count"])]
    orders = [[stop["id"]] for stop in day["stops"]]
    orders += [ends(shipment["id"]) for shipment in day.get("shipments", [])]
    for visits in orders:
        if dice.random() < share:
            stops, at = dice.choice(routes)["stops"], -1
            for visit in visits:
                at = dice.randint(at + 1, len(stops))
                stops.insert(at, visit)
    vehicles = {vehicle["id"]: vehicle for vehicle in day["vehicles"]}
    for route in routes:
        vehicle = vehicles[route["vehicle"]]
        if "reloads" in vehicle and len(route["stops"]) > 1:
            depots = vehicle["reloads"].get("depots", [start_of(day, vehicle)])
            count = dice.randint(0, min(vehicle["reloads"].get("max", 2), len(route["stops"]) - 1))
            for at in sorted(dice.sample(range(1, len(route["stops"])), count), reverse=True):
                route["stops"].insert(at, {"id": dice.choice(depots), "type": "reload"})
    return [route for route in routes if route["stops"]]


def amounts(value, dimensions):
    return value if isinstance(value, list) else [value or 0] * dimensions


def open_roads(day, vehicle, visits):
    """Opens the roads along these visits. Returns a length that the route does not pass."""
    travel = day["profiles"][vehicle["profile"]] if "profile" in vehicle else day["travel"]
    keys = [(at["id"], "reload") for at in day["depots"]]
    keys += [(at["id"], None) for at in day["stops"]]
    keys += [(at["id"], end) for at in day.get("shipments", []) for end in ("pickup", "delivery")]
    start = start_of(day, vehicle)
    path = [(start, "reload"), *((name_of(visit), type_of(visit)) for visit in visits),
            (vehicle.get("end", start), "reload")]
    rows = [keys.index(key) for key in path if key[0] != "open"]
    length, everywhere = 0, places(day)
    for i, j in zip(rows, rows[1:]):
        tables = [travel[name] for name in ("distances", "durations", "costs") if name in travel]
        for table in tables:
            table[i][j] = 3 if table[i][j] is None else table[i][j]
        a, b = everywhere[i]["location"], everywhere[j]["location"]
        length += tables[0][i][j] if tables else abs(a["x"] - b["x"]) + abs(a["y"] - b["y"])
    return length


def make_legal(dice, day, route, has_left):
    vehicle = next(kind for kind in day["vehicles"] if kind["id"] == route["vehicle"])
    orders = {order["id"]: order for order in day["stops"] + day.get("shipments", [])}
    locked = route["stops"][:route.get("locked", 0)]
    begun = {name_of(visit) for visit in locked if type_of(visit) != "reload"}
    completion = locked + [visit for visit in route["stops"][len(locked):]
                           if type_of(visit) == "delivery" and name_of(visit) in begun]
    least = {"max_distance": open_roads(day, vehicle, completion), "max_stops": len(completion)}
    for limit in least.keys() & vehicle.keys():
        vehicle[limit] = max(vehicle[limit], least[limit])

    loads = [orders[name].get(field) for name in begun for field in ("demand", "amount")]
    loads += [orders[name].get("pickup") for name in begun if "delivery" not in orders[name]]
    if has_left:
        loads += [orders[visit].get("demand") for visit in route["stops"][len(locked):]
                  if isinstance(visit, str)]
    capacity = [max(column[0], sum(column[1:])) for column in zip(
        *(amounts(load, dice.dimensions) for load in [vehicle["capacity"], *loads]))]
    vehicle["capacity"] = capacity if dice.dimensions > 1 else capacity[0]

    for name in sorted(begun):
        orders[name].pop("group", None)
        if "skills" in orders[name]:
            vehicle["skills"] = sorted({*vehicle.get("skills", []), *orders[name]["skills"]})
    for relation in day.get("relations", []):
        mine = [entry for entry in relation["stops"] if name_of(entry) in begun]
        if mine and not relation.setdefault("begun", False):
            relation["begun"] = True
            mine = [entry for entry in mine if name_of(entry) != name_of(mine[0])]
        relation["stops"] = [entry for entry in relation["stops"] if entry not in mine]
    if not has_left:
        lift_deadlines(vehicle, [orders[name] for name in begun])


def lift_deadlines(vehicle, orders):
    """Only a vehicle that has left is excused for being late."""
    for limit in "max_duration", "max_travel_time":
        vehicle.pop(limit, None)
    if "shift" in vehicle:
        vehicle["shift"][1] = None
    timed = vehicle.get("breaks", [])[:]
    for order in orders:
        order.pop("max_ride_time", None)
        timed += [order["pickup"], order["delivery"]] if "delivery" in order else [order]
    for fields in timed:
        fields.pop("max_load", None)
        if "time_windows" in fields:
            fields["time_windows"][-1][1] = None


def add_record(dice, day, route, now):
    """What the driver has reported: the pauses, and the times of the locked visits."""
    vehicle = next(kind for kind in day["vehicles"] if kind["id"] == route["vehicle"])
    pauses = [(pause.get("id", 1), pause["duration"]) for pause in vehicle.get("breaks", [])[:1]]
    pauses += [(None, vehicle["rest"]["duration"])] if "rest" in vehicle else []
    if pauses and dice.chance(0.8):
        route["breaks"] = []
    if "departure" not in route:
        return
    time, latest, locked = route["departure"], route.get("left_at", now), route.get("locked", 0)
    if "breaks" in route and dice.chance(0.4):
        name, duration = dice.choice(pauses)
        if time + duration <= latest:
            route["breaks"] = [{"id": name, "after": 0, "start": time, "end": time + duration}]
            time += duration
    if locked and dice.chance(0.3):
        times = sorted(dice.randint(time, latest) for _ in range(2 * locked))
        times[-1] = route.get("left_at", times[-1])
        for i, visit in enumerate(route["stops"][:locked]):
            route["stops"][i] = {**(visit if isinstance(visit, dict) else {"id": visit}),
                                 "arrival": times[2 * i], "departure": times[2 * i + 1]}


def add_past(dice, day, route):
    now = day.get("now", dice.horizon // 2)
    if dice.uses("locked", 0.7) or "now" in day and dice.chance(0.5):
        route["locked"] = dice.randint(1, (len(route["stops"]) + 1) // 2)
    if dice.uses("now"):
        route["departure"] = dice.randint(0, now)
    if "locked" in route and dice.uses("now", 0.4):
        route["left_at"] = dice.randint(route.get("departure", now // 2), now)
    has_left = "departure" in route or "left_at" in route or "now" in day and "locked" in route
    if "locked" in route and not has_left and type_of(route["stops"][route["locked"] - 1]) \
            == "reload":
        route["locked"] += 1
    if has_left or "locked" in route:
        make_legal(dice, day, route, has_left)
    if has_left:
        add_record(dice, day, route, now)


def add_routes(dice, day):
    day["routes"] = routes = random_routes(dice, day, dice.choice([0.4, 0.7, 1]))
    if not routes:
        del day["routes"]
        return
    for vehicle in day["vehicles"]:
        mine = [route for route in routes if route["vehicle"] == vehicle["id"]]
        count = len(mine) + 1 if vehicle["count"] == "unlimited" else vehicle["count"]
        for route, index in zip(mine, dice.sample(range(count), len(mine))):
            if dice.chance(0.4):
                route["vehicle_index"] = index
    for route in routes:
        add_past(dice, day, route)
    if "relations" in day:
        day["relations"] = [{"type": relation["type"], "stops": relation["stops"]}
                            for relation in day["relations"] if len(relation["stops"]) > 1]
    if dice.uses("change", 0.8):
        day.setdefault("objective", {})["change"] = dice.randint(0, 2 * dice.side)
    if dice.uses("insert_only"):
        day.setdefault("objective", {})["insert_only"] = True
