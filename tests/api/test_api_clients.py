"""The example clients, and the command line against a daemon."""
import json
import subprocess
import sys

import contract
import pytest
from problems import endless, scattered
from receiver import Receiver
from service import QVRPD, environment

EXAMPLES = contract.ROOT / "examples"
QVRP = QVRPD.with_name("qvrp")
CLIENTS = pytest.mark.parametrize("client", [
    [EXAMPLES / "client.sh"], [sys.executable, EXAMPLES / "client.py"],
    ["node", EXAMPLES / "client.mjs"], [QVRP, "submit", "--wait"],
], ids=["curl", "python", "javascript", "qvrp"])


@pytest.fixture
def keyed(launch, tmp_path):
    (tmp_path / "keys").write_text("ann k")
    api = launch("--api-keys-file=keys")
    api.key = "k"
    return api


def run(host, *command, code=0, key="k", **options):
    variables = environment({"QVRP_SERVER": f"http://{host}", "QVRP_API_KEY": key, "no_proxy": "*"})
    result = subprocess.run(command, env=variables, text=True, capture_output=True, timeout=120,
                            **options)
    assert result.returncode == code, result.stderr
    return result.stdout + result.stderr


@CLIENTS
def test_a_client_whose_first_answer_is_lost_makes_one_job(keyed, client):
    losses = iter([True])

    def relay(request):
        answer = keyed.call(request.command, request.path, request.body or None, {
            name: request.headers[name] for name in ("Idempotency-Key", "Authorization")
            if name in request.headers})
        request.location = answer.headers["Location"]
        return 503 if next(losses, False) else answer.status, answer.body

    with Receiver(relay) as proxy:
        assert "Sorrel Thimble" in run(proxy.host, *client, EXAMPLES / "manchester.json")
    assert len(keyed.job("/jobs")["jobs"]) == 1


def test_submit_status_jobs_and_cancel(keyed, tmp_path):
    def qvrp(*arguments, **options):
        return run(keyed.address, QVRP, *arguments, **options)

    first = qvrp("submit", "-", input=json.dumps({**endless(), "name": "a\x1b[2J"})).strip()
    keyed.planned(f"/jobs/{first}")
    second = qvrp("submit", "-", "--seed=7", input=json.dumps(scattered(3))).strip()
    assert "running" in qvrp("status", first) and "a\\x1b[2J" in qvrp("jobs")
    assert qvrp("jobs", "--status=queued").split()[0] == second
    qvrp("status", second, "--format=csv", code=8)
    assert "cancelled" in qvrp("cancel", first)
    qvrp("status", second, "--wait", "-o", tmp_path / "plan.svg")
    assert (tmp_path / "plan.svg").read_text().startswith("<svg")
    assert keyed.job(f"/jobs/{second}")["parameters"]["seed"] == 7
    assert "QVRP_API_KEY" in qvrp("jobs", key="wrong", code=7)
    assert "404" in qvrp("status", "../healthz", code=7)
    assert "/stops" in qvrp("submit", "-", input="{}", code=5)
