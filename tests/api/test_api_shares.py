"""One client cannot take what the others need: memory, threads, connections or the processor."""
import json
import os
import re
import resource
import socket
import ssl
import subprocess
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

import osrm
from problems import city, endless, scattered
from receiver import Receiver
from service import PATIENCE, Daemon, until
from wire import connect, exchange, read_answer, readable, request

ANN, BOB = "Authorization: Bearer key-of-ann", "Authorization: Bearer key-of-bob"
SMALL = json.dumps(scattered(3)).encode()


@pytest.fixture
def keys(tmp_path):
    (tmp_path / "keys").write_text("ann key-of-ann\nbob key-of-bob\n")
    return "--api-keys-file=keys"


@pytest.fixture
def hold():
    """Sends a message on a connection that stays open until the test ends."""
    with ExitStack() as stack:
        def send(api, message):
            client = stack.enter_context(connect(api))
            client.sendall(message)
            return client
        yield send


@pytest.fixture
def cramped(tmp_path, keys):
    """A daemon with 160 files, and so with 80 connections, of which one client's may wait on 50."""
    daemon = Daemon(tmp_path, keys, "--workers=0", "--idle-timeout=600")
    daemon.before_exec = lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (160, 160))
    yield daemon.start()
    daemon.stop()


def submit(api, *headers, size=0, source="127.0.0.1"):
    return exchange(api, request("POST", "/jobs", *headers, body=SMALL.ljust(size)), source)


@pytest.mark.parametrize("keyed", [True, False])
def test_stalled_uploads_leave_memory_for_others(launch, keys, hold, keyed):
    api = launch("--max-body=8MiB", "--workers=0", *[keys] * keyed)
    for size in [8 << 20] * 3 + [1 << 20, 100_000, 60_000] * 3:
        hold(api, request("POST", "/jobs", ANN, body=SMALL.ljust(size))[:-1])
    until(lambda: submit(api, ANN, size=8 << 20).status == 503)
    submit(api, ANN, size=60_000).expect(202)
    submit(api, BOB, size=8 << 20, source="127.0.0.1" if keyed else "127.0.0.2").expect(202)


def test_a_quick_start_buys_an_upload_no_time_to_trickle(launch):
    with connect(launch("--idle-timeout=0.5")) as client, pytest.raises(ConnectionError):
        client.sendall(request("POST", "/jobs", "Content-Length: 9000000") + b" " * 8_000_000)
        for _ in range(20 * PATIENCE):
            client.sendall(b" ")
            time.sleep(0.05)


def test_unread_answers_have_a_share(launch, keys, hold):
    api = launch(keys, "--max-body=8MiB", "--workers=0")
    body = json.dumps({**scattered(1), "metadata": "x" * 8_300_000}).encode()
    own, other = (exchange(api, request("POST", "/jobs", key, body=body)).headers["Location"]
                  for key in (ANN, BOB))
    readers, statuses = [], []
    for _ in range(9):
        readers.append(hold(api, request("GET", own, ANN)))
        statuses.append(readers[-1].recv(12, socket.MSG_WAITALL)[9:])
    assert statuses == [b"200"] * 8 + [b"503"]
    assert exchange(api, request("GET", other, BOB)).status == 200
    readers[0].close()
    until(lambda: exchange(api, request("GET", own, ANN)).status == 200)


def test_no_route_gets_around_the_share_of_unread_answers(launch, keys, hold):
    api = launch(keys, "--max-body=8MiB", "--workers=0")

    def stored(size):
        body = json.dumps({**scattered(1), "metadata": "x" * size}).encode()
        return exchange(api, request("POST", "/jobs", ANN, body=body))

    large, medium = (stored(size).headers["Location"] for size in (8_380_000, 200_000))
    cancel, events = request("POST", f"{large}/cancel", ANN), request("GET", f"{large}/events", ANN)
    readers = []
    for asked in [cancel, events] * 4:
        readers.append(hold(api, asked))
        assert b"xxx" in readers[-1].makefile("rb").read(4000)
    assert "the job has ended" in exchange(api, cancel).expect(503)["detail"]
    assert b"event: done" not in exchange(api, events).body
    assert "large answers" in exchange(api, request("GET", medium, ANN)).expect(503)["detail"]
    assert "large answers" in stored(200_000).expect(503)["detail"]
    stored(10).expect(202)
    assert len(exchange(api, request("GET", "/jobs", ANN)).expect(200)["jobs"]) == 3
    readers[0].close()
    until(lambda: b"event: done" in exchange(api, events).body)


@pytest.mark.parametrize("part", ["name", "metadata", "solution"])
def test_a_large_job_is_whole_on_every_route(start, part):
    """It leaves the threads that serve small ones on its way."""
    api, problem, text = start(), scattered(2), "x" * 1_100_000
    if part == "solution":
        problem["stops"][0]["metadata"] = text
    else:
        problem[part] = text
    problem["parameters"] = {"max_steps": 5}
    job = api.post(problem, wait=60).expect(200)
    path = f"/jobs/{job['id']}"
    assert text in json.dumps(job[part])
    assert api.get(path).expect(200) == job == api.call("POST", f"{path}/cancel").expect(200)
    assert api.get(f"{path}/solution").expect(200) == job["solution"]
    assert text in api.get(f"{path}/request").body.decode()
    events = exchange(api, request("GET", f"{path}/events")).body.decode()
    assert json.loads(re.search("event: done\ndata: (.*)", events)[1]) == job


