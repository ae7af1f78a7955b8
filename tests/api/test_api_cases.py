"""Awkward problems, from the request to the plan."""
import itertools
import random
import re

import pytest

from problems import (QUICK, VRPLIB, VRPLIB_COST, check_plan, city, matrix, plane, reasons_of,
                      routes_of, scattered, tour_cost)


@pytest.fixture
def plan(api):
    def solve(problem, left_out=0):
        solution = api.solve(problem)["solution"]
        check_plan(problem, solution, left_out)
        return solution
    return solve


def test_no_stops(plan):
    solution = plan(plane([]))
    assert (solution["cost"], solution["routes"]) == (0, [])


def test_one_stop_at_the_depot(plan):
    assert plan(plane([(0, 0)]))["cost"] == 0


@pytest.mark.parametrize("point, cost", [((3, 4), 30), ((0, 0), 0)])
def test_all_stops_at_one_point(api, point, cost):
    job = api.solve(plane([point] * 12, capacity=4))
    assert job["solution"]["cost"] == pytest.approx(cost)
    assert job["parameters"]["temperature"] > 0


@pytest.mark.parametrize("seed", range(4))
def test_stops_at_one_address_are_visited_together(plan, seed):
    points = [(10, 0), (20, 0), (30, 0), (10, 0), (20, 0)]
    [route] = routes_of(plan(plane(points, seed=seed, max_steps=200)))
    assert abs(route.index(1) - route.index(4)) == abs(route.index(2) - route.index(5)) == 1


def test_demand_over_capacity(plan):
    solution = plan(plane([(1, 0), (2, 0), (3, 0)], [10, 106, 10], capacity=30), left_out=1)
    assert reasons_of(solution) == {2: "demand_exceeds_capacity"}


def test_full_fleet(plan):
    solution = plan(plane([(1, 0), (2, 0), (3, 0)], [6, 6, 6], capacity=10, count=2), left_out=1)
    assert reasons_of(solution) == {3: "fleet_full"}


@pytest.mark.parametrize("demands, capacity, routes",
                         [([0], 0, 1), ([0.6, 0.6], 1, 2), ([0.1, 0.1, 0.1], 0.3, 1)])
def test_amounts_are_exact(plan, demands, capacity, routes):
    assert len(plan(plane([(5, 5)] * len(demands), demands, capacity))["routes"]) == routes


@pytest.mark.parametrize("count, cost", [(2, 800), (3, 600)])
def test_a_tight_fleet_serves_all_though_another_vehicle_would_cost_less(plan, count, cost):
    points = [(100, 0), (100, 0), (-100, 0), (-100, 0)]
    assert plan(plane(points, [6, 6, 4, 4], capacity=10, count=count))["cost"] == cost


def test_a_missing_road_is_never_driven(plan):
    assert routes_of(plan(matrix([[0, None, 9], [9, 0, 1], [1, 9, 0]]))) == [[2, 1]]


@pytest.mark.parametrize("rows", [[[0, 1, None], [1, 0, None], [1, 1, 0]],
                                  [[0, 1, 1], [1, 0, 1], [None, None, 0]]])
def test_no_way_in_or_out(plan, rows):
    assert reasons_of(plan(matrix(rows), left_out=1)) == {2: "unreachable"}


@pytest.mark.parametrize("near, far", [(1, 2147483647), (10**12, 3 * 10**12)])
def test_huge_costs_do_not_overflow(plan, near, far):
    rows = [[near if to == (origin + 1) % 6 else far for to in range(6)] for origin in range(6)]
    assert plan(matrix(rows))["cost"] == 6 * near


def test_units_do_not_change_the_quality(plan):
    costs = [plan(scattered(15, scale, seed=1, max_steps=1000))["cost"] / scale
             for scale in (0.001, 1, 1000)]
    assert costs == pytest.approx([costs[1]] * 3, rel=0.002)


@pytest.mark.parametrize("size", range(4, 9))
def test_an_asymmetric_matrix_gives_the_optimum(plan, size):
    rng = random.Random(size)
    rows = [[rng.randint(10, 999) / 10 for _ in range(size)] for _ in range(size)]
    problem = matrix(rows, count=1, seed=1, max_steps=1000)
    best = min(tour_cost(problem, tour) for tour in itertools.permutations(range(1, size)))
    assert plan(problem)["cost"] == pytest.approx(best)


