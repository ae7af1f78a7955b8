"""Large and lopsided requests: what they may cost, and what the answer admits."""
import csv
import io
import random

import pytest


def listed_fleet(vehicles, stops, **terms):
    """Each vehicle has a depot of its own, along a road."""
    return {"depots": [{"id": i, "location": {"x": 100 * i, "y": 0}} for i in range(vehicles)],
            "vehicles": [{"id": f"v{i}", "start": i, **terms} for i in range(vehicles)],
            "stops": stops}


def windowed_day(stops, vans):
    draw = random.Random(1)
    starts = [draw.randrange(8000, 22000) for _ in range(stops)]
    return {"depots": [{"id": "hub", "location": {"x": 2000, "y": 2000}}],
            "vehicles": [{"id": "van", "count": vans, "capacity": 100, "shift": [0, 40000]}],
            "stops": [{"id": i, "location": {"x": draw.randrange(4000), "y": draw.randrange(4000)},
                       "demand": 3, "service": 300, "time_windows": [[start, start + 7200]]}
                      for i, start in enumerate(starts)]}


@pytest.mark.parametrize("formula", ["CEIL_2D", "MAN_2D", "ATT", "GEO"])
def test_a_formula_is_stored_as_a_formula(launch, formula):
    nodes = range(1, 401)
    text = (f"DIMENSION: 400\nCAPACITY: 50\nEDGE_WEIGHT_TYPE: {formula}\nNODE_COORD_SECTION\n"
            + "".join(f"{i} {i % 23}.{i % 50} {i % 31}.25\n" for i in nodes) + "DEMAND_SECTION\n"
            + "".join(f"{i} {int(i > 1)}\n" for i in nodes) + "DEPOT_SECTION\n1\n")
    api = launch()
    job = api.solve(text, seed=1, max_steps=10)
    stored = api.get(f"/jobs/{job['id']}/request")
    assert stored.json["travel"] == {"type": "tsplib", "formula": formula}
    assert len(stored.body) < 10 * len(text)
    assert api.solve(stored.body)["solution"] == job["solution"]


def test_text_that_would_be_repeated_is_limited(launch):
    api = launch()
    sheet = f"id,x,y,{'h' * 50000}\ndepot,0,0,\n" + "".join(f"{i},1,1,a\n" for i in range(1000))
    assert "headings" in api.post(sheet).expect(413)["detail"]
    day = windowed_day(1000, "unlimited")
    day["vehicles"][0]["metadata"] = "m" * 50000
    assert "metadata" in api.post(day).expect(413)["detail"]
    day["vehicles"][0]["count"] = 100
    api.submit(day, max_steps=1)


def test_a_list_that_is_too_long_names_its_limit(launch):
    request = listed_fleet(10001, [])
    assert "10001, where the limit is 10000" in launch().post(request).expect(422)["detail"]


def test_the_first_plan_serves_all_however_short_the_time(launch):
    solution = launch().solve(windowed_day(3000, 300), time_limit=0.001)["solution"]
    assert solution["unassigned"] == []


def test_a_run_that_ends_too_soon_says_so_in_every_format(launch):
    api = launch()
    job = api.solve(windowed_day(3000, 91), time_limit=0.001)
    left_out = job["solution"]["unassigned"]
    assert left_out and {stop["reason"] for stop in left_out} == {"out_of_time"}
    sheet = api.get(f"/jobs/{job['id']}/solution", format="csv").body.decode("utf-8-sig")
    assert sum("more time" in " ".join(row) for row in csv.reader(io.StringIO(sheet))) \
        == len(left_out)


def test_reasons_find_the_one_vehicle_among_hundreds(launch):
    """Only the van of the depot beside a stop is near enough, and every third is too late."""
    stops = [{"id": i, "location": {"x": 100 * i, "y": 30 if i % 3 else 60}} for i in range(300)]
    request = {**listed_fleet(300, stops, max_distance=70),
               "routes": [{"vehicle": "v1", "stops": [1]}]}
    left_out = launch().call("POST", "/evaluate", request).expect(200)["unassigned"]
    assert len(left_out) == 299
    for stop in left_out:
        if stop["id"] % 3:
            assert f"\"v{stop['id']}\"" in stop["detail"] and "idle" in stop["detail"]
        else:
            assert stop["reason"] == "route_limit"


def test_warnings_name_the_worst_and_count_the_rest(launch):
    day = windowed_day(600, 100)
    for i in range(46):
        day["stops"][i]["location"]["x"] = 1e6 * (i + 1)
    warnings = launch().post(day, max_steps=1).expect(202)["warnings"]
    assert len(warnings) == 20
    assert '"45"' in warnings[0] and '"27"' in warnings[18] and "27 more" in warnings[19]
