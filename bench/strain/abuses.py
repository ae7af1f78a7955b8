"""The ways in which one client strains the daemon.

Each abuse returns once it is under way, and leaves threads to keep it up. They run in a process of
their own, so that they never hold the interpreter's lock while the bystander's clock runs, and they
end with that process.
"""

import json
import multiprocessing
import socket
import ssl
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection

from ..daemon import HOST, Daemon
from ..generate import generate
from ..instance import BenchError
from ..large_days import listed_fleet, matrix_body
from ..replan import city_day
from .setting import MAX_BODY, MAX_QUEUED, WORKERS, Setting, small_request

PAUSE_SECONDS = 0.01  # between calls, or quick refusals would measure this process's share of CPU
UPLOAD_SECONDS = 5  # a daemon may rightly stop reading an upload
PATIENCE_SECONDS = 120
LONG_JOB = "/jobs?time_limit=600"
SHORT_JOB = "/jobs?max_steps=1"


class Abuser:
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.outcomes: list[str] = []
        self.held: list[socket.socket] = []

    def call(self, daemon: Daemon, method: str, target: str, body: bytes | None = None) -> None:
        try:
            self.outcomes.append(str(daemon.call(method, target, body)[0]))
        except BenchError:
            self.outcomes.append("no answer")

    def submit(self, count: int, target: str, body: bytes) -> None:
        daemon = self.setting.connect("abuser")
        for _ in range(count):
            self.call(daemon, "POST", target, body)

    def repeat(self, connections: int, method: str, target: str, body: bytes | None = None,
               timeout: float = PATIENCE_SECONDS) -> None:
        def loop() -> None:
            daemon = self.setting.connect("abuser", timeout)
            while True:
                self.call(daemon, method, target, body)
                time.sleep(PAUSE_SECONDS)

        for _ in range(connections):
            threading.Thread(target=loop, daemon=True).start()

    def hold(self) -> socket.socket:
        self.held.append(socket.create_connection((HOST, self.setting.port), UPLOAD_SECONDS))
        return self.held[-1]


def nothing(abuser: Abuser) -> None:
    """no abuse, for comparison"""


def trickling_uploads(abuser: Abuser) -> None:
    """two uploads of --max-body, whose last 100 bytes come at one a second"""
    def trickle(upload: socket.socket) -> None:
        with suppress(OSError):
            for _ in range(99):
                time.sleep(1)
                upload.send(b" ")

    head = (f"POST /jobs HTTP/1.1\r\nHost: {HOST}\r\nContent-Length: {MAX_BODY}\r\n"
            f"Authorization: Bearer {abuser.setting.keys['abuser']}\r\n\r\n")
    for upload in abuser.hold(), abuser.hold():
        try:
            upload.sendall(head.encode())
            upload.sendall(b" " * (MAX_BODY - 100))
        except OSError:
            abuser.outcomes.append("stopped early")
        else:
            abuser.outcomes.append("trickling")
            threading.Thread(target=trickle, args=[upload], daemon=True).start()


def full_queue(abuser: Abuser) -> None:
    """long jobs on every worker, --max-queued more behind them, and more on the way"""
    abuser.submit(WORKERS + MAX_QUEUED, LONG_JOB, small_request())
    abuser.repeat(2, "POST", LONG_JOB, small_request())


def silent_osrm(abuser: Abuser) -> None:
    """eight callers of /evaluate wait on a silent OSRM; four hang up each second and call again"""
    body = json.dumps({**city_day(1, 3), "travel": {"type": "osrm"},
                       "routes": [{"vehicle": "van", "stops": [0, 1, 2]}]}).encode()
    abuser.repeat(4, "POST", "/evaluate", body)
    abuser.repeat(4, "POST", "/evaluate", body, timeout=1)


def silent_receiver(abuser: Abuser) -> None:
    """16 webhooks to a receiver that never answers"""
    abuser.submit(16, SHORT_JOB + "&wait=10", small_request(callback_url=abuser.setting.silent_url))


def ceil_2d(abuser: Abuser) -> None:
    """VRPLIB files of 5,000 CEIL_2D nodes, five at a time"""
    abuser.repeat(5, "POST", SHORT_JOB, generate(4999, 1).replace("EUC_2D", "CEIL_2D").encode())


def huge_names(abuser: Abuser) -> None:
    """ten jobs with names of 20 MB, listed on four connections"""
    abuser.submit(10, SHORT_JOB, small_request(name="n" * 20_000_000))
    abuser.repeat(4, "GET", "/jobs")


def client_hello() -> bytes:
    outgoing = ssl.MemoryBIO()
    tls = ssl.create_default_context().wrap_bio(ssl.MemoryBIO(), outgoing, server_hostname=HOST)
    with suppress(ssl.SSLWantReadError):
        tls.do_handshake()
    return outgoing.read()


def tls_handshakes(abuser: Abuser) -> None:
    """12 TLS connections that stop before, within or after their first message"""
    hello = client_hello()
    for length in [0, len(hello) // 2, len(hello)] * 4:
        abuser.hold().sendall(hello[:length])
        abuser.outcomes.append("held")


def many_stops(abuser: Abuser) -> None:
    """requests of 100,000 stops (8 MB), back to back on four connections"""
    abuser.repeat(4, "POST", SHORT_JOB, json.dumps(listed_fleet(1000, 100_000, 120)).encode())


def large_matrices(abuser: Abuser) -> None:
    """requests with a matrix of 3,000 rows (63 MB), back to back on four connections"""
    abuser.repeat(4, "POST", SHORT_JOB, matrix_body(3000))


Abuse = Callable[[Abuser], None]
ABUSES: dict[str, Abuse] = {
    abuse.__name__.replace("_", "-"): abuse
    for abuse in (nothing, trickling_uploads, full_queue, silent_osrm, silent_receiver, ceil_2d,
                  huge_names, tls_handshakes, many_stops, large_matrices)}


def keep_up(abuse: Abuse, setting: Setting, parent: Connection) -> None:
    """The child's whole life. It ends when the parent asks, is gone, or takes too long."""
    abuser = Abuser(setting)
    abuse(abuser)
    parent.send(None)
    parent.poll(PATIENCE_SECONDS)
    parent.send(list(abuser.outcomes))


@contextmanager
def under_way(abuse: Abuse, setting: Setting) -> Iterator[Counter[str]]:
    """Gives a tally of how the daemon met the abuse, which is filled in when the block ends."""
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("spawn").Process(target=keep_up,
                                                         args=(abuse, setting, theirs))
    child.start()
    theirs.close()
    outcomes: Counter[str] = Counter()
    try:
        if not ours.poll(PATIENCE_SECONDS):
            raise BenchError(f"{abuse.__name__} was not under way after {PATIENCE_SECONDS} s")
        ours.recv()
        yield outcomes
        ours.send(None)
        outcomes.update(ours.recv())
    except EOFError:
        raise BenchError(f"{abuse.__name__} failed") from None
    finally:
        child.kill()
        child.join()
