"""Jobs on several threads."""
import pytest

from problems import check_plan, endless, scattered


def with_limit(problem):
    problem["vehicles"][0]["max_stops"] = 6
    return problem


@pytest.mark.parametrize("problem", [
    scattered(150, seed=1, max_steps=3000, replicas=5),
    scattered(2100, seed=1, max_steps=8000),
    with_limit(scattered(60, seed=1, max_steps=500, replicas=4)),
], ids=["replicas in patches", "patches of one replica", "replicas on the whole plan"])
def test_any_number_of_threads_gives_the_same_plan(launch, problem):
    api = launch("--workers", "3")
    jobs = [api.solve({**problem, "parameters": {**problem["parameters"], "threads": threads}})
            for threads in (1, 2, 3)]
    check_plan(problem, jobs[0]["solution"])
    assert [job["parameters"]["threads"] for job in jobs] == [1, 2, 3]
    assert jobs[0]["solution"] == jobs[1]["solution"] == jobs[2]["solution"]


def test_threads_count_against_the_workers_and_no_job_overtakes(start):
    api = start("--workers", "2")
    first = api.submit(endless())
    wide = api.submit(scattered(60, time_limit=600, threads=2))
    last = api.submit(endless())
    api.planned(first)
    assert [api.job(path)["status"] for path in (wide, last)] == ["queued", "queued"]
    api.cancel(first)
    api.planned(wide)
    assert api.job(last)["status"] == "queued"
    assert api.cancel(wide)["solution"]
    assert api.planned(last)["status"] == "running"


def test_a_job_gets_no_more_threads_than_the_daemon_that_takes_it_has(start):
    front = start("--workers", "0")
    path = front.submit(scattered(20, max_steps=100, threads=4))
    front.stop()
    assert start("--workers", "2").ended(path)["parameters"]["threads"] == 2


def test_the_papers_algorithms_refuse_threads(launch):
    answer = launch("--workers", "2").post(scattered(5, algorithm="qacvrp", threads=2))
    assert answer.expect(422)["errors"][0]["pointer"] == "/parameters/threads"
