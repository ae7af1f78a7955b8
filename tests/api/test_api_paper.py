"""The paper's algorithms, through the API."""
import pytest
from problems import check_plan, matrix, plane, scattered

BOTH = pytest.mark.parametrize("algorithm", ["qacvrp", "sa"])
SEVEN = {"insert", "swap", "2-opt", "cross", "scramble", "string-insert", "2-opt*"}


def using(problem, algorithm, **parameters):
    return {**problem, "parameters": {"algorithm": algorithm, "seed": 1, **parameters}}


@BOTH
def test_a_run_has_the_papers_defaults_a_trace_and_repeats(api, algorithm):
    problem = using(scattered(30), algorithm, max_steps=1000)
    job = api.solve(problem)
    check_plan(problem, job["solution"])
    used = job["parameters"]
    assert (used["replicas"], used["temperature"], used.get("gamma"), set(used["operators"])) == (
        (40, 0.0225, 3, SEVEN) if algorithm == "qacvrp" else (40, 1, None, SEVEN))
    samples = api.job(f"/jobs/{job['id']}/trace")["samples"]
    assert samples[-1]["steps"] == 1000 and samples[-1]["best_cost"] < samples[0]["best_cost"]
    assert (samples[-1]["overlap"] is None) == (algorithm == "sa")
    assert api.solve({**problem, "parameters": used})["solution"] == job["solution"]


def test_gamma_falls_by_its_step(api):
    job = api.solve(using(scattered(10), "qacvrp", max_steps=100, gamma_step=0.02))
    assert api.job(f"/jobs/{job['id']}/trace")["samples"][-1]["gamma"] == pytest.approx(1)


@BOTH
def test_a_cancel_keeps_the_best_plan(api, algorithm):
    problem = using(scattered(30), algorithm, max_steps=10**12)
    path = api.submit(problem)
    api.planned(path)
    job = api.cancel(path)
    assert job["status"] == "cancelled"
    check_plan(problem, job["solution"])


@BOTH
def test_a_time_limit_ends_the_run(api, algorithm):
    job = api.solve(using(scattered(30), algorithm, time_limit=0.05))
    assert job["progress"]["steps"] < job["parameters"]["max_steps"] == 5_000_000


@pytest.mark.parametrize("problem, pointer, words", [
    (using(matrix([[0, 1], [2, 0]]), "qacvrp"), "/travel", "directions differ"),
    (using(matrix([[0, None], [None, 0]]), "sa"), "/travel", "road is missing"),
    (using(scattered(1500), "qacvrp", replicas=1000), "/parameters/replicas", "256 MiB"),
    (using(scattered(3), "qacvrp", replicas=1), "/parameters/replicas", "at least 2"),
    (using(scattered(3), "qacvrp", gamma_step=1e-6), "/parameters/gamma_step", "to 0"),
    (using(scattered(3), "sa", gamma=3), "/parameters/gamma", "no transverse field"),
    (using(scattered(3), "sa", operators=["ruin-recreate"]), "/parameters/operators", "pimc"),
    (using(plane([(1, 0), (2, 0)], [6, 6], 10, 1), "sa"), "/vehicles/0/count", "leave stops out"),
])
def test_what_is_outside_the_paper_is_refused(api, problem, pointer, words):
    fault = api.post(problem).expect(422)["errors"][0]
    assert fault["pointer"] == pointer and words in fault["detail"]
