"""The problems that the benchmark hands to solvers that take only integers."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from bench.distances import euclidean
from bench.instance import Instance, Unsupported, Vehicle
from bench.peers import pyvrp_peer, vroom
from bench.peers.scaled import Scale, by_vehicle

POINTS = [(0, 0), (1, 1), (3, 4)]
WINDOWS = [(0, 100), (2.0004, 9.0006), (0, 50)]
SMALL = Vehicle(Decimal(2), allowed=frozenset({1}))
LARGE = Vehicle(Decimal(5), fixed_cost=7, cost_per_distance=3)


def tiny(rounding="nearest", **fields):
    metric = euclidean(rounding)
    return Instance(Path("tiny.vrp"), [1, 2, 3], list(map(Decimal, (0, 1, 2))), Decimal(5), None,
                    lambda a, b: metric(POINTS[a], POINTS[b]), POINTS, **fields)


@pytest.mark.parametrize("rounding, legs", [
    ("nearest", [0, 1, 5]), ("truncate1", [0, 14, 50]), ("none", [0, 1415, 5000])])
def test_legs_are_exact_or_rounded_up(rounding, legs):
    assert Scale(tiny(rounding)).legs()[0] == legs


def test_windows_are_rounded_inwards():
    assert Scale(tiny(windows=WINDOWS)).window(1, never=-1) == (2001, 9000)


def test_a_route_gets_a_vehicle_of_its_kind():
    instance = tiny(fleet=[SMALL, SMALL, LARGE])
    assert by_vehicle(instance, [(1, [2]), (0, [1])]) == [[1], [], [2]]


def test_allowed_stops_become_skills_or_profiles():
    instance = tiny(fleet=[SMALL, SMALL, LARGE])
    problem = vroom.write_problem(instance)
    assert [job["skills"] for job in problem["jobs"]] == [[], [0]]
    assert [(van["id"], van["skills"], van["costs"]["fixed"]) for van in problem["vehicles"]] == [
        (0, [], 0), (1, [], 0), (2, [0], 7)]
    problem = pyvrp_peer.write_problem(instance)
    assert [(kind["num_available"], problem["closed_stops"][kind["profile"]])
            for kind in problem["vehicle_types"]] == [(2, (2,)), (1, ())]


def test_vroom_gets_a_limit_on_duration_only_as_a_shift():
    instance = tiny(max_duration=20)
    assert vroom.write_problem(instance)["vehicles"][0]["time_window"] == (0, 20)
    with pytest.raises(Unsupported, match="duration"):
        vroom.write_problem(replace(instance, windows=WINDOWS))
