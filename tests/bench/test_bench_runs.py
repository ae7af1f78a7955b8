"""The benchmark's command against the real programs, on problems with known answers."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from bench import vrplib
from bench.report import read_runs
from bench.variants import vary

ROOT = Path(__file__).parents[2]

# Two stops east of the depot, and two north.
PLANE = ("DIMENSION: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
         "1 0 0\n2 30 0\n3 60 0\n4 0 40\n5 0 80\n")
LOADS = "CAPACITY: 2\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\n5 1\nDEPOT_SECTION\n1\n-1\n"
SITES = ("TYPE: SDVRPTW\nVEHICLES: 2\nVEHICLES_MAX_DURATION: 300\nSERVICE_TIME: 5\n"
         "TIME_WINDOW_SECTION\n1 0 900\n2 0 50\n3 0 70\n4 100 200\n5 100 300\n"
         "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 4\n2 2 3 5\n")
TRIANGLE = ("DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
            "EDGE_WEIGHT_SECTION\n3 4 5\n")


def costs(folder, *options):
    """By instance, solver and seed, in the order of the output."""
    output = folder / "runs.jsonl"
    subprocess.run([sys.executable, "-m", "bench", folder, "--max-steps", "500",
                    "--output", output, *options], check=True,
                   env={**os.environ, "PYTHONPATH": str(ROOT)})
    return [(run.instance, run.solver, run.seed, run.cost) for run in read_runs(output)]


@pytest.fixture
def plain(tmp_path):
    (tmp_path / "plain.vrp").write_text(PLANE + LOADS)
    (tmp_path / "plain.sol").write_text("Route #1: 1 2\nRoute #2: 3 4\nCost 280\n")
    return tmp_path / "plain.vrp"


def test_tsp_and_site_dependent_files_two_at_a_time(tmp_path):
    (tmp_path / "sites.vrp").write_text(PLANE + LOADS + SITES)
    (tmp_path / "tour.vrp").write_text("TYPE: TSP\n" + PLANE)
    (tmp_path / "triangle.vrp").write_text("TYPE: TSP\n" + TRIANGLE)
    assert costs(tmp_path, "--jobs", "2", "--seeds", "2") == [
        (name, "qvrp", seed, cost)
        for name, cost in [("sites", 120 + 240), ("tour", 240), ("triangle", 12)]
        for seed in (1, 2)]


def test_variants_keep_the_best_plan(plain):
    assert costs(plain.parent, "--cli", "--variants", "shift", "volume", "spare") == [
        ("plain", solver, 1, 280) for solver in ("qvrp", "qvrp+shift", "qvrp+volume", "qvrp+spare")]


def test_shifts_come_from_the_best_plan_and_leave_every_stop_in_reach(plain):
    instance = vrplib.read_instance(plain)
    assert vary(instance, "shift").window(0) == (0, 1.6 * 180)
    assert vary(instance, "tight").window(0) == (0, 170)
