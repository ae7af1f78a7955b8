"""The edges of HTTP/1.1: targets, lengths, large headers, conditions, and packed bodies."""
import gzip
import json
import subprocess
import zlib

import pytest

from problems import VRPLIB, scattered
from service import Daemon
from wire import connect, exchange, request

BODY = json.dumps(scattered(3)).encode()
FORM = {"Content-Type": 'multipart/form-data; boundary="edge"'}


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    """A daemon that solves nothing."""
    daemon = Daemon(tmp_path_factory.mktemp("framing"), "--workers=0", "--max-body=4MiB")
    yield daemon.start()
    daemon.stop()


def count_jobs(api):
    return len(api.job("/jobs", limit=1000)["jobs"])


def form(*parts):
    return b"".join(b'--edge\r\nContent-Disposition: form-data; name="%s"\r\n\r\n%s\r\n' % part
                    for part in parts) + b"--edge--\r\n"


def test_head_on_events_has_no_body(idle):
    path = idle.submit(BODY)
    with connect(idle) as client:
        client.sendall(request("HEAD", f"{path}/events")
                       + request("GET", "/healthz", "Connection: close"))
        head, second, body = client.makefile("rb").read().split(b"\r\n\r\n")
    assert b"text/event-stream" in head
    assert second.startswith(b"HTTP/1.1 200") and body == b'{"status":"ok"}'


def test_a_stream_that_has_sent_done_is_not_sent_again(idle):
    path = idle.submit(BODY)
    idle.cancel(path)
    assert idle.get(f"{path}/events").body.endswith(b"\nid: done\n\n")
    assert idle.get(f"{path}/events", {"Last-Event-ID": "done"}).status == 204


@pytest.mark.parametrize("padding, sizes", [
    (lambda size: ["X: " + "x" * size], range(30000, 33000, 50)),
    (lambda size: ["Cookie: a=" + "x" * size], range(15000, 16200, 50)),
    (lambda size: [f"X{i}: x" for i in range(size)], range(380, 520, 4)),
], ids=["long", "cookie", "many"])
def test_large_headers_make_a_job_only_with_an_answer(idle, padding, sizes):
    before = count_jobs(idle)
    statuses = [exchange(idle, request("POST", "/jobs", *padding(size), body=BODY)).status
                for size in sizes]
    assert statuses == sorted(statuses) and set(statuses) == {202, 431}
    assert count_jobs(idle) - before == statuses.count(202)


def test_a_target_may_be_a_whole_url(idle):
    answer = exchange(idle, request("POST", "http://qvrpd:8080/jobs?seed=7", body=BODY))
    assert answer.expect(202)["parameters"]["seed"] == 7
    assert b"<html" in exchange(idle, request("GET", "HTTP://qvrpd")).body
    exchange(idle, request("GET", "http://evil.example/jobs", "Host: localhost",
                           "User-Agent: Mozilla/5.0")).expect(403)


@pytest.mark.parametrize("headers, named", [
    ([f"Content-Length: {len(BODY) + 5}"], "Content-Length"),
    (["content-length: 0"], "Content-Length"),
    (["Transfer-Encoding: chunked"], "both"),
    (["Transfer-Encoding: gzip"], "chunked"),
    (["Content-Length : 5"], "space"),
    (["Host: a", "Host: b"], "Host"),
])
def test_an_ambiguous_request_is_refused_and_ends_its_connection(idle, headers, named):
    before = count_jobs(idle)
    answer = exchange(idle, request("POST", "/jobs", *headers, body=BODY))
    assert named in answer.expect(400)["detail"] and answer.headers["Connection"] == "close"
    assert count_jobs(idle) == before


def test_lengths_that_agree_are_one(idle):
    exchange(idle, request("POST", "/jobs", f"Content-Length: {len(BODY)}", body=BODY)).expect(202)


