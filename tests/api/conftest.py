"""A test that takes `api` or `start` runs on each database. Each fixture fails its test if a
daemon exits badly or a sanitizer reports."""
import contextlib

import pytest

pytest.register_assert_rewrite("contract", "problems", "service")

from postgres import Cluster  # noqa: E402
from service import Daemon  # noqa: E402


@pytest.fixture(scope="session")
def cluster():
    with Cluster() as running:
        yield running


@pytest.fixture(scope="session", params=["sqlite", "postgres"])
def new_database(request):
    """Gives the variables for a daemon with an empty database."""
    if request.param == "sqlite":
        return dict
    cluster = request.getfixturevalue("cluster")
    return lambda: {"QVRP_DB": cluster.new_database(), "QVRP_LEASE": "2"}


@pytest.fixture(scope="session")
def shared_daemon(tmp_path_factory, new_database):
    daemon = Daemon(tmp_path_factory.mktemp("shared"), **new_database())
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
def launch(tmp_path):
    """Starts a daemon of the test's own, with these flags and variables, by default on SQLite."""
    with contextlib.ExitStack() as stack:
        def start_daemon(*flags, **variables):
            daemon = Daemon(tmp_path, *flags, **variables)
            stack.callback(daemon.stop)
            return daemon.start()
        yield start_daemon


@pytest.fixture
def start(launch, new_database):
    database = new_database()
    return lambda *flags, **variables: launch(*flags, **database, **variables)
