"""Each field of a whole day, from the request to the answer, on days small enough to work out."""
import pytest
from problems import reasons_of, routes_of


def at(x, **more):
    return {"location": {"x": x, "y": 0}, **more}


def road(*stops, van=None, **more):
    """Stop i is 10 × i along a road from the depot."""
    return {"depots": [at(0, id="hub")], "vehicles": [{"id": "van", "capacity": 10, **(van or {})}],
            "stops": [at(10 * i, id=i) | stop for i, stop in enumerate(stops, 1)],
            "parameters": {"seed": 1, "max_steps": 300}, **more}


def ride(name="s", start=30, end=10, **more):
    return {"id": name, "amount": 6, "pickup": at(start), "delivery": at(end), **more}


def end(kind, name="s"):
    return {"id": name, "type": kind}


def given(*stops, **more):
    return {"vehicle": "van", "stops": list(stops), **more}


RELOAD = end("reload", "hub")
TWO = {"count": 2}


def solve(api, problem):
    """The plan, which must be the same through the stored request, /evaluate and an export."""
    job = api.solve(problem)
    solution, path = job["solution"], f"/jobs/{job['id']}"
    stored = api.job(f"{path}/request")
    assert api.solve(stored)["solution"] == solution
    assert api.get(f"{path}/solution", format="csv").status == 200
    if "routes" not in problem:
        again = api.call("POST", "/evaluate", {**stored, "start_from": job["id"]}).expect(200)
        assert again["violations"] == [] and again["routes"] == solution["routes"]
    return solution


@pytest.mark.parametrize("problem, cost", [
    (road(shipments=[ride(), ride("t")]), 100),
    (road({}, van={"start": "open", "end": "hub"}), 10),
    (road({"setup": 7}, at(10, setup=7), van={"cost_per_service_time": 2}), 20 + 14),
    (road({"service": 1, "service_by_type": {"big": 5}, "setup_by_type": {"big": 3}},
          van={"type": "big", "cost_per_service_time": 1}), 20 + 8),
    (road({}, van={"speed_factor": 2, "cost_per_travel_time": 3}), 20 + 30),
    (road({"service": 10}, van={"overtime": {"after": 25, "cost": 4}}), 20 + 20),
    (road({}, van={"profile": "slow", "cost_per_duration": 1},
          profiles={"slow": {"type": "euclidean", "speed": 0.5}}), 20 + 40),
    (road({}, travel={"type": "matrix", "distances": [[0, 1], [1, 0]], "costs": [[0, 5], [8, 0]]}),
     13),
    (road({"group": "g"}, {"group": "g"}), 20),
    (road({"demand": 6}, {"demand": 6}, van={"reloads": {}}), 20 + 40),
    (road({}, {}, van=TWO, relations=[{"type": "different_routes", "stops": [1, 2]}]), 20 + 40),
    (road({}, {}, {}, relations=[{"type": "in_order", "stops": [2, 1, 3]}]), 80),
    (road({}, at(-10), van={**TWO, "cost_per_distance": 0}, objective={"longest_route": 1}), 20),
    (road({}, at(-10), van={**TWO, "cost_per_distance": 0}, objective={"longest_route": 1},
          relations=[{"type": "same_route", "stops": [1, 2]}]), 40),
    (road({}, {}, van=TWO, routes=[given(1), given(2)], objective={"change": 5}), 40 + 5),
    (road({}, {}, van=TWO, routes=[given(1), given(2)], objective={"change": 50}), 60),
    (road({}, {}, {}, routes=[given(2, 1, 3)], objective={"insert_only": True}), 80),
])
def test_a_field_gives_the_cost_that_was_worked_out(api, problem, cost):
    solution = solve(api, problem)
    assert solution["cost"] == pytest.approx(cost) and solution["unassigned"] == []
    assert ("changed" in solution) == ("routes" in problem) and "penalties" not in solution


def test_a_courier_needs_neither_depots_nor_stops(api):
    shipment = ride(metadata="order", pickup=at(30, metadata="shop", service=2))
    route, = solve(api, {"vehicles": [{"id": "bike", "capacity": 6, "start": "open"}],
                         "shipments": [shipment],
                         "parameters": {"seed": 1, "max_steps": 50}})["routes"]
    assert "start" not in route and "end" not in route
    assert route["stops"] == [
        {**end("pickup"), "arrival": 0, "waiting": 0, "departure": 2, "load": 6,
         "metadata": "shop", "shipment_metadata": "order"},
        {**end("delivery"), "arrival": 22, "waiting": 0, "departure": 22, "load": 0,
         "shipment_metadata": "order"}]


def test_what_is_left_out_is_listed_once_with_its_reason(api):
    solution = solve(api, road({"penalty": 25}, {"penalty": 15},
                               shipments=[ride(amount=11, metadata=1)]))
    assert reasons_of(solution) == {2: "not_worth_it", "s": "demand_exceeds_capacity"}
    assert [(entry.get("type"), entry.get("metadata")) for entry in solution["unassigned"]] == [
        (None, None), ("shipment", 1)]
    assert (solution["cost"], solution["penalties"]) == (35, 15)


