"""`qvrp solve`, run as a user runs it. QVRP_BUILD names the build directory."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("QVRP_BUILD", Path(__file__).parents[2] / "build")).resolve()
QUICK = ("--seed", "1", "--max-steps", "200")
USAGE, FILE, UNREADABLE, INVALID = 2, 3, 4, 5

VRPLIB = """NAME : three
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 1.4 0
3 0 2
4 -3 0
DEMAND_SECTION
1 0
2 6
3 6
4 6
DEPOT_SECTION
1
-1
EOF
"""


def day(stops=3):
    return {
        "depots": [{"id": "hub", "location": {"x": 0, "y": 0}}],
        "vehicles": [{"id": "van", "count": "unlimited", "capacity": 10}],
        "stops": [
            {"id": i, "location": {"x": i + 1, "y": 0}, "demand": 1} for i in range(stops)
        ],
    }


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def qvrp(*arguments, **options):
    return subprocess.run(
        [BUILD / "qvrp", *arguments], capture_output=True, text=True, timeout=60, **options
    )


def solve(content, *flags):
    Path("day").write_text(content if isinstance(content, str) else json.dumps(content))
    return qvrp("solve", "day", *flags)


def solution(content, *flags):
    result = solve(content, *QUICK, *flags)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def test_the_answer_is_on_stdout_and_the_summary_on_stderr():
    result = solve(day(), *QUICK)
    answer = json.loads(result.stdout)
    assert answer["cost"] == 6
    assert sorted(stop["id"] for stop in answer["routes"][0]["stops"]) == [0, 1, 2]
    assert re.fullmatch(
        r"qvrp: cost 6, routes 1, unassigned 0, seed 1, steps \d+, elapsed [\d.]+ s\n",
        result.stderr,
    )


def test_the_reported_seed_repeats_the_run():
    request = day(40)
    for stop in request["stops"]:
        stop["location"]["y"] = stop["id"] ** 3 % 41
    first = solve(request, "--max-steps", "20")
    seed = re.search(r"seed (\d+), steps 20,", first.stderr)[1]
    assert solve(request, "--max-steps", "20", "--seed", seed).stdout == first.stdout


def test_flags_override_the_file():
    request = day() | {"parameters": {"seed": 5, "max_steps": 10}}
    assert "seed 5," in solve(request).stderr
    assert "seed 6," in solve(request, "--seed=6", "--algorithm", "pimc").stderr


def test_flags_reshape_a_vrplib_file():
    assert solution(VRPLIB)["cost"] == 12
    assert solution(VRPLIB, "--rounding", "none")["cost"] == pytest.approx(12.8)
    assert len(solution(VRPLIB, "--capacity", "18")["routes"]) == 1
    assert solution(VRPLIB, "--vehicles", "2")["unassigned"][0]["reason"] == "fleet_full"


def test_output_replaces_a_file_in_the_format_asked_for():
    Path("plan").write_text("old\n" * 100)
    result = solve(VRPLIB, *QUICK, "--format", "vrplib", "-o", "plan")
    assert (result.returncode, result.stdout) == (0, "")
    assert re.fullmatch(r"(Route #\d: \d\n){3}Cost 12\n", Path("plan").read_text())


def test_a_failed_run_leaves_the_output_alone():
    Path("plan").write_text("yesterday")
    assert solve("{", "-o", "plan").returncode == UNREADABLE
    assert solve("{", "-o", "new").returncode == UNREADABLE
    assert Path("plan").read_text() == "yesterday"
    assert not Path("new").exists()


def test_a_pipe_can_be_read():
    assert json.loads(qvrp("solve", "/dev/stdin", *QUICK, input=VRPLIB).stdout)["cost"] == 12


def test_warnings_name_their_stops_with_controls_escaped():
    request = day(20)
    request["stops"][3].update(id="a\x1b[2J\n\x9bé", demand=11, location={"x": 1e6, "y": 0})
    result = solve(request, *QUICK)
    assert result.returncode == 0
    far, left_out, summary = result.stderr.splitlines()
    escaped = r'"a\x1b[2J\x0a\u009bé"'
    assert far.startswith("qvrp: day: warning: /stops/3/location: ") and escaped in far
    assert f"{escaped} is left out (demand_exceeds_capacity)" in left_out
    assert "unassigned 1," in summary


def test_a_fault_in_json_names_its_field():
    request = day()
    request["stops"][2]["demand"] = -1
    result = solve(request)
    assert (result.returncode, result.stdout) == (INVALID, "")
    assert result.stderr.startswith("qvrp: day: /stops/2/demand: ")


def test_a_fault_in_text_names_its_line():
    result = solve(VRPLIB.replace("3 0 2", "3 0 two"))
    assert result.returncode in (UNREADABLE, INVALID)
    assert result.stderr.startswith("qvrp: day:9: ")


@pytest.mark.parametrize(
    "flags, code, words",
    [
        (["--colour"], USAGE, "no flag --colour"),
        (["-xy"], USAGE, "no flag -x;"),
        (["--seed"], USAGE, "--seed needs a value"),
        (["--seed", "1", "--seed", "2"], USAGE, "twice"),
        (["--time-limit", "soon"], USAGE, "--time-limit: "),
        (["--replicas", "0"], USAGE, "--replicas: "),
        (["--operators", "shake"], USAGE, "--operators: "),
        (["--algorithm", "guess"], USAGE, "--algorithm: "),
        (["--vehicles", "many"], USAGE, "--vehicles: "),
        (["--capacity", "-1"], USAGE, "--capacity: "),
        (["--rounding", "up"], USAGE, "--rounding: "),
        (["--format", "pdf"], USAGE, 'no format "pdf"'),
        (["other"], USAGE, "usage: qvrp solve FILE"),
        (["-o", "./day"], USAGE, "overwrite the input"),
        (["--time-limit", "3000", "-o", "missing/plan"], FILE, "missing/plan: "),
        (["--time-limit", "3000", "-o", "."], FILE, ".: "),
        (["-o", "/dev/full"], FILE, "/dev/full: "),
    ],
)
def test_wrong_flags_are_refused(flags, code, words):
    result = solve(VRPLIB, *flags)
    assert (result.returncode, result.stdout) == (code, "")
    assert words in result.stderr


@pytest.mark.parametrize(
    "arguments, code, words",
    [
        ([], USAGE, "Usage: "),
        (["drive"], USAGE, 'no command "drive"'),
        (["solve", "missing"], FILE, "missing: "),
        (["solve", "."], FILE, ".: "),
        (["solve", "/dev/null"], UNREADABLE, "/dev/null"),
    ],
)
def test_wrong_commands_and_files_are_refused(arguments, code, words):
    result = qvrp(*arguments)
    assert result.returncode == code
    assert words in result.stderr


def test_version_and_help():
    assert re.fullmatch(r"qvrp \d+\.\d+\.\d+\n", qvrp("--version").stdout)
    assert "solve" in qvrp("--help").stdout


def test_the_manual_has_every_flag():
    flags = re.findall(r"--[a-z-]+", qvrp("solve", "--help").stdout)
    manual = (Path(__file__).parents[2] / "docs/cli.md").read_text()
    assert "--time-limit" in flags
    assert [flag for flag in flags if f"`{flag}" not in manual] == []
