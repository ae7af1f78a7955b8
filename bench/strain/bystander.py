"""The client who does nothing wrong: it polls, submits, exports and awaits webhooks.

Its calls are due at a steady rate. One that is late because the one before it was slow counts from
when it was due; or else a stall of seconds would be one sample, and hide above the 99th percentile.
"""

import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from ..daemon import HOST
from ..instance import BenchError
from .setting import Setting, small_request

SUBMIT = "/jobs?max_steps=20"
GRACE_SECONDS = 2  # how long an answer or a webhook is waited for
WEBHOOK_INTERVAL = 0.5


@dataclass
class Samples:
    """A call that got no answer has the time until it was given up."""
    seconds: list[float] = field(default_factory=list)
    refused: int = 0
    unanswered: int = 0


def schedule(seconds: float, interval: float) -> Iterator[float]:
    """Waits for each call's turn, and gives the time from which it counts."""
    start = time.perf_counter()
    for turn in range(max(1, round(seconds / interval))):
        due = start + turn * interval
        if (early := due - time.perf_counter()) > 0:
            time.sleep(early)
            due = time.perf_counter()
        yield due


@contextmanager
def webhook_receiver(arrivals: dict[str, float]) -> Iterator[str]:
    """Gives its URL, and notes when each job's webhook first arrives."""
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            self.rfile.read(int(self.headers["Content-Length"]))
            arrivals.setdefault(self.headers["webhook-id"], time.perf_counter())
            self.send_response_only(204)
            self.end_headers()

    with ThreadingHTTPServer((HOST, 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        try:
            yield f"http://{HOST}:{server.server_port}/"
        finally:
            server.shutdown()


class Bystander:
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        with closing(setting.connect("bystander")) as daemon:
            self.address = "/jobs/" + daemon.job("POST", SUBMIT + "&wait=60", small_request())["id"]

    def time_calls(self, seconds: float, interval: float, method: str, target: str,
                   body: bytes | None = None) -> Samples:
        samples, deadline = Samples(), time.perf_counter() + seconds + GRACE_SECONDS
        with closing(self.setting.connect("bystander", GRACE_SECONDS)) as daemon:
            for due in schedule(seconds, interval):
                status = None
                if time.perf_counter() < deadline:
                    with suppress(BenchError):
                        status, _ = daemon.call(method, target, body)
                samples.seconds.append(time.perf_counter() - due)
                samples.unanswered += status is None
                samples.refused += status is not None and status >= 300
        return samples

    def time_webhooks(self, seconds: float) -> Samples:
        """From submission to arrival. Each job is cancelled, so that it needs no free worker."""
        samples, deadline = Samples(), time.perf_counter() + seconds + GRACE_SECONDS
        sent: dict[str, float] = {}
        arrivals: dict[str, float] = {}
        with webhook_receiver(arrivals) as url, \
                closing(self.setting.connect("bystander", GRACE_SECONDS)) as daemon:
            for due in schedule(seconds, WEBHOOK_INTERVAL):
                if time.perf_counter() > deadline:
                    break
                with suppress(BenchError):  # the submissions' own samples show that
                    job = daemon.job("POST", SUBMIT, small_request(callback_url=url))["id"]
                    daemon.fetch("POST", f"/jobs/{job}/cancel", b"")
                    sent[job] = due
            while sent.keys() - set(arrivals) and time.perf_counter() < deadline:
                time.sleep(0.01)
        samples.seconds = [arrivals.get(job, deadline) - due for job, due in sent.items()]
        samples.unanswered = len(sent.keys() - arrivals.keys())
        return samples

    def measure(self, seconds: float) -> dict[str, Samples]:
        with ThreadPoolExecutor(4) as pool:
            futures = {
                "poll": pool.submit(self.time_calls, seconds, 0.01, "GET", self.address),
                "submit": pool.submit(self.time_calls, seconds, 0.02, "POST", SUBMIT,
                                      small_request()),
                "export": pool.submit(self.time_calls, seconds, 0.04, "GET",
                                      f"{self.address}/solution?format=csv"),
                "webhook": pool.submit(self.time_webhooks, seconds),
            }
        return {name: future.result() for name, future in futures.items()}
