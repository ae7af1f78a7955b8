import base64
import hmac
import json
import signal

import pytest
from problems import scattered
from receiver import Receiver
from service import until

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
