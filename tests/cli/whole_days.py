"""Seeded requests that mix all the fields of the manual at random. Each day uses its own subset.

    python3 tests/cli/whole_days.py SEED SIZE > day.json
"""

import json
import random
import sys

import given_plans

FIELDS = """shipments max_ride_time demand pickup dimensions service setup by_type time_windows
    lateness release skills priority penalty group relations depots open shift profiles
    speed_factor matrix costs no_road limits rates overtime breaks max_load always rest reloads
    longest_route routes locked now change insert_only""".split()
SKILLS = "cold", "lift", "gas"
TYPES = "senior", "junior"
SMALL = 6


class Dice(random.Random):
    """The random choices of one day, and the scale of its times."""

    def __init__(self, seed, size, fields, among):
        super().__init__(f"{seed} {size}")
        share = self.choice([0.15, 0.3, 0.5, 0.8])
        self.fields = set(fields or (field for field in FIELDS if self.random() < share))
        self.fields &= set(among)
        self.whole = size <= SMALL or self.chance(0.5)
        self.side = 4 if size <= SMALL else 12
        self.per_route = max(3, min(size, self.randint(4, 25)))
        self.horizon = (self.side + 2) * self.per_route + 6
        self.dimensions = self.randint(2, 3) if "dimensions" in self.fields else 1

    def chance(self, share):
        return self.random() < share

    def uses(self, field, share=0.5):
        return field in self.fields and self.chance(share)

    def part(self, low, high):
        """A whole time between two shares of the horizon."""
        return self.randint(round(low * self.horizon), round(high * self.horizon))

    def amount(self, low, high):
        amounts = [self.randint(low, high) for _ in range(self.dimensions)]
        return amounts if self.dimensions > 1 else amounts[0]

    def location(self):
        return {"x": self.randint(0, self.side), "y": self.randint(0, self.side)}

    def windows(self, earliest, latest, width):
        windows, opens = [], self.part(earliest, latest)
        for _ in range(self.choice([1, 1, 1, 2, 3])):
            windows.append([opens, opens + self.part(0, width)])
            opens = windows[-1][1] + self.part(0, 0.3)
        return windows


def place(dice, earliest=0, latest=0.7):
    """The fields that a stop shares with a shipment's end."""
    fields = {"location": dice.location()}
    for field in "service", "setup":
        if dice.uses(field, 0.7):
            fields[field] = dice.randint(0, 3)
    if dice.uses("time_windows", 0.6):
        fields["time_windows"] = dice.windows(earliest, latest, dice.choice([0.1, 0.4]))
        if dice.uses("lateness", 0.6):
            fields["max_lateness"] = dice.part(0.05, 0.4)
            if dice.chance(0.8):
                fields["cost_per_lateness"] = dice.choice([0.5, 1, 3])
    return fields


def order(dice):
    """The fields that a stop shares with a shipment."""
    fields = {}
    if dice.uses("skills", 0.3):
        fields["skills"] = dice.sample(SKILLS, dice.choice([1, 1, 2]))
    if dice.uses("penalty", 0.4):
        fields["penalty"] = dice.randint(0, 4 * dice.side)
    elif dice.uses("priority"):
        fields["priority"] = dice.choice([1, 2, 3, 50])
    return fields


def stop(dice, name, count):
    fields = {"id": name, **place(dice), **order(dice)}
    for field in "demand", "pickup":
        if dice.uses(field, 0.7) or field == "demand" and dice.uses("reloads", 0.7):
            fields[field] = dice.amount(0, 4)
    for field in "service_by_type", "setup_by_type":
        if dice.uses("by_type", 0.4):
            fields[field] = {dice.choice([*TYPES, "v0"]): dice.randint(0, 5)}
    if dice.uses("release", 0.4):
        fields["release"] = dice.part(0, 0.5)
    if dice.uses("group", 0.5):
        fields["group"] = f"g{dice.randrange(1 + count // 5)}"
    return fields