def test_the_diagonal_is_ignored(plan):
    assert plan(matrix([[50, 2], [3, 70]], count=4))["cost"] == 5


@pytest.mark.parametrize("point", [(0, 0), (40.7, -74.0)])
def test_a_far_stop_is_served_with_a_warning(api, point):
    problem = city([(53.48, -2.25), (53.45, -2.3), (53.46, -2.2), (53.49, -2.22), point])
    problem["stops"][-1]["id"] = "stray"
    job = api.solve(problem)
    assert job["solution"]["unassigned"] == []
    assert ["stray" in warning for warning in job["warnings"]] == [True]


def test_30000_stops_get_a_whole_plan_in_a_short_time_limit(plan):
    assert plan(scattered(30000, time_limit=1))["unassigned"] == []


def changed(problem, pointer, value):
    *parents, last = [int(part) if part.isdigit() else part for part in pointer.split("/")[1:]]
    node = problem
    for part in parents:
        node = node[part]
    node[last] = value
    return problem


@pytest.mark.parametrize("pointer, value", [
    ("/vehicles", []),
    ("/travel/distances", []),
    ("/travel/distances/1", [1, 0]),
    ("/travel/distances/1/2", 1e15),
    ("/stops/1/demand", -1),
    ("/stops/1/id", 1),
    ("/stops/0/time_window", [[0, 10]]),
    ("/parameters/threads", 1000),
])
def test_a_fault_points_at_its_field(api, pointer, value):
    problem = changed(matrix([[0, 1, 1], [1, 0, 1], [1, 1, 0]]), pointer, value)
    assert pointer in [error["pointer"] for error in api.post(problem).expect(422)["errors"]]


def test_faults_are_listed_up_to_twenty(api):
    errors = api.post(plane([(1, 1)] * 30, [-1] * 30)).expect(422)["errors"]
    assert [error["pointer"] for error in errors] == [f"/stops/{i}/demand" for i in range(20)]


def test_swapped_latitude_and_longitude(api):
    assert "swap" in api.post(city([(139.7, 35.7)])).expect(422)["detail"]


def test_a_misspelt_field_gets_the_nearest_name(api):
    problem = changed(plane([(1, 1)]), "/vehicles/0/capcity", 5)
    assert re.search(r"did you mean \W?capacity", api.post(problem).expect(422)["detail"])


def in_another_order(text):
    head, coordinates, demands, depot = re.split(r"(?m)^(?=\w+_SECTION)", text.replace("EOF\n", ""))
    return head + depot + demands + coordinates


def as_wrapped_matrix(text):
    weights = "0 5 10\n13 26 5 0 5 11 24\n10\n5 0 12 23 13 11 12 0 13 26 24 23\n13 0\n"
    text = text.replace("EUC_2D", "EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX")
    return re.sub(r"NODE_COORD_SECTION[^D]*", "EDGE_WEIGHT_SECTION\n" + weights, text)


@pytest.mark.parametrize("text", [
    VRPLIB,
    VRPLIB.replace(" ", "\t"),
    VRPLIB.replace("\n", "\r\n"),
    VRPLIB.replace("EOF\n", ""),
    VRPLIB.replace(" : ", ": "),
    VRPLIB.replace("_SECTION", "_SECTION :"),
    VRPLIB.replace("CAPACITY", "NODE_COORD_TYPE : TWOD_COORDS\nCAPACITY"),
    in_another_order(VRPLIB),
    as_wrapped_matrix(VRPLIB),
], ids="clean tabs crlf no-eof tight-colon section-colon coord-type order matrix".split())
def test_vrplib_dialects(api, text):
    solution = api.solve(text, **QUICK)["solution"]
    assert solution["cost"] == VRPLIB_COST
    assert sorted(map(sorted, routes_of(solution))) == [[2, 3], [4, 5]]


@pytest.mark.parametrize("text", [VRPLIB.replace("5 -10 24\n", ""),
                                  VRPLIB.replace("EOF", "BACKHAUL_SECTION\n2\n-1\nEOF")],
                         ids=["missing-row", "unsupported-section"])
def test_vrplib_faults_give_their_line(api, text):
    answer = api.post(text)
    assert answer.status in (400, 422)
    assert answer.json["errors"][0]["line"] >= 6
