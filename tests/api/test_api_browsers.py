"""Which pages may use the daemon, by the headers that browsers and other programs send."""
import subprocess

import pytest

from problems import scattered
from service import QVRPD, Daemon, environment
from wire import exchange, request

BROWSER = {"User-Agent": "Mozilla/5.0 (X11; Linux x86_64) Chrome/120.0"}
APP = "https://app.example"


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    daemon = Daemon(tmp_path_factory.mktemp("browsers"), "--workers=0", f"--allow-origin={APP}:443",
                    "--allow-host=vrp.example,other.example:81")
    yield daemon.start()
    daemon.stop()


def preflight(api, origin):
    return exchange(api, request("OPTIONS", "/jobs/x", f"Host: {api.address}", f"Origin: {origin}",
                                 "Access-Control-Request-Method: DELETE",
                                 "Access-Control-Request-Headers: authorization,if-match"))


@pytest.mark.parametrize("origin", ["http://evil.example", "null", "http://127.0.0.1:1", "",
                                    "http://app.example", f"{APP}:444", f"{APP}.evil.example"])
def test_a_foreign_page_is_refused(api, origin):
    before = api.job("/jobs")
    answer = api.post(scattered(1), {"Origin": origin, "Content-Type": "text/plain"})
    assert "--allow-origin" in answer.expect(403)["detail"]
    assert "Access-Control-Allow-Origin" not in answer.headers
    assert preflight(api, origin).status == 403
    assert api.job("/jobs") == before


@pytest.mark.parametrize("signs", [
    BROWSER, {"Sec-Fetch-Site": "same-origin"}, {"Origin": "http://evil.example"},
    {"User-Agent": "curl/8", "Accept-Language": "*", "Connection": "keep-alive"}])
def test_a_browser_is_refused_under_a_foreign_name(api, signs):
    path = api.submit(scattered(1))
    for method, target in ("GET", "/jobs"), ("GET", path), ("DELETE", path), ("GET", "/"):
        answer = api.call(method, target, None, {"Host": "evil.example", **signs})
        assert "--allow-host" in answer.expect(403)["detail"]
    api.job(path)


@pytest.mark.parametrize("host, status", [
    ("localhost:8080", 200), ("a.localhost", 200), ("192.168.1.9:80", 200), ("[::1]:8080", 200),
    ("VRP.example:99", 200), ("other.example:81", 200), ("app.example", 200),
    ("other.example:82", 403), ("127.0.0.1.evil.example", 403), ("localhost.evil.example", 403),
    ("xvrp.example", 403), ("evil$.example", 403)])
def test_the_names_that_a_browser_may_use(api, host, status):
    api.get("/jobs", {"Host": host, **BROWSER}).expect(status)
    api.post(scattered(1), {"Host": host, "Origin": f"http://{host}"}).expect(
        202 if status == 200 else 403)


@pytest.mark.parametrize("headers", [
    {}, {"User-Agent": "python-requests/2.28", "Connection": "keep-alive"},
    {"User-Agent": "node", "Sec-Fetch-Mode": "cors", "Accept-Language": "*",
     "Connection": "keep-alive"},
    {"User-Agent": "Mozilla/5.0 (Windows NT 10.0) WindowsPowerShell/5.1"}])
def test_a_program_may_use_any_name(api, headers):
    api.post(scattered(1), {"Host": "qvrpd:8080", **headers}).expect(202)


def test_the_page_works_behind_a_proxy_that_replaces_the_host(api):
    page = {"Origin": "https://public.example", **BROWSER}
    api.post(scattered(1), {**page, "Sec-Fetch-Site": "same-origin"}).expect(202)
    api.post(scattered(1), {**page, "Sec-Fetch-Site": "same-site"}).expect(403)


def test_an_allowed_origin_gets_cors(api):
    answer = preflight(api, APP)
    assert (answer.status, answer.headers["Access-Control-Allow-Origin"]) == (204, APP)
    assert "DELETE" in answer.headers["Access-Control-Allow-Methods"]
    assert answer.headers["Access-Control-Allow-Headers"] == "authorization,if-match"
    for body, status in (scattered(1), 202), ("{", 400):
        answer = api.post(body, {"Origin": APP, "Sec-Fetch-Site": "cross-site"})
        assert (answer.status, answer.headers["Access-Control-Allow-Origin"]) == (status, APP)
        assert "Location" in answer.headers["Access-Control-Expose-Headers"]
    assert api.get("/jobs").headers["Vary"] == "Origin"


def test_with_keys_the_key_decides(launch, tmp_path):
    (tmp_path / "keys").write_text("ann key-of-ann")
    api = launch("--api-keys-file=keys", "--workers=0", QVRP_ALLOW_ORIGIN=APP)
    page = {"Host": "vrp.example", "Origin": "https://public.example", **BROWSER}
    api.post(scattered(1), page).expect(401)
    assert (preflight(api, APP).status, preflight(api, page["Origin"]).status) == (204, 403)
    api.key = "key-of-ann"
    answer = api.post(scattered(1), page)
    assert answer.status == 202 and "Access-Control-Allow-Origin" not in answer.headers


def test_a_star_allows_all(launch):
    api = launch("--allow-origin=*", "--allow-host=*", "--workers=0")
    answer = api.post(scattered(1), {"Host": "any.example", "Origin": APP})
    assert (answer.status, answer.headers["Access-Control-Allow-Origin"]) == (202, APP)


@pytest.mark.parametrize("flag, value", [("--allow-origin", "app.example"),
                                         ("--allow-origin", f"{APP}/"), ("--allow-host", APP)])
def test_a_flag_that_could_never_match_is_refused(flag, value):
    result = subprocess.run([QVRPD, flag, value], env=environment({}), capture_output=True,
                            text=True)
    assert result.returncode == 2 and flag in result.stderr and value in result.stderr
