"""`qvrp check`, and the text files that carry dispatch fields."""

import json

import pytest
from command import run

SOLOMON = """tiny

VEHICLE
NUMBER CAPACITY
 2 10

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME

 0 0 0 0 0 100 0
 1 3 4 4 20 30 2
 2 6 8 4 0 15 2
"""
FLEET = """DIMENSION: 4\nVEHICLES: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nVEHICLES_MAX_DURATION: 50
NODE_COORD_SECTION\n1 0 0\n2 100 0\n3 5 0\n4 90 0\nDEMAND_SECTION\n1 0\n2 0\n3 1\n4 7
SERVICE_TIME_SECTION\n1 0\n2 0\n3 1\n4 2\nTIME_WINDOW_SECTION\n1 0 99\n2 40 99\n3 0 9\n4 0 60
CAPACITY_SECTION\n1 5\n2 5\n3 8\nVEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 2
VEHICLES_FIXED_COST_SECTION\n1 7\n2 7\n3 9\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 1\n2 1\n3 2
DEPOT_SECTION\n1\n2\nEOF
"""


@pytest.fixture
def save(tmp_path):
    def save(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name
    return save


@pytest.mark.parametrize("text, plan", [
    (SOLOMON, "Route #1: 2 1\nCost 20\n"),
    (FLEET, "Route #1: 2\nRoute #2:\nRoute #3: 3\nCost 66\n"),
])
def test_an_answer_checks_and_restarts_in_either_format(save, text, plan):
    problem = save("problem", text)
    assert run("solve", problem, "-f", "vrplib").stdout == plan
    answer = run("solve", problem).stdout
    for path in save("plan.sol", plan), save("plan.json", answer):
        assert json.loads(run("check", problem, path).stdout) == {**json.loads(answer),
                                                                  "violations": []}
        assert run("solve", problem, "--start-from", path, "-f", "vrplib").stdout == plan


def test_a_broken_rule_sets_the_exit_code(save):
    result = run("check", save("problem", SOLOMON), save("plan", "Route #1: 1 2"), code=6)
    assert 'Stop "2" is reached at 27, but its last window ends at 15' in result.stderr


@pytest.mark.parametrize("text, old, new, words", [
    (SOLOMON, "20 30 2", "20 30", ":11: expected"),
    (SOLOMON, "20 30 2", "31 30 2", ":11: time_windows must not end before"),
    (SOLOMON, " 2 6 8", " 1 6 8", ":12: /stops/0 already has the id"),
    (FLEET, "3 2\nVEHICLES_F", "3 3\nVEHICLES_F", "must be in DEPOT_SECTION"),
    (FLEET, "3 8\n", "", "has 2 rows, but VEHICLES is 3"),
    (FLEET, "VEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 2\n", "", "needs VEHICLES_DEPOT_SECTION"),
])
def test_a_fault_gives_its_line(save, text, old, new, words):
    assert words in run("solve", save("problem", text.replace(old, new)), code=5).stderr
