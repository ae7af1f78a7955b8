"""Dispatch fields, re-planning and /evaluate. The solver's own tests compare with brute force."""
import json
from pathlib import Path

import pytest
from problems import reasons_of, routes_of

EXAMPLE = json.loads((Path(__file__).parents[2] / "examples/dispatch-day.json").read_text())


def street(*stops, **vehicle):
    """Stop i is 10 × i along a road from the depot."""
    return {
        "depots": [{"id": "hub", "location": {"x": 0, "y": 0}},
                   {"id": "far", "location": {"x": 100, "y": 0}}],
        "vehicles": [{"id": "van", "capacity": 10, **vehicle}],
        "stops": [{"id": i, "location": {"x": 10 * i, "y": 0}, **stop}
                  for i, stop in enumerate(stops, 1)],
        "parameters": {"seed": 1, "max_steps": 500},
    }


def evaluate(api, problem, *routes):
    body = {**problem, "routes": [{"vehicle": "van", "stops": stops} for stops in routes]}
    return api.call("POST", "/evaluate", body).expect(200)


@pytest.mark.parametrize("given, shown", [
    (lambda s: 28800 + s, lambda s: 28800 + s),
    (lambda s: f"8:{s // 60:02}:{s % 60:02}", lambda s: f"08:{s // 60:02}:{s % 60:02}"),
    (lambda s: f"2026-03-02T08:{s // 60:02}:{s % 60:02}+01:00",) * 2,
])
def test_a_timetable_in_each_form_of_time(api, given, shown):
    problem = street({"time_windows": [[given(0), given(40)]], "service": 5, "demand": 3},
                     {"time_windows": [[given(90), given(99)], [given(0), given(5)]], "pickup": 4},
                     shift=[given(0), given(600)], fixed_cost=7, cost_per_duration=2)
    job = api.solve(problem)
    route, = job["solution"]["routes"]
    assert (route["departure"], route["arrival"]) == (shown(30), shown(110))
    assert (route["duration"], route["cost"], route["load"]) == (80, 7 + 40 + 160, 3)
    assert route["stops"] == [
        {"id": 1, "arrival": shown(40), "waiting": 0, "departure": shown(45), "load": 0},
        {"id": 2, "arrival": shown(55), "waiting": 35, "departure": shown(90), "load": 4}]
    assert api.solve(api.job(f"/jobs/{job['id']}/request"))["solution"] == job["solution"]


@pytest.mark.parametrize("vehicle, distance, end", [
    ({"end": "open"}, 20, None), ({"end": "far"}, 100, "far"), ({"start": "far"}, 180, "far")])
def test_depots_and_open_ends(api, vehicle, distance, end):
    route, = api.solve(street({}, {}, **vehicle))["solution"]["routes"]
    assert (route["distance"], route.get("end")) == (distance, end)


@pytest.mark.parametrize("stop, vehicle, reason, words", [
    ({"skills": ["lift"]}, {"skills": ["fridge"]}, "skills", 'lacks "lift"'),
    ({"pickup": [1, 3]}, {"capacity": [9, 2]}, "demand_exceeds_capacity", "dimension 2"),
    ({"time_windows": [[0, 19]]}, {}, "time_window", "arrives at 20"),
    ({"time_windows": [[90, 99]]}, {"shift": [0, 100]}, "time_window", "finish at 110"),
    ({}, {"shift": [0, 39]}, "route_limit", "shift ends at 39"),
    ({}, {"max_distance": 39}, "route_limit", "max_distance of 39"),
    ({"service": 1}, {"max_duration": 40}, "route_limit", "takes 41"),
    ({}, {"max_stops": 1}, "fleet_full", "in use"),
])
def test_a_stop_left_out_has_its_reason(api, stop, vehicle, reason, words):
    solution = api.solve(street({}, stop, **vehicle))["solution"]
    assert reasons_of(solution) == {2: reason} and words in solution["unassigned"][0]["detail"]


@pytest.mark.parametrize("vehicle, reason, words", [
    ({"count": 2}, "not_placed", "a vehicle is idle"),
    ({}, "not_placed", 'vehicle number 1 of "van" can take it'),
    ({"max_stops": 1}, "fleet_full", "in use"),
])
def test_the_fleet_is_full_only_if_an_omitted_stop_fits_nowhere(api, vehicle, reason, words):
    answer = evaluate(api, street({}, {}, **vehicle), [1])
    assert reasons_of(answer) == {2: reason} and words in answer["unassigned"][0]["detail"]


def test_a_route_takes_a_later_window_to_keep_max_duration(api):
    problem = street({"time_windows": [[0, 20], [500, 520]]}, {"time_windows": [[540, 600]]},
                     max_duration=100)
    answer = evaluate(api, problem, [1, 2])
    assert (answer["violations"], answer["duration"]) == ([], 50)
    assert answer["routes"][0]["departure"] == 510


