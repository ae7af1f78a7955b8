"""Requests near the largest allowed sizes. The same arguments give the same request."""

import json
import random

from .daemon import Job

SIDE = 10_000  # at a speed of 1, so also the seconds that it takes to cross
DAY = 40_000
SKILLS = 50


def location(draw: random.Random) -> Job:
    return {"x": draw.randint(0, SIDE), "y": draw.randint(0, SIDE)}


def listed_fleet(vehicles: int, stops: int, capacity: int) -> Job:
    """Each vehicle has its own depot and shift, and each stop a demand of 1."""
    draw = random.Random(1)
    return {
        "depots": [{"id": f"d{i}", "location": location(draw)} for i in range(vehicles)],
        "vehicles": [{"id": f"v{i}", "start": f"d{i}", "capacity": capacity,
                      "shift": [i % 3600, DAY + i]} for i in range(vehicles)],
        "stops": [{"id": i, "location": location(draw), "demand": 1, "service": 60}
                  for i in range(stops)],
    }


def with_skills(request: Job) -> Job:
    """A vehicle has five skills and a stop needs two, so some pairs are on no vehicle."""
    draw = random.Random(2)
    names = [f"skill{i}" for i in range(SKILLS)]
    for entries, count in (request["vehicles"], 5), (request["stops"], 2):
        for entry in entries:
            entry["skills"] = draw.sample(names, count)
    return request


def with_early_windows(request: Job) -> Job:
    """Every other stop closes so soon that hardly any vehicle can reach it."""
    for stop in request["stops"][::2]:
        stop["time_windows"] = [[0, 100]]
    return request


def with_short_routes(request: Job) -> Job:
    """A plan in which every other vehicle serves one stop, and the other stops are left out."""
    request["routes"] = [{"vehicle": vehicle["id"], "stops": [i]}
                         for i, vehicle in enumerate(request["vehicles"][::2])]
    return request


def ample_fleet(stops: int) -> Job:
    """Windows of two hours, each within reach, and twice the capacity that is needed."""
    draw = random.Random(3)

    def stop(number: int) -> Job:
        opens = draw.randint(SIDE // 2, DAY // 2)
        return {"id": number, "location": location(draw), "demand": draw.randint(1, 9),
                "service": 300, "time_windows": [[opens, opens + 7200]]}

    return {"depots": [{"id": "hub", "location": {"x": SIDE // 2, "y": SIDE // 2}}],
            "vehicles": [{"id": "van", "count": stops // 10, "capacity": 100, "shift": [0, DAY]}],
            "stops": [stop(number) for number in range(stops)]}


def matrix_body(size: int) -> bytes:
    """Written as text, which for millions of cells is far quicker than json.dumps."""
    cells = [f"{1000 + 7 * i % 8999}.{i % 10}" for i in range(2 * size)]
    rows = ",".join(f"[{','.join(cells[i:i + size])}]" for i in range(size))
    return json.dumps({
        "depots": [{"id": 0}], "vehicles": [{"id": 0, "count": "unlimited", "capacity": 20}],
        "stops": [{"id": i, "demand": 1} for i in range(1, size)],
        "travel": {"type": "matrix", "distances": ["ROWS"]},
    }).replace('"ROWS"', rows).encode()
