"""The daemon under wrk, on loopback: polls, lists, submissions, long polls and memory."""

import argparse
import json
import re
import socket
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from . import process
from .daemon import DEFAULT_BUILD, HOST, Daemon, running_daemon
from .generate import generate
from .instance import BenchError
from .latency import print_percentiles, time_poll

BODY = generate(10, 1)
SUBMIT = "/jobs?max_steps=20"
MATRIX_SIZE = 5000
ROUNDS = 9


def wrk(daemon: Daemon, target: str, seconds: int, *flags: object) -> float:
    """Requests a second, from 32 connections."""
    url = f"http://{HOST}:{daemon.connection.port}{target}"
    report = process.run(["wrk", "-t1", "-c32", f"-d{seconds}", *flags, url], seconds + 60).output
    rate = re.search(r"Requests/sec:\s*([\d.]+)", report)
    if not rate or "Non-2xx" in report:
        raise BenchError(report)
    return float(rate[1])


def count(daemon: Daemon, status: str) -> int:
    metrics = daemon.fetch("GET", "/metrics").decode()
    return int(re.findall(rf'qvrp_jobs{{status="{status}"}} (\d+)', metrics)[0])


def resident_mb(daemon: Daemon) -> float:
    return int(Path(f"/proc/{daemon.pid}/statm").read_text().split()[1]) * 4096 / 1e6


def time_reads(sources: dict[str, tuple[Daemon, str]]) -> None:
    """Each source is a daemon and a job's address. They take turns, to meet the same noise."""
    rounds = [{label: (wrk(daemon, address, 1), wrk(daemon, "/jobs", 1))
               for label, (daemon, address) in sources.items()} for _ in range(ROUNDS)]
    for label in sources:
        polls, lists = zip(*(rates[label] for rates in rounds))
        print(f"{label}: {spread(polls)} polls/s, {spread(lists)} lists/s", flush=True)


def spread(rates: Sequence[float]) -> str:
    return f"{median(rates):,.0f} ({min(rates):,.0f} to {max(rates):,.0f})"


def solve_many(build: Path, folder: Path, post: Path) -> None:
    with running_daemon(build, folder, 2, "--max-queued=1000000") as daemon:
        while (done := count(daemon, "completed")) < 20_000:
            print(f"{done:,} solved: {resident_mb(daemon):.1f} MB", flush=True)
            wrk(daemon, SUBMIT + "&wait=60", 4, "-s", post)
        print(f"{done:,} solved: {resident_mb(daemon):.1f} MB", flush=True)


@contextmanager
def filled(build: Path, post: Path, stored: int) -> Iterator[tuple[Daemon, str]]:
    """A daemon with at least so many jobs, and the address of a solved one."""
    with TemporaryDirectory() as folder:
        with running_daemon(build, Path(folder), 1) as daemon:
            address = "/jobs/" + daemon.job("POST", SUBMIT + "&wait=60", BODY.encode())["id"]
        with running_daemon(build, Path(folder), 0, "--max-queued=1000000") as daemon:
            rates = []
            while count(daemon, "queued") < stored:
                rates.append(wrk(daemon, SUBMIT, 1, "-s", post))
            print(f"{spread(rates)} durable submissions/s")
            yield daemon, address


def hold_long_polls(daemon: Daemon, address: str) -> None:
    waiting = daemon.job("POST", SUBMIT, BODY.encode())["id"]
    with ExitStack() as stack:
        polls = [stack.enter_context(socket.create_connection((HOST, daemon.connection.port)))
                 for _ in range(500)]
        for poll in polls:
            poll.sendall(f"GET /jobs/{waiting}?wait=60 HTTP/1.1\r\n\r\n".encode())
        time_reads({"beside 500 long polls": (daemon, address)})
        start = time.perf_counter()
        daemon.fetch("POST", f"/jobs/{waiting}/cancel", b"")
        answered = sum(b"200 OK" in poll.recv(4096) for poll in polls)
        print(f"{answered} long polls answered {1000 * (time.perf_counter() - start):.0f} ms "
              "after a cancel")


def fill_and_read(build: Path, post: Path) -> None:
    with filled(build, post, 100_000) as many, filled(build, post, 10_000) as few:
        time_reads({f"{count(source[0], 'queued'):,} jobs": source for source in (few, many)})
        hold_long_polls(*many)


def large_matrix(build: Path, folder: Path) -> None:
    cells = [f"{1000 + 7 * i % 8999}.{i % 10}" for i in range(2 * MATRIX_SIZE)]
    rows = ",".join(f"[{','.join(cells[i:i + MATRIX_SIZE])}]" for i in range(MATRIX_SIZE))
    body = json.dumps({
        "depots": [{"id": 0}], "vehicles": [{"id": 0, "count": "unlimited", "capacity": 20}],
        "stops": [{"id": i, "demand": 1} for i in range(1, MATRIX_SIZE)],
        "travel": {"type": "matrix", "distances": ["ROWS"]},
    }).replace('"ROWS"', rows).encode()
    with running_daemon(build, folder, 2) as daemon:
        address = "/jobs/" + daemon.job("POST", SUBMIT + "&wait=60", BODY.encode())["id"]
        other = Daemon(daemon.pid, daemon.connection.port)
        upload = threading.Thread(target=other.job,
                                  args=["POST", "/jobs?time_limit=5&wait=60", body])
        upload.start()
        polls = []
        while upload.is_alive():
            polls.append(time_poll(daemon, address))
        job = daemon.job("GET", "/jobs")["jobs"][0]
        print(f"a {MATRIX_SIZE}² matrix of {len(body) / 1e6:.0f} MB: {job['status']} after "
              f"{job['progress']['steps']:,} steps, peak {process.peak_mb(daemon.pid):.0f} MB")
        print_percentiles("poll ms: n, p50, p90, p99, max", polls)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.load", description=__doc__)
    parser.add_argument("--build", type=Path, default=DEFAULT_BUILD)
    parser.add_argument("--only", choices=["reads", "memory", "matrix"])
    options = parser.parse_args()
    for part in [options.only] if options.only else ["reads", "memory", "matrix"]:
        with TemporaryDirectory() as name:
            folder, post = Path(name), Path(name, "post.lua")
            post.write_text(f'wrk.method = "POST"\nwrk.body = [[{BODY}]]\n')
            if part == "matrix":
                large_matrix(options.build, folder)
            elif part == "memory":
                solve_many(options.build, folder, post)
            else:
                fill_and_read(options.build, post)


if __name__ == "__main__":
    main()
