"""The benchmark's readers and checker, on problems small enough to work out on paper."""

import json
import math
from dataclasses import replace

import pytest

from bench import loggi, request, vrplib
from bench.best_known import best_known_cost, named_fleet
from bench.checker import InvalidPlan, check
from bench.instance import BenchError, Unsupported

PLANE = "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\n4 0 2.5\n"
PLAN = [[1, 2], [3]]


@pytest.fixture
def read(tmp_path):
    def read(travel=PLANE, more="", rounding="nearest"):
        path = tmp_path / "tiny-k2.vrp"
        path.write_text(f"DIMENSION: 4\nCAPACITY :\t0.3\n{more}\n{travel}\nDEMAND_SECTION\n"
                        "1 0\n2 0.1\n3 0.2\n4 0.1\nDEPOT_SECTION\n1\n-1\nEOF\n")
        return vrplib.read_instance(path, rounding)
    return read


def matrix(layout, numbers):
    return (f"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
            f"EDGE_WEIGHT_SECTION\n{numbers}")


@pytest.mark.parametrize("rounding, cost", [("nearest", 18), ("none", 17), ("truncate1", 17)])
def test_cost_with_a_route_that_is_exactly_full(read, rounding, cost):
    assert check(read(rounding=rounding), PLAN, cost) == cost


@pytest.mark.parametrize("routes, message", [
    ([[1, 2]], "stop 4 is visited 0 times"),
    ([[1, 2], [3, 1]], "stop 2 is visited 2 times"),
    ([[1, 2], [3, 4]], "node 4 is not a stop"),
    ([[1, 2, 0, 3]], "node 0 is not a stop"),
    ([[1, 2, 3]], "route 1 carries 0.4"),
    ([[1], [2], [3]], "3 routes for 2 vehicles"),
])
def test_wrong_plans(read, routes, message):
    with pytest.raises(InvalidPlan, match=message):
        check(read(more="VEHICLES: 2"), routes)


def test_wrong_claim(read):
    with pytest.raises(InvalidPlan, match="not the 17 claimed"):
        check(read(), PLAN, 17)


def test_an_empty_route_takes_no_vehicle(read):
    assert check(replace(read(), vehicles=2), [[], *PLAN]) == 18


@pytest.mark.parametrize("layout, numbers", [
    ("LOWER_ROW", "1 2 8 4 16 32"),
    ("UPPER_ROW", "1 2 4\n8 16 32"),
    ("LOWER_DIAG_ROW", "0 1 0 2 8 0 4 16 32 0"),
    ("UPPER_DIAG_ROW", "0 1 2 4 0 8 16 0 32 0"),
])
def test_triangular_matrices(read, layout, numbers):
    assert check(read(matrix(layout, numbers)), PLAN) == 1 + 8 + 2 + 4 + 4


def test_asymmetric_legs_are_costed_in_their_direction(read):
    instance = read(matrix("FULL_MATRIX", "0 1 2 3 10 0 4 5 20 40 0 6 30 50 60 0"))
    assert check(instance, PLAN) == 1 + 4 + 20 + 33
    assert check(instance, [[2, 1], [3]]) == 2 + 40 + 10 + 33


def test_files_that_cannot_be_checked(read):
    with pytest.raises(Unsupported, match="RISK"):
        read(more="RISK: 10")
    with pytest.raises(BenchError, match="one row for each of 4 nodes"):
        read(PLANE.replace("4 0 2.5\n", ""))
    with pytest.raises(BenchError, match="5 numbers, not 6"):
        read(matrix("LOWER_ROW", "1 2 3 4 5"))


def test_sources_of_the_best_known_cost(read, tmp_path):
    assert best_known_cost(read()) is None
    assert best_known_cost(read(more="COMMENT: 21.5")) == 21.5
    instance = read(more="COMMENT: (No of trucks: 3, Optimal value: 20)")
    assert (best_known_cost(instance), named_fleet(instance), named_fleet(read())) == (20, 3, 2)
    (tmp_path / "table1.csv").write_text("instance,best_known\nother,1\ntiny-k2,19\n")
    assert best_known_cost(instance) == 19
    solution = "Route #1: 1 2\nRoute #2: 3\nCost 18"
    (tmp_path / "tiny-k2.sol").write_text(solution)
    assert (best_known_cost(instance), vrplib.read_routes(solution)) == (18, PLAN)