def test_if_match(start):
    api = start("--workers=0")
    path = api.submit(BODY)
    old = api.get(path).headers["ETag"]
    api.call("POST", f"{path}/cancel", None, {"If-Match": '"0.0"'}).expect(412)
    assert api.job(path, headers={"If-Match": old})["status"] == "queued"
    api.call("POST", f"{path}/cancel", None, {"If-Match": old}).expect(200)
    new = api.get(path).headers["ETag"]
    for stale in old, f"W/{new}", new.strip('"'), "":
        api.get(path, {"If-Match": stale}).expect(412)
        refusal = api.call("DELETE", path, None, {"If-Match": stale}).expect(412)
        assert "If-Match" in refusal["detail"]
    assert api.call("DELETE", path, None, {"If-Match": f"{old}, {new}"}).status == 204
    api.call("DELETE", path, None, {"If-Match": "*"}).expect(404)
    assert api.call("DELETE", api.submit(BODY), None, {"If-Match": "*"}).status == 204


@pytest.mark.parametrize("size", [0, 100_000, 4 << 20])
@pytest.mark.parametrize("pack, headers", [
    (gzip.compress, {"Content-Encoding": "gzip"}),
    (gzip.compress, {}),
    (zlib.compress, {"Content-Encoding": "deflate"}),
    (lambda body: gzip.compress(body[:9]) + gzip.compress(body[9:]), {}),
    (lambda body: form((b"file", gzip.compress(body))), FORM),
], ids=["encoded", "file", "deflate", "joined", "form"])
def test_a_packed_body_is_the_same_request(idle, pack, headers, size):
    body, key = BODY.ljust(size), {"Idempotency-Key": f"size {size}"}
    packed = idle.post(pack(body), {**key, **headers}).expect(202)
    assert packed["id"] == idle.post(body, key).expect(202)["id"]


def test_a_plan_to_evaluate_may_be_packed(idle):
    problem = scattered(3)
    problem["routes"] = [{"vehicle": problem["vehicles"][0]["id"],
                          "stops": [stop["id"] for stop in problem["stops"]]}]
    packed = gzip.compress(form((b"plan", json.dumps(problem).encode().ljust(200_000))))
    answer = idle.call("POST", "/evaluate", packed, {"Content-Encoding": "gzip", **FORM})
    assert answer.expect(200) == idle.call("POST", "/evaluate", problem).expect(200)


def test_curl_can_upload_a_file_as_a_form(idle, tmp_path):
    (tmp_path / "a.vrp").write_text(VRPLIB)
    job = subprocess.check_output(["curl", "-sS", "--noproxy", "*", "-F", "file=@a.vrp",
                                   f"http://{idle.address}/jobs?seed=1"], cwd=tmp_path)
    assert (idle.job(f"/jobs/{json.loads(job)['id']}/request")
            == idle.job(f"{idle.submit(VRPLIB, seed=1)}/request"))


@pytest.mark.parametrize("body, headers, status, named", [
    (gzip.compress(BODY.ljust((4 << 20) + 1)), {}, 413, "--max-body"),
    (gzip.compress(BODY)[:-3], {}, 400, "ends too soon"),
    (gzip.compress(BODY) + b"more", {}, 400, "gzip"),
    (zlib.compress(BODY)[2:-4], {"Content-Encoding": "deflate"}, 400, "zlib"),
    (b"", {"Content-Encoding": "gzip"}, 400, "empty"),
    (zlib.compress(BODY), {"Content-Encoding": "br"}, 415, "Content-Encoding"),
    (form((b"file", BODY), (b"seed", b"1")), FORM, 422, '"seed"'),
    (form((b"file", BODY), (b"file", BODY)), FORM, 422, "only part"),
    (form((b"file", BODY))[:-12], FORM, 400, "cut short"),
    (form((b"file", BODY)), {"Content-Type": "multipart/form-data"}, 400, "boundary"),
    (form((b"file", BODY)), {"Content-Type": "multipart/form-data; boundary=xx"}, 400, "boundary"),
], ids=range(11))
def test_a_badly_packed_body(idle, body, headers, status, named):
    assert named in idle.post(body, headers).expect(status)["detail"]


@pytest.mark.parametrize("headers", [
    FORM, *({"Content-Encoding": label} for label in ("UTF-8", "gzip", "deflate", "br"))])
def test_a_plain_body_with_a_wrong_label_is_still_read(idle, headers):
    idle.post(BODY, headers).expect(202)
