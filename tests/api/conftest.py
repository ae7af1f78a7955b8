"""Each fixture fails its test if the daemon exits badly or a sanitizer reports."""
import contextlib

import pytest

pytest.register_assert_rewrite("contract", "problems", "service")

from service import Daemon  # noqa: E402


@pytest.fixture(scope="session")
def shared_daemon(tmp_path_factory):
    daemon = Daemon(tmp_path_factory.mktemp("shared"))
    try:
        yield daemon.start()
    finally:
        daemon.stop()


@pytest.fixture
def api(shared_daemon):
    """A daemon with one free worker, shared between tests."""
    yield shared_daemon
    shared_daemon.check_alive()
    for status in "queued", "running":
        for job in shared_daemon.job("/jobs", status=status)["jobs"]:
            shared_daemon.cancel(f"/jobs/{job['id']}")


@pytest.fixture
def start(tmp_path):
    """Starts a daemon of the test's own, with these flags and variables."""
    with contextlib.ExitStack() as stack:
        def start_daemon(*flags, **variables):
            daemon = Daemon(tmp_path, *flags, **variables)
            stack.callback(daemon.stop)
            return daemon.start()
        yield start_daemon
