"""The databases that each release wrote open whole. record_release.py adds a release."""
import base64
import csv
import hmac
import io
import json
from decimal import Decimal

import pytest
import releases
from problems import scattered
from receiver import Receiver
from releases import as_client
from service import until

SHORT_NAME = 64  # characters; a list may cut a name beyond them


class Release:
    """A recorded database, restored, and what its release said of it."""

    def __init__(self, stem, database, receiver):
        dump, record = (stem.with_suffix(suffix).read_text(encoding="utf-8")
                        .replace(releases.RECEIVER, receiver.host) for suffix in (".sql", ".json"))
        database.run(dump)
        record = json.loads(record)
        self.database, self.receiver = database, receiver
        self.jobs, self.answers = record["jobs"], record["answers"]
        self.final_costs = record["final_costs"]

    def path(self, label):
        return f"/jobs/{self.jobs[label]['id']}"

    def said(self, target):
        return next(answer["body"] for answer in self.answers if answer["target"] == target)


@pytest.fixture(params=[f"{folder.name}/{store}" for folder in sorted(releases.FOLDER.iterdir())
                        for store in releases.STORES])
def release(request, tmp_path):
    stem = releases.FOLDER / request.param
    database = (releases.Sqlite(tmp_path) if stem.name == "sqlite"
                else releases.Postgres(request.getfixturevalue("cluster")))
    with Receiver(lambda _: (204, b"")) as receiver:
        yield Release(stem, database, receiver)


@pytest.fixture
def open_with(release, launch, tmp_path):
    return lambda *flags: launch(*releases.flags(tmp_path, release.receiver.host), *flags,
                                 QVRP_DB=release.database.address)


def without_additions(new, old):
    """`new` less the fields that `old` lacks. Metadata is the user's, so it may gain none."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: value if key == "metadata" else without_additions(value, old[key])
                for key, value in new.items() if key in old}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(without_additions, new, old))
    return new


def check_json(new, old, target):
    new, old = (json.loads(text, parse_float=Decimal) for text in (new, old))
    for listed, whole in zip(new.get("jobs", []), old.get("jobs", [])):
        if len(whole["name"] or "") > SHORT_NAME:
            assert listed["name"][:SHORT_NAME] == whole["name"][:SHORT_NAME]
            listed["name"] = whole["name"]
    assert without_additions(new, old) == old, target


def check_answer(daemon, recorded):
    target, old = recorded["target"], recorded["body"]
    answer = daemon.get(target, as_client(recorded["client"]))
    assert answer.status == recorded["status"], (target, answer.body)
    if answer.status != 200:
        return
    new, media_type = answer.body.decode(), answer.headers.get_content_type()
    if media_type.endswith("json"):
        check_json(new, old, target)
    elif media_type == "text/csv":
        new, old = (list(csv.reader(io.StringIO(text, newline=""))) for text in (new, old))
        assert [row[:len(old[0])] for row in new] == old, target
    else:
        assert new == old, target


def stops_of(solution):
    served = {visit["id"] for route in solution["routes"] for visit in route["stops"]}
    return served, {stop["id"] for stop in solution["unassigned"]}


def test_every_job_reads_back_the_same_and_keeps_its_key_and_owner(release, open_with):
    daemon = open_with("--workers=0")
    until(lambda: daemon.get(release.path("running"), as_client("ann")).json["status"] == "queued")
    for recorded in release.answers:
        check_answer(daemon, recorded)

    for label, job in release.jobs.items():
        stranger, = set(releases.KEYS) - {job["client"]}
        assert daemon.get(release.path(label), as_client(stranger)).status == 404
        if job["key"]:
            assert releases.submit(daemon, job).json.get("id") == job["id"], label
    day = release.jobs["day"]
    releases.submit(daemon, {**day, "body": json.dumps(scattered(2))}).expect(422)
    added = releases.submit(daemon, {**day, "client": "bob"}).expect(202)["id"]
    assert added != day["id"]

    erased = release.jobs["matrix"]["id"]
    assert daemon.call("DELETE", f"/jobs/{erased}", None, as_client("bob")).status == 204
    kept = [job["id"] for job in reversed(release.jobs.values())
            if job["client"] == "bob" and job["id"] != erased]
    listed = daemon.get("/jobs", as_client("bob")).expect(200)["jobs"]
    assert [job["id"] for job in listed] == [added, *kept]


def test_unfinished_jobs_complete_and_an_owed_webhook_is_delivered(release, open_with):
    daemon = open_with()
    ended = {}
    for label, cost in release.final_costs.items():
        path, owner = release.path(label), as_client(release.jobs[label]["client"])
        job = ended[label] = daemon.get(path, owner, wait=60).expect(200)
        assert job["status"] == "completed", job
        # The problems are so small that any release finds the best plan.
        assert job["solution"]["cost"] == pytest.approx(cost), label
        served, left_out = stops_of(job["solution"])
        request = json.loads(release.said(f"{path}/request"))
        assert served | left_out == {stop["id"] for stop in request["stops"]}
        assert left_out == ({"too heavy", "far away"} if label == "queued day" else set())
        assert job["name"] == request.get("name")
    checkpoint = json.loads(release.said(release.path("running")))
    assert checkpoint["solution"]
    assert ended["running"]["progress"]["steps"] >= checkpoint["progress"]["steps"] > 0

    message = until(lambda: release.receiver.requests)[0]
    job_id = release.jobs["webhook"]["id"]
    signed = f"{job_id}.{message.headers['webhook-timestamp']}.".encode() + message.body
    signature = base64.b64encode(hmac.digest(releases.SECRET, signed, "sha256")).decode()
    assert (message.path, message.headers["webhook-id"]) == ("/in", job_id)
    assert f"v1,{signature}" in message.headers["webhook-signature"].split()
    check_json(message.body, release.said(release.path("webhook")), "the webhook")
