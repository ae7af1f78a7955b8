"""Keys, TLS, slow clients, events, metrics, the log, checkpoints, retention and backup."""
import http.client
import json
import resource
import signal
import sqlite3
import ssl
import subprocess
from contextlib import ExitStack, closing

import pytest
from problems import check_plan, endless, scattered
from service import PATIENCE, QVRPD, environment, until
from wire import connect


def test_each_client_sees_only_its_own_jobs(start, tmp_path):
    (tmp_path / "keys").write_text("\ufeff# clients\r\nann key-of-ann\r\n\r\nbob\tkey-of-bob")
    api = start("--api-keys-file=keys")
    for path in "/healthz", "/readyz", "/openapi.json":
        api.job(path)
    for api.key in None, "key-of-an", "ann":
        assert api.get("/jobs").headers["WWW-Authenticate"] == "Bearer"
        api.get("/metrics").expect(401)
        api.post(scattered(1)).expect(401)
    api.key, same = "key-of-ann", {"Idempotency-Key": "same"}
    job = api.post(scattered(2), same, wait=60).expect(200)
    api.key = "key-of-bob"
    own = api.post(scattered(3), same, wait=60).expect(200)
    for method, ending in [("DELETE", ""), ("POST", "/cancel"), ("GET", ""), ("GET", "/request"),
                           ("GET", "/solution"), ("GET", "/trace"), ("GET", "/events")]:
        api.call(method, f"/jobs/{job['id']}{ending}").expect(404)
    api.post({**scattered(2), "start_from": job["id"]}).expect(422)
    assert [entry["id"] for entry in api.job("/jobs")["jobs"]] == [own["id"]]
    assert "client=bob" in api.log and "key-of" not in api.log and "hunter2" not in api.log


def test_tls(launch, tmp_path):
    subprocess.run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes "
                   "-keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
                   .split(), cwd=tmp_path, check=True, capture_output=True)
    flags = ["--tls-cert=cert", "--tls-key=key"]
    api = launch(*flags)
    context = ssl.create_default_context(cafile=tmp_path / "cert")
    with closing(http.client.HTTPSConnection(api.address, context=context)) as client:
        client.request("POST", "/jobs?wait=60", json.dumps(scattered(3)))
        assert json.load(client.getresponse())["status"] == "completed"
    check = [QVRPD, "--check-health", "--listen", api.address]
    assert subprocess.run([*check, *flags], env=environment({})).returncode == 0
    assert subprocess.run(check, env=environment({}), capture_output=True).returncode == 1


@pytest.mark.parametrize("opening", [b"GET /healthz HTTP/1.1\r\nX: ",
                                     b"POST /jobs HTTP/1.1\r\nContent-Length: 9999\r\n\r\n"])
def test_a_client_that_dribbles_is_dropped(launch, opening):
    with connect(launch("--idle-timeout=0.3")) as client, pytest.raises(ConnectionError):
        client.sendall(opening)
        client.settimeout(0.05)
        for _ in range(1000):
            client.sendall(b"x")
            try:
                client.recv(1)
            except TimeoutError:
                pass


def test_a_long_poll_outlasts_the_idle_timeout(launch):
    api = launch("--idle-timeout=0.5", "--workers=0")
    assert api.job(api.submit(scattered(1)), wait=1.5)["status"] == "queued"


def test_uploads_share_a_bounded_memory(launch):
    api = launch("--max-body=8MiB", "--workers=0")
    large = json.dumps(scattered(1)) + " " * (4 << 20)
    with ExitStack() as stack:
        # A stalled upload may itself be the one that is refused, so there may be more than two.
        for _ in range(20):
            stack.enter_context(connect(api)).sendall(
                b"POST /jobs HTTP/1.1\r\nContent-Length: 8000000\r\n\r\n" + b" " * 7999999)
            if (status := api.post(large).status) != 202:
                break
        assert status == 503
        api.submit(scattered(1))
    until(lambda: api.post(large).status == 202)


def test_events_follow_a_job_to_its_end(start):
    api = start()
    first, second = api.submit(endless()), api.submit(endless())
    with closing(http.client.HTTPConnection(api.address, timeout=PATIENCE)) as client:
        client.request("GET", f"{second}/events")
        stream = client.getresponse()

        def events():
            for line in stream:
                if line.startswith(b"event: "):
                    yield line[7:].strip().decode(), json.loads(stream.readline()[6:])

        assert next(events())[1]["status"] == "queued"
        api.cancel(first)
        assert next(data for name, data in events() if name == "status")["status"] == "running"
        next(data for name, data in events() if name == "progress" and data["best_cost"])
        job = api.cancel(second)
        assert list(events())[-1] == ("done", job)
    assert b"event: done" in api.get(f"{second}/events").body


