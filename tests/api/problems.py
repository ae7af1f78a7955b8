"""Requests for the tests, and checks of their plans that owe nothing to the daemon."""
import math
import random

import pytest

QUICK = {"seed": 1, "max_steps": 200}

VRPLIB = """NAME : square-k1
TYPE : CVRP
DIMENSION : 5
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 -5 12
5 -10 24
DEMAND_SECTION
1 0
2 5
3 5
4 5
5 5
DEPOT_SECTION
1
-1
EOF
"""
VRPLIB_COST = 2 * 10 + 2 * 26


def request(stops, capacity, count, parameters):
    return {"depots": [{"id": "hub"}],
            "vehicles": [{"id": "van", "count": count, "capacity": capacity}],
            "stops": stops,
            "parameters": parameters or dict(QUICK)}


def located(axes, depot, points, demands=None, capacity=100, count="unlimited", **parameters):
    stops = [{"id": i, "location": dict(zip(axes, point)), "demand": demand}
             for i, (point, demand) in enumerate(zip(points, demands or [1] * len(points)), 1)]
    problem = request(stops, capacity, count, parameters)
    problem["depots"][0]["location"] = dict(zip(axes, depot))
    return problem


def plane(points, *arguments, **parameters):
    """The depot is at the origin, and the stops' ids count from 1."""
    return located("xy", (0, 0), points, *arguments, **parameters)


def city(points):
    return located(("lat", "lon"), (53.47, -2.24), points)


def scattered(size, scale=1, **parameters):
    rng = random.Random(size)
    points = [(rng.randint(-500, 500) * scale, rng.randint(-500, 500) * scale) for _ in range(size)]
    return plane(points, [rng.randint(1, 30) for _ in points], **parameters)


def endless():
    """A job that runs until the test stops it."""
    return scattered(60, time_limit=600, seed=1)


def matrix(rows, capacity=100, count="unlimited", **parameters):
    """Each stop's id is its row, and its demand is 1."""
    stops = [{"id": i, "demand": 1} for i in range(1, len(rows))]
    return {**request(stops, capacity, count, parameters),
            "travel": {"type": "matrix", "distances": rows}}


def routes_of(solution):
    return [[visit["id"] for visit in route["stops"]] for route in solution["routes"]]


def reasons_of(solution):
    return {stop["id"]: stop["reason"] for stop in solution["unassigned"]}


def tour_cost(problem, tour):
    rows = problem.get("travel", {}).get("distances")

    def point(row):
        return (problem["stops"][row - 1] if row else problem["depots"][0])["location"].values()

    def leg(a, b):
        if rows:
            return math.inf if rows[a][b] is None else rows[a][b]
        return math.dist(point(a), point(b))

    return sum(map(leg, [0, *tour], [*tour, 0]))


def check_plan(problem, solution, left_out=0):
    """For a problem from plane() or matrix()."""
    routes, vehicle = routes_of(solution), problem["vehicles"][0]
    visited = [stop for route in routes for stop in route]
    assert sorted([*visited, *reasons_of(solution)]) == [stop["id"] for stop in problem["stops"]]
    assert len(solution["unassigned"]) == left_out
    assert vehicle["count"] == "unlimited" or len(routes) <= vehicle["count"]
    for route in routes:
        load = sum(problem["stops"][stop - 1]["demand"] for stop in route)
        assert round(load, 6) <= vehicle["capacity"]
    assert solution["cost"] == pytest.approx(sum(tour_cost(problem, route) for route in routes))
