"""Re-planning while the vans are out, and going on with such a job after a crash."""
import random
import signal

import pytest
from service import until

HOUR = 3600


def clock(seconds):
    return f"{seconds // HOUR:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def date(seconds):
    """A night shift, on which what the others call 10:00 is midnight."""
    days, rest = divmod(seconds + 14 * HOUR, 24 * HOUR)
    return f"2026-03-{2 + days:02}T{clock(rest)}+01:00"


def place(rng):
    return {"location": {"lat": 48.8 + rng.random() / 10, "lon": 2.3 + rng.random() / 10}}


def add_orders(problem, rng, stops, shipments):
    for _ in range(stops):
        problem["stops"].append({"id": f"stop {len(problem['stops'])}", **place(rng),
                                 "demand": rng.randint(1, 3), "service": 1500})
    for _ in range(shipments):
        problem["shipments"].append({"id": f"ride {len(problem['shipments'])}", "amount": 1,
                                     "pickup": {**place(rng), "service": 300},
                                     "delivery": {**place(rng), "service": 300}})


def morning(rng, time=clock):
    lunch = {"id": "lunch", "duration": 1800, "time_windows": [[time(10 * HOUR), time(11 * HOUR)]]}
    problem = {"depots": [{"id": "hub", **place(rng)}],
               "vehicles": [{"id": "van", "count": 4, "capacity": 10, "breaks": [lunch],
                             "shift": [time(8 * HOUR), time(17 * HOUR)],
                             "reloads": {"service": 600}}],
               "stops": [], "shipments": [], "now": time(7 * HOUR),
               "parameters": {"seed": 1, "max_steps": 300}}
    add_orders(problem, rng, 20, 4)
    return problem


def happened(solution, now):
    """By van: its departure, the visits that it had reached, and the breaks that it had begun.
    Nothing has a window here, so work begins on arrival."""
    def shown(visit):
        return {key: visit.get(key) for key in ("id", "type", "arrival", "departure")}

    return {route["vehicle_index"]: (
        route["departure"],
        [shown(visit) for visit in route["stops"] if visit["arrival"] <= now],
        [pause for pause in route["breaks"] if pause["start"] <= now])
        for route in solution["routes"] if route["departure"] <= now}


def assert_same_past(earlier, later, now):
    """The new plan may add what begins at that very moment."""
    kept = happened(later, now)
    for van, (departure, visits, pauses) in happened(earlier, now).items():
        assert kept[van][0] == departure
        assert kept[van][1][:len(visits)] == visits and kept[van][2][:len(pauses)] == pauses
        assert all(visit["arrival"] == now for visit in kept[van][1][len(visits):])
        assert all(pause["start"] == now for pause in kept[van][2][len(pauses):])


def vans_of(solution):
    return {visit["id"]: route["vehicle_index"] for route in solution["routes"]
            for visit in route["stops"] if visit.get("type") != "reload"}


@pytest.mark.parametrize("time", [clock, date, lambda s: s], ids=["clock", "date", "number"])
@pytest.mark.parametrize("objective", [{}, {"insert_only": True}], ids=["free", "insert_only"])
def test_a_day_played_through(launch, time, objective):
    api = launch()
    rng = random.Random(1)
    problem = morning(rng, time)
    jobs = [api.solve(problem)]
    moments = [time(9 * HOUR + 7), time(10 * HOUR + 2400), time(12 * HOUR + 1234)]
    for now in moments:
        add_orders(problem, rng, 2, 1)
        jobs.append(api.solve({**problem, "now": now, "start_from": jobs[-1]["id"],
                               "objective": objective}))
    plans = [job["solution"] for job in jobs]
    for turn, now in enumerate(moments):
        for later in plans[turn + 1:]:
            assert_same_past(plans[turn], later, now)
            assert not objective or vans_of(plans[turn]).items() <= vans_of(later).items()
    assert all(plan["unassigned"] == [] and plan.get("changed", 0) == 0 for plan in plans)
    past = happened(plans[-1], moments[-1]).values()
    assert {visit["type"] for _, visits, _ in past for visit in visits} == {
        None, "pickup", "delivery", "reload"}
    assert any(pauses for _, _, pauses in past)
    stored = api.job(f"/jobs/{jobs[-1]['id']}/request")
    assert "start_from" not in stored and api.solve(stored)["solution"] == plans[-1]


