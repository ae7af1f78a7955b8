"""Days too large to enumerate, whose best plans are known by construction."""

import json
import math
import random

import pytest

from command import run


def solve(request, steps, seed):
    return json.loads(run("solve", "-", "--seed", str(seed), "--max-steps", str(steps),
                          input=json.dumps(request)).stdout)


def at(x, y=0, **fields):
    return {"location": {"x": x, "y": y}, **fields}


def day(stops, *vehicles, **fields):
    return {"depots": [at(0, id="depot")], "vehicles": list(vehicles), "stops": stops, **fields}


seeds = pytest.mark.parametrize("seed", range(3))


@seeds
def test_a_far_cluster_is_served_if_it_pays_as_a_whole(seed):
    stops = [at(sign * (100 + i), id=f"{sign}/{i}", penalty=penalty)
             for sign, penalty in ((1, 15), (-1, 10)) for i in range(20)]
    plan = solve(day(stops, {"id": "van", "count": 2}), 5000, seed)
    assert plan["cost"] == pytest.approx(2 * 119 + 20 * 10)
    assert {stop["id"][:2] for stop in plan["unassigned"]} == {"-1"}


@seeds
def test_balanced_vans_take_a_spoke_each(seed):
    stops = [at(step * math.cos(angle), step * math.sin(angle), id=f"{angle}/{step}")
             for angle in range(4) for step in range(1, 11)]
    plan = solve(day(stops, {"id": "van", "count": 4, "cost_per_distance": 0},
                     objective={"longest_route": 1}), 5000, seed)
    assert plan["cost"] == pytest.approx(20)


@seeds
def test_one_van_makes_a_trip_to_each_cluster(seed):
    stops = [at(x + x // 50 * i, y + y // 50 * i, id=f"{x}/{y}/{i}", demand=1)
             for x, y in ((50, 0), (-50, 0), (0, 50), (0, -50)) for i in range(6)]
    plan = solve(day(stops, {"id": "van", "capacity": 6, "reloads": {}}), 2000, seed)
    assert plan["cost"] == pytest.approx(4 * 2 * 55)


@seeds
def test_each_group_is_served_on_the_road(seed):
    chance = random.Random(seed)
    stops = [at(10 * i, chance.randint(5, 30) * side, id=f"{i}/{side}", group=f"g{i}")
             for i in range(1, 16) for side in (-1, 0, 1)]
    plan = solve(day(stops, {"id": "van"}), 3000, seed)
    assert plan["cost"] == pytest.approx(300)
    assert plan["unassigned"] == []


@seeds
def test_routes_are_removed_down_to_those_that_were_planted(seed):
    chance = random.Random(seed)
    shipments = []
    for van in range(4):
        ends, time, here = [], 0, (0, 0)
        for _ in range(12):
            there = chance.randint(-40, 40), chance.randint(-40, 40)
            time, here = time + math.dist(here, there), there
            ends.append(at(*there, time_windows=[[max(0, int(time) - 10), int(time) + 10]]))
        shipments += [{"id": f"{van}/{i}", "pickup": ends[i], "delivery": ends[i + 1]}
                      for i in range(0, 12, 2)]
    plan = solve(day([], {"id": "van", "count": 24, "fixed_cost": 100000}, shipments=shipments),
                 4000, seed)
    assert len(plan["routes"]) <= 4 and plan["unassigned"] == []


@seeds
def test_lunch_is_fitted_between_tight_windows(seed):
    """Each spoke has time for lunch only at its far end."""
    stops = []
    for angle in range(3):
        for step in range(1, 9):
            time = 10 * step if step % 2 else 190 - 10 * step
            time = 80 if step == 8 else time
            stops.append(at(10 * step * math.cos(2 * angle), 10 * step * math.sin(2 * angle),
                            id=f"{angle}/{step}", time_windows=[[time, time + 1]]))
    lunch = {"duration": 30, "time_windows": [[60, 100]]}
    plan = solve(day(stops, {"id": "van", "count": 6, "breaks": [lunch]}), 5000, seed)
    assert plan["cost"] == pytest.approx(3 * 160)
    assert [len(route["breaks"]) for route in plan["routes"]] == [1, 1, 1]


@seeds
def test_a_reload_that_does_not_pay_is_dropped(seed):
    stops = [at(10 + i, id=i, demand=1) for i in range(30)]
    given = [*range(15), {"id": "depot", "type": "reload"}, *range(15, 30)]
    plan = solve(day(stops, {"id": "van", "capacity": 30, "reloads": {}},
                     routes=[{"vehicle": "van", "stops": given}], objective={"insert_only": True}),
                 100, seed)
    assert plan["cost"] == pytest.approx(2 * 39)


@pytest.mark.parametrize("opens, finish", [(14, 29), (15, 30), (16, 30)])
def test_a_long_break_stands_in_for_the_rest_that_falls_due_before_it(opens, finish):
    lorry = {"id": "lorry", "end": "open", "rest": {"after_travel": 10, "duration": 5},
             "breaks": [{"duration": 5, "time_windows": [[opens, opens + 10]], "always": True}]}
    route, = solve(day([at(20, id="far")], lorry), 1, 1)["routes"]
    assert route["arrival"] == finish
