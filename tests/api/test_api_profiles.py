"""A van and a cargo bike in one day, each on the roads of its own OSRM server."""
import json
import subprocess
from contextlib import ExitStack

import osrm
import pytest
from problems import routes_of
from receiver import Receiver
from service import QVRPD, until

SLOWER = 3
KM = 0.01  # degrees


def by_bike(request):
    status, body = osrm.answer(request)
    reply = json.loads(body)
    if "durations" in reply:
        reply["durations"] = [[SLOWER * cell for cell in row] for row in reply["durations"]]
    return status, json.dumps(reply).encode()


def north(km, **more):
    """A kilometre takes the van 100 s."""
    return {"location": {"lon": 1, "lat": 50 + km * KM}, **more}


def day(**more):
    return {"depots": [north(0, id="hub")],
            "vehicles": [{"id": "van", "capacity": 9, "skills": ["far"]},
                         {"id": "bike", "capacity": 1, "skills": ["lane"], "profile": "cargo",
                          "reloads": {}}],
            "stops": [north(5, id="farm", skills=["far"]),
                      north(1, id="cafe", skills=["lane"], demand=1),
                      north(2, id="shop", skills=["lane"], demand=1)],
            "travel": {"type": "osrm", "profile": "car"},
            "profiles": {"cargo": {"type": "osrm", "profile": "bicycle", "geometry": True},
                         "spare": {"type": "osrm", "profile": "unserved"}},
            "parameters": {"seed": 1, "max_steps": 100}, **more}


def by_vehicle(solution):
    return {route["vehicle"]: route for route in solution["routes"]}


def kilometres(route):
    return [round((lat - 50) / KM) for _, lat in route["geometry"][::2]]


@pytest.fixture
def servers():
    with ExitStack() as stack:
        def serve(bike=by_bike):
            car, bicycle = (stack.enter_context(Receiver(answer)) for answer in (osrm.answer, bike))
            return car, bicycle, [f"--osrm=car=http://{car.host}",
                                  f"--osrm=bicycle=http://{bicycle.host}"]
        yield serve


def check_day(solution):
    van, bike = map(by_vehicle(solution).get, ["van", "bike"])
    assert (van["duration"], bike["duration"]) == (1000, SLOWER * 600)
    assert "geometry" not in van and kilometres(bike) in ([0, 1, 0, 2, 0], [0, 2, 0, 1, 0])


def test_each_profile_comes_from_its_own_server(launch, servers):
    car, bicycle, flags = servers()
    api = launch(*flags)
    job = api.solve(day())
    check_day(job["solution"])
    assert [request.path.split("/")[1:4:2] for request in car.requests + bicycle.requests] == [
        ["table", "car"], ["table", "bicycle"], ["route", "bicycle"]]
    assert any("spare" in warning for warning in job["warnings"])
    assert api.get(f"/jobs/{job['id']}/solution", format="geojson").status == 200
    assert len(car.requests + bicycle.requests) == 3
    check_day(api.call("POST", "/evaluate", day(start_from=job["id"])).expect(200))


def test_the_command_line_takes_a_server_for_each(servers):
    *_, flags = servers()

    def solve(*given):
        return subprocess.run([QVRPD.with_name("qvrp"), "solve", "-", *given], text=True,
                              input=json.dumps(day()), capture_output=True)

    check_day(json.loads(solve(*flags).stdout))
    refused = solve(flags[0])
    assert refused.returncode == 2 and "/profiles/cargo/profile" in refused.stderr


def test_errors_name_the_profile(launch, servers):
    *_, flags = servers(lambda _: osrm.refusal("NoSegment", "no match"))
    api = launch(*flags)
    job = api.post(day(), wait=60).expect(200)
    assert job["status"] == "failed" and 'for profile "cargo"' in job["error"]
    problem = day()
    problem["vehicles"][0]["profile"] = "spare"
    assert api.post(problem).expect(422)["errors"][0]["pointer"] == "/profiles/spare/profile"


def test_a_resumed_job_keeps_the_roads_of_both(launch, servers):
    car, bicycle, flags = servers()
    api = launch(*flags)
    problem = day(parameters={"time_limit": 600})
    problem["stops"] += [north(i / 10, id=i, skills=["far"]) for i in range(30)]
    path = api.submit(problem)
    api.planned(path)
    api.stop()
    api.start()
    until(lambda: api.job(path)["status"] == "running")
    assert by_vehicle(api.cancel(path)["solution"])["bike"]["duration"] == SLOWER * 600
    assert (len(car.requests), len(bicycle.requests)) == (1, 1)


def test_locked_stops_are_judged_on_their_own_vehicles_roads(launch, servers):
    *_, flags = servers()
    api = launch(*flags)
    visits = ["cafe", {"id": "hub", "type": "reload"}, "shop"]
    problem = day(routes=[{"vehicle": "bike", "stops": visits, "locked": 3}])
    problem["stops"][2]["time_windows"] = [[0, SLOWER * 400]]
    assert ["cafe", "hub", "shop"] in routes_of(api.solve(problem)["solution"])
    problem["stops"][2]["time_windows"] = [[0, SLOWER * 400 - 1]]
    assert api.post(problem).expect(422)["errors"][0]["pointer"].startswith("/routes/0")


@pytest.mark.parametrize("stops, line", [(1, [1, 1]), (2, [1, 2])])
def test_geometry_from_an_open_start(launch, servers, stops, line):
    *_, flags = servers()
    problem = {"vehicles": [{"id": "bike", "start": "open"}],
               "stops": [north(i, id=i) for i in range(1, stops + 1)],
               "travel": {"type": "osrm", "profile": "bicycle", "geometry": True},
               "routes": [{"vehicle": "bike", "stops": list(range(1, stops + 1))}]}
    route, = launch(*flags).call("POST", "/evaluate", problem).expect(200)["routes"]
    ends = route["geometry"][0], route["geometry"][-1]
    assert [round((lat - 50) / KM) for _, lat in ends] == line


def test_roads_take_the_rows_of_a_matrix_beside_them(launch, servers):
    *_, flags = servers()
    api = launch(*flags)
    problem = day(travel={"type": "matrix",
                          "durations": [[500 * (i != j) for j in range(5)] for i in range(5)]})
    for place, row in zip(problem["depots"] + problem["stops"], [4, 0, 3, 1]):
        place["index"] = row
    problem["routes"] = [{"vehicle": "bike", "stops": ["cafe"], "locked": 1}]
    job = api.solve(problem)
    check_day(job["solution"])
    assert api.get(f"/jobs/{job['id']}/solution", format="csv").status == 200
    problem["stops"][2]["index"] = 3
    assert "share an index" in api.post(problem).expect(422)["detail"]


def test_all_profiles_together_are_held_to_the_size_of_one(launch, servers):
    car, bicycle, flags = servers()
    problem = day(shipments=[{"id": i, "pickup": north(1), "delivery": north(2)}
                             for i in range(1766)])
    assert "at most 3535 rows, not 3536" in launch(*flags).post(problem).expect(422)["detail"]
    assert not car.requests + bicycle.requests