def test_stops_that_are_done_may_be_left_out_of_the_next_request(launch):
    api = launch()
    problem = morning(random.Random(2))
    first = api.solve(problem)
    now = "12:00:00"
    done = {visit["id"] for _, visits, _ in happened(first["solution"], now).values()
            for visit in visits if visit["type"] is None}
    problem["stops"] = [stop for stop in problem["stops"] if stop["id"] not in done]
    second = api.solve({**problem, "now": now, "start_from": first["id"]})
    assert f"dropped: {len(done)}." in " ".join(second["warnings"])
    assert second["solution"]["unassigned"] == []
    third = api.solve({**problem, "now": "12:30:00", "start_from": second["id"]})
    assert_same_past(second["solution"], third["solution"], "12:30:00")


def test_evaluate_with_now_shows_the_plan_with_its_past_locked(api):
    problem = morning(random.Random(3))
    job = api.solve(problem)
    now = "10:45:00"
    answer = api.call("POST", "/evaluate",
                      {**problem, "now": now, "start_from": job["id"]}).expect(200)
    assert answer["violations"] == []
    assert happened(answer, now) == happened(job["solution"], now)
    assert {route["vehicle_index"]: route["locked"] for route in answer["routes"]} == {
        van: len(visits) for van, (_, visits, _) in happened(answer, now).items()}


def late_order(**route):
    """A van with four hours to spare has served two stops when an order for 15:00 comes in."""
    def at(name, km, **more):
        return {"id": name, "location": {"x": 1000 * km, "y": 0}, "service": 600, **more}

    return {"depots": [{"id": "hub", "location": {"x": 0, "y": 0}}],
            "vehicles": [{"id": "van", "shift": ["08:00", "18:00"], "max_duration": 4 * HOUR}],
            "stops": [at("a", 3), at("b", 6), at("c", 9),
                      at("new", 12, time_windows=[["15:00", "16:00"]])],
            "travel": {"type": "euclidean", "speed": 10},
            "routes": [{"vehicle": "van", "stops": ["a", "b", "c"], "locked": 2, **route}],
            "parameters": {"seed": 1, "max_steps": 100}}


def test_a_van_that_has_left_is_not_made_to_leave_later(api):
    assert api.solve(late_order())["solution"]["routes"][0]["departure"] > "14:00"
    solution = api.solve(late_order(departure="08:00"))["solution"]
    route, = solution["routes"]
    assert route["departure"] == "08:00:00"
    assert [visit["arrival"] for visit in route["stops"]] == ["08:05:00", "08:20:00", "08:35:00"]
    assert [stop["id"] for stop in solution["unassigned"]] == ["new"]


def test_what_was_locked_ahead_of_time_stays_locked(api):
    problem = {**late_order(departure="08:00"), "now": "08:01"}
    first = api.solve(problem)
    second = api.solve({**problem, "routes": None, "now": "08:02", "start_from": first["id"]})
    assert api.job(f"/jobs/{second['id']}/request")["routes"][0]["locked"] == 2
    assert second["solution"]["routes"] == first["solution"]["routes"]


def test_an_earlier_job_must_write_its_times_in_the_form_of_now(api):
    problem = {"vehicles": [{"id": "van", "start": "open"}], "parameters": {"max_steps": 9},
               "stops": [{"id": 1, "location": {"x": 0, "y": 0}}]}
    refusal = api.post({**problem, "now": "09:00", "start_from": api.solve(problem)["id"]})
    error, = refusal.expect(422)["errors"]
    assert error["pointer"] == "/start_from" and "now" in error["detail"]


def test_after_a_crash_changes_still_count_against_the_request(launch):
    api = launch("--lease=1")
    rng = random.Random(4)
    problem = morning(rng)
    first = api.solve(problem, max_steps=1)
    add_orders(problem, rng, 6, 2)
    now = "08:40:00"
    path = api.submit({**problem, "now": now, "start_from": first["id"],
                       "objective": {"change": 1}, "parameters": {"seed": 1, "time_limit": 600}})

    def version():
        return int(api.get(path).headers["ETag"].strip('"').split(".")[0])

    until(lambda: (api.job(path)["solution"] or {}).get("changed"))
    checkpointed = version() + 2
    until(lambda: version() >= checkpointed)
    api.stop(signal.SIGKILL)
    api.start("--workers=0")
    saved = api.job(path)
    api.stop()
    api.start()
    until(lambda: api.job(path)["progress"]["steps"] > saved["progress"]["steps"])
    solution = api.cancel(path)["solution"]
    assert solution["unassigned"] == [] and solution["cost"] <= saved["solution"]["cost"] + 1e-6
    assert_same_past(first["solution"], solution, now)
    vans = vans_of(solution)
    assert solution["changed"] == sum(vans[stop] != van
                                      for stop, van in vans_of(first["solution"]).items())
    assert any(visit.get("type") == "reload"
               for route in solution["routes"] for visit in route["stops"])
