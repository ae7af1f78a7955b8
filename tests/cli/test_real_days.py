"""What a dispatcher can see for themselves, on days that look like real ones. Runs are bound by
steps, so they repeat. QVRP_DAYS sets how many days are tried."""

import json
import math
import os
import random

import pytest

import days
from command import run

SIZES = 30, 45, 60, 100, 150, 300
SEEDS = range(int(os.environ.get("QVRP_DAYS", 2)))
STEPS_PER_STOP = 1000


def solve(request, steps, seed=1):
    return json.loads(run("solve", "-", "--seed", str(seed), "--max-steps", str(steps),
                          input=json.dumps(request)).stdout)


@pytest.fixture(scope="module", params=SEEDS)
def day(request):
    size = SIZES[request.param % len(SIZES)]
    problem, planted = days.planted_day(request.param, size)
    steps = STEPS_PER_STOP * size
    return problem, planted, steps, solve(problem, steps)


def assert_no_worse(plan, base):
    assert len(plan["unassigned"]) <= len(base["unassigned"])
    if len(plan["unassigned"]) == len(base["unassigned"]):
        assert plan["cost"] <= 1.005 * base["cost"]


def test_a_planted_plan_is_matched(day):
    problem, planted, _, plan = day
    assert len(problem["stops"]) - len(plan["unassigned"]) >= planted


@pytest.mark.parametrize("variant", days.MORE_CHOICE, ids=["vehicle", "windows", "shifts"])
def test_more_choice_is_never_worse(day, variant):
    problem, _, steps, plan = day
    assert_no_worse(solve(variant(problem), steps), plan)


def test_parcels_cost_no_more_than_their_stop(day):
    problem, _, steps, plan = day
    left_out = {stop["id"] for stop in plan["unassigned"]}
    served = {**problem, "stops": [stop for stop in problem["stops"] if stop["id"] not in left_out]}
    assert_no_worse(solve(days.in_parcels(served), steps), {**plan, "unassigned": []})


@pytest.mark.parametrize("seed", range(6))
def test_fields_that_cannot_bind_change_nothing(seed):
    problem, _ = days.planted_day(seed, 80)
    plans = [solve(request, 1000) for request in (problem, days.with_idle_fields(problem))]
    orders = [[[stop["id"] for stop in route["stops"]] for route in plan["routes"]]
              for plan in plans]
    assert orders[0] == orders[1] and plans[0]["cost"] == plans[1]["cost"]


def one_depot(vehicles, stops, **more):
    return {"depots": [{"id": "depot", "location": {"x": 0, "y": 0}}], "vehicles": vehicles,
            "stops": [{"id": i, **stop} for i, stop in enumerate(stops)], **more}


@pytest.mark.parametrize("spread", [0, 0.01])
@pytest.mark.parametrize("seed", range(3))
def test_piles_of_parcels_are_visited_in_the_best_order(seed, spread):
    """The nine addresses alone are solved exactly. A geocoder may scatter a pile a little."""
    draw = random.Random(seed)
    places = [(draw.randint(-100, 100), draw.randint(-100, 100)) for _ in range(9)]
    van = [{"id": "van", "end": "open", "shift": [0, 800]}]
    best = solve(one_depot(van, [{"location": {"x": x, "y": y}} for x, y in places]), 1)["cost"]
    parcels = [{"location": {"x": x + spread * draw.random(), "y": y}, "service": 1}
               for x, y in places * 18]
    assert solve(one_depot(van, parcels), 10000)["cost"] == pytest.approx(best, abs=20 * spread)


def ring(count, x, radius):
    return [{"x": x + radius * math.cos(i), "y": radius * math.sin(i)} for i in range(count)]


@pytest.mark.parametrize("seed", range(3))
def test_small_vehicles_give_way_to_one_large(seed):
    fleet = [{"id": "van", "count": 9, "capacity": 6, "fixed_cost": 100},
             {"id": "truck", "capacity": 42, "fixed_cost": 680}]
    plan = solve(one_depot(fleet, [{"location": at, "demand": 1} for at in ring(42, 0, 20)]),
                 20000, seed)
    assert [route["vehicle"] for route in plan["routes"]] == ["truck"]


@pytest.mark.parametrize("seed", range(3))
def test_a_far_group_of_more_priority_beats_the_near_ones(seed):
    """The shift allows the near stops or the far ones, and each near one alone is the better."""
    near = [{"location": at, "service": 10, "priority": 5} for at in ring(30, 0, 5)]
    far = [{"location": at, "service": 1, "priority": 4} for at in ring(45, 120, 1)]
    plan = solve(one_depot([{"id": "van", "shift": [0, 295]}], near + far), 10000, seed)
    assert {stop["id"] for stop in plan["unassigned"]} == set(range(30))


@pytest.mark.parametrize("seed", range(3))
def test_the_one_way_through_a_sparse_matrix_is_found(seed):
    draw = random.Random(seed)
    order = [0, *draw.sample(range(1, 31), 30), 0]
    rows = [[draw.randint(1, 9) if draw.random() < 0.06 else None for _ in range(31)]
            for _ in range(31)]
    for here, there in zip(order, order[1:]):
        rows[here][there] = draw.randint(10, 99)
    request = one_depot([{"id": "van"}], [{}] * 30, travel={"type": "matrix", "distances": rows})
    assert solve(request, 5000, seed)["unassigned"] == []
