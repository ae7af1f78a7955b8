"""What a dispatcher can see for themselves, on days that mix all the fields. Runs are bound by
steps, so they repeat. QVRP_WHOLE_DAYS sets how many days of each size are tried."""

import json
import os

import pytest

import variants
from answers import validate
from command import run
from oracle import bare, check, has_past, rank, solve
from whole_days import FIELDS, whole_day

COUNT = int(os.environ.get("QVRP_WHOLE_DAYS", 15))
SIZES = 10, 15, 25, 40, 80
WITHOUT_A_PLAN = set(FIELDS) - {"routes", "locked", "change", "insert_only"}


def fresh_day(seed, size):
    return whole_day(seed, size, among=WITHOUT_A_PLAN)


@pytest.fixture(scope="module", params=range(COUNT))
def small(request):
    day = fresh_day(request.param, 3 + request.param % 4)
    return day, solve(day)


@pytest.fixture(scope="module", params=range(COUNT))
def large(request):
    day = whole_day(request.param, SIZES[request.param % len(SIZES)])
    return day, solve(day)


@pytest.fixture(scope="module", params=range(COUNT))
def morning(request):
    """A large day of which nothing has happened yet."""
    day = fresh_day(request.param, SIZES[request.param % len(SIZES)])
    day.pop("now", None)
    return day, solve(day)


@pytest.mark.parametrize("variant", [*variants.IDLE, variants.shuffled, variants.in_clock_times],
                         ids=["limits", "pauses", "stops", "profiles", "order", "clock"])
def test_the_same_day_in_other_words_costs_the_same(small, variant):
    day, answer = small
    assert rank(day, solve(variant(day))) == rank(day, answer)


@pytest.mark.parametrize("variant", variants.MORE_CHOICE,
                         ids=["reloads", "lateness", "member", "penalties"])
def test_more_choice_is_never_dearer(small, variant):
    day, answer = small
    wider = variant(day)
    assert rank(wider, solve(wider)) <= rank(wider, check(wider, bare(answer["routes"])))


def test_an_answer_keeps_the_rules_and_adds_up(large):
    validate(*large)


def test_an_answer_reads_back_at_the_same_cost(large, tmp_path):
    day, answer = large
    if not has_past(day):
        day = {name: value for name, value in day.items() if name != "routes"}
    if "now" in day and "routes" not in day:
        verdict = check(day, bare(answer["routes"]))
    else:
        verdict = json.loads(run("check", "-", saved(answer, tmp_path),
                                 input=json.dumps(day)).stdout)
    assert verdict["violations"] == []
    assert verdict["cost"] == pytest.approx(answer["cost"])


def saved(answer, folder):
    (folder / "plan.json").write_text(json.dumps(answer))
    return folder / "plan.json"


def test_starting_from_a_plan_is_never_worse(morning):
    day, answer = morning
    again = {**day, "routes": bare(answer["routes"])}
    assert rank(day, solve(again, 1)) <= rank(day, answer)


def test_replanning_at_noon_is_never_worse(morning, tmp_path):
    day, answer = morning
    noon = max((route["arrival"] for route in answer["routes"]), default=0) // 2
    again = solve({**day, "now": noon}, 20, "--start-from", saved(answer, tmp_path))
    assert rank(day, again) <= rank(day, answer)


@pytest.mark.parametrize("seed", range(COUNT // 4))
def test_a_run_repeats_on_any_number_of_threads(seed):
    day = whole_day(seed, SIZES[seed % len(SIZES)])
    first, *others = (solve(day, 100, "--threads", threads)["routes"] for threads in "1123")
    assert others == [first] * 3
