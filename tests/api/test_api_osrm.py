import json
import subprocess
import threading
import time
from contextlib import ExitStack
from functools import partial

import osrm
import pytest
from problems import endless, reasons_of, scattered
from receiver import Receiver
from service import QVRPD, Daemon, until


def town(points, geometry=False, **parameters):
    places = [{"id": i, "location": {"lon": lon, "lat": lat}}
              for i, (lon, lat) in enumerate([(1, 50), *points])]
    return {"depots": places[:1], "vehicles": [{"id": "van"}], "stops": places[1:],
            "travel": {"type": "osrm", "profile": "car", "geometry": geometry},
            "parameters": parameters or {"max_steps": 50}}


def grid(count):
    return [(1 + i % 23 / 100, 50 + i // 23 / 100) for i in range(count)]


@pytest.fixture
def served_by(launch):
    with ExitStack() as stack:
        def serve(answer, start=launch):
            server = stack.enter_context(Receiver(answer))
            return start("--osrm", f"car=http://{server.host}/"), server
        yield serve


@pytest.fixture(scope="module")
def outage(tmp_path_factory):
    """Two jobs: one whose OSRM is back after 30 s, and one whose OSRM never is."""
    failures = []

    def answer(request):
        if "/back/" in request.path:
            failures.append(time.monotonic())
            if failures[-1] - failures[0] > 30:
                return osrm.answer(request)
        return 503, b"busy"

    with Receiver(answer) as server:
        api = Daemon(tmp_path_factory.mktemp("outage"), "--osrm",
                     f"back=http://{server.host},gone=http://{server.host}")
        try:
            api.start()
            yield api, {name: api.submit({**town(grid(2)),
                                          "travel": {"type": "osrm", "profile": name}})
                        for name in ("back", "gone")}
        finally:
            api.stop()


def test_fetching_shows_while_it_lasts(outage):
    """It comes first, so that the outage passes while the other tests run."""
    api, paths = outage
    tags = {}

    def has_shown_three_times():
        answer = api.get(paths["gone"])
        assert tags.setdefault(answer.headers["ETag"], answer.body) == answer.body
        return len({json.loads(body)["progress"].get("fetching") for body in tags.values()}) > 3

    until(has_shown_three_times)
    assert api.job(paths["gone"])["status"] == "running"


@pytest.mark.parametrize("stops, limits, requests", [(539, (100, 500), 36 + 3), (60, (30, 20), 0)])
def test_tiles_and_stretches_stay_within_the_limits(served_by, stops, limits, requests):
    api, server = served_by(partial(osrm.answer, table_limit=limits[0], route_limit=limits[1]))
    problem = town(grid(stops), geometry=True)
    job = api.solve(problem)
    route, = job["solution"]["routes"]
    tour = [(1, 50), *(grid(stops)[stop["id"] - 1] for stop in route["stops"]), (1, 50)]
    legs = [osrm.leg(a, b) for a, b in zip(tour, tour[1:])]
    assert (route["distance"], route["duration"]) == pytest.approx(tuple(map(sum, zip(*legs))))
    assert sum(route["geometry"][::2], []) == pytest.approx(list(sum(tour, ())))
    assert requests in (0, len(server.requests)) and job["progress"]["fetching"] > 0
    line = api.job(f"/jobs/{job['id']}/solution", format="geojson")["features"][0]
    assert line["geometry"]["coordinates"] == route["geometry"]
    assert api.job(f"/jobs/{job['id']}/request")["travel"] == problem["travel"]


def test_no_road_and_a_far_snap(served_by, start):
    api, _ = served_by(osrm.answer, start)
    job = api.solve(town([(1.1, 50), (1, 81), (-0.02, 50)]))
    assert reasons_of(job["solution"]) == {2: "unreachable"}
    assert any('"3" is 2000 m from the nearest road' in warning for warning in job["warnings"])


@pytest.mark.parametrize("reply, words, tries", [
    ((200, b"<html>"), "no usable answer", 1),
    (osrm.refusal("NoSegment", "no match"), "NoSegment: no match", 1),
    ((200, b'{"code":"Ok","durations":[[0]],"distances":[["x"]]}'), "not as documented", 1),
])
def test_a_failure_fails_the_job_and_says_so(served_by, reply, words, tries):
    api, server = served_by(lambda _: reply)
    job = api.post(town(grid(2)), wait=60).expect(200)
    assert job["status"] == "failed" and words in job["error"] and len(server.requests) == tries


def test_a_hiccup_is_retried_and_lost_geometry_is_a_warning(served_by):
    hiccups = iter([(502, b"")])
    api, _ = served_by(lambda request: osrm.refusal("NoRoute", "") if "/route/" in request.path
                       else next(hiccups, None) or osrm.answer(request))
    assert "no geometry" in api.solve(town(grid(3), geometry=True))["warnings"][0]


def test_fetching_can_be_cancelled_and_is_apart_from_the_time_limit(served_by):
    asked, released = threading.Semaphore(0), threading.Event()

    def slowly(request):
        asked.release()
        released.wait(60)
        return osrm.answer(request)

    api, _ = served_by(slowly)
    first, second = (api.submit(town(grid(9), time_limit=2), max_steps=10) for _ in range(2))
    asked.acquire()
    assert api.cancel(first)["status"] == "cancelled"
    asked.acquire()
    api.job(second, wait=2.1)
    released.set()
    progress = api.ended(second)["progress"]
    assert progress["fetching"] >= 2 and progress["steps"] == 10


def test_a_resumed_job_keeps_its_roads(served_by):
    api, server = served_by(osrm.answer)
    path = api.submit(town(grid(9), time_limit=600))
    api.planned(path)
    api.stop()
    api.start()
    until(lambda: api.job(path)["status"] == "running")
    assert api.cancel(path)["solution"] and len(server.requests) == 1


def test_evaluate_the_command_line_and_an_unknown_profile(served_by):
    api, server = served_by(osrm.answer)
    problem = {**town([(1.01, 50)]), "routes": [{"vehicle": "van", "stops": [1]}]}
    assert api.call("POST", "/evaluate", problem).expect(200)["duration"] == 300
    output = subprocess.check_output([QVRPD.with_name("qvrp"), "solve", "-", "--osrm",
                                      f"car=http://{server.host}"], text=True,
                                     input=json.dumps(problem))
    assert json.loads(output)["duration"] == 300
    problem["travel"]["profile"] = "bike"
    assert api.post(problem).expect(422)["errors"][0]["detail"].endswith("names: car")


def with_locks(locked, latest):
    """The van reaches stop 2 after 400 s, and is back from stop 3 after 900 s."""
    problem = town([(1.01, 50), (1.02, 50), (1.03, 50), *grid(150)])
    problem["stops"][1]["time_windows"] = [[0, latest]]
    return {**problem, "routes": [{"vehicle": "van", "stops": [1, 2, 3], "locked": locked}]}


def test_locked_stops_are_judged_on_their_own_roads(served_by):
    api, server = served_by(osrm.answer)
    fault, = api.post(with_locks(2, 399)).expect(422)["errors"]
    assert fault["pointer"] == "/routes/0/locked" and "reached at 400" in fault["detail"]
    assert len(server.requests) == 1 and api.job("/jobs")["jobs"] == []
    short = with_locks(2, 400)
    short["vehicles"][0]["max_distance"] = 3999
    assert "is 4000 long" in api.post(short).expect(422)["errors"][0]["detail"]
    for problem in with_locks(2, 400), with_locks(1, 399):
        job = api.solve(problem)
        assert job["solution"]["routes"][0]["stops"][0]["id"] == 1 and job["warnings"] == []
        assert api.job(f"/jobs/{job['id']}/request")["travel"] == problem["travel"]


def test_locked_stops_wait_for_the_job_if_osrm_is_down(served_by):
    up = threading.Event()
    api, _ = served_by(lambda request: osrm.answer(request) if up.is_set() else (503, b""))
    key = {"Idempotency-Key": "once"}
    job = api.post(with_locks(2, 399), key).expect(202)
    assert "could not be asked about the locked stops" in job["warnings"][0]
    up.set()
    assert "the locked stops break a rule" in api.ended(f"/jobs/{job['id']}")["error"]
    assert api.post(with_locks(2, 399), key).json["id"] == job["id"]
    api.post(with_locks(2, 399), {"Idempotency-Key": "new"}).expect(422)


def test_the_farthest_from_a_road_are_named_and_the_rest_counted(served_by):
    api, _ = served_by(osrm.answer)
    *named, rest = api.solve(town([(-0.01 * number, 50) for number in range(1, 47)]))["warnings"]
    assert [warning.split(" from")[0] for warning in named] == [
        f'"{number}" is {number}000 m' for number in range(46, 36, -1)]
    assert rest == ('36 more places are over 500 m from the nearest road; the farthest, '
                    'at 36000 m, is "36".')


def test_an_answer_that_is_cut_off_is_asked_for_again(served_by):
    def stopping(request):
        cut_off = osrm.while_stopping(request)
        tries = len(server.requests)
        return cut_off[tries] if tries < 4 else osrm.on_the_wire(*osrm.answer(request))

    api, server = served_by(stopping)
    assert api.solve(town([(1.01, 50)]))["solution"]["duration"] == 300
    assert len(server.requests) == 5


def test_a_silent_osrm_holds_no_worker_and_only_a_clients_share(served_by, start, tmp_path):
    released = threading.Event()
    (tmp_path / "keys").write_text("ann key-a\nbob key-b\n")
    api, server = served_by(lambda request: released.wait(60) and osrm.answer(request),
                            partial(start, "--api-keys-file", "keys"))
    api.key = "key-a"
    paths = [api.submit(town(grid(3))) for _ in range(3)]
    first = until(lambda: api.job(paths[1])["progress"].get("fetching"))
    until(lambda: api.job(paths[1])["progress"]["fetching"] > max(first, 0.7))
    api.key = "key-b"
    api.solve(scattered(3))
    long = api.submit(endless())
    api.planned(long)
    api.key = "key-a"
    assert [api.job(path)["status"] for path in paths] == ["running", "running", "queued"]

    # With their roads but no worker they queue again, and do not fetch twice.
    released.set()
    until(lambda: all(api.job(path)["status"] == "queued" for path in paths))
    waited = api.job(paths[0])["progress"]["fetching"]
    api.key = "key-b"
    api.cancel(long)
    api.key = "key-a"
    assert [api.ended(path)["status"] for path in paths] == ["completed"] * 3
    assert api.job(paths[0])["progress"]["fetching"] == waited > 0.7 and len(server.requests) == 3


def test_geometry_that_a_shutdown_interrupts_is_drawn_at_the_next_start(served_by):
    asked, up = threading.Event(), threading.Event()

    def without_routes(request):
        if "/route/" in request.path and not up.is_set():
            return asked.set() or b""
        return osrm.answer(request)

    api, _ = served_by(without_routes)
    path = api.submit(town(grid(3), geometry=True))
    until(asked.is_set)
    api.stop()
    up.set()
    job = api.start().ended(path)
    assert job["solution"]["routes"][0]["geometry"] and job["warnings"] == []


def test_half_a_minute_of_outage_is_ridden_out(outage):
    api, paths = outage
    assert api.ended(paths["back"])["status"] == "completed"
    assert api.job(paths["back"])["progress"]["fetching"] >= 30
    assert "OSRM is down" in api.ended(paths["gone"])["error"]
