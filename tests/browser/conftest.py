"""Headless Chromium, on a daemon of the test's own. A test fails on any error in the console, which
is where a breach of the Content-Security-Policy shows."""
import os
import shutil
import sys
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

sys.path.insert(0, str(Path(__file__).parents[1] / "api"))

from service import Daemon  # noqa: E402

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
         "--host-resolver-rules=MAP site.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


@pytest.fixture(scope="session")
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


@pytest.fixture
def visit(chromium, tmp_path):
    daemon = Daemon(tmp_path)

    def open_page(*flags, width=1400, height=860):
        daemon.start(*flags)
        chromium.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500})
        chromium.execute_cdp_cmd("Browser.setDownloadBehavior",
                                 {"behavior": "allow", "downloadPath": str(tmp_path)})
        chromium.get(f"http://{daemon.address}/")
        return chromium, daemon

    try:
        yield open_page
        assert [line for line in chromium.get_log("browser") if line["source"] != "network"] == []
    finally:
        chromium.get("about:blank")
        daemon.stop()
