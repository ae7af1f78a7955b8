"""Pages from elsewhere, in a real browser. It takes site.test for 127.0.0.1, as after rebinding."""
import json

import pytest

from problems import scattered
from receiver import Receiver

FETCH = """const [url, options, done] = arguments;
fetch(url, options).then(async (answer) => done(
  { status: answer.status, location: answer.headers.get("Location"), text: await answer.text() }),
  () => done(null));"""
POST = {"method": "POST", "body": json.dumps(scattered(3))}


@pytest.fixture
def site():
    """The origin of another server on loopback."""
    with Receiver(lambda _: (200, b"<!DOCTYPE html><title>Elsewhere</title>")) as server:
        yield f"http://{server.host}"


def fetch(browser, url, **options):
    """None if the browser keeps the answer from the page."""
    return browser.execute_async_script(FETCH, url, options)


def test_another_origin_can_neither_submit_nor_read(visit, site):
    browser, api = visit()
    path = api.submit(scattered(3))
    browser.get(site)
    fetch(browser, f"http://{api.address}/jobs", mode="no-cors", **POST)
    assert fetch(browser, f"http://{api.address}/jobs") is None
    assert fetch(browser, f"http://{api.address}{path}", method="DELETE") is None
    assert [f"/jobs/{job['id']}" for job in api.job("/jobs")["jobs"]] == [path]
    assert "method=POST path=/jobs status=403" in api.log
    assert all("CORS" in line["message"] for line in browser.get_log("browser")
               if line["source"] != "network")


def test_an_allowed_origin_can_do_everything(visit, site):
    browser, api = visit(f"--allow-origin={site}")
    browser.get(site)
    answer = fetch(browser, f"http://{api.address}/jobs", **POST,
                   headers={"Content-Type": "application/json", "Idempotency-Key": "one"})
    assert answer["status"] == 202
    url = f"http://{api.address}{answer['location']}"
    ends = browser.execute_async_script("""const [url, done] = arguments, ends = [];
        const source = new EventSource(url);
        source.addEventListener("done", (event) => ends.push(JSON.parse(event.data).status));
        source.onerror = () => (source.readyState === source.CLOSED || ends[1]) && done(ends);""",
                                        f"{url}/events")
    assert ends == ["completed"]
    assert fetch(browser, url, method="DELETE")["status"] == 204


@pytest.mark.parametrize("flags, statuses", [([], [403, 403, 403]),
                                             (["--allow-host=site.test"], [200, 202, 204])])
def test_a_name_that_leads_to_the_daemon(visit, flags, statuses):
    browser, api = visit(*flags)
    path = api.submit(scattered(3))
    browser.get(f"http://{api.address.replace('127.0.0.1', 'site.test')}/healthz")
    answers = [fetch(browser, "/jobs"), fetch(browser, "/jobs", **POST),
               fetch(browser, path, method="DELETE")]
    assert [answer["status"] for answer in answers] == statuses
    assert ("--allow-host" in answers[0]["text"]) == (not flags)
