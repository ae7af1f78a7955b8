"""Runs qvrp on a request, and compares what it says with the brute force."""

import json
import random
import subprocess
import tempfile

import given_plans
from answers import close, validate
from brute_force import BruteForce
from command import QVRP, run
from manual import Day, is_reload, orders_of, visits_of

STEPS = 300


def solve(request, steps=STEPS, *flags):
    return json.loads(run("solve", "-", "--seed", "1", "--max-steps", str(steps), *flags,
                          input=json.dumps(request)).stdout)


def has_past(request):
    """Whether `qvrp check` judges a plan against the request's own routes."""
    return ("now" in request or {"change", "insert_only"} & request.get("objective", {}).keys()
            or any({"departure", "left_at"} & route.keys() for route in request.get("routes", [])))


def check(request, routes):
    """What `qvrp check` says of a plan, which may break rules."""
    if not has_past(request):
        request = {name: value for name, value in request.items() if name != "routes"}
    with tempfile.NamedTemporaryFile("w", suffix=".json") as plan:
        files = [plan.name]
        if "routes" in request:
            json.dump({"routes": routes}, plan)
            plan.flush()
        else:
            # As a file, the plan would be taken to have been followed until `now`.
            files, request = [], {**request, "routes": bare(routes)}
        result = subprocess.run([QVRP, "check", "-", *files], input=json.dumps(request), text=True,
                                capture_output=True, timeout=120)
    assert result.returncode in (0, 6), result.stderr
    verdict = json.loads(result.stdout)
    assert bool(verdict["violations"]) == (result.returncode == 6)
    return verdict


def bare(routes):
    """An answer's routes, as a request takes them."""
    return [{"vehicle": route["vehicle"], "vehicle_index": route["vehicle_index"],
             "stops": entries(visits_of(route["stops"]))} for route in routes]


def entries(visits):
    return [{"id": name, "type": kind} if kind else {"id": name} for name, kind in visits]


def as_routes(plan):
    return [{"vehicle": vehicle.kind["id"], "vehicle_index": vehicle.index,
             "stops": entries(visits)} for vehicle, visits in plan.items()]


def served(answer):
    return {name for route in answer["routes"] for name in orders_of(visits_of(route["stops"]))}


def rank(request, answer):
    """Lower is better."""
    priority, stops, _ = Day(request).worth(served(answer))
    return -priority, -stops, round(answer["cost"], 4)


def assert_solves_best(request):
    brute = BruteForce(request)
    answer, keep = solve(request), frozenset()
    if brute.day.objective.get("insert_only"):
        # The manual does not say which stops a given route drops when it cannot keep them all.
        keep = frozenset(served(answer) & brute.day.given_to.keys())
        given = {vehicle: vehicle.given for vehicle in brute.day.vehicles if vehicle.given}
        assert keep == brute.day.given_to.keys() or not brute.judge(given), "a stop was dropped"
    best = brute.best(keep, brute.day.given_to.keys() - keep if
                      brute.day.objective.get("insert_only") else frozenset())
    assert best, "no plan keeps the rules"
    assert rank(request, answer) == (-best.priority, -best.stops, round(best.cost, 4)), best
    validate(request, answer)


def random_plan(draw, brute):
    """Some of the orders at random, after the locked visits."""
    day = brute.day
    locked = {name for vehicle in day.vehicles for name in orders_of(vehicle.locked)}
    plan = {vehicle: list(vehicle.locked) for vehicle in day.vehicles if vehicle.locked}
    vehicles = [vehicle for vehicle in day.vehicles if vehicle.given or vehicle.index < 2]
    share = draw.choice([0.4, 0.7, 1])
    for name in day.orders:
        if name in locked or draw.random() < share:
            vehicle = day.given_to[name] if name in locked or name in day.given_to and \
                draw.random() < 0.7 else draw.choice(vehicles)
            visits, at = plan.setdefault(vehicle, []), len(vehicle.locked)
            for visit in day.ends(name):
                if visit not in visits:
                    at = draw.randint(at, len(visits)) + 1
                    visits.insert(at - 1, visit)
    for vehicle, visits in plan.items():
        for at in range(len(visits) - 1, max(len(vehicle.locked), 1) - 1, -1):
            if vehicle.reloads and draw.random() < 0.3 and not is_reload(visits[at - 1]):
                visits.insert(at, draw.choice(vehicle.reloads))
    return {vehicle: tuple(visits) for vehicle, visits in plan.items()}


def assert_checks_alike(request, tries=4):
    brute, draw = BruteForce(request), random.Random(len(given_plans.places(request)))
    for _ in range(tries):
        plan = random_plan(draw, brute)
        if not plan:
            continue
        expected, verdict = brute.judge(plan), check(request, as_routes(plan))
        assert bool(expected) == (not verdict["violations"]), (plan, expected, verdict)
        if expected:
            for route in verdict["routes"]:
                mine = next(mine for mine in expected.routes.values()
                            if mine.visits == visits_of(route["stops"]))
                assert (route["departure"], route["duration"]) == (mine.departure, mine.duration), \
                    (plan, expected, verdict)
            assert close(verdict["cost"], expected.cost), (plan, expected, verdict)
            validate(request, verdict)
