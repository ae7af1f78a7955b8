"""A real qvrpd on a loopback port, and a client for it."""
import http.client
import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import contract

QVRPD = Path(os.environ.get("QVRP_BUILD", contract.ROOT / "build")).resolve() / "qvrpd"
PATIENCE = 90  # seconds: reached only when something is wrong
SANITIZER_REPORT = re.compile(r"Sanitizer|runtime error:")


def until(condition):
    """Polls until the condition gives something true, and returns that."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.005)
    return result


def environment(variables):
    clean = {name: value for name, value in os.environ.items() if not name.startswith("QVRP_")}
    return {**clean, **variables}


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)

    def expect(self, status):
        assert self.status == status, self.body
        return self.json


class Pending:
    """A request that has been sent, and whose answer has not been read."""

    def __init__(self, address, method, target, body=None, headers=None):
        self.method, self.target = method, target
        self.connection = http.client.HTTPConnection(address, timeout=PATIENCE)
        if isinstance(body, dict):
            body = json.dumps(body)
        self.connection.request(method, target, body, headers or {})

    def answer(self):
        try:
            response = self.connection.getresponse()
            answer = Answer(response.status, response.headers, response.read())
        finally:
            self.connection.close()
        contract.check(self.method, self.target, answer)
        return answer


class Daemon:
    def __init__(self, folder, *flags, **variables):
        self.folder, self.flags = folder, flags
        self.log_path = folder / f"qvrpd-{id(self)}.log"
        self.key = None
        self.variables = {"QVRP_LISTEN": "127.0.0.1:0", "QVRP_WORKERS": "1", **variables}
        self.process = None
        self.before_exec = None

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    def start(self, *flags):
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen([QVRPD, *self.flags, *flags], cwd=self.folder,
                                            env=environment(self.variables), stderr=log,
                                            preexec_fn=self.before_exec)
        self.address = until(self.find_address)[1]
        return self

    def find_address(self):
        self.check_alive()
        return re.search(r"listening on https?://(\S+) ", self.log)

    def check_alive(self):
        assert self.process.poll() is None, self.log
        assert not SANITIZER_REPORT.search(self.log), self.log

    def stop(self, how=signal.SIGTERM):
        process, self.process = self.process, None
        if process is None:
            return
        process.send_signal(how)
        try:
            status = process.wait(PATIENCE)
        finally:
            process.kill()
        assert status == (-how if how == signal.SIGKILL else 0), self.log
        assert not SANITIZER_REPORT.search(self.log), self.log

    def send(self, method, path, body=None, headers=None, **query):
        target = f"{path}?{urlencode(query)}" if query else path
        if self.key:
            headers = {"Authorization": f"Bearer {self.key}", **(headers or {})}
        return Pending(self.address, method, target, body, headers)

    def call(self, *arguments, **query):
        return self.send(*arguments, **query).answer()

    def get(self, path, headers=None, **query):
        return self.call("GET", path, None, headers, **query)

    def post(self, body, headers=None, **query):
        return self.call("POST", "/jobs", body, headers, **query)

    def submit(self, body, **query):
        """Gives the new job's path."""
        answer = self.post(body, **query)
        answer.expect(202)
        return answer.headers["Location"]

    def job(self, path, **query):
        return self.get(path, **query).expect(200)

    def ended(self, path):
        return self.job(path, wait=60)

    def planned(self, path):
        """The job, once it has a plan."""
        return until(lambda: (job := self.job(path))["solution"] and job)

    def cancel(self, path):
        return self.call("POST", f"{path}/cancel").expect(200)

    def solve(self, body, **query):
        job = self.post(body, wait=60, **query).expect(200)
        assert job["status"] == "completed", job
        return job
