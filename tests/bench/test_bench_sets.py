"""The benchmark on shipments, reloads, prizes, groups, min-max and lunch, worked out on paper."""

from dataclasses import replace

import pytest
from test_bench_runs import LOADS, PLANE, costs

from bench import report, vrplib
from bench.best_known import BestKnown, best_known
from bench.checker import InvalidPlan, check
from bench.instance import Lunch, Unsupported
from bench.peers import pyvrp_peer, vroom
from bench.variants import vary

# Two vehicles would drive 120 + 160. Windows make a single one go east, north, east and north.
LI_LIM = ("2 2 1\n0 0 0 0 0 900 0 0 0\n1 30 0 1 0 30 0 0 2\n2 60 0 -1 100 200 0 1 0\n"
          "3 0 40 1 0 80 0 0 4\n4 0 80 -1 200 300 0 3 0\n")
ONE_VEHICLE = 30 + 50 + 5200 ** 0.5 + 100 + 80
SARTORI = ("NAME: roads\nSIZE: 3\nROUTE-TIME: 90\nCAPACITY: 5\nNODES\n0 41 2 0 0 90 0 0 0\n"
           "1 41 2.1 5 0 90 1 0 2\n2 41 2.2 -5 0 90 1 1 0\nEDGES\n0 1 2\n4 0 8\n16 32 0\nEOF\n")
RELOADS = (PLANE + LOADS + "TYPE: MTVRPTWR\nVEHICLES: 1\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n"
           "TIME_WINDOW_SECTION\n1 0 310\n2 0 310\n3 0 310\n4 0 310\n5 0 310\n"
           "RELEASE_TIME_SECTION\n1 0\n2 0\n3 0\n4 0\n5 150\n")
PRIZES = PLANE + LOADS + "TYPE: PCVRPTW\nPRIZE_SECTION\n1 0\n2 0\n3 61\n4 5\n5 6\n"
GROUPS = PLANE + LOADS + "TYPE: GVRP\nMUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 3\n2 4 5\n"
MIN_MAX = "four EUC_2D 5 2\n\n1 0 0\n2 30 0\n3 60 0\n4 0 40\n5 0 80\nEOF\n"
WINDOWS = PLANE + LOADS + "TIME_WINDOW_SECTION\n1 0 165\n2 0 165\n3 0 165\n4 0 165\n5 0 165\n"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "tiny.txt").write_text(text)
        return vrplib.read_instance(tmp_path / "tiny.txt")
    return read


@pytest.mark.parametrize("text, routes, cost", [
    (LI_LIM, [[1, 2], [3, 4]], 280),
    (LI_LIM, [[1, 3, 2, 4]], ONE_VEHICLE),
    (SARTORI, [[1, 2]], 1 + 8 + 16),
    (RELOADS, [[1, 2, 0, 3, 4]], 280),
    (PRIZES, [[1]], 60 + 61 + 5 + 6),
    (GROUPS, [[1, 3]], 120),
    (MIN_MAX, [[1, 2], [3, 4]], 160),
])
def test_costs(read, text, routes, cost):
    assert check(read(text), routes) == pytest.approx(cost)


@pytest.mark.parametrize("text, routes, message", [
    (LI_LIM, [[2, 1], [3, 4]], "delivers 1-2 without"),
    (LI_LIM, [[1, 4], [3, 2]], "delivers 3-4 without"),
    (LI_LIM.replace("2 2 1", "2 1 1"), [[1, 3, 2, 4]], "carries 2 from node 3"),
    (RELOADS, [[3, 4, 0, 1, 2]], "too late"),
    (RELOADS.replace("5 150", "5 151"), [[1, 2, 0, 3, 4]], "reached at 311"),
    (RELOADS, [[1, 0, 2, 3, 4]], "carries 3"),
    (RELOADS, [[1, 2, 0, 3, 4, 0]], "a trip without stops"),
    (RELOADS + "VEHICLES_MAX_RELOADS: 0", [[1, 2, 0, 3, 4]], "reloads 1 times"),
    (PRIZES, [[2]], "stop 2 is visited 0 times"),
    (GROUPS, [[1, 2], [3]], "stop 2 has 2 visits"),
    (GROUPS, [[1]], "stop 4 has 0 visits"),
    (MIN_MAX, [[1], [2], [3, 4]], "3 routes for 2"),
])
def test_wrong_plans(read, text, routes, message):
    with pytest.raises(InvalidPlan, match=message):
        check(read(text), routes)