def test_a_large_plan_is_shown_while_it_improves(start):
    api, problem, text = start(), endless(), "x" * 1_100_000
    problem["stops"][0]["metadata"] = text
    path = api.submit(problem)
    until(lambda: text in json.dumps(api.job(path)["solution"]))
    assert text in api.get(f"{path}/solution").body.decode()
    stream = api.send("GET", f"{path}/events")
    assert text in json.dumps(api.call("POST", f"{path}/cancel").expect(200)["solution"])
    assert text in stream.connection.getresponse().read().decode()


def test_silent_connections_give_way(cramped, hold):
    early = hold(cramped, request("GET", "/jobs", BOB))
    read_answer(early).expect(200)
    silent = [hold(cramped, b"GET /") for _ in range(200)]
    submit(cramped, BOB).expect(202)
    early.sendall(request("GET", "/jobs", BOB))
    assert len(read_answer(early).expect(200)["jobs"]) == 1
    assert len(readable(silent)) >= 120


def test_long_polls_and_streams_have_a_share(cramped, hold):
    own, other = (submit(cramped, key).headers["Location"] for key in (ANN, BOB))
    for _ in range(50):
        assert b"200 OK" in hold(cramped, request("GET", f"{own}/events", ANN)).recv(999)
    for target in f"{own}/events", f"{own}?wait=60":
        assert "long polls" in exchange(cramped, request("GET", target, ANN)).expect(429)["detail"]
    exchange(cramped, request("POST", "/jobs?wait=60", ANN, body=SMALL)).expect(202)
    exchange(cramped, request("GET", own, ANN)).expect(200)
    exchange(cramped, request("GET", f"{other}?wait=0.1", BOB)).expect(200)

    exchange(cramped, request("POST", f"{own}/cancel", ANN)).expect(200)
    again = submit(cramped, ANN).headers["Location"]
    until(lambda: exchange(cramped, request("GET", f"{again}?wait=0.1", ANN)).status == 200)


def evaluation(points):
    problem = {**city(points), "travel": {"type": "osrm"}}
    problem["routes"] = [{"vehicle": problem["vehicles"][0]["id"],
                          "stops": [stop["id"] for stop in problem["stops"]]}]
    return json.dumps(problem).encode()


def test_waits_for_osrm_hold_up_nobody_and_end_with_their_callers(launch, keys, hold):
    waiting, dropped = [], []

    def answer(call):
        if "53.9" in call.path:
            waiting.append(call)
            with suppress(ConnectionError):
                call.rfile.read(1)
            dropped.append(call)
        return osrm.answer(call)

    with Receiver(answer) as server:
        api = launch(keys, f"--osrm=car=http://{server.host}")
        stuck = request("POST", "/evaluate", ANN, body=evaluation([(53.95, 1.1), (53.5, 1.2)]))
        callers = [hold(api, stuck) for _ in range(65)]
        refused, = until(lambda: len(waiting) >= 4 and readable(callers))
        assert "OSRM" in read_answer(refused).expect(429)["detail"]

        for api.key in "key-of-ann", "key-of-bob":
            job = api.solve(SMALL.ljust(2 << 20))
            assert api.get(f"/jobs/{job['id']}/solution", format="csv").status == 200
        api.call("POST", "/evaluate", evaluation([(53.4, 1.1), (53.5, 1.2)])).expect(200)

        assert len(waiting) == 4 and not dropped
        for caller in callers:
            caller.close()
        until(lambda: api.log.count("client=ann method=POST path=/evaluate") == 65)
        until(lambda: len(dropped) == len(waiting))
        assert len(waiting) <= 8


def test_all_that_piles_up_on_a_frozen_database_is_refused(launch, cluster, keys, hold):
    api = launch(keys, "--workers=0", QVRP_DB=cluster.new_database())
    path = submit(api, ANN).headers["Location"]
    messages = [request("GET", f"{path}{ending}", ANN)
                for ending in ("", "?wait=60", "/events", "/request", "/solution?format=csv")]
    messages += [request("POST", "/jobs?wait=60", ANN, body=SMALL.ljust(size))
                 for size in (0, 10_000, 100_000)]
    with cluster.frozen():
        callers = [hold(api, message) for message in messages * 40]
        api.job("/healthz")
        details = {read_answer(caller).expect(503)["detail"] for caller in callers}
        details.add(api.get("/readyz").expect(503)["detail"])
    assert all(detail.startswith("the database ") for detail in details)
    for secret in "hunter2", cluster.folder.name:
        assert secret not in str(details) + re.search(".*listening on.*", api.log)[0]


def processor_seconds(api):
    fields = Path(f"/proc/{api.process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def test_an_unfinished_handshake_leaves_the_daemon_asleep(launch, tmp_path, hold):
    subprocess.run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes "
                   "-keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
                   .split(), cwd=tmp_path, check=True, capture_output=True)
    api = launch("--tls-cert=cert", "--tls-key=key", "--idle-timeout=600")
    stalled = [hold(api, opening) for opening in (b"", b"\x16", b"\x16\x03\x01\x02\x00\x01")]
    context = ssl.create_default_context(cafile=tmp_path / "cert")
    for padding, status in (0, 202), (31500, 431):
        with context.wrap_socket(connect(api), server_hostname="127.0.0.1") as client:
            client.sendall(request("POST", "/jobs", "X: x" + "x" * padding, body=SMALL))
            read_answer(client).expect(status)

    def sleeps():
        before = processor_seconds(api)
        time.sleep(0.3)
        return processor_seconds(api) == before

    until(sleeps)
    assert not readable(stalled)
    for client in stalled:
        client.close()