def test_a_converted_loggi_day_is_costed_on_the_sphere(tmp_path):
    day = {"name": "day", "origin": {"lat": -22, "lng": -43}, "vehicle_capacity": 5,
           "deliveries": [{"id": "p", "point": {"lat": -23, "lng": -43}, "size": 3}]}
    path = tmp_path / "day.json"
    path.write_text(json.dumps(loggi.convert(day)))
    instance = request.read_instance(path)
    assert (instance.demands, instance.capacity, instance.vehicles) == ([0, 3], 5, None)
    assert math.isclose(check(instance, [[1]]), 2 * 111_195, abs_tol=1)


WINDOWS = "TIME_WINDOW_SECTION\n1 0 100\n2 0 9\n3 30 40\n4 0 100\nSERVICE_TIME: 1\n"


def test_windows_and_the_duration_from_the_latest_departure(read):
    assert check(read(more=WINDOWS + "DISTANCE: 30"), PLAN) == 18
    with pytest.raises(InvalidPlan, match="takes over 29"):
        check(read(more=WINDOWS + "DISTANCE: 29"), PLAN)
    with pytest.raises(InvalidPlan, match="node 2 is reached at 35"):
        check(read(more=WINDOWS), [[2, 1], [3]])


def test_route_k_is_vehicle_k(read):
    fleet = "VEHICLES: 3\nVEHICLES_FIXED_COST_SECTION\n1 100\n2 200\n3 400"
    assert check(read(more=fleet), [[1, 2], [], [3]]) == 518


def read_text(tmp_path, text):
    path = tmp_path / "tiny.vrp"
    path.write_text(text)
    return vrplib.read_instance(path)


def test_a_tsp_is_one_route_from_its_first_node(tmp_path):
    instance = read_text(tmp_path, f"TYPE : TSP\nDIMENSION : 4\n{PLANE}EOF\n")
    assert check(instance, [[2, 1, 3]]) == 3 + 4 + 3 + 3
    with pytest.raises(InvalidPlan, match="2 routes for 1 vehicles"):
        check(instance, PLAN)


def test_exact_distances_from_a_depot_that_is_listed_last(tmp_path):
    instance = read_text(tmp_path, f"DIMENSION: 4\nCAPACITY: 3\n{PLANE.replace('EUC', 'EXACT')}"
                         "DEMAND_SECTION\n1 1\n2 2\n3 3\n4 0\nDEPOT_SECTION\n4\n-1\n")
    assert (instance.ids, instance.demands) == ([4, 1, 2, 3], [0, 1, 2, 3])
    assert math.isclose(check(instance, PLAN),
                        2.5 + 5 + math.hypot(3, 1.5) + 2 * math.hypot(3, 2.5))


def test_a_vehicle_serves_only_its_allowed_stops(read):
    allowed = "TYPE: SDVRPTW\nVEHICLES: 2\nVEHICLES_ALLOWED_CLIENTS_SECTION\n2 4\n1 2 3 4\n"
    assert check(read(more=allowed), PLAN) == 18
    with pytest.raises(InvalidPlan, match="vehicle 2 may not serve stop 2"):
        check(read(more=allowed), PLAN[::-1])
    with pytest.raises(BenchError, match="one row for each of 2 vehicles"):
        read(more=allowed.replace("2 4\n", ""))


def test_a_second_dimension(read):
    instance = replace(read(), volumes=[0, 2, 3, 1], max_volume=5)
    assert check(instance, PLAN) == 18
    with pytest.raises(InvalidPlan, match="route 1 carries a volume over 4"):
        check(replace(instance, max_volume=4), PLAN)