def test_each_set_publishes_in_its_own_way(read, tmp_path):
    (tmp_path / "tiny.1_332.111.sol").write_text("")
    assert best_known(read(LI_LIM)) == BestKnown(332.111, 1)
    (tmp_path / "tiny.sol").write_text("Cost: 2800\n")
    assert (best_known(read(RELOADS)).cost, best_known(read(GROUPS)).cost) == (280, 2800)
    tours = "the best solution's fitness is \n15663.5\n0\n0 1 2 0\n0 3 4 0\n"
    (tmp_path / "tiny.sol").write_text(tours)
    assert best_known(read(MIN_MAX)) == BestKnown(15663.5, None, pytest.approx(0.05))
    assert vrplib.read_routes(tours) == [[1, 2], [3, 4]]


def test_a_shorter_plan_with_another_vehicle_is_no_hit():
    best = report.Run("tiny", "qvrp", 1, None, 101, 100, 4, 1, None, None, None, best_routes=4)
    runs = [best, replace(best, cost=80, routes=5)]
    assert [run.hits(100) for run in runs] == [False, False]
    assert report.extra_vehicles(runs) == 12.5
    assert report.same_fleet_line(runs).endswith("in 1 of 2 runs, with a distance gap of 1.000%")


@pytest.mark.parametrize("lunch, fits", [
    (Lunch(70, 75, 5), True),  # on the way
    (Lunch(70, 75, 6), False),
    (Lunch(150, 160, 99), True),  # the route is over by then
    (Lunch(150, 159, 99), False),
])
def test_lunch_beside_a_route_of_160_in_a_day_of_165(read, lunch, fits):
    instance = replace(read(WINDOWS), lunch=lunch)
    if fits:
        assert check(instance, [[3, 4], [1], [2]]) == 340
    else:
        with pytest.raises(InvalidPlan, match="route 1 has no time for lunch"):
            check(instance, [[3, 4], [1], [2]])


def test_the_lunch_variant_leaves_the_farthest_stop_in_reach(read):
    assert vary(read(WINDOWS), "lunch").lunch == Lunch(74, 91, 5)
    with pytest.raises(Unsupported, match="shift"):
        vary(read(PLANE + LOADS), "lunch")


def test_peers_get_the_rules_that_they_have_and_refuse_the_others(read):
    shipment = vroom.write_problem(read(SARTORI))["shipments"][0]
    assert (shipment["amount"], shipment["pickup"]["id"], shipment["delivery"]["id"]) == ([5], 1, 2)
    reloads = pyvrp_peer.write_problem(read(RELOADS))
    assert reloads["vehicle_types"][0]["reload_depots"] == (0,)
    assert reloads["clients"][3]["release_time"] == 1500
    assert [(client["prize"], client["required"])
            for client in pyvrp_peer.write_problem(read(PRIZES))["clients"][:2]] == [
        (0, True), (610, False)]
    assert pyvrp_peer.write_problem(read(GROUPS))["groups"] == [[0, 1], [2, 3]]
    for peer, text in [(vroom, RELOADS), (vroom, PRIZES), (vroom, MIN_MAX), (pyvrp_peer, LI_LIM)]:
        with pytest.raises(Unsupported):
            peer.write_problem(read(text))


def test_qvrp_finds_the_optimum_of_each(tmp_path):
    optima = {"groups": (GROUPS, 120), "li_lim": (LI_LIM, ONE_VEHICLE), "min_max": (MIN_MAX, 160),
              "prizes": (PRIZES, 131), "reloads": (RELOADS, 280), "sartori": (SARTORI, 25)}
    for name, (text, _) in optima.items():
        (tmp_path / f"{name}.txt").write_text(text)
    assert costs(tmp_path) == [(name, "qvrp", 1, pytest.approx(cost))
                               for name, (_, cost) in optima.items()]


def test_qvrp_plans_lunch(tmp_path):
    (tmp_path / "day.vrp").write_text(WINDOWS)
    assert costs(tmp_path, "--cli", "--variants", "volume", "lunch") == [
        ("day", "qvrp", 1, 280), ("day", "qvrp+lunch", 1, 280)]
