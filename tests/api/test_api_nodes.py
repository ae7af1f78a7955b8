"""Several daemons on one PostgreSQL."""
import signal
import subprocess

import pytest
from problems import check_plan, endless, scattered
from service import QVRPD, environment, until


@pytest.fixture
def node(launch, cluster):
    url = cluster.new_database()
    return lambda *flags: launch("--db", url, "--lease=2", *flags)


@pytest.mark.parametrize("program", ["test-store", "test-jobs"])
def test_the_unit_tests_pass_on_postgresql(cluster, program):
    path = QVRPD.with_name(program)
    subprocess.run(["make", "--silent", "-C", path.parent, program], check=True)
    subprocess.run([path], env=environment({"QVRP_TEST_DB": cluster.new_database()}), check=True)


def test_any_node_shows_waits_for_cancels_and_deletes_any_job(node):
    front, back = node("--workers=0"), node()
    check_plan(scattered(5), front.solve(scattered(5))["solution"])
    path = front.submit(endless())
    poll = front.send("GET", path, wait=60)
    front.planned(path)
    job = front.cancel(path)
    assert job["status"] == "cancelled" and job["solution"]
    assert poll.answer().expect(200) == job == back.job(path)
    path = front.submit(endless())
    back.planned(path)
    front.call("DELETE", path)
    front.solve(scattered(2))


def test_one_key_sent_to_two_nodes_at_once_makes_one_job(node):
    nodes = node("--workers=0"), node("--workers=0")
    for key in range(20):
        posts = [api.send("POST", "/jobs", scattered(1), {"Idempotency-Key": key}) for api in nodes]
        assert len({post.answer().expect(202)["id"] for post in posts}) == 1


def test_a_node_that_lost_its_lease_cannot_overwrite_the_result(node):
    sleeper, front = node(), node("--workers=0")
    path = front.submit({**scattered(100), "parameters": {"time_limit": 600}})
    kept = front.planned(path)
    sleeper.process.send_signal(signal.SIGSTOP)
    try:
        heir = node()
        until(lambda: "running" in heir.log)
        job = front.cancel(path)
    finally:
        sleeper.process.send_signal(signal.SIGCONT)
    assert job["solution"]["cost"] <= kept["solution"]["cost"]
    until(lambda: b"qvrp_workers_busy 0" in sleeper.get("/metrics").body)
    assert sleeper.job(path) == job


def test_a_newer_format_is_refused(launch, cluster):
    url = cluster.new_database()
    launch("--db", url).stop()
    cluster.sql(url, "INSERT INTO qvrp_format VALUES (99)")
    result = subprocess.run([QVRPD, "--db", url, "--listen=127.0.0.1:0"], capture_output=True,
                            text=True, env=environment({}), timeout=60)
    assert "from a newer qvrp" in result.stderr and "hunter2" not in result.stderr


def test_retention_goes_by_the_servers_clock(launch, cluster):
    url = cluster.new_database()
    api = launch("--db", url, "--lease=1", "--retention=1")

    def put_clock_ahead(days):
        cluster.sql(url, "CREATE OR REPLACE FUNCTION qvrp_now() RETURNS BIGINT LANGUAGE sql AS "
                    f"'SELECT (extract(epoch FROM now() + interval $${days} d$$) * 1000)::bigint'")
    put_clock_ahead(10)
    old = api.solve(scattered(2))
    put_clock_ahead(12)
    new = api.solve(scattered(2))
    until(lambda: api.get(f"/jobs/{old['id']}").status == 404)
    assert api.job(f"/jobs/{new['id']}") == new
