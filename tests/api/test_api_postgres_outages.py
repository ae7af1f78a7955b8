"""PostgreSQL frozen, silent, slow, locked, or cut off in mid-commit."""
import pytest
from postgres import Cluster
from postgres_proxy import Proxy
from problems import endless, scattered
from service import until


def await_readiness(api, status):
    until(lambda: api.get("/readyz").status == status)


def count_jobs(cluster, url):
    return int(cluster.sql(url, "SELECT count(*) FROM jobs"))


@pytest.fixture
def url(cluster):
    return cluster.new_database()


@pytest.fixture
def proxy(cluster):
    with Proxy(cluster) as running:
        yield running


def test_a_frozen_server_gives_503_and_is_used_again_after(launch, cluster, url):
    api, idle = launch("--db", url, "--workers=0"), launch("--db", url, "--workers=0")
    path = api.submit(scattered(2))
    with cluster.frozen():
        calls = [api.send("POST", "/jobs", scattered(2)) for _ in range(12)]
        calls += [api.send("GET", path) for _ in range(12)]
        calls += [api.send("DELETE", path), api.send("GET", "/jobs")]
        for call in calls:
            assert call.answer().expect(503)["detail"] == "the database does not answer"
        await_readiness(idle, 503)
        assert api.get("/readyz").expect(503)["detail"] == "the database does not answer"
    await_readiness(api, 200)
    await_readiness(idle, 200)
    assert api.job(path)["status"] == "queued"
    assert count_jobs(cluster, url) == 1


def test_a_server_that_is_silent_at_boot_is_waited_for(launch, proxy, url):
    proxy.silent = True
    api = launch("--db", proxy.url(url))
    api.get("/readyz").expect(503)
    api.post(scattered(2)).expect(503)
    proxy.silent = False
    await_readiness(api, 200)
    api.solve(scattered(2))


def test_a_server_that_is_down_is_waited_for_and_only_the_log_says_where(launch):
    with Cluster() as cluster:
        url, newer = cluster.new_database(), cluster.new_database()
        cluster.sql(newer, "CREATE TABLE qvrp_format AS SELECT 99 AS version")
        cluster.crash()
        api, outdated = launch("--db", url), launch("--db", newer)
        api.get("/readyz").expect(503)
        assert "waiting for the database" in api.log and cluster.folder.name in api.log
        cluster.start()
        await_readiness(api, 200)
        job = api.solve(scattered(2))
        until(lambda: "from a newer qvrp" in outdated.log)
        outdated.get("/readyz").expect(503)

        cluster.crash()
        await_readiness(api, 503)
        for answer in api.post(scattered(2)), api.get(f"/jobs/{job['id']}"):
            assert answer.expect(503)["detail"] == "the database does not answer"
        assert "hunter2" not in api.log


def test_a_locked_row_holds_up_only_its_own_job(launch, cluster, url):
    api = launch("--db", url, "--workers=0")
    locked, other = api.submit(scattered(2)), api.submit(scattered(2))
    with cluster.holding(url, "SELECT 1 FROM jobs WHERE sequence = 1 FOR UPDATE"):
        calls = api.send("DELETE", locked), api.send("POST", f"{locked}/cancel")
        api.cancel(api.submit(scattered(2)))
        assert api.call("DELETE", other).status == 204
        for call in calls:
            assert "locked" in call.answer().expect(503)["detail"]
        api.get("/readyz").expect(200)
        patient = api.send("DELETE", locked)
    assert patient.answer().status == 204


@pytest.mark.parametrize("how", ["unanswered", "undelivered"])
def test_every_kind_of_write_outlives_a_lost_commit(launch, cluster, proxy, url, how):
    api = launch("--db", proxy.url(url), "--workers=0")
    proxy.spoil_commit(b"request", how)
    path = api.submit(scattered(2))
    assert (proxy.mishaps, count_jobs(cluster, url)) == (1, 1)
    proxy.spoil_commit(b"cancelled", how)
    assert api.cancel(path)["status"] == "cancelled"
    assert proxy.mishaps == 2 and " cancelled" in api.log
    proxy.spoil_commit(b"DELETE", how)
    assert api.call("DELETE", path).status == 204
    assert (proxy.mishaps, count_jobs(cluster, url)) == (3, 0)

    path = api.submit(endless())
    api.stop()
    proxy.spoil_commit(b"attempt + 1", how)
    api.start("--workers=1").planned(path)
    proxy.spoil_commit(b"solution", how)
    until(lambda: proxy.mishaps == 5)
    assert api.cancel(path)["solution"]
    assert cluster.sql(url, "SELECT attempt, crashes FROM jobs") == "1|0"


def test_a_commit_that_is_met_with_silence_is_asked_about(launch, cluster, proxy, url):
    api = launch("--db", proxy.url(url), "--workers=0")
    proxy.spoil_commit(b"request", "ignored")
    api.submit(scattered(2))
    assert (proxy.mishaps, count_jobs(cluster, url)) == (1, 1)


def test_a_commit_that_cannot_be_asked_about_is_called_unknown(launch, cluster, proxy, url):
    api, key = launch("--db", proxy.url(url), "--workers=0"), {"Idempotency-Key": "k"}
    proxy.spoil_commit(b"request", "final")
    assert "not known whether" in api.post(scattered(2), key).expect(503)["detail"]
    proxy.refusing = False
    until(lambda: api.post(scattered(2), key).status == 202)
    assert count_jobs(cluster, url) == 1


def test_a_slow_large_write_succeeds_and_small_ones_pass_it(launch, cluster, proxy, url):
    api = launch("--db", proxy.url(url), "--workers=0", "--lease=1")
    proxy.bytes_per_second = 200_000
    metadata = {"notes": "x" * 400_000}
    large = api.send("POST", "/jobs", {**scattered(2), "metadata": metadata})
    until(lambda: cluster.sql(url, "SELECT count(*) FROM pg_stat_progress_copy") == "1")
    api.submit(scattered(2))
    assert api.job(f"/jobs/{large.answer().expect(202)['id']}")["metadata"] == metadata
    assert "database:" not in api.log
