"""The units, and the daemon's side of notification and socket hand-over."""
import os
import re
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import contract
from problems import scattered
from service import PATIENCE, QVRPD, Daemon, Pending, environment, until
from wire import connect, read_answer, request


def test_the_units_are_clean_and_hardened(tmp_path):
    units = contract.ROOT / "systemd"
    service = tmp_path / "qvrpd.service"
    service.write_text((units / "qvrpd.service.in").read_text()
                       .replace("@bindir@", os.path.dirname(QVRPD)))
    (tmp_path / "qvrpd.socket").write_text((units / "qvrpd.socket").read_text())
    verdict = subprocess.run(["systemd-analyze", "verify", *tmp_path.iterdir()], text=True,
                             capture_output=True)
    assert verdict.returncode == 0 and "qvrpd" not in verdict.stderr
    report = subprocess.check_output(["systemd-analyze", "security", "--offline=true", service])
    assert float(re.search(rb"exposure level.*: ([\d.]+)", report)[1]) <= 2.0


def test_notification_and_a_socket_that_outlives_the_daemon(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as listener, \
            socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(tmp_path / "n"))
        manager.settimeout(PATIENCE)
        variables = {"LISTEN_FDS": "1", "NOTIFY_SOCKET": str(tmp_path / "n"),
                     "WATCHDOG_USEC": "1000000", "QVRP_LISTEN": "127.0.0.1:0"}
        for _ in range(2):
            early = Pending("%s:%d" % listener.getsockname(), "POST", "/jobs?wait=60", scattered(3))
            with subprocess.Popen(["sh", "-c", 'LISTEN_PID=$$ exec "$0" 3<&0', QVRPD],
                                  stdin=listener, cwd=tmp_path, env=environment(variables),
                                  stderr=subprocess.DEVNULL) as daemon:
                try:
                    assert [manager.recv(99), manager.recv(99)] == [b"READY=1", b"WATCHDOG=1"]
                    assert early.answer().expect(200)["status"] == "completed"
                finally:
                    daemon.terminate()
                while manager.recv(99) != b"STOPPING=1":
                    pass
            assert daemon.returncode == 0


def test_restarts_close_no_connection_unanswered(tmp_path):
    done, statuses = threading.Event(), []

    def call_until_done(address):
        while not done.is_set():
            statuses.append(Pending(address, "GET", "/healthz").answer().status)

    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        callers = [pool.submit(call_until_done, "%s:%d" % listener.getsockname()) for _ in range(4)]
        for restarts_left in reversed(range(int(os.environ.get("QVRP_RESTARTS", 10)))):
            with subprocess.Popen(["sh", "-c", 'LISTEN_PID=$$ exec "$0" 3<&0', QVRPD],
                                  stdin=listener, cwd=tmp_path, stderr=subprocess.DEVNULL,
                                  env=environment({"LISTEN_FDS": "1"})) as daemon:
                try:
                    enough = len(statuses) + 20
                    until(lambda: len(statuses) > enough or any(each.done() for each in callers))
                    if not restarts_left or any(each.done() for each in callers):
                        done.set()
                        assert [each.exception() for each in callers] == [None] * 4
                finally:
                    daemon.terminate()
            assert daemon.returncode == 0
    assert set(statuses) == {200}


def test_a_connection_from_before_the_stop_is_still_answered(tmp_path):
    def is_refused():
        try:
            return connect(api).close()
        except ConnectionError:
            return True

    api = Daemon(tmp_path).start()
    try:
        with connect(api) as early:
            api.job("/healthz")
            api.process.terminate()
            until(is_refused)
            early.sendall(request("GET", "/healthz"))
            answer = read_answer(early)
        assert (answer.status, answer.headers["Connection"]) == (200, "close")
    finally:
        api.stop()
