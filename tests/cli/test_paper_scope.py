"""qacvrp and sa refuse each field of a working day, by its name and at its place."""

import json

import pytest
from command import run

BOTH = pytest.mark.parametrize("algorithm", ["qacvrp", "sa"])
END = {"location": {"x": 1, "y": 1}}
ROUTE = {"vehicle": "van", "stops": ["a", "b"]}
MATRIX = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
PROFILES = {"slow": {"type": "euclidean", "speed": 0.5}}
SOFT = {"time_windows": [[0, 9]], "max_lateness": 5}

ON_A_STOP = {"setup": 1, "service_by_type": {"van": 1}, "setup_by_type": {"van": 1}, "penalty": 0,
             "release": 1, "max_lateness": 1, "group": "g"}
ON_A_VEHICLE = {"start": "open", "type": "small", "speed_factor": 2, "max_travel_time": 99,
                "cost_per_travel_time": 1, "cost_per_service_time": 1,
                "overtime": {"after": 0, "cost": 1}, "breaks": [{"id": "tea", "duration": 1}],
                "rest": {"after_travel": 9, "duration": 1}, "reloads": {}}


def problem(stop=None, vehicle=None, **request):
    return {"depots": [{"id": "depot", "location": {"x": 0, "y": 0}}],
            "vehicles": [{"id": "van", "capacity": 9, **(vehicle or {})}],
            "stops": [{"id": "a", **END}, {"id": "b", **END, **(stop or {})}], **request}


CASES = {
    **{f"/stops/1/{name}": problem(stop={name: value}) for name, value in ON_A_STOP.items()},
    **{f"/vehicles/0/{name}": problem(vehicle={name: value})
       for name, value in ON_A_VEHICLE.items()},
    "/stops/1/cost_per_lateness": problem(stop={**SOFT, "cost_per_lateness": 1}),
    "/vehicles/0/profile": problem(vehicle={"profile": "slow"}, profiles=PROFILES),
    "/profiles": problem(profiles=PROFILES),
    "/shipments": problem(shipments=[{"id": "s", "amount": 1, "pickup": END, "delivery": END}]),
    "/travel/costs": problem(travel={"type": "matrix", "distances": MATRIX, "costs": MATRIX}),
    "/relations": problem(relations=[{"type": "same_route", "stops": ["a", "b"]}]),
    "/objective/longest_route": problem(objective={"longest_route": 1}),
    "/objective/change": problem(objective={"change": 0}, routes=[ROUTE]),
    "/objective/insert_only": problem(objective={"insert_only": True}, routes=[ROUTE]),
    "/now": problem(now=0),
    "/routes/0/vehicle_index": problem(routes=[{**ROUTE, "vehicle_index": 0}]),
    "/routes/0/departure": problem(routes=[{**ROUTE, "departure": 0}]),
    "/routes/0/left_at": problem(routes=[{**ROUTE, "locked": 1, "left_at": 5}]),
    "/routes/0/breaks": problem(vehicle={"breaks": ON_A_VEHICLE["breaks"]}, routes=[
        {**ROUTE, "locked": 1, "departure": 0,
         "breaks": [{"id": "tea", "after": 0, "start": 0, "end": 1}]}]),
}


def solve(request, algorithm, code):
    return run("solve", "-", f"--algorithm={algorithm}", "--max-steps=10",
               input=json.dumps(request), code=code)


@BOTH
@pytest.mark.parametrize("pointer", CASES)
def test_a_field_is_refused_by_name(algorithm, pointer):
    name = pointer.split("/")[-1].replace("start", "open start")
    assert (f"{pointer}: {algorithm} solves only the paper's problem, which has no {name}; use pimc"
            in solve(CASES[pointer], algorithm, 5).stderr)


@BOTH
def test_each_field_is_named_once_and_the_rest_is_solved(algorithm):
    request = problem(stop={"setup": 1, "group": "g"})
    request["stops"][0]["setup"] = 1
    errors = solve(request, algorithm, 5).stderr
    assert (errors.count("no setup"), errors.count("no group")) == (1, 1)
    assert len(json.loads(solve(problem(), algorithm, 0).stdout)["routes"][0]["stops"]) == 2
