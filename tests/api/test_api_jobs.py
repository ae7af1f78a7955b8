"""The life of a job, through each of its routes."""
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import contract
from problems import QUICK, VRPLIB, VRPLIB_COST, check_plan, endless, plane, routes_of, scattered


def test_submit_and_poll(api):
    problem = scattered(20)
    answer = api.post(problem)
    path = f"/jobs/{answer.expect(202)['id']}"
    assert answer.headers["Location"] == path

    job = api.ended(path)
    check_plan(problem, job["solution"])
    assert (job["status"], job["error"]) == ("completed", None)
    assert job["created_at"] <= job["started_at"] <= job["finished_at"]
    assert job["progress"]["fraction"] == 1
    assert job["progress"]["best_cost"] == pytest.approx(job["solution"]["cost"])
    assert {"algorithm", "seed", "replicas", "temperature", "gamma"} <= job["parameters"].keys()
    assert api.job(f"{path}/solution") == job["solution"]


@pytest.mark.parametrize("file", sorted(contract.ROOT.glob("examples/*.json")), ids=str)
def test_the_examples_fit_the_spec_and_are_solved(api, file):
    contract.validate(json.loads(file.read_bytes()), contract.SCHEMAS["Request"])
    assert api.solve(file.read_bytes(), max_steps=50)["solution"]["routes"]


def test_users_text_comes_back_as_it_was_sent(api):
    text = "'); DROP TABLE jobs; -- <b>\"Zoë\"\r\n\x1b"
    problem = {**plane([(1, 0), (2, 0)]), "name": text, "metadata": {"note": [text, 0.1]}}
    problem["stops"][0].update(id=text, metadata=[None, text])
    job = api.solve(problem)
    visits = {visit["id"]: visit for visit in job["solution"]["routes"][0]["stops"]}
    assert job["name"] == text
    assert visits.keys() == {text, 2}
    assert visits[text]["metadata"] == [None, text]
    assert api.job(f"/jobs/{job['id']}/request")["metadata"] == problem["metadata"]
    assert "\x1b" not in api.log


@pytest.mark.parametrize("body", [scattered(30, max_steps=50), VRPLIB], ids=["json", "vrplib"])
def test_the_request_can_be_posted_again(api, body):
    first = api.solve(body, max_steps=100)
    again = api.solve(api.job(f"/jobs/{first['id']}/request"))
    assert again["parameters"]["max_steps"] == 100
    assert again["solution"] == first["solution"]


def test_solution_as_vrplib(api):
    job = api.solve(VRPLIB, **QUICK)
    *routes, cost = api.get(f"/jobs/{job['id']}/solution", format="vrplib").body.splitlines()
    customers = [[int(word) for word in line.split(b":")[1].split()] for line in routes]
    assert customers == [[node - 1 for node in route] for route in routes_of(job["solution"])]
    assert cost == b"Cost %d" % VRPLIB_COST


def test_the_query_sets_a_vrplib_fleet(api):
    assert len(api.solve(VRPLIB, vehicles=1, capacity=15, **QUICK)["solution"]["unassigned"]) == 1


def test_trace(api):
    job = api.solve(scattered(30, time_limit=0.2))
    samples = api.job(f"/jobs/{job['id']}/trace")["samples"]
    steps = [sample["steps"] for sample in samples]
    assert steps == sorted(steps)
    assert samples[-1]["best_cost"] == pytest.approx(job["solution"]["cost"])


def test_cancel_keeps_the_best_plan(api):
    path = api.submit(endless())
    running = api.planned(path)
    job = api.cancel(path)
    assert (running["status"], job["status"]) == ("running", "cancelled")
    check_plan(endless(), job["solution"])
    assert job["solution"]["cost"] <= running["solution"]["cost"]
    assert api.job(path) == api.cancel(path) == job


def test_cancel_leaves_an_ended_job_alone(api):
    job = api.solve(scattered(5))
    assert api.cancel(f"/jobs/{job['id']}") == job


def test_a_queued_job_has_no_plan(api):
    api.submit(endless())
    path = api.submit(scattered(5))
    assert api.job(path)["status"] == "queued"
    assert api.job(f"{path}/trace") == {"samples": []}
    api.get(f"{path}/solution").expect(409)
    job = api.cancel(path)
    assert (job["status"], job["started_at"], job["solution"]) == ("cancelled", None, None)
    api.get(f"{path}/solution", format="vrplib").expect(409)


