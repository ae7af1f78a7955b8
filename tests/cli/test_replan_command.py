"""Re-planning in the day with files: --start-from with now, and checking the answer to that."""
import json

import pytest
from command import run


def at(x, **more):
    return {"location": {"x": x, "y": 0}, **more}


DAY = {"depots": [at(0, id="hub")],
       "vehicles": [{"id": "van", "capacity": 1, "shift": ["08:00", "18:00"], "reloads": {}}],
       "stops": [at(600, id="a", demand=1, time_windows=[["08:00", "08:30"]]),
                 at(1200, id="b", demand=1)],
       "parameters": {"seed": 1, "max_steps": 100}}
LATER = {**DAY, "now": "08:15", "objective": {"insert_only": True},
         "shipments": [{"id": "s", "pickup": at(300), "delivery": at(900)}]}


@pytest.fixture
def write(tmp_path):
    def to_file(name, value):
        (tmp_path / name).write_text(value if isinstance(value, str) else json.dumps(value))
        return tmp_path / name
    return to_file


def test_start_from_with_now_keeps_what_has_happened(write):
    first = run("solve", write("day.json", DAY)).stdout
    result = run("solve", write("later.json", LATER), "--start-from", write("first.json", first))
    before, after = (json.loads(text)["routes"][0] for text in (first, result.stdout))
    assert (after["departure"], after["locked"]) == ("08:00:00", 1)
    assert after["stops"][0] == before["stops"][0] and len(after["stops"]) == 5
    assert "unassigned 0, changed 0, seed 1" in result.stderr
    assert "/objective/insert_only" in run("solve", write("later.json", LATER), code=5).stderr


def test_an_answer_is_checked_and_converted_against_the_requests_past(write):
    routes = [{"vehicle": "van", "stops": ["a"], "locked": 1, "departure": "08:02"}]
    request = write("request.json", {**LATER, "routes": routes})
    text = run("solve", request).stdout
    answer, path = json.loads(text), write("answer.json", text)
    assert answer["routes"][0]["stops"][0]["arrival"] == "08:12:00"
    assert json.loads(run("convert", request, path).stdout) == answer
    assert json.loads(run("check", request, path).stdout) == {**answer, "violations": []}
    del answer["routes"][0]["stops"][:2]
    checked = run("check", request, write("answer.json", answer), code=6)
    assert "locked" in [entry["kind"] for entry in json.loads(checked.stdout)["violations"]]


def test_the_report_names_a_shipment_and_does_not_warn_of_optional_stops(write):
    problem = {**DAY, "stops": [at(600, id="far", penalty=5)],
               "shipments": [{"id": "s", "amount": 2, "pickup": at(1), "delivery": at(2)}]}
    report = run("solve", write("day.json", problem)).stderr
    assert 'shipment "s" is left out' in report and 'stop "far" is left out' not in report
    assert "cost 5, routes 0, unassigned 2, penalties 5," in report


def test_a_departure_that_was_rounded_up_does_not_cost_a_window(write):
    """The van leaves at 08:49:59.6, just in time for the first stop."""
    day = {**DAY, "stops": [at(600.4, id="a", time_windows=[["08:00", "09:00"]]),
                            at(1200, id="b", time_windows=[["12:00", "13:00"]])]}
    first = run("solve", write("day.json", day)).stdout
    later = json.loads(run("solve", write("later.json", {**day, "now": "08:55"}),
                           "--start-from", write("first.json", first)).stdout)
    route, = later["routes"]
    assert (route["departure"], route["stops"][0]["arrival"]) == ("08:50:00", "09:00:00")
    assert later["unassigned"] == []


def replanned(write, day, later):
    first = run("solve", write("day.json", day)).stdout
    return json.loads(run("solve", write("later.json", {**day, **later}),
                          "--start-from", write("first.json", first)).stdout)


def test_a_van_that_is_home_has_the_time_to_drive_out_again(write):
    day = {**DAY, "stops": [at(3600, id="far")]}
    later = replanned(write, day, {"now": "11:00", "stops": [*day["stops"], at(3660, id="new")]})
    assert later["routes"][0]["stops"][1]["arrival"] == "12:01:00"


def test_a_van_on_its_way_to_a_cancelled_stop_turns_back(write):
    stops = [at(600, id="a", time_windows=[["08:00", "08:10"]]),
             at(-600, id="cancelled", time_windows=[["08:00", "08:30"]]), at(1200, id="c")]
    later = replanned(write, {**DAY, "stops": stops}, {"now": "08:15", "stops": stops[::2]})
    assert later["routes"][0]["stops"][1]["arrival"] == "08:30:00"


def test_the_work_of_a_van_that_is_withdrawn_is_not_done_twice(write):
    day = {**DAY, "stops": [at(600, id="done"), at(3600, id="left")]}
    first = write("first.json", run("solve", write("day.json", day)).stdout)
    later = {**day, "now": "08:20", "vehicles": [{**day["vehicles"][0], "id": "spare"}]}
    refusal = run("solve", write("later.json", later), "--start-from", first, code=5).stderr
    assert 'had begun "done"' in refusal
    plan = run("solve", write("rest.json", {**later, "stops": day["stops"][1:]}),
               "--start-from", first).stdout
    assert [stop["id"] for stop in json.loads(plan)["routes"][0]["stops"]] == ["left"]