def shipment(dice, name):
    fields = {"id": name, "pickup": place(dice, 0, 0.5), "delivery": place(dice, 0.2, 0.8),
              **order(dice)}
    if dice.chance(0.8):
        fields["amount"] = dice.amount(0, 4)
    if dice.uses("max_ride_time", 0.7):
        fields["max_ride_time"] = dice.randint(dice.side // 2, 3 * dice.side)
    return fields


def breaks(dice):
    count = dice.choice([1, 1, 2, 3] if dice.side > 4 else [1, 1, 2])
    pauses = []
    for i in range(count):
        pause = {"duration": dice.randint(1, dice.side)}
        if dice.chance(0.7):
            pause["id"] = f"b{i}"
        if dice.chance(0.85):
            pause["time_windows"] = dice.windows(0.8 * i / count, 0.8 * (i + 1) / count, 0.2)
        if dice.uses("max_load"):
            pause["max_load"] = dice.amount(0, 4)
        if dice.uses("always"):
            pause["always"] = True
        pauses.append(pause)
    return pauses


def reloads(dice, depots, start):
    fields = {}
    if start == "open" or dice.chance(0.5):
        fields["depots"] = dice.sample(depots, dice.randint(1, len(depots)))
    if dice.chance(0.6):
        fields["service"] = dice.randint(0, 3)
    if dice.chance(0.5):
        fields["max"] = dice.randint(1, 2)
    return fields


def limits_and_rates(dice):
    fields = {}
    limits = {"max_duration": dice.part(0.3, 0.9), "max_travel_time": dice.part(0.2, 0.7),
              "max_distance": dice.part(0.2, 0.7), "max_stops": dice.randint(2, dice.per_route)}
    fields.update({name: limit for name, limit in limits.items() if dice.uses("limits", 0.4)})
    rates = {"fixed_cost": dice.randint(0, 5 * dice.side),
             "cost_per_distance": dice.choice([0, 0.5, 2]),
             "cost_per_duration": dice.choice([0.25, 1, 2]),
             "cost_per_travel_time": dice.choice([0.5, 1]),
             "cost_per_service_time": dice.choice([0.5, 2])}
    fields.update({name: rate for name, rate in rates.items() if dice.uses("rates", 0.4)})
    if dice.uses("overtime", 0.7):
        fields["overtime"] = {"after": dice.part(0, 0.6), "cost": dice.choice([0.5, 1, 4])}
    return fields


def vehicle(dice, name, depots, count):
    fields = {"id": name, "count": count, **limits_and_rates(dice)}
    if count > 1 and dice.chance(0.1):
        fields["count"] = "unlimited"
    for end in "start", "end":
        if dice.uses("open", 0.4):
            fields[end] = "open"
        elif dice.chance(0.5):
            fields[end] = dice.choice(depots)
    if dice.uses("reloads", 0.8):
        fields["reloads"] = reloads(dice, depots, fields.get("start"))
    fields["capacity"] = dice.amount(3, 3 + dice.per_route * (1 if "reloads" in fields else 2))
    if dice.uses("shift", 0.8):
        fields["shift"] = [dice.part(0, 0.25), dice.part(0.6, 1.3) if dice.chance(0.9) else None]
    if dice.uses("skills", 0.8):
        fields["skills"] = dice.sample(SKILLS, dice.randint(1, 3))
    if dice.uses("by_type", 0.7):
        fields["type"] = dice.choice(TYPES)
    if dice.uses("profiles"):
        fields["profile"] = "other"
    if dice.uses("speed_factor"):
        fields["speed_factor"] = 0.5 if dice.whole else dice.choice([0.7, 1.3, 2])
    if dice.uses("breaks", 0.8):
        fields["breaks"] = breaks(dice)
    if dice.uses("rest", 0.8):
        fields["rest"] = {"after_travel": dice.part(0.1, 0.35),
                          "duration": dice.randint(1, dice.side)}
    return fields


def travel(dice, places):
    """A matrix is not symmetric, and a detour may be shorter than the direct way."""
    if not (dice.uses("matrix", 0.8) or dice.uses("costs") or dice.uses("no_road")):
        if dice.whole:
            return {"type": "euclidean", "rounding": "nearest", "speed": dice.choice([1, 1, 0.5])}
        return {"type": "euclidean", "speed": dice.choice([0.8, 1, 1.5])}
    points = [(at["location"]["x"], at["location"]["y"]) for at in places]
    closed = {(i, j) for i in range(len(points)) for j in range(len(points))
              if i != j and dice.uses("no_road", 0.1)}

    def table(noise):
        return [[None if (i, j) in closed else 0 if i == j else
                 max(abs(a[0] - b[0]), abs(a[1] - b[1])) + dice.randint(0, noise)
                 for j, b in enumerate(points)] for i, a in enumerate(points)]

    names = dice.choice([["distances"], ["durations"], ["distances", "durations"]])
    fields = {"type": "matrix", **{name: table(dice.choice([0, 1, 3])) for name in names}}
    if dice.uses("costs", 0.8):
        fields["costs"] = table(6)
    return fields


def relations(dice, day):
    """No order is in two relations, so that they cannot contradict each other."""
    orders = [[at["id"]] for at in day["stops"]]
    orders += [dice.choice([[name], [pickup], [delivery], [pickup, delivery]])
               for name, pickup, delivery in (
                   (at["id"], *given_plans.ends(at["id"])) for at in day.get("shipments", []))]
    dice.shuffle(orders)
    found = []
    for _ in range(dice.randint(1, 2 + len(orders) // 8)):
        members = [orders.pop() for _ in range(min(len(orders), dice.choice([2, 2, 3])))]
        kind = dice.choice(["same_route", "in_order", "different_routes"])
        if len(members) > 1:
            found.append({"type": kind, "stops": [
                entry for member in members
                for entry in (member[:1] if kind == "different_routes" else member)]})
    return found


def whole_day(seed, size, fields=None, among=FIELDS):
    """A valid request with `size` visits. It draws on `fields`, or on a random choice from
    `among`. With up to SMALL visits, all its times are small whole numbers."""
    dice = Dice(seed, size, fields, among)
    pairs = round(size // 2 * dice.uniform(0.2, 1.1) + 0.3) if "shipments" in dice.fields else 0
    pairs = min(pairs, size // 2)
    depots = [f"d{i}" for i in range(dice.randint(2, 3) if "depots" in dice.fields else 1)]
    fleet = -(-size // dice.per_route) + dice.choice([0, 1, 1, 2 if size > SMALL else 0])
    fleet += size // 40
    kinds = dice.randint(1, min(fleet, 4))
    day = {"depots": [{"id": name, "location": dice.location()} for name in depots],
           "vehicles": [vehicle(dice, f"v{i}", depots, (fleet + i) // kinds) for i in range(kinds)],
           "stops": [stop(dice, f"s{i}", size - 2 * pairs) for i in range(size - 2 * pairs)]}
    if pairs:
        day["shipments"] = [shipment(dice, f"p{i}") for i in range(pairs)]
    places = given_plans.places(day)
    for at in places[len(depots):]:
        if dice.uses("setup", 0.3):
            at["location"] = dict(dice.choice(places)["location"])
    day["travel"] = travel(dice, places)
    if any("profile" in kind for kind in day["vehicles"]):
        day["profiles"] = {"other": travel(dice, places)}
    if "relations" in dice.fields:
        day["relations"] = relations(dice, day)
    if "longest_route" in dice.fields:
        day["objective"] = {"longest_route": dice.choice([0.5, 1, 5])}
    if dice.uses("now", 0.8):
        day["now"] = dice.part(0, 0.5)
    if "routes" in dice.fields or any(dice.uses(field, 0.3)
                                      for field in ("locked", "change", "insert_only")):
        given_plans.add_routes(dice, day)
    elif dice.uses("matrix") and day["travel"]["type"] == "matrix":
        for row, at in enumerate(places):
            at["index"] = dice.randrange(len(places)) if dice.chance(0.3) else row
    return day


if __name__ == "__main__":
    print(json.dumps(whole_day(int(sys.argv[1]), int(sys.argv[2]))))
