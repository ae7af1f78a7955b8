"""Starting, stopping and crashing."""
import os
import re
import signal
import socket
import subprocess

import pytest

import contract
from problems import check_plan, endless, scattered
from service import PATIENCE, QVRPD, environment, until


@pytest.fixture
def run(tmp_path):
    """Runs a daemon that is expected to exit by itself."""
    def run_daemon(*flags, **variables):
        return subprocess.run([QVRPD, *flags], cwd=tmp_path, capture_output=True, text=True,
                              env=environment({"QVRP_LISTEN": "127.0.0.1:0", **variables}),
                              timeout=PATIENCE)
    return run_daemon


def test_help_and_the_manual_list_the_same_flags(run):
    manual = (contract.ROOT / "docs/operations.md").read_text()
    flags = set(re.findall(r"(?m)^  (--[a-z-]+)", run("--help").stdout))
    assert "--listen" in flags
    assert flags == set(re.findall(r"(?m)^\| `(--[a-z-]+)", manual))


def test_the_version_is_the_specs(run):
    assert run("--version").stdout == f"qvrpd {contract.SPEC['info']['version']}\n"


@pytest.mark.parametrize("flags", [
    "--work=1", "--workers", "--workers=-1", "--workers=1.5", "--max-body=1TB", "--max-body=0",
    "--max-time-limit=nan", "--no-auth=perhaps", "--db=", "--listen=8080", "--listen=::1:80",
    "--listen=127.0.0.1:65536", "stray", "--log-format=xml", "--tls-key=k", "--webhook-allow=a",
    "--api-keys-file=absent", "--db=postgresql://[",
])
def test_a_bad_flag_is_named(run, flags):
    result = run(flags)
    assert result.returncode == 2
    assert flags.partition("=")[0] in result.stderr


def test_a_bad_variable_is_named(run):
    assert "QVRP_MAX_QUEUED" in run(QVRP_MAX_QUEUED="many").stderr


def test_a_flag_overrides_its_variable(start):
    api = start("--max-stops", "3", QVRP_MAX_STOPS="1", QVRP_MAX_BODY="1k", QVRP_MAX_QUEUED="")
    api.solve(scattered(3))
    api.post(" " * 1025).expect(413)


def test_workers_default_to_the_usable_cpus(start):
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert "workers: 1," in start(QVRP_WORKERS="").log
    finally:
        os.sched_setaffinity(0, allowed)


@pytest.mark.parametrize("address", ["0.0.0.0:0", "[::]:0"])
def test_beyond_loopback_needs_no_auth(run, address):
    # With this database even a daemon that lacked the guard would exit before it served anyone.
    result = run("--listen", address, "--db", "no/such/folder.db")
    assert result.returncode == 2 and "--no-auth" in result.stderr


def test_ipv6(start):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    api = start("--listen", "[::1]:0")
    assert api.address.startswith("[::1]:")
    api.job("/healthz")


def test_a_port_in_use(api, run, tmp_path):
    result = run("--listen", api.address)
    assert result.returncode == 1 and api.address in result.stderr
    assert not (tmp_path / "qvrp.db").exists()


def test_a_database_that_cannot_be_opened(run):
    result = run("--db", "no/such/folder.db")
    assert result.returncode == 1 and "no/such/folder.db" in result.stderr


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_stopping_answers_the_long_polls_and_keeps_the_job(start, how):
    api = start()
    path = api.submit(endless())
    polls = [api.send("GET", path, wait=60) for _ in range(5)]
    api.planned(path)
    api.stop(how)
    assert [poll.answer().expect(200)["finished_at"] for poll in polls] == [None] * 5
    assert api.start("--workers", "0").job(path)["status"] == "queued"


def test_every_accepted_job_survives_kill_9(start):
    api = start()
    key = {"Idempotency-Key": "before the crash"}
    done = api.post(scattered(5), key, wait=60).expect(200)
    running = api.submit(endless())
    api.planned(running)
    queued = [api.submit(scattered(size)) for size in range(10)]
    api.stop(signal.SIGKILL)

    api.start()
    assert api.post(scattered(5), key).expect(202) == done
    until(lambda: api.job(running)["status"] == "running")
    api.cancel(running)
    for size, path in enumerate(queued):
        check_plan(scattered(size), api.ended(path)["solution"])


@pytest.mark.parametrize("how, status", [(signal.SIGKILL, "failed"), (signal.SIGTERM, "queued")])
def test_three_crashes_fail_a_job_but_three_clean_stops_do_not(launch, how, status):
    api = launch("--workers", "0")
    path = api.submit(endless())
    api.stop()
    for _ in range(3):
        api.start("--workers", "1")
        until(lambda: api.job(path)["status"] == "running")
        api.stop(how)
    job = api.start().job(path)
    assert job["status"] == status
    assert bool(job["error"]) == (status == "failed")
