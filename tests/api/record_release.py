"""Records the databases of a release, which test_api_releases.py then opens with every later one.

    QVRP_BUILD=BUILD /usr/bin/python3 tests/api/record_release.py tests/api/released/VERSION
"""
import argparse
import json
import signal
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import osrm
import releases
from postgres import Cluster
from problems import QUICK, VRPLIB, city, matrix, scattered
from receiver import Receiver
from releases import as_client
from service import Daemon, until

ROUTES = ["", "/request", "/trace", "/solution",
          *(f"/solution?format={name}" for name in ["vrplib", "csv", "geojson", "svg"])]
BRIEF = {"max_steps": 3}  # keeps the traces short
UNKNOWN_TO_OSRM = 12.25  # a longitude

DAY = {
    "name": "Łódź, środa 🚚", "metadata": {"order": 12345678901234567890123, "note": "a'b\"c\\d\n"},
    "travel": {"type": "haversine", "speed_kmh": 28, "detour_factor": 1.3},
    "depots": [{"id": "Bałuty", "location": {"lat": 51.79, "lon": 19.44}},
               {"id": 2, "location": {"lat": 51.73, "lon": 19.47}}],
    "vehicles": [
        {"id": "chłodnia", "capacity": [600, 4.5], "skills": ["zimno ❄"], "start": 2,
         "end": "Bałuty", "shift": ["07:00", "15:00"], "max_duration": 28800, "fixed_cost": 85,
         "cost_per_distance": 0.0004, "cost_per_duration": 0.005, "metadata": ["EL 1234"]},
        {"id": "kurier", "count": 2, "capacity": [150, 1.2], "end": "open", "max_stops": 2,
         "max_distance": 90000, "shift": ["09:00", None], "fixed_cost": 20}],
    "stops": [
        {"id": "Żabka", "location": {"lat": 51.77, "lon": 19.45}, "demand": [45, 0.5],
         "service": 300, "time_windows": [["08:00", "10:30"], ["14:00", "14:30"]],
         "skills": ["zimno ❄"], "metadata": {"door": "東京", "floor": None}},
        {"id": "=1+1, <b>", "location": {"lat": 51.76, "lon": 19.49}, "demand": [20, 0.000001],
         "pickup": [40, 0.5], "priority": 10},
        {"id": 7, "location": {"lat": 51.75, "lon": 19.41}, "demand": [70, 0.9]},
        {"id": "too heavy", "location": {"lat": 51.74, "lon": 19.43}, "demand": [999, 1]},
        {"id": "far away", "location": {"lat": 19.46, "lon": 51.76}, "demand": [1, 0.1]}],
    "routes": [{"vehicle": "kurier", "stops": [7], "locked": 1}],
    "parameters": QUICK,
}
MATRIX = matrix([[0, 4, 9.5, 7], [5, 0, 3, None], [9, 2.25, 0, 6], [8, None, 5, 0]], capacity=2)
# Its first leg is 5.1 long, which rounding up and rounding to the nearest tell apart.
CEIL_2D = VRPLIB.replace("EUC_2D", "CEIL_2D").replace("2 3 4", "2 1 5")


def long_texts():
    problem = {**scattered(2), "name": "ż" * 1500}
    problem["stops"][0]["id"] = "long " * 600
    return problem


def with_dates():
    problem = city([(53.48, -2.25), (53.46, -2.21)])
    problem["stops"][0]["time_windows"] = [["2026-03-02T08:00:00+01:00", None]]
    return problem


def on_roads(longitude):
    problem = city([(53.48, longitude), (53.46, 1.5)])
    return {**problem, "travel": {"type": "osrm", "profile": "car", "geometry": True}}


def outside_world(request):
    """Webhooks are refused, and so stay owed."""
    if request.command == "POST":
        return 503, b""
    if str(UNKNOWN_TO_OSRM) in request.path:
        return osrm.refusal("NoSegment", "Could not find a matching segment")
    return osrm.answer(request)