def test_an_open_stream_does_not_hold_up_a_stop(start):
    api = start("--workers=0")
    with connect(api) as client:
        client.sendall(f"GET {api.submit(endless())}/events HTTP/1.1\r\n\r\n".encode())
        assert b"200 OK" in client.recv(999)
        api.stop()
    assert "unfinished" not in api.log


def test_metrics_pass_promtool(start):
    api = start()
    api.solve(scattered(2))
    text = until(lambda: b'route="/jobs",code="200"} 1' in (body := api.get("/metrics").body)
                 and body)
    assert b'qvrp_jobs{status="completed"} 1' in text
    subprocess.run(["promtool", "check", "metrics"], input=text, check=True)


def test_the_json_log_has_each_request_and_change(launch):
    api = launch("--log-format=json")
    answer = api.post(scattered(2), {"X-Request-Id": "mine-1"}, wait=60)
    assert answer.headers["X-Request-Id"] == "mine-1"
    api.get("/%22%0a%ff%5c", {"X-Request-Id": "not plain"}, key="secret")
    api.stop()
    lines = [json.loads(line) for line in api.log.splitlines()]
    assert {line["message"].split()[2] for line in lines if line["message"].startswith("job ")} == {
        "queued", "running", "completed"}
    assert sum(line.get("request_id") == "mine-1" for line in lines) == 2
    assert [line["path"] for line in lines if line.get("status") == 404] == ['/"\n\xff\\']
    assert "secret" not in api.log and "not plain" not in api.log


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("algorithm", ["pimc", "sa"])
def test_a_job_resumes_from_its_plan_with_the_time_it_had_left(start, algorithm, how):
    api = start("--lease=1")
    problem = {**scattered(200), "parameters": {"time_limit": 600, "algorithm": algorithm,
                                                "max_steps": 10**12}}
    path = api.submit(problem)
    watcher = until(lambda: (job := api.job(path))["progress"]["elapsed"] > 0.7 and job)
    api.stop(how)
    kept = api.start("--workers=0").job(path)
    if how == signal.SIGTERM:
        assert kept["solution"]["cost"] <= watcher["solution"]["cost"]
    if not kept["solution"]:
        pytest.skip("this machine was too busy to checkpoint before the kill")
    api.stop()
    api.start()
    until(lambda: api.job(path)["progress"]["steps"] != kept["progress"]["steps"])
    job = api.cancel(path)
    check_plan(problem, job["solution"])
    assert job["solution"]["cost"] <= kept["solution"]["cost"]
    assert job["parameters"] == kept["parameters"]
    times = [sample["elapsed"] for sample in api.job(f"{path}/trace")["samples"]]
    assert times == sorted(times) and times[-1] >= kept["progress"]["elapsed"]


def test_a_job_bound_by_steps_restarts_and_repeats(launch):
    api = launch()
    problem = {**scattered(100), "parameters": {"max_steps": 40000, "seed": 1}}
    path = api.submit(problem)
    api.planned(path)
    api.stop()
    assert api.start().ended(path)["solution"] == api.solve(problem)["solution"]


def test_a_full_disk_gives_503_loses_nothing_and_heals(launch):
    api = launch("--workers=0")
    path = api.submit(scattered(3))
    resource.prlimit(api.process.pid, resource.RLIMIT_FSIZE, (4096, -1))
    api.post(scattered(3)).expect(503)
    api.get("/readyz").expect(503)
    assert api.job(path)["status"] == "queued"
    resource.prlimit(api.process.pid, resource.RLIMIT_FSIZE, (-1, -1))
    until(lambda: api.get("/readyz").status == 200)
    api.submit(scattered(3))


def test_retention_removes_only_what_has_ended(start):
    api = start("--workers=0", "--retention=0.000001", "--lease=1")
    waiting, ended = api.submit(scattered(1)), api.submit(scattered(1))
    api.call("POST", f"{ended}/cancel")
    until(lambda: api.get(ended).status == 404)
    assert api.job(waiting)["status"] == "queued"


def test_the_documented_backup_opens(launch, tmp_path):
    api = launch()
    job = api.solve(scattered(5))
    api.planned(api.submit(endless()))
    subprocess.run(["sqlite3", "-readonly", "qvrp.db", "VACUUM INTO 'copy.db'"], cwd=tmp_path,
                   check=True)
    assert launch("--db=copy.db", "--workers=0").job(f"/jobs/{job['id']}") == job
    with closing(sqlite3.connect(tmp_path / "copy.db")) as copy:
        assert copy.execute("SELECT count(*) FROM jobs").fetchone() == (2,)
