"""On small days, qvrp must agree with a brute force that was written from the manual.
QVRP_SMALL_DAYS sets how many days are tried."""

import os

import pytest

from oracle import assert_checks_alike, assert_solves_best
from past import Undefined
from whole_days import SMALL, whole_day

SEEDS = range(int(os.environ.get("QVRP_SMALL_DAYS", 90)))


@pytest.mark.parametrize("compare", [assert_solves_best, assert_checks_alike],
                         ids=["solve", "check"])
@pytest.mark.parametrize("seed", SEEDS)
def test_qvrp_agrees_with_the_brute_force(seed, compare):
    try:
        compare(whole_day(seed, 1 + seed % SMALL))
    except Undefined as doubt:
        pytest.skip(f"the manual leaves this day open: {doubt}")