def test_priority_outranks_the_number_of_stops(api):
    solution = api.solve(street({"demand": 5}, {"demand": 5}, {"demand": 9, "priority": 1}))
    assert routes_of(solution["solution"]) == [[3]]


def test_a_shortcut_through_a_stop_is_kept(api):
    problem = {**street({}, {"time_windows": [[0, 5]]}), "depots": [{"id": "hub"}],
               "travel": {"type": "matrix", "distances": [[0, 9, 1], [1, 0, 9], [9, 1, 0]],
                          "durations": [[0, 1, 50], [1, 0, 1], [1, 1, 0]]}}
    assert [stop["id"] for stop in api.solve(problem)["solution"]["routes"][0]["stops"]] == [1, 2]
    assert evaluate(api, problem, [2])["violations"][0]["kind"] == "time_window"


def test_locked_stops_stay_first_and_removed_ones_are_dropped(api):
    job = api.solve({**street({}, {}, {}, {}),
                     "routes": [{"vehicle": "van", "stops": [3, 1, "gone", 2], "locked": 2}]})
    assert [stop["id"] for stop in job["solution"]["routes"][0]["stops"]][:2] == [3, 1]
    assert not job["solution"]["unassigned"] and "dropped: 1" in job["warnings"][0]


def test_start_from_is_never_worse_and_outlives_its_source(api):
    first = api.solve(EXAMPLE, max_steps=3000, seed=1)
    second = api.solve({**EXAMPLE, "start_from": first["id"]}, max_steps=1, seed=2)
    assert second["solution"]["cost"] <= first["solution"]["cost"] + 1e-6
    verdict = api.call("POST", "/evaluate", {**EXAMPLE, "start_from": first["id"]}).expect(200)
    assert verdict == {**first["solution"], "violations": []}
    api.call("DELETE", f"/jobs/{first['id']}")
    again = api.solve(api.job(f"/jobs/{second['id']}/request"))
    assert again["solution"] == second["solution"]


def test_evaluate_lists_every_violation(api):
    problem = street({"demand": 6, "skills": ["lift"]}, {"demand": 6, "time_windows": [[0, 5]]}, {},
                     shift=[0, 30], max_duration=30, max_distance=30, max_stops=1)
    answer = evaluate(api, problem, [1, 2], [1])
    assert {(v["kind"], v["route"], v.get("stop")) for v in answer["violations"]} == {
        ("skills", 0, 1), ("time_window", 0, 2), ("shift", 0, None), ("max_duration", 0, None),
        ("max_distance", 0, None), ("max_stops", 0, None), ("capacity", 0, None),
        ("repeated_stop", 1, 1), ("skills", 1, 1), ("fleet", 1, None)}
    assert answer["cost"] == 60 and list(reasons_of(answer)) == [3]


def routed(*stops, **more):
    return {**street({"demand": 6}, {"demand": 6}),
            "routes": [{"vehicle": "van", "stops": list(stops), **more}]}


@pytest.mark.parametrize("path, body, pointer", [
    ("/jobs", street({"time_windows": [["8:00", "9:00"]]}, shift=[0, 9]), "/stops/0/time_windows"),
    ("/jobs", street({"time_windows": [["22:00", "2:00"]]}), "/stops/0/time_windows/0"),
    ("/jobs", street({"time_windows": [1, 2]}), "/stops/0/time_windows/0"),
    ("/jobs", street(shift=["2026-02-30T08:00:00Z", None]), "/vehicles/0/shift/0"),
    ("/jobs", street(shift=["2026-02-03T08:00:00", None]), "/vehicles/0/shift/0"),
    ("/jobs", street({"demand": [1, 2]}), "/stops/0/demand"),
    ("/jobs", street({"priority": 101}), "/stops/0/priority"),
    ("/jobs", street(start="nowhere"), "/vehicles/0/start"),
    ("/jobs", street(cost_per_distance=-1), "/vehicles/0/cost_per_distance"),
    ("/jobs", {**street(), "start_from": "nobody"}, "/start_from"),
    ("/jobs", routed(1, 1), "/routes/0/stops"),
    ("/jobs", routed(1, 2, locked=2), "/routes/0/locked"),
    ("/jobs", routed(1, locked=2), "/routes/0/locked"),
    ("/jobs", routed(7, locked=1), "/routes/0/stops/0"),
    ("/jobs", routed(vehicle="bus"), "/routes/0/vehicle"),
    ("/jobs", {**street({"service": 1}), "parameters": {"algorithm": "qacvrp"}}, "/depots"),
    ("/evaluate", routed(7), "/routes/0/stops/0"),
    ("/evaluate", street(), "/routes"),
])
def test_a_fault_points_at_its_field(api, path, body, pointer):
    assert api.call("POST", path, body).expect(422)["errors"][0]["pointer"].startswith(pointer)