def test_limits_on_driving_and_on_a_ride_leave_out_what_passes_them(api):
    solution = solve(api, road({"service": 99}, at(40), van={"max_travel_time": 70},
                               shipments=[ride(max_ride_time=19)]))
    assert routes_of(solution) == [[1]] and set(reasons_of(solution)) == {2, "s"}


@pytest.mark.parametrize("time", [
    lambda s: 28800 + s,
    lambda s: f"08:{s // 60:02}:{s % 60:02}",
    lambda s: f"2026-03-02T08:{s // 60:02}:{s % 60:02}+01:00",
], ids=["number", "clock", "date"])
def test_release_lateness_a_break_and_a_reload_in_each_form_of_time(api, time):
    lunch = {"id": "lunch", "duration": 30, "time_windows": [[time(35), time(35)]]}
    first = {"demand": 6, "release": time(20), "setup": 2, "time_windows": [[time(0), time(25)]],
             "max_lateness": 9, "cost_per_lateness": 3}
    solution = solve(api, road(first, {"demand": 6}, now=time(5),
                               van={"breaks": [lunch], "reloads": {"service": 4}}))
    route, = solution["routes"]
    assert route["stops"] == [
        {"id": 1, "arrival": time(30), "waiting": 0, "setup": 2, "lateness": 5,
         "departure": time(32), "load": 0},
        {**RELOAD, "arrival": time(72), "waiting": 0, "setup": 0, "departure": time(76), "load": 6},
        {"id": 2, "arrival": time(96), "waiting": 0, "setup": 0, "departure": time(96), "load": 0}]
    assert route["breaks"] == [{"id": "lunch", "after": 1, "start": time(35), "end": time(65)}]
    assert (route["departure"], solution["cost"]) == (time(20), 60 + 15)


def test_a_rest_has_no_id(api):
    van = {"end": "open", "rest": {"after_travel": 6, "duration": 5}}
    route, = solve(api, road({}, van=van))["routes"]
    assert route["breaks"] == [{"id": None, "after": 0, "start": 6, "end": 11}]
    assert route["arrival"] == 15


def test_a_route_keeps_its_vehicle_index_through_start_from(api):
    problem = road({}, van={"count": 5})
    job = api.solve({**problem, "routes": [given(1, vehicle_index=3)]})
    later = api.solve({**problem, "start_from": job["id"], "objective": {"change": 1}})["solution"]
    assert (later["routes"][0]["vehicle_index"], later["changed"]) == (3, 0)


@pytest.mark.parametrize("problem, routes, violation", [
    (road(shipments=[ride()]), [given(end("pickup"))], {"kind": "shipment", "stop": "s"}),
    (road(shipments=[ride(max_ride_time=19)]), [given(end("pickup"), end("delivery"))],
     {"kind": "max_ride_time", "stop": "s"}),
    (road(shipments=[ride(delivery=at(10, time_windows=[[0, 9]]))]),
     [given(end("pickup"), end("delivery"))], {"kind": "time_window", "type": "delivery"}),
    (road({"group": "g"}, {"group": "g"}), [given(1, 2)], {"kind": "group"}),
    (road({}, van={"max_travel_time": 19}), [given(1)], {"kind": "max_travel_time"}),
    (road({}, {}), [given(1, RELOAD, 2)], {"kind": "reload", "route": 0}),
    (road({}, {}, relations=[{"type": "in_order", "stops": [2, 1]}]), [given(1, 2)],
     {"kind": "relation"}),
    (road(shipments=[ride()], van={"breaks": [
        {"duration": 1, "time_windows": [[0, 5]], "always": True}], "shift": [9, 999]}),
     [given(end("pickup"), end("delivery"))], {"kind": "break"}),
])
def test_evaluate_names_the_rule(api, problem, routes, violation):
    found = api.call("POST", "/evaluate", {**problem, "routes": routes}).expect(200)["violations"]
    assert any(violation.items() <= entry.items() for entry in found), found


@pytest.mark.parametrize("problem, pointer", [
    (road({}, shipments=[ride(1)]), "/shipments/0/id"),
    (road({}, objective={"insert_only": True}), "/objective/insert_only"),
    (road({}, now=5, routes=[given(1, departure=6)]), "/routes/0/departure"),
    (road({}, van={"start": "open", "reloads": {}}), "/vehicles/0/reloads"),
    (road({}, profiles={"a/b": {"type": "matrix"}}, van={"profile": "a/b"}), "/profiles/a~1b"),
])
def test_a_refusal_points_at_its_field(api, problem, pointer):
    assert api.post(problem).expect(422)["errors"][0]["pointer"].startswith(pointer)


def test_a_plain_day_that_is_late_has_none_of_the_new_members(api):
    problem = road({"time_windows": [[0, 1]]}, routes=[given(1, locked=1)])
    answer = api.call("POST", "/evaluate", problem).expect(200)
    route, = answer["routes"]
    assert set(route["stops"][0]) == {"id", "arrival", "waiting", "departure", "load"}
    assert not {"breaks", "locked"} & set(route) and not {"penalties", "changed"} & set(answer)