class Recorder:
    def __init__(self, folder, database, host):
        self.database, self.host, self.jobs = database, host, {}
        self.daemon = Daemon(folder, *releases.flags(folder, host), QVRP_DB=database.address)

    @contextmanager
    def running(self, *flags):
        try:
            yield self.daemon.start(*flags)
        finally:
            self.daemon.stop(signal.SIGKILL)

    def submit(self, label, body, client="ann", keyed=True, **query):
        job = {"client": client, "key": f"key of {label}" if keyed else None, "query": query,
               "body": body if isinstance(body, str) else json.dumps(body, ensure_ascii=False)}
        job["id"] = releases.submit(self.daemon, job).expect(202)["id"]
        self.jobs[label] = job
        return label

    def call(self, method, label, route="", **query):
        job = self.jobs[label]
        return self.daemon.call(method, f"/jobs/{job['id']}{route}", None,
                                as_client(job["client"]), **query).expect(200)

    def end(self, label, status="completed"):
        job = self.call("GET", label, wait=60)
        assert job["status"] == status, job
        return job

    def ask(self, sql, label):
        return self.database.run(sql.format(f"id = '{self.jobs[label]['id']}'") + ";")

    def add_ended_jobs(self):
        self.end(self.submit("day", DAY, **BRIEF))
        self.end(self.submit("dates", with_dates(), **BRIEF))
        self.end(self.submit("matrix", MATRIX, "bob", **BRIEF))
        self.end(self.submit("ceil", CEIL_2D, "bob", **BRIEF))
        self.end(self.submit("long texts", long_texts(), **BRIEF))
        self.end(self.submit("roads", on_roads(1.25), **BRIEF))
        self.end(self.submit("failed", on_roads(UNKNOWN_TO_OSRM)), "failed")
        # A key would stand for this run's port, which is in the body.
        self.end(self.submit("webhook", {**scattered(2), "callback_url": f"http://{self.host}/in"},
                             keyed=False, **BRIEF))
        until(lambda: self.ask("SELECT callback_tries FROM jobs WHERE {}", "webhook") != "0")

        self.submit("cancelled with a plan", scattered(4, time_limit=600, seed=1))
        self.call("POST", self.submit("cancelled in the queue", scattered(2), "bob"), "/cancel")
        until(lambda: self.call("GET", "cancelled with a plan")["solution"])
        self.call("POST", "cancelled with a plan", "/cancel")

    def add_unfinished_jobs(self):
        self.submit("running", scattered(7, time_limit=1.5, seed=1))
        until(lambda: self.call("GET", "running")["status"] == "running")
        self.submit("queued day", DAY)
        self.submit("queued matrix", MATRIX, "bob")
        self.submit("queued ceil", CEIL_2D, "bob", **QUICK)
        self.submit("queued long texts", long_texts())
        self.submit("queued from a job", {**with_dates(), "start_from": self.jobs["dates"]["id"]})
        until(lambda: self.ask("SELECT count(*) FROM documents JOIN jobs ON job = sequence "
                               "WHERE kind = 'solution' AND {}", "running") == "1")

    def answers(self):
        targets = [(job["client"], f"/jobs/{job['id']}{route}")
                   for job in self.jobs.values() for route in ROUTES]
        cursor = self.daemon.get("/jobs", as_client("ann"), limit=6).json["next"]
        targets += [("bob", "/jobs"), ("bob", "/jobs?status=cancelled"), ("ann", "/jobs?limit=6"),
                    ("ann", f"/jobs?cursor={cursor}")]
        for client, target in targets:
            answer = self.daemon.get(target, as_client(client))
            yield {"client": client, "target": target, "status": answer.status,
                   "body": answer.body.decode() if answer.status == 200 else None}

    def record(self):
        """Gives the dump, and what goes with it."""
        with self.running():
            self.add_ended_jobs()
            self.add_unfinished_jobs()
        assert self.ask("SELECT status FROM jobs WHERE {}", "running") == "running"
        # Long past, so that a test does not wait for them whatever its machine's clock says.
        for column in "lease_until", "callback_due":
            self.database.run(f"UPDATE jobs SET {column} = 1 WHERE {column} IS NOT NULL;")
        dump = self.database.dump()

        with self.running("--workers=0"):
            until(lambda: self.call("GET", "running")["status"] == "queued")
            answers = list(self.answers())
            queued = [label for label in self.jobs if not self.call("GET", label)["finished_at"]]
        with self.running():
            costs = {label: self.end(label)["solution"]["cost"] for label in queued}
        return dump, {"jobs": self.jobs, "final_costs": costs, "answers": answers}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new one")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True)
    with TemporaryDirectory() as name, Cluster() as cluster, Receiver(outside_world) as outside:
        scratch = Path(name)
        databases = releases.Sqlite(scratch), releases.Postgres(cluster)
        for store, database in zip(releases.STORES, databases):
            dump, record = Recorder(scratch, database, outside.host).record()
            texts = {"sql": dump, "json": json.dumps(record, ensure_ascii=False, indent=1) + "\n"}
            for suffix, text in texts.items():
                (folder / f"{store}.{suffix}").write_text(
                    text.replace(outside.host, releases.RECEIVER), encoding="utf-8")


if __name__ == "__main__":
    main()
