"""HTTP itself: methods, queries, bodies and limits."""
import http.client
import json

import pytest

import contract
from problems import endless, scattered


def test_health_and_readiness(api):
    assert api.job("/healthz") == api.job("/readyz") == {"status": "ok"}


def test_the_spec_is_served(api):
    assert api.job("/openapi.json") == contract.SPEC


def test_head_is_get_without_the_body(api):
    path = f"/jobs/{api.solve(scattered(5))['id']}"
    for target in path, f"{path}/request", "/healthz", "/jobs/none":
        whole, head = api.get(target), api.call("HEAD", target)
        assert (head.status, head.headers["ETag"]) == (whole.status, whole.headers["ETag"])
        assert int(head.headers["Content-Length"]) == len(whole.body)


def test_one_connection_serves_every_kind_of_answer(api):
    path = f"/jobs/{api.solve(scattered(5))['id']}"
    connection = http.client.HTTPConnection(api.address)
    for method, target, body, status in [
            ("POST", "/jobs?wait=60", json.dumps(scattered(5)), 200),
            ("POST", "/nowhere", "unread", 404),
            ("POST", "/jobs", "{", 400),
            ("HEAD", f"{path}/trace", None, 200),
            ("GET", path, None, 304),
            ("DELETE", path, None, 204),
            ("GET", "/healthz", None, 200)]:
        connection.request(method, target, body, {"If-None-Match": "*"})
        response = connection.getresponse()
        response.read()
        assert (response.status, response.will_close) == (status, False)


@pytest.mark.parametrize("path", ["/nowhere", "/jobs/", "/jobs//trace", "/jobs/x/y", "/%ff%0a",
                                  "/jobs/%ff", "/jobs/" + "a" * 500])
def test_an_unknown_path(api, path):
    api.get(path).expect(404)


def test_an_id_must_match_in_full(api):
    path = api.submit(scattered(2))
    for near in path + "0", path + "00", path[:-1], path + "%00":
        api.get(near).expect(404)


@pytest.mark.parametrize("method, path, allowed", [
    ("PUT", "/jobs", "GET, HEAD, POST"),
    ("POST", "/jobs/x", "GET, HEAD, DELETE"),
    ("GET", "/jobs/x/cancel", "POST"),
])
def test_a_wrong_method(api, method, path, allowed):
    answer = api.call(method, path)
    assert (answer.status, answer.headers["Allow"]) == (405, allowed)


@pytest.mark.parametrize("target, named", [
    ("/healthz?verbose", "verbose"),
    ("/jobs?state=queued", "state"),
    ("/jobs?%ff=1", "unknown"),
    ("/jobs?limit=1&limit=1", "repeated"),
    ("/jobs?limit=1%002", "limit"),
    ("/jobs?limit=0", "limit"),
    ("/jobs?status=done", "status"),
    ("/jobs?cursor=nonsense", "cursor"),
    ("/jobs/x/solution?format=pdf", "vrplib"),
    *[(f"/jobs/x?wait{value}", "wait") for value in ("", "=", "=61", "=-1", "=nan", "=1s", "=0x1")],
])
def test_a_bad_query(api, target, named):
    assert named in api.get(target).expect(422)["detail"]


@pytest.mark.parametrize("query, named", [
    ("sead=1", "sead"), ("seed=1&seed=1", "repeated"), ("seed=x", "seed"), ("wait=61", "wait"),
    ("&".join(f"a{i}=1" for i in range(40)), "arguments"),
])
def test_a_bad_query_on_submit(api, query, named):
    assert named in api.call("POST", f"/jobs?{query}", scattered(2)).expect(422)["detail"]


@pytest.mark.parametrize("body", [b"", b"{", b'{"name": \xff}', b"\x89PNG\r\n\x1a\n\0\0"])
def test_an_unreadable_body(api, body):
    assert api.post(body).expect(400)["errors"]


def test_an_abandoned_upload_leaves_no_job(start):
    api = start()
    body = json.dumps(scattered(2))
    api.send("POST", "/jobs", body, {"Content-Length": len(body) + 1}).connection.close()
    assert api.job("/jobs")["jobs"] == []


@pytest.mark.parametrize("wrap", [bytes, lambda body: iter([body[:100], body[100:]])],
                         ids=["whole", "chunked"])
def test_the_limit_on_a_body(start, wrap):
    api = start("--max-body", "2KiB")
    body = json.dumps(scattered(2)).encode()
    api.submit(wrap(body.ljust(2048)))
    for size in 2049, 20_000_000:
        detail = api.post(wrap(body.ljust(size))).expect(413)["detail"]
        assert "2048" in detail and "--max-body" in detail


@pytest.mark.parametrize("headers", [{"Content-Length": 300 << 20, "Expect": "100-continue"},
                                     {"Content-Length": 1 << 40}])
def test_a_body_can_be_refused_before_it_is_sent(api, headers):
    api.post(None, headers).expect(413)


def test_the_limits_on_stops_time_and_the_queue(start):
    api = start("--max-stops=60", "--max-time-limit=600", "--max-queued=1", "--workers=0")
    assert "--max-stops" in api.post(scattered(61)).expect(413)["detail"]
    assert "--max-time-limit" in api.post(endless(), time_limit=601).json["detail"]
    path = api.submit(endless())
    assert "--max-queued" in api.post(endless()).expect(429)["detail"]
    api.cancel(path)
    api.submit(endless())