def test_delete_frees_the_worker_and_erases_the_job(api):
    path = api.submit(endless())
    api.planned(path)
    assert api.call("DELETE", path).status == 204
    api.solve(scattered(5))
    for part in "", "/request", "/solution", "/trace":
        api.get(path + part).expect(404)
    api.call("DELETE", path).expect(404)
    api.call("POST", f"{path}/cancel").expect(404)


def test_jobs_start_in_the_order_they_came(api):
    first = api.submit(endless())
    paths = [api.submit(scattered(10)) for _ in range(6)]
    api.cancel(first)
    times = [api.ended(path)[key] for path in paths for key in ("started_at", "finished_at")]
    assert times == sorted(times)


def test_a_wait_that_runs_out_shows_the_job_as_it_stands(api):
    path = api.submit(endless(), wait=0.05)
    assert api.job(path, wait=0.05)["finished_at"] is None


def test_long_polls_hold_nothing_up_and_all_hear_of_the_end(api):
    path = api.submit(endless())
    polls = [api.send("GET", path, wait=60) for _ in range(100)]
    polls.pop().connection.close()
    api.planned(path)
    job = api.cancel(path)
    assert all(json.load(poll.connection.getresponse()) == job for poll in polls[1:])
    assert polls[0].answer().json == job


def test_a_long_poll_hears_of_a_delete(api):
    path = api.submit(endless())
    poll = api.send("GET", path, wait=60)
    api.planned(path)
    api.call("DELETE", path)
    poll.answer().expect(404)


def test_etag(api):
    api.submit(endless())
    path = api.submit(scattered(5))
    tag = api.get(path).headers["ETag"]
    for tags in tag, f"W/{tag}", f'"other", {tag}', "*":
        assert api.get(path, {"If-None-Match": tags}).status == 304
    assert api.get(path, {"If-None-Match": tag}, wait=0.01).status == 304
    api.cancel(path)
    changed = api.get(path, {"If-None-Match": tag})
    assert changed.status == 200 and changed.headers["ETag"] != tag


def test_idempotency_key(api):
    key = {"Idempotency-Key": "order 17"}
    job = api.post(scattered(5), key, wait=60).expect(200)
    assert api.post(scattered(5), key).expect(202) == job
    assert "Idempotency-Key" in api.post(scattered(6), key).expect(422)["detail"]
    api.post(scattered(5), key, seed=2).expect(422)
    api.call("DELETE", f"/jobs/{job['id']}")
    assert api.post(scattered(6), key).expect(202)["id"] != job["id"]


@pytest.mark.parametrize("query, status", [({}, 202), ({"wait": 0}, 200), ({"wait": 1}, 200)])
def test_only_a_submission_that_waits_gets_200(api, query, status):
    # A repeat is the sure way to meet a job that has ended before its answer is written.
    key = {"Idempotency-Key": f"ended {query}"}
    api.post(scattered(2), key, wait=60).expect(200)
    assert api.post(scattered(2), key, **query).expect(status)["status"] == "completed"


@pytest.mark.parametrize("key", ["", "k" * 256, "clé"])
def test_a_bad_idempotency_key(api, key):
    api.post(scattered(5), {"Idempotency-Key": key}).expect(422)


@pytest.mark.parametrize("headers, jobs", [({}, 32), ({"Idempotency-Key": "race"}, 1)])
def test_concurrent_submissions(start, headers, jobs):
    api = start("--workers", "0")
    with ThreadPoolExecutor(32) as pool:
        ids = set(pool.map(lambda _: api.post(scattered(3), headers).expect(202)["id"], range(32)))
    assert len(ids) == jobs
    assert {job["id"] for job in api.job("/jobs")["jobs"]} == ids


def test_list_pages_and_filters(start):
    api = start("--workers", "0")
    paths = [api.submit(scattered(2)) for _ in range(5)][::-1]
    api.cancel(paths[1])

    def page(**query):
        answer = api.job("/jobs", **query)
        return [f"/jobs/{job['id']}" for job in answer["jobs"]], answer["next"]

    assert page(limit=5) == (paths, None)
    assert page(status="cancelled") == ([paths[1]], None)
    first, cursor = page(limit=3)
    api.submit(scattered(2))
    api.call("DELETE", first[-1])
    assert (first, page(limit=3, cursor=cursor)) == (paths[:3], (paths[3:], None))
