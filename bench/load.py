"""The daemon under wrk, on loopback: polls, lists, submissions, long polls and memory."""

import argparse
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
from .large_days import matrix_body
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


def solve_many(build: Path, post: Path) -> None:
    with TemporaryDirectory() as folder, \
            running_daemon(build, Path(folder), 2, "--max-queued=1000000") as daemon:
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
            print(f"{build}: filled at {spread(rates)} durable submissions/s")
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


def compare(builds: list[Path], post: Path) -> None:
    """The two take turns, and turns to go first, so that they meet the same noise."""
    measures: dict[str, list[object]] = {"polls/s": [], "durable submissions/s": ["-s", post]}
    with filled(builds[0], post, 10_000) as ours, filled(builds[1], post, 10_000) as theirs:
        for label, flags in measures.items():
            rates: tuple[list[float], list[float]] = [], []
            for turn in range(ROUNDS):
                for side in turn % 2, 1 - turn % 2:
                    daemon, address = (ours, theirs)[side]
                    rates[side].append(wrk(daemon, SUBMIT if flags else address, 1, *flags))
            changes = [new / old - 1 for new, old in zip(*rates)]
            print(f"{label}: {spread(rates[0])} against {spread(rates[1])}; round by round "
                  f"{median(changes):+.1%} ({min(changes):+.1%} to {max(changes):+.1%})")


def large_matrix(build: Path) -> None:
    body = matrix_body(MATRIX_SIZE)
    with TemporaryDirectory() as folder, running_daemon(build, Path(folder), 2) as daemon:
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
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--only", choices=["reads", "memory", "matrix"])
    choice.add_argument("--against", type=Path, metavar="BUILD",
                        help="only compare polls and submissions a second with that build's")
    options = parser.parse_args()
    with TemporaryDirectory() as name:
        post = Path(name, "post.lua")
        post.write_text(f'wrk.method = "POST"\nwrk.body = [[{BODY}]]\n')
        if options.against:
            compare([options.build, options.against], post)
            return
        if options.only in (None, "reads"):
            fill_and_read(options.build, post)
        if options.only in (None, "memory"):
            solve_many(options.build, post)
        if options.only in (None, "matrix"):
            large_matrix(options.build)


if __name__ == "__main__":
    main()
