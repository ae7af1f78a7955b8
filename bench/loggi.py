"""Converts a CVRP instance of loggiBUD (Loggi, MIT licence) to a request on standard output.

loggiBUD itself scores plans by road distance; this request uses great circles.
"""

import argparse
import json
from pathlib import Path
from typing import Any


def convert(day: dict[str, Any]) -> dict[str, Any]:
    def location(point: dict[str, float]) -> dict[str, float]:
        return {"lat": point["lat"], "lon": point["lng"]}

    # Stops are numbered, as nothing in loggiBUD's layout makes a parcel's id unique.
    stops = [{"id": number, "location": location(parcel["point"]), "demand": parcel["size"],
              "metadata": {"parcel": parcel["id"]}}
             for number, parcel in enumerate(day["deliveries"], 1)]
    return {
        "name": day["name"],
        "depots": [{"id": "origin", "location": location(day["origin"])}],
        "vehicles": [{"id": "van", "count": "unlimited", "capacity": day["vehicle_capacity"]}],
        "stops": stops,
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.loggi", description=__doc__)
    parser.add_argument("file", type=Path)
    path = parser.parse_args().file
    try:
        print(json.dumps(convert(json.loads(path.read_bytes()))))
    except KeyError as error:
        parser.error(f"{path}: {error} is missing")
    except (OSError, ValueError, TypeError) as error:
        parser.error(f"{path}: {error}")


if __name__ == "__main__":
    main()
