"""Databases and --db settings as operators have them."""
import subprocess

import pytest
from problems import scattered
from service import PATIENCE, QVRPD, environment


def refusal(location, folder):
    result = subprocess.run([QVRPD, "--db", location, "--listen=127.0.0.1:0"], cwd=folder,
                            text=True, capture_output=True, env=environment({}), timeout=PATIENCE)
    assert result.returncode != 0 and "hunter2" not in result.stderr
    assert not list(folder.iterdir())
    return result.stderr


@pytest.mark.parametrize("encoding, stored",
                         [("LATIN1", "ó"), ("WIN1250", "Łódź"), ("EUC_JP", "d")])
def test_any_encoding_holds_any_text(launch, cluster, encoding, stored):
    url = cluster.new_database(f"ENCODING {encoding} TEMPLATE template0")
    api = launch("--db", url)
    name = "Łódź \x1ac5 東京 🚚" + "Ł" * 600
    job = api.solve({**scattered(2), "name": name, "metadata": {"city": "Łódź" * 50_000}})
    assert (job["name"], job["metadata"]) == (name, {"city": "Łódź" * 50_000})
    assert api.job("/jobs")["jobs"][0]["name"] == name.encode()[:1000].decode(errors="ignore")
    assert stored in cluster.sql(f"{url}?client_encoding=UTF8", "SELECT name FROM jobs")


def test_a_missing_grant_is_named_and_is_all_that_is_needed(launch, cluster, tmp_path):
    owner = cluster.new_database()
    cluster.sql(owner, "CREATE ROLE planner LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC")
    url = owner.replace("//qvrp:", "//planner:")
    grant = "GRANT USAGE, CREATE ON SCHEMA public TO planner"
    assert grant in refusal(url, tmp_path)
    cluster.sql(owner, grant)
    launch("--db", url).solve(scattered(2))


def test_a_server_that_turns_the_daemon_away_is_not_waited_for(cluster, tmp_path):
    url = cluster.url("postgres").replace("//qvrp:", "//stranger:")
    assert 'role "stranger" does not exist' in refusal(url, tmp_path)


def test_a_connection_string_is_not_a_file(launch, cluster, tmp_path):
    name = cluster.new_database().rpartition("/")[2]
    api = launch("--db", f"host={cluster.folder} user=qvrp password=hunter2 dbname = {name}")
    api.solve(scattered(2))
    assert "jobs in PostgreSQL" in api.log and "hunter2" not in api.log
    assert list(tmp_path.iterdir()) == [api.log_path]


@pytest.mark.parametrize("location", [
    "hots=/nowhere password=hunter2", "Host=/nowhere;Password=hunter2", "password='hunter2",
    "postgresql://qvrp:x@hunter2@%2Fnowhere/db", "postgresql://%2Fnowhere:hunter2/x@y/db",
])
def test_a_malformed_location_is_refused_without_its_password(tmp_path, location):
    assert "not a well-formed" in refusal(location, tmp_path)
