"""Each example day is solved without a warning, and its plan shows what it is there to show."""

import json

from command import ROOT, run


def solve(name):
    path = ROOT / "examples" / f"{name}.json"
    result = run("solve", path, "--seed=1", "--max-steps=300")
    assert "warning" not in result.stderr
    return json.loads(path.read_text()), json.loads(result.stdout)


def visits(plan):
    return [visit for route in plan["routes"] for visit in route["stops"]]


def seconds(clock):
    return sum(int(part) * unit for part, unit in zip(clock.split(":"), (3600, 60, 1)))


def test_the_van_takes_the_heavy_loads_and_shares_the_day_with_the_bike():
    _, plan = solve("courier")
    routes = {route["vehicle"]: route for route in plan["routes"]}
    assert {"office chairs", "floor tiles"} <= {visit["id"] for visit in routes["van"]["stops"]}
    assert 0.7 < routes["van"]["duration"] / routes["cargo bike"]["duration"] < 1.4
    assert [visit["id"] for visit in visits(plan) if "type" not in visit] == ["parcel 71, locker"]
    assert [(entry["id"], entry["reason"]) for entry in plan["unassigned"]] == [
        ("returned kettle", "not_worth_it")]


def test_passengers_share_rides_that_are_not_too_long():
    request, plan = solve("passengers")
    assert plan["unassigned"] == []
    ends = {(visit["id"], visit["type"]): visit for visit in visits(plan)}
    for ride in request["shipments"]:
        pickup, delivery = ends[ride["id"], "pickup"], ends[ride["id"], "delivery"]
        start = seconds(delivery["arrival"]) + delivery["waiting"]
        assert start - seconds(pickup["departure"]) <= ride["max_ride_time"] + 1
    assert {route["vehicle"] for route in plan["routes"]
            if any(visit["load"][1] for visit in route["stops"])} == {"minibus"}
    assert max(sum(visit["load"]) for visit in visits(plan)) >= 3


def test_one_lorry_collects_everything_by_tipping_on_the_way():
    _, plan = solve("waste")
    tips = [visit for visit in visits(plan) if visit.get("type") == "reload"]
    assert (plan["unassigned"], len(plan["routes"])) == ([], 1)
    assert len(tips) >= 3 and all(tip["load"] == 0 and "tip" in tip["id"] for tip in tips)


def test_technicians_have_lunch_and_the_junior_takes_longer():
    request, plan = solve("technicians")
    assert plan["unassigned"] == []
    assert [[pause["id"] for pause in route["breaks"]] for route in plan["routes"]] == [
        ["lunch"]] * 3
    stops = {stop["id"]: stop for stop in request["stops"]}
    junior, = (route for route in plan["routes"] if route["vehicle"] == "Jo")
    for visit in junior["stops"]:
        spent = seconds(visit["departure"]) - seconds(visit["arrival"]) - visit["waiting"]
        assert abs(spent - stops[visit["id"]]["service_by_type"]["junior"]) <= 1
    assert any(visit.get("lateness") for visit in visits(plan))
    assert max(route["duration"] for route in plan["routes"]) > (
        request["vehicles"][0]["overtime"]["after"])
