"""Usage: python3 client.py FILE. Solves it on $QVRP_SERVER, and prints the routes."""
import json
import os
import sys
import time
import uuid
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

SERVER = os.environ.get("QVRP_SERVER", "http://127.0.0.1:8080")


def call(path: str, body: bytes | None = None) -> Any:
    # With the key, a retry gets the same job instead of a second one.
    headers = {"Authorization": f"Bearer {os.environ.get('QVRP_API_KEY', '')}",
               "Idempotency-Key": str(uuid.uuid4())}
    for attempt in range(8):
        try:
            with urlopen(Request(SERVER + path, body, headers), timeout=90) as answer:
                return json.load(answer)
        except HTTPError as error:
            if error.code not in (429, 503):
                sys.exit(json.load(error)["detail"])
        except OSError as error:
            print(error, file=sys.stderr)
        time.sleep(2 ** attempt / 2)
    sys.exit("the server stays away")


job = call("/jobs?wait=60", Path(sys.argv[1]).read_bytes())
while job["status"] in ("queued", "running"):
    job = call(f"/jobs/{job['id']}?wait=60")
if job["status"] != "completed":
    sys.exit(f"{job['status']}: {job['error']}")
for route in job["solution"]["routes"]:
    print(f"{route['vehicle']}:", " > ".join(str(stop["id"]) for stop in route["stops"]))
for stop in job["solution"]["unassigned"]:
    print(f"left out: {stop['id']}. {stop['detail']}")
