"""The files of Li and Lim, of Sartori and Buriol and of the min-max set, and their .sol files."""

import json

import pytest
from command import run

LI_LIM = """2 10 1
0 0 0 0 0 100 0 0 0
1 6 8 -4 0 90 2 3 0
2 0 5 7 10 60 1 0 4
3 3 4 4 0 50 2 0 1
4 0 9 -7 0 80 1 2 0
"""
SARTORI = """NAME: tiny
LOCATION: Barcelona
TYPE: PDPTW
SIZE: 3
ROUTE-TIME: 240
CAPACITY: 9
NODES
0 41.3 2.1 0 0 240 0 0 0
1 41.4 2.2 -5 30 90 4 2 0
2 41.5 2.3 5 10 70 5 0 1
EDGES
0 2 14
3 0 12
15 11 0
EOF
"""
MIN_MAX = "tiny EUC_2D 4 2\n\n1 0 0\n2 3.0e+00 4\n3 6 8\n4 0 -7\nEOF\n"
RELOADS = """DIMENSION: 3
VEHICLES: 1
CAPACITY: 1
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 0 7
DEMAND_SECTION\n1 0\n2 1\n3 1
TIME_WINDOW_SECTION\n1 0 99\n2 0 5\n3 0 99
VEHICLES_RELOAD_DEPOT_SECTION\n1 1
DEPOT_SECTION\n1
"""
TOURS = "the best solution's fitness is \n20\nthe sequence of best solution is following\n"


def converted(text, *flags):
    return run("convert", "-", *flags, input=text).stdout


def same_request(text, request):
    return json.loads(converted(text)) == json.loads(converted(json.dumps(request)))


def end(location, service, window, **more):
    return {"location": location, "service": service, "time_windows": [window], **more}


@pytest.fixture
def check(tmp_path):
    def check(text, plan, code=0):
        (tmp_path / "plan.sol").write_text(plan)
        result = run("check", "-", tmp_path / "plan.sol", input=text, code=code)
        return result.stderr if code else json.loads(result.stdout)
    return check


def test_li_and_lim_means_this_json():
    assert same_request(LI_LIM, {
        "depots": [{"id": 0, "location": {"x": 0, "y": 0}}],
        "vehicles": [{"id": "vehicle", "count": 2, "capacity": 10, "shift": [0, 100],
                      "fixed_cost": 100}],
        "shipments": [{"id": "2-4", "amount": 7, "pickup": end({"x": 0, "y": 5}, 1, [10, 60]),
                       "delivery": end({"x": 0, "y": 9}, 1, [0, 80])},
                      {"id": "3-1", "amount": 4, "pickup": end({"x": 3, "y": 4}, 2, [0, 50]),
                       "delivery": end({"x": 6, "y": 8}, 2, [0, 90])}]})


def test_sartori_and_buriol_means_this_json():
    request = {
        "name": "tiny", "depots": [{"id": 0, "index": 0, "location": {"lat": 41.3, "lon": 2.1}}],
        "vehicles": [{"id": "vehicle", "count": "unlimited", "capacity": 9, "shift": [0, 240],
                      "fixed_cost": 100}],
        "shipments": [{"id": "2-1", "amount": 5,
                       "pickup": end({"lat": 41.5, "lon": 2.3}, 5, [10, 70], index=2),
                       "delivery": end({"lat": 41.4, "lon": 2.2}, 4, [30, 90], index=1)}],
        "travel": {"type": "matrix", "durations": [[0, 2, 14], [3, 0, 12], [15, 11, 0]]}}
    assert same_request(SARTORI, request)
    request["vehicles"][0]["max_duration"] = 60
    assert same_request(SARTORI.replace("TIME: 240", "TIME: 60"), request)


def test_min_max_means_this_json():
    places = [{"id": number, "location": {"x": x, "y": y}}
              for number, (x, y) in enumerate([(0, 0), (3, 4), (6, 8), (0, -7)], 1)]
    assert same_request(MIN_MAX, {
        "name": "tiny", "depots": places[:1], "stops": places[1:],
        "vehicles": [{"id": "vehicle", "count": 2, "cost_per_distance": 0}],
        "objective": {"longest_route": 1}})


def test_settings_and_the_speed():
    request = json.loads(converted(LI_LIM.replace("2 10 1", "2 10 4"), "--vehicles=5",
                                   "--capacity=8", "--rounding=nearest"))
    vehicle, travel = request["vehicles"][0], request["travel"]
    assert (vehicle["count"], vehicle["capacity"]) == (5, 8)
    assert (travel["speed"], travel["rounding"]) == (4, "nearest")
    assert converted(LI_LIM.replace("2 10 1", "2 10 0")) == converted(LI_LIM)
    for text, flag in [(SARTORI, "--rounding=none"), (MIN_MAX, "--capacity=1")]:
        assert "has no meaning" in run("convert", "-", flag, input=text, code=2).stderr


