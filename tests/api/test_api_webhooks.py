import base64
import hmac
import json
import signal
import subprocess
import threading
from contextlib import ExitStack

import pytest
from problems import scattered
from receiver import Receiver
from service import QVRPD, environment, until

KEY = b"0123456789abcdef0123456789abcdef"


@pytest.fixture
def flags_for(tmp_path):
    (tmp_path / "secret").write_bytes(b"whsec_" + base64.b64encode(KEY) + b"\n")
    return lambda host: ("--webhook-allow", host, "--webhook-secret-file", "secret")


def test_a_webhook_is_signed_retried_and_outlives_a_crash(start, flags_for):
    statuses = iter([307, 204])
    with Receiver(lambda _: (next(statuses), b"")) as receiver:
        api = start(*flags_for(receiver.host))
        job = api.solve({**scattered(3), "callback_url": f"http://{receiver.host}/in?t=s3cret"})
        until(lambda: "will be tried again" in api.log or "delivered" in api.log)
        assert "s3cret" not in api.log
        api.stop(signal.SIGKILL)
        api.start()
        until(lambda: len(receiver.requests) == 2)
    for request in receiver.requests:
        signed = f"{job['id']}.{request.headers['webhook-timestamp']}.".encode() + request.body
        assert request.headers["webhook-signature"] == "v1," + base64.b64encode(
            hmac.digest(KEY, signed, "sha256")).decode()
        assert (request.path, request.headers["webhook-id"]) == ("/in?t=s3cret", job["id"])
        assert json.loads(request.body) == job


def test_a_cancelled_job_is_sent_and_410_ends_the_retries(start, flags_for):
    with Receiver(lambda _: (410, b"")) as receiver:
        api = start(*flags_for("127.0.0.1"), "--workers=0")
        api.cancel(api.submit({**scattered(3), "callback_url": f"http://{receiver.host}/"}))
        until(lambda: "is given up" in api.log)
    assert [json.loads(request.body)["status"] for request in receiver.requests] == ["cancelled"]


def test_only_allowed_hosts_are_accepted(launch, flags_for):
    with Receiver(lambda _: (204, b"")) as allowed, Receiver(lambda _: (204, b"")) as other:
        api = launch(*flags_for(allowed.host), "--workers=0")
        for url in [f"http://{other.host}/", f"http://{allowed.host}@{other.host}/",
                    f"http://{other.host}/#{allowed.host}", f"ftp://{allowed.host}/", allowed.host,
                    f"http://{allowed.host}/\r\nX: y", f"http://{allowed.host}/{'x' * 2000}"]:
            faults = api.post({**scattered(1), "callback_url": url}).expect(422)["errors"]
            assert faults[0]["pointer"] == "/callback_url"


def secret(key):
    return "whsec_" + base64.b64encode(key).decode()


def is_signed(request, key):
    signed = "{webhook-id}.{webhook-timestamp}.".format_map(request.headers).encode() + request.body
    return request.headers["webhook-signature"] == "v1," + base64.b64encode(
        hmac.digest(key, signed, "sha256")).decode()


@pytest.fixture
def keys(tmp_path):
    (tmp_path / "keys").write_text('ann key-a\n"bob" key-b\n')
    return "--api-keys-file", "keys"


def send(api, key, *receivers):
    """Ends a job for each receiver on a daemon without workers, and gives the last."""
    api.key = key
    paths = [api.submit({**scattered(1), "callback_url": f"http://{receiver.host}/{number}"})
             for number, receiver in enumerate(receivers)]
    return [api.cancel(path) for path in paths][-1]


@pytest.fixture
def silent():
    """Makes receivers that hold each request until the test ends, and list it as `held`."""
    over = threading.Event()
    with ExitStack() as stack:
        def make():
            held = []
            receiver = stack.enter_context(
                Receiver(lambda request: (held.append(request), over.wait(90), (204, b""))[2]))
            receiver.held = held
            return receiver
        yield make
        over.set()


def test_each_client_has_its_secret_and_is_named(launch, flags_for, keys, tmp_path):
    own = b"only ann knows this"
    (tmp_path / "secret").write_text(f"{secret(KEY)} shared\n\n# own\nann {secret(own)}\r\nold\n")
    with Receiver(lambda _: (204, b"")) as receiver:
        api = launch(*flags_for(receiver.host), *keys, "--workers=0")
        jobs = {"ann": send(api, "key-a", receiver), '"bob"': send(api, "key-b", receiver)}
        until(lambda: len(receiver.requests) == 2)
    for request in receiver.requests:
        body = json.loads(request.body)
        client = body.pop("client")
        assert body == jobs.pop(client)
        assert is_signed(request, own if client == "ann" else KEY)
    assert "line 5: this is not a client's name and secret" in api.log


def test_a_client_without_a_secret_gets_no_webhook(launch, flags_for, keys, tmp_path):
    (tmp_path / "secret").write_text(f"ann {secret(KEY)}\nbob {secret(KEY)}")
    api = launch(*flags_for("127.0.0.1"), *keys, "--workers=0")
    api.key = "key-b"
    fault, = api.post({**scattered(1), "callback_url": "http://127.0.0.1/"}).expect(422)["errors"]
    assert fault["pointer"] == "/callback_url" and "no webhook secret" in fault["detail"]
    assert api.log.count("no such client") == 1 and "line 2: --api-keys-file has no" in api.log


@pytest.mark.parametrize("text, words", [
    ("", "has no secret"), ("ann hunter2", "line 1 does not"),
    (f"{secret(KEY)}\nann {secret(b'short')}", "line 2 does not"),
    (f"ann {secret(KEY)}\nann {secret(KEY)}", "line 2: an earlier line has this client's"),
], ids=["empty", "no secret", "short", "twice"])
def test_a_bad_secret_file_names_its_line(flags_for, keys, tmp_path, text, words):
    (tmp_path / "secret").write_text(text)
    ran = subprocess.run([QVRPD, "--listen=127.0.0.1:0", *flags_for("127.0.0.1"), *keys], text=True,
                         cwd=tmp_path, env=environment({}), capture_output=True, timeout=60)
    assert ran.returncode == 2 and words in ran.stderr and "hunter2" not in ran.stderr


def test_silent_receivers_use_only_their_clients_share(start, flags_for, keys, silent):
    receivers = [silent() for _ in range(5)]
    with Receiver(lambda _: (204, b"")) as listening:
        api = start(*flags_for("127.0.0.1"), *keys, "--workers=0")
        send(api, "key-a", *receivers * 7)
        until(lambda: sum(len(receiver.held) for receiver in receivers) >= 32)
        send(api, "key-b", listening)
        until(lambda: "was delivered" in api.log)
    assert "failed" not in api.log, "it had to wait for one of the others to time out"
    assert sum(len(receiver.held) for receiver in receivers) == 32


def test_without_keys_each_receiver_has_a_share(start, flags_for, silent):
    receiver = silent()
    with Receiver(lambda _: (204, b"")) as listening:
        api = start(*flags_for("127.0.0.1"), "--workers=0")
        send(api, None, *[receiver] * 12)
        until(lambda: len(receiver.held) >= 8)
        send(api, None, listening)
        until(lambda: "was delivered" in api.log)
    assert "failed" not in api.log and len(receiver.held) == 8
