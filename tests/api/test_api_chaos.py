"""Crashes at seeded moments, under load. QVRP_CHAOS_ROUNDS=100 makes a long run of it."""
import http.client
import itertools
import os
import random
import re
import signal
import sqlite3
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from threading import Event

from postgres import Cluster
from problems import check_plan, scattered
from service import until

ROUNDS = int(os.environ.get("QVRP_CHAOS_ROUNDS", 6))
FLAGS = ("--workers=2", "--max-queued=20")


def problem(number):
    limit = {"time_limit": 0.02} if number % 2 else {"max_steps": 100}
    return {**scattered(5 + number % 20), "parameters": limit}


@contextmanager
def load(nodes):
    """Gives the numbers of the accepted jobs, by id. A client retries with its key."""
    accepted, numbers, done = {}, itertools.count(), Event()

    def client():
        number = next(numbers)
        while not done.wait(0.02):
            try:
                answer = random.choice(nodes).post(problem(number), {"Idempotency-Key": number})
            except (OSError, http.client.HTTPException):
                continue
            assert answer.status in (202, 429, 503), answer.body
            if answer.status == 202:
                accepted[answer.json["id"]] = number
                number = next(numbers)

    with ThreadPoolExecutor() as pool:
        clients = [pool.submit(client) for _ in range(3)]
        try:
            yield accepted
            until(lambda: accepted)
        finally:
            done.set()
        for finished in clients:
            finished.result()


def check_outcome(api, accepted, log):
    """A job that met three crashes fails by design; every other one has its plan."""
    crashes = Counter(re.findall(r"job (\w+) \w+ why=crash", log))
    failed = 0
    for job_id, number in accepted.items():
        job = api.ended(f"/jobs/{job_id}")
        if job["status"] == "failed" and "three attempts" in job["error"] and crashes[job_id]:
            failed += 1
            continue
        assert job["status"] == "completed"
        check_plan(problem(number), job["solution"])
    ends = Counter(re.findall(r"job (\w+) (?:completed|failed)", log))
    assert max(ends.values(), default=1) == 1
    print(f"{len(accepted)} jobs, {sum(crashes.values())} interrupted, {failed} three times")


def test_kill_9(launch, tmp_path):
    api, log, draw = launch(*FLAGS), "", random.Random(1)
    with load([api]) as accepted:
        for _ in range(ROUNDS):
            time.sleep(draw.uniform(0.05, 0.4))
            api.stop(signal.SIGKILL)
            log += api.log
            api.start()
    check_outcome(api, accepted, log + api.log)
    with closing(sqlite3.connect(tmp_path / "qvrp.db")) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_three_nodes_killed_paused_and_their_database_restarted(launch):
    with Cluster() as cluster:
        url, log, draw = cluster.new_database(), "", random.Random(2)
        nodes = [launch(*FLAGS, "--db", url, "--lease=1") for _ in range(3)]
        with load(nodes) as accepted:
            for round_number in range(ROUNDS):
                time.sleep(draw.uniform(0.05, 0.4))
                victim = draw.choice(nodes)
                if round_number % 10 == 2:
                    victim.process.send_signal(signal.SIGSTOP)
                    time.sleep(2)
                    victim.process.send_signal(signal.SIGCONT)
                elif round_number % 10 == 4:
                    cluster.crash()
                    cluster.start()
                else:
                    victim.stop(signal.SIGKILL)
                    log += victim.log
                    victim.start()
        until(lambda: all(node.get("/readyz").status == 200 for node in nodes))
        for job_id in accepted:
            nodes[0].ended(f"/jobs/{job_id}")
        check_outcome(nodes[0], accepted, log + "".join(node.log for node in nodes))
        for node in nodes:
            node.stop()