@pytest.mark.parametrize("text, old, new, line, message", [
    (LI_LIM, "2 10 1", "0 10 1", 1, "count"),
    (LI_LIM, "2 10 1", "2 10 -1", 1, "the speed must be"),
    (LI_LIM, "100 0 0 0", "100 5 0 0", 2, "the first row is the depot"),
    (LI_LIM, "2 0 5 7 10 60 1 0 4", "2 0 5 7 10 60 1 0", 4, "service pickup delivery"),
    (LI_LIM, "2 0 5", "7 0 5", 4, "this must be 2"),
    (LI_LIM, "10 60", "70 60", 4, "must not be before its start"),
    (LI_LIM, "1 0 4", "1 0 5", 4, "a node up to 4"),
    (LI_LIM, "1 0 4", "1 0 0", 4, "either its pickup or its delivery"),
    (LI_LIM, "1 0 4", "1 0 1", 4, "node 1, on line 3, must name this node as its pickup"),
    (LI_LIM, "-7", "-6", 6, "negative of its pickup's, on line 4"),
    (LI_LIM, "1 6 8", "1 6e20 8", 3, "x must be"),
    (LI_LIM, "3 3 4", "3 3e20 4", 5, "x must be"),
    (LI_LIM, "3 3 4", "3 9e12 4", 1, "use a larger unit"),
    (SARTORI, "LOCATION", "BREAKS", 2, "BREAKS is not supported"),
    (SARTORI, "PDPTW", "DARP", 3, "not supported"),
    (SARTORI, "SIZE: 3", "SIZE: 2000000000", 7, "NODES has 3 rows"),
    (SARTORI, "CAPACITY: 9\n", "", 14, "without CAPACITY"),
    (SARTORI, "41.4", "141.4", 9, "lat must be"),
    (SARTORI, "3 0 12", "3 0", 11, "EDGES has 8 numbers"),
    (SARTORI, "3 0 12", "3 0 -12", 13, "must be between"),
    (MIN_MAX, "EUC_2D", "GEO", 1, "must be EUC_2D"),
    (MIN_MAX, "4 2", "5 2", 1, "5 nodes, but 4 rows"),
    (MIN_MAX, "4 2", "4 0", 1, "count"),
    (MIN_MAX, "3 6 8", "3 6", 5, "node x y"),
    (MIN_MAX, "3 6 8", "2 6 8", 5, "already has the id"),
])
def test_a_fault_gives_its_line(text, old, new, line, message):
    errors = run("convert", "-", input=text.replace(old, new), code=5).stderr
    assert any(f":{line}: " in error and message in error for error in errors.splitlines()), errors


def test_nothing_follows_the_end_of_a_min_max_file():
    errors = run("convert", "-", input=MIN_MAX + "5 1 1", code=4).stderr
    assert ":8: expected nothing after EOF" in errors


@pytest.mark.parametrize("text, plan, cost", [
    (LI_LIM, "Instance name :\ttiny\nDate : 2003\nSolution\nRoute 0 : 3 1\nRoute  1 : 2 4", 238),
    (SARTORI, "Route #1: 2 1\n", 128),
    (MIN_MAX, TOURS + "0 1 2 0\n0 3 0\n\nthe actuall costs is 20", 20),
    (RELOADS, "Route #1: 1 0 2\nCost: 24\nComment: optimal", 24),
])
def test_a_published_plan_fits_the_file_and_its_json(check, text, plan, cost):
    assert check(text, plan)["cost"] == cost
    assert check(converted(text), plan)["cost"] == cost


@pytest.mark.parametrize("text, plan, message", [
    (LI_LIM, "Route 1 : 3 0 1", "a number from 1 to 4"),
    (MIN_MAX, TOURS + "0 1 2 10\n", ":4: a tour must begin and end with 0"),
])
def test_a_plan_that_cannot_be_read(check, text, plan, message):
    assert message in check(text, plan, code=5)


def solved(text):
    return run("solve", "-", "--max-steps=200", "--format=vrplib", input=text).stdout


def test_plans_are_written_with_the_numbers_of_the_file():
    assert solved(SARTORI) == "Route #1: 2 1\nCost 128\n"
    assert solved(RELOADS) == "Route #1: 1 0 2\nCost 24\n"
    assert solved(LI_LIM.replace("2 10 1", "2 5 1")) == "Route #1: 3 1\nUnassigned: 2 4\nCost 120\n"


def test_other_shipments_are_numbered_after_the_stops(check):
    def at(x):
        return {"location": {"x": x, "y": 0}}

    request = json.dumps({
        "vehicles": [{"id": "v", "start": "open"}],
        "stops": [{"id": "a", **at(2)}],
        "shipments": [{"id": "2-1", "pickup": at(1), "delivery": at(3)}]})
    assert solved(request) == "Route #1: 1 0 2\nCost 2\n"
    assert check(request, solved(request))["cost"] == 2
